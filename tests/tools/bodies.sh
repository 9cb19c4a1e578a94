#!/bin/bash
# Forces on moving bodies, and bodies that the flow moves.
. "$(dirname "$0")/harness.sh"

ANNULUS=$ROOT/examples/oscillating-annulus
OWN=$ROOT/examples/own-structure

set_up() { aledg-mesh annulus -n 3,8 --radii 1,2 -o ring.nc; }

# harmonic COLUMN: the parts of cos(2 pi t) and sin(2 pi t) in a run's last period.
harmonic() { aledg-force -b inner | awk -v column="$1" -v period=1 -f "$ROOT/examples/common/fourier.awk"; }

last() { aledg-force -b inner | table_last "$1"; }

spring() { aledg-run "$OWN/built-in.ini" "$COMMON/ring.nc" "$@"; }

# The values solve the unsteady Stokes equations in Bessel functions. The force's unit is pi A w^2.
test_added_mass_and_damping_of_a_cylinder_in_a_cylinder() {
    while read -r ratio stokes mass damping; do
        aledg-mesh annulus -n 3,8 --radii "1,$ratio" | aledg-run "$ANNULUS/shaken.ini" -s "constants.S=$stokes" \
            -s time.dt=1/100 -s time.end=5 -s space.degree=5 | harmonic fx >parts
        read -r cosine sine <parts
        assert_that 'abs(a / 0.12402510672 / b - 1) < 0.002' "$sine" "$mass"
        assert_that 'abs(-a / 0.12402510672 / b - 1) < 0.002' "$cosine" "$damping"
    done <<END
2 100 2.2086310 0.7218132
2 10 2.5541214 4.3802119
4 1 2.8920667 8.1333610
END
}

# F / (k - w^2 (m + pi (Ca - i Cv))), with the first row above.
light_body_is_right() {
    aledg-run "$ANNULUS/light.ini" "$COMMON/ring.nc" "$@" -o run.nc
    harmonic dx <run.nc >parts
    read -r cosine sine <parts
    assert_that 'sqrt((a + 5.581474e-4)^2 + (b - 5.788028e-4)^2) < 0.005 * 8.04077e-4' "$cosine" "$sine"
    assert_below "$(aledg-log run.nc | table_column body_iterations | awk '{ s += $1 } END { print s / NR }')" 2.2
}

test_a_light_body_by_dual_splitting() { light_body_is_right; }

test_a_light_body_by_pressure_correction() {
    light_body_is_right -s time.scheme=pressure-correction -s time.order=2 -s time.dt=1/200
}

test_a_light_body_by_the_coupled_scheme() {
    light_body_is_right -s time.scheme=coupled -s time.dt=1/64 -s space.degree=4
}

test_a_light_body_with_adaptive_steps() {
    light_body_is_right -s time.cfl=0.001 -s time.dt_max=0.02 -s output.interval=0.37
    assert_that 'a > 100' "$(aledg-log run.nc | table_column dt | cut -c 1-8 | sort -u | wc -l)"
}

test_a_free_body_is_of_second_order_in_time() {
    for scheme in dual-splitting pressure-correction coupled; do
        for steps in 50 100 200; do
            spring -s time.scheme=$scheme -s time.end=0.5 -s time.dt=0.5/$steps -s space.degree=6 \
                -s flow.viscosity=0.5 | last vx
        done | xargs >ends
        read -r coarse middle fine <ends
        assert_that 'abs(log((a - b) / (b - c)) / log(2) - 2) < 0.1' "$coarse" "$middle" "$fine"
    done
}

# A torque T turns the inner cylinder at T (1 / a^2 - 1 / b^2) / (4 pi mu), about its own centre.
test_a_torque_turns_a_body_at_the_speed_of_couette_flow() {
    aledg-mesh map -x x+5 -y y-3 "$COMMON/ring.nc" | aledg-run "$OWN/built-in.ini" -s 'body inner.free=x y angle' \
        -s 'body inner.centre=5,-3' -s 'body inner.inertia=0.1' -s 'body inner.fx=0' -s 'body inner.torque=4*pi' \
        -s flow.viscosity=2 -s flow.density=2 -s time.end=1.5 -o run.nc
    assert_close "$(last omega <run.nc)" 0.1875 1e-4
    assert_close "$(last tz <run.nc)" -12.566371 1e-5
    assert_near "$(last dy <run.nc)" 0 1e-6
}

test_the_torque_is_about_the_moved_centre() {
    # In fluid at rest, the buoyancy of a disc passes through its centre.
    spring -s 'body inner.free=none' -s 'body inner.fx=0' -s 'body inner.dx=0.3' -s flow.fy=-1 -s time.end=0.05 -o run.nc 2>/dev/null
    assert_close "$(last fy <run.nc)" 3.14159265 1e-5
    assert_near "$(last tz <run.nc)" 0 1e-5
}

# No initial pressure is given, so each scheme must find the hydrostatic one in its first step.
test_a_body_as_dense_as_the_fluid_floats() {
    for scheme in dual-splitting pressure-correction coupled; do
        spring -s 'body inner.free=y' -s 'body inner.fx=0' -s 'body inner.mass=pi' -s 'body inner.fy=-10*pi' \
            -s flow.fy=-10 -s time.scheme=$scheme -s time.end=0.1 -o run.nc 2>/dev/null
        assert_near "$(last vy <run.nc)" 0 1e-5
    done
}

# A thick fluid turns with its tank, and adds 8/3 to the moment of inertia: omega = t / (1/3 + 8/3).
test_a_light_tank_turns_with_its_fluid() {
    printf '%s\n' '[flow]' 'viscosity = 50' '[body tank]' 'centre = 0, 0' 'free = angle' 'inertia = 1/3' 'torque = 1' \
        '[boundary tank]' 'where = 1' 'type = wall' '[time]' 'end = 0.6' 'dt = 0.02' >case.ini
    aledg-mesh box -n 3,3 --lower -1 --upper 1 -o square.nc
    for scheme in dual-splitting pressure-correction coupled; do
        assert_close "$(aledg-run case.ini square.nc -s time.scheme=$scheme | aledg-force -b tank | table_last omega)" 0.2 0.01
    done
}

# The potential flow's added mass in this ring is 5 pi / 3.
test_an_inviscid_fluid_starts_from_rest_by_newton() {
    for scheme in pressure-correction coupled; do
        assert_close "$(spring -s flow.viscosity=0 -s 'boundary inner.type=slip' \
            -s 'boundary outer.type=slip' -s 'body inner.mass=pi/3' -s 'body inner.fx=2*pi' -s time.end=0.05 \
            -s time.scheme=$scheme -s time.convection=implicit -s solver.tolerance=1e-14 | last vx)" 0.05 1e-3
    done
}

# Stokes' drag in this ring is 4 pi nu v / (ln 2 - 3/5). The fluid's solves are noisy at this Re of 1e-7.
test_a_massless_body_creeps_at_the_speed_of_stokes_flow() {
    spring -s 'body inner.mass=0' -s 'body inner.fx=4*pi' -s flow.viscosity=1000 -s time.scheme=coupled \
        -s time.end=0.2 -s time.dt=0.02 -o run.nc
    assert_close "$(last vx <run.nc)" 9.3147e-5 1e-3
}

test_a_stiff_and_a_kinked_load_hold_a_body() {
    assert_close "$(spring -s 'body inner.fx=1-1e9*dx' -s time.end=0.2 | last dx)" 1e-9 1e-3
    assert_close "$(spring -s 'body inner.fx=20-1e8*max(dx-0.01,0)' -s flow.viscosity=1 -s time.end=1 | last dx)" 0.0100002 1e-4
}

# A piston of mass m, with the column of length L - x before it, is pushed by F: (m + L - x) x'' = F.
test_a_free_piston_accelerates_its_column() {
    printf '%s\n' '[flow]' 'viscosity = 0.01' '[body xmin]' 'free = x' 'mass = 0' 'fx = (2 - dx)*6*t' '[boundary xmax]' \
        'type = outflow' '[boundary *]' 'type = slip' 'slide = yes' '[time]' 'end = 1' 'dt = 1/200' >case.ini
    assert_close "$(aledg-mesh box -n 3,2 --upper 2,1 | aledg-run case.ini | aledg-force -b xmin | table_last dx)" 1 1e-3
}

test_a_body_in_3d_agrees_with_its_section() {
    local keys=(-s space.degree=3 -s time.end=0.3 -s 'body inner.angle=t^2' -s solver.tolerance=1e-6)
    spring "${keys[@]}" -o 2d.nc
    aledg-mesh extrude -n 1 "$COMMON/ring.nc" | aledg-run "$OWN/built-in.ini" "${keys[@]}" \
        -s 'boundary *.type=slip' -s 'boundary *.slide=yes' -o 3d.nc
    for column in dx fx tz; do assert_close "$(last $column <3d.nc)" "$(last $column <2d.nc)" 2e-3; done
}

test_ranks_agree_on_a_free_body() {
    local keys=(-s time.end=0.1 -s solver.tolerance=1e-10 -s space.degree=3)
    ranks 2 aledg-run "$OWN/built-in.ini" "$COMMON/ring.nc" "${keys[@]}" -o 2.nc
    assert_close "$(last dx <2.nc)" "$(spring "${keys[@]}" | last dx)" 1e-8
}

test_the_c_example_matches_the_built_in_body() {
    make -s -f "$OWN/Makefile" VPATH="$OWN" ROOT="$ROOT" BUILD="$ALEDG_BUILD" spring \
        LDFLAGS="${LDFLAGS:-} $ALEDG_BUILD/src/sanitizer.o"
    alone ./spring "$OWN/driven.ini" "$COMMON/ring.nc" driven.nc >motion.tsv
    spring | aledg-force -b inner | awk -f "$OWN/difference.awk" motion.tsv - >facts
    assert_that 'a > 0.05 && b < 1e-4 * a' "$(value_of amplitude facts)" "$(value_of difference facts)"
    assert_equal "$(aledg-probe driven.nc -p 1.5,0 | table_rows)" 21
    ncdump -h driven.nc >header
    assert_contains header 'complete = 1'
}

# A patch that is a plain wall, like the rest, must change nothing.
test_faces_picked_on_a_free_body_move_with_it_and_carry_its_load() {
    cat >picked.ini <<'END'
[flow]
viscosity = 0.05
fy = -1
[body inner]
centre  = 0, 0
free    = x, y, angle
mass    = 1
inertia = 0.1
fx      = 1
torque  = 0.2
[boundary outer]
type = wall
[time]
scheme = dual-splitting
end    = 0.2
dt     = 0.02
END
    aledg-mesh annulus -n 2,8 --radii 0.5,1.5 | aledg-mesh shuffle -o ring.nc
    aledg-run -q picked.ini ring.nc -o whole.nc
    aledg-run -q picked.ini ring.nc -s 'boundary patch.where=x0 > 0.2 && x0^2 + y0^2 < 1' \
        -s 'boundary patch.type=wall' -o picked.nc
    local column
    for column in fx fy tz; do
        assert_close "$(aledg-force picked.nc -b inner | table_last $column)" \
            "$(aledg-force whole.nc -b inner | table_last $column)" 1e-7
    done
}

# The floor rises by 0.02 in the middle. A nozzle there goes with it, and a plain wall clamps it.
test_faces_picked_on_a_deforming_wall_follow_it_unless_they_clamp_it() {
    cat >floor.ini <<'END'
[flow]
viscosity = 0.05
[boundary middle]
where = ny < -0.5 && abs(x0 - 0.5) < 0.1
type  = wall
[boundary ymin]
type = wall
dy   = 0.02*sin(pi*x0)*t/0.1
[boundary *]
type = outflow
[time]
scheme = dual-splitting
end    = 0.1
dt     = 0.02
END
    aledg-mesh box -n 3,2 -o box.nc
    aledg-run -q floor.ini box.nc -s 'boundary middle.v=0.1' -o nozzle.nc
    assert_equal "$(aledg-probe nozzle.nc -t 0.1 -p 0.5,0.01 | table_last v)" nan
    assert_close "$(aledg-probe nozzle.nc -t 0.1 -p 0.5,0.021 | table_last v)" 0.3 0.05
    aledg-run -q floor.ini box.nc -o clamp.nc
    assert_near "$(aledg-probe clamp.nc -t 0.1 -p 0.5,0.001 | table_last v)" 0 0.05
}

test_a_free_angle_needs_a_centre_unless_the_body_lies_round_the_origin() {
    printf '%s\n' '[flow]' viscosity=1 '[body inner]' free=angle inertia=1 '[boundary *]' type=wall '[time]' end=1 >case.ini
    aledg-mesh annulus -n 2,8 --radii 1,2 -o mesh.nc
    assert_status 0 aledg-run --check case.ini mesh.nc
    assert_equal "$(cat stderr)" ''
    aledg-mesh map -x x+0.5 mesh.nc -o shifted.nc
    assert_status 0 aledg-run --check case.ini shifted.nc
    assert_contains stderr "case.ini:3: warning: the body has no 'centre'"
}

test_bodies_that_turn_together_turn_the_mesh_rigidly() {
    printf '%s\n' '[flow]' viscosity=1e-3 '[body inner]' angle=t '[body outer]' angle=t \
        '[exact]' u=-y v=x '[space]' degree=4 '[time]' end=10 >case.ini
    aledg-mesh annulus -n 2,8 --radii 1,2 | aledg-run -q case.ini -o run.nc
    assert_below "$(aledg-err run.nc | table_last error_u)" 1e-3
}

test_a_free_piston_that_would_squeeze_a_closed_domain_is_refused() {
    printf '%s\n' '[flow]' viscosity=1 '[body xmin]' free=x mass=1 fx=1 '[boundary xmax]' type=wall \
        '[boundary *]' type=slip slide=yes '[time]' end=1 >case.ini
    aledg-mesh box -n 2,2 -o mesh.nc
    assert_error 1 'a free body or a given velocity changes its volume' aledg-run -q case.ini mesh.nc -o run.nc
}

run_tests "$@"
