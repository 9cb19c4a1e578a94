#!/bin/bash
# Walls, slip walls and outlets in each scheme, against exact solutions.
. "$(dirname "$0")/harness.sh"

SCHEMES=(dual-splitting pressure-correction coupled)

# assert_exact ERROR_U ERROR_P CASE MESH [OPTION]...: each scheme stays within these relative
# errors, and leaves its run in SCHEME.nc.
assert_exact() {
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        aledg-run -q "${@:3}" -s time.scheme="$scheme" -o "$scheme.nc"
        aledg-err "$scheme.nc" | tee errors
        assert_below "$(table_last error_u errors)" "$1"
        assert_below "$(table_last error_p errors)" "$2"
    done
}

# assert_load BOUNDARY COLUMN VALUE TOLERANCE, at the end of each scheme's run.
assert_load() {
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        assert_near "$(aledg-force "$scheme.nc" -b "$1" | table_last "$2")" "$3" "$4"
    done
}

# turn ANGLE: a mesh filter.
turn() { aledg-mesh map -x "x*cos($1) - y*sin($1)" -y "x*sin($1) + y*cos($1)"; }

# The lower half of a channel, of length 2 along the angle a. Its flow starts from rest.
write_half_channel() {
    cat >channel.ini <<'END'
[constants]
a = 0
[flow]
viscosity = 0.5
density   = 3
[exact]
u = cos(a)*(1 - (1 + x*sin(a) - y*cos(a))^2)
v = sin(a)*(1 - (1 + x*sin(a) - y*cos(a))^2)
p = 5 + 2*nu*(2 - x*cos(a) - y*sin(a))
[initial]
u = 0
v = 0
p = 0
[boundary xmin]
type   = velocity
values = exact
[boundary xmax]
type = outflow
p    = 5
[boundary ymin]
type = wall
[boundary *]
type = slip
[time]
end = 6
dt  = 0.02
END
}

test_poiseuille_flow_develops_between_a_wall_and_a_slip_wall() {
    write_half_channel
    aledg-mesh box -n 3,2 --upper 2,1 -o mesh.nc
    assert_exact 1e-9 1e-9 channel.ini mesh.nc
    # density * length * (nu du/dy, -mean p)
    assert_load ymin fx 6 1e-7
    assert_load ymin fy -36 1e-7
    assert_load ymax fx 0 1e-7
}

test_the_same_along_an_oblique_direction() {
    write_half_channel
    aledg-mesh box -n 3,2 --upper 2,1 | turn 0.7 | aledg-mesh shuffle -o mesh.nc
    assert_exact 1e-9 1e-9 channel.ini mesh.nc -s constants.a=0.7
}

test_the_same_in_3d_with_slip_walls_that_meet() {
    write_half_channel
    aledg-mesh box -n 2,2,1 --upper 2,1,1 | turn 2 | aledg-mesh shuffle -o mesh.nc
    assert_exact 1e-9 1e-9 channel.ini mesh.nc -s constants.a=2
}

test_a_vortex_decays_in_an_oblique_box_that_slips() {
    cat >vortex.ini <<'END'
[constants]
c = 0.8
s = 0.6
[flow]
viscosity = 0.1
[exact]
u = (c*sin(c*x + s*y)*cos(c*y - s*x) + s*cos(c*x + s*y)*sin(c*y - s*x))*exp(-2*nu*t)
v = (s*sin(c*x + s*y)*cos(c*y - s*x) - c*cos(c*x + s*y)*sin(c*y - s*x))*exp(-2*nu*t)
p = (cos(2*(c*x + s*y)) + cos(2*(c*y - s*x)))*exp(-4*nu*t)/4
[boundary *]
type = slip
[space]
degree = 6
[time]
end = 1
dt  = 0.01
END
    aledg-mesh box -n 3,3 --upper pi | turn 'asin(0.6)' >mesh.nc
    assert_exact 1e-5 2e-4 vortex.ini mesh.nc
}

# Rigid rotation has no shear, but du/dn is not zero: a slip wall must know its curvature.
write_rotation() {
    cat >rotation.ini <<'END'
[flow]
viscosity = 0.2
[exact]
u = -y
v = x
p = (x^2 + y^2)/2
[boundary *]
type = slip
[space]
degree = 6
[time]
end = 0.5
dt  = 0.01
END
}

test_rigid_rotation_lasts_between_curved_slip_walls() {
    write_rotation
    aledg-mesh annulus -n 1,8 --radii 1,2 | aledg-mesh shuffle -o mesh.nc
    assert_exact 1e-6 1e-6 rotation.ini mesh.nc
    assert_load inner tz 0 1e-4
    assert_load outer tz 0 1e-4
}

test_rigid_rotation_lasts_between_walls_that_curve_both_ways() {
    write_rotation
    aledg-mesh annulus -n 1,6 --radii 1,2 | aledg-mesh extrude --lower -0.5 --upper 0.5 |
        aledg-mesh map -x 'x*(1 - z^2/2)' -y 'y*(1 - z^2/2)' | aledg-mesh shuffle -o mesh.nc
    assert_exact 1e-6 1e-5 rotation.ini mesh.nc -s time.end=0.1
}

test_fluid_turns_with_an_oval_container() {
    write_rotation
    aledg-mesh annulus -n 1,8 --radii 1,2 | aledg-mesh map -x '1.3*x' -o mesh.nc
    local type
    for type in wall slip; do
        assert_exact 1e-4 1e-3 rotation.ini mesh.nc -s "boundary *.type=$type" \
            -s 'motion.dx=x0*cos(t) - y0*sin(t) - x0' -s 'motion.dy=x0*sin(t) + y0*cos(t) - y0'
    done
}

# An oscillating force along a channel, and gravity across it.
test_a_body_force_drives_flow_and_rests_on_the_floor() {
    cat >force.ini <<'END'
[flow]
viscosity = 0.1
fx = y*(2 - y)*cos(t) + 2*nu*sin(t)
fy = -10
[exact]
u = y*(2 - y)*sin(t)
p = 10*(0.5 - y)
[boundary ymin]
type = wall
[boundary ymax]
type = slip
[time]
end = pi/2
dt  = pi/200
END
    aledg-mesh box -n 2,2 --periodic x -o mesh.nc
    assert_exact 2e-4 1e-5 force.ini mesh.nc
    assert_load ymin fx 0.2 1e-4
    assert_load ymin fy -5 1e-4
}

# The vortex turns three times as fast as the stream moves, so it draws fluid in through the outlet.
# What stays behind is the stream, with an energy of 1/2.
test_a_strong_vortex_leaves_through_an_outlet() {
    cat >leave.ini <<'END'
[flow]
viscosity = 1e-4
[initial]
u = 1 - 25*y*exp(-12*((x - 1)^2 + y^2))
v = 25*(x - 1)*exp(-12*((x - 1)^2 + y^2))
[boundary xmin]
type = velocity
u    = 1
[boundary xmax]
type = outflow
[boundary *]
type = slip
[space]
degree = 4
[time]
end = 3
cfl = 0.3
[output]
interval = 0.1
END
    aledg-mesh box -n 6,6 --lower 0,-1 --upper 2,1 -o mesh.nc
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        aledg-run -q leave.ini mesh.nc -s time.scheme="$scheme" -o run.nc
        assert_below "$(aledg-probe run.nc --line 2,-1:2,1 | table_column u | sort -g | sed -n 1p)" -0.3
        assert_close "$(aledg-energy run.nc | table_last energy)" 0.5 0.02
    done
}

test_an_unknown_boundary_is_answered_with_the_known_ones() {
    write_half_channel
    aledg-mesh annulus -n 1,4 --radii 1,2 -o mesh.nc
    assert_error 1 "no boundary 'xmin'; it has 'inner', 'outer'" aledg-run channel.ini mesh.nc -o run.nc
    assert_contains stderr 'channel.ini:14'
}

test_a_boundary_without_a_condition_is_named() {
    aledg-mesh box -n 2,2 --periodic x -o mesh.nc
    printf '[flow]\nviscosity = 1\n[boundary ymin]\ntype = wall\n[time]\nend = 1\n' >case.ini
    assert_error 1 "boundary 'ymax' has no condition" aledg-run case.ini mesh.nc -o run.nc
}

test_flow_into_a_closed_domain_is_reported_as_that() {
    aledg-mesh box -n 2,2 -o mesh.nc
    printf '[flow]\nviscosity = 1\n[boundary *]\ntype = wall\n[time]\nend = 1\n' >case.ini
    local scheme
    for scheme in "${SCHEMES[@]}"; do
        assert_error 1 'do not balance' aledg-run case.ini mesh.nc -s time.scheme="$scheme" \
            -s 'boundary xmin.type=velocity' -s 'boundary xmin.u=6*y*(1 - y)' -o "$scheme.nc"
        assert_contains stderr 'volume of 1 per unit of time flows in'
    done
}

run_tests "$@"
