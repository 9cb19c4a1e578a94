#!/bin/bash
# Streams enter through an outflow unharmed, and vortices gain nothing from it.
. "$(dirname "$0")/harness.sh"
. "$(dirname "$0")/bent.bash"

# assert_each_form LIMIT CASE MESH [OPTION]...: error_u in each scheme and form of the convection.
assert_each_form() {
    local form
    for form in dual-splitting:explicit pressure-correction:linearized coupled:implicit; do
        aledg-run -q "${@:2}" -s time.scheme="${form%:*}" -s time.convection="${form#*:}" | aledg-err >errors
        assert_below "$(table_last error_u errors)" "$1"
    done
    aledg-run -q "${@:2}" -s time.scheme=dual-splitting -s time.substeps=2 | aledg-err >errors
    assert_below "$(table_last error_u errors)" "$1"
}

test_an_oblique_stream_crosses_a_far_field_on_a_moving_mesh() {
    cat >case.ini <<'END'
[flow]
viscosity = 0.001
[exact]
u = 1
v = 0.3
[motion]
dy = 0.05*sin(3*x0)*sin(5*t)
[boundary xmin]
type   = velocity
values = exact
[boundary *]
type = outflow
[time]
end = 0.2
dt  = 0.01
END
    bent_box 3,3 1 >square.nc
    bent_box 2,2,2 2 >cube.nc
    assert_each_form 1e-9 case.ini square.nc
    assert_each_form 1e-9 case.ini cube.nc -s exact.w=-0.2
}

write_channel() {
    cat >channel.ini <<'END'
[flow]
viscosity = 0.01
[exact]
u = 4*y*(1 - y)
p = 8*nu*(1 - x)
[boundary ends]
where = abs(nx) > 0.5
type  = outflow
p     = 8*nu*(1 - x)
[boundary *]
type = wall
[time]
end = 1
dt  = 0.02
END
    aledg-mesh box -n 3,3 | aledg-mesh map --order 1 -y 'y + 0.1*sin(pi*y)*x' | aledg-mesh shuffle -o mesh.nc
}

test_a_pressure_drives_poiseuille_flow_through_skewed_cells() {
    write_channel
    assert_each_form 1e-9 channel.ini mesh.nc
}

test_that_flow_comes_back_after_a_disturbance() {
    write_channel
    aledg-run -q channel.ini mesh.nc -s 'initial.u=4*y*(1 - y) + 0.5*sin(2*pi*y)*cos(3*x)' \
        -s time.scheme=dual-splitting -s time.end=70 | aledg-err >errors
    assert_below "$(table_last error_u errors)" 1e-3
}

# Womersley's flow is the real part of (1 - cosh((1 + i) k s) / cosh((1 + i) k / 2)) exp(i t) / i for
# s = y - 1/2 and k = 1 / sqrt(2 nu). Here k = 4, and a + i b is that hyperbolic cosine at the wall.
test_womersley_flow_enters_at_either_end() {
    write_channel
    local re='cosh(4*y - 2)*cos(4*y - 2)' im='sinh(4*y - 2)*sin(4*y - 2)'
    assert_each_form 1e-3 channel.ini mesh.nc -s flow.viscosity=1/32 -s space.degree=4 \
        -s 'constants.a=cosh(2)*cos(2)' -s 'constants.b=sinh(2)*sin(2)' -s time.end=5 -s time.dt=0.0125 \
        -s "exact.u=sin(t) - ((a*$re + b*$im)*sin(t) + (a*$im - b*$re)*cos(t))/(a^2 + b^2)" \
        -s 'exact.p=(1 - x)*cos(t)' -s 'boundary ends.p=(1 - x)*cos(t)'
}

# Nothing drives this flow. If entering fluid were never damped, its energy would grow twentyfold.
test_a_vortex_beside_two_open_sides_does_not_feed_on_them() {
    cat >case.ini <<'END'
[flow]
viscosity = 1e-4
[initial]
u = -25*y*exp(-12*((x - 1.8)^2 + y^2))
v = 25*(x - 1.8)*exp(-12*((x - 1.8)^2 + y^2))
[boundary open]
where = nx + ny > 0
type  = outflow
[boundary *]
type = wall
[time]
end = 10
cfl = 0.3
END
    aledg-mesh box -n 8,8 --lower 0,-1 --upper 2,1 -o mesh.nc
    local scheme
    for scheme in dual-splitting pressure-correction; do
        aledg-run -q case.ini mesh.nc -s time.scheme=$scheme | aledg-energy | table_column energy >energy
        assert_that 'a < 1.1*b' "$(sort -g energy | tail -n 1)" "$(sed -n 1p energy)"
    done
}

run_tests "$@"
