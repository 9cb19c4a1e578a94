#!/bin/bash
# A viscosity that varies.
. "$(dirname "$0")/harness.sh"

cases=$ROOT/tests/cases

square() { aledg-mesh box -n "$1,$1" --lower 0 --upper 2; }

# vortex_error CELLS SETTING...
vortex_error() {
    local settings=("${@:2}")
    square "$1" | aledg-run -q "$cases/thinning-vortex.ini" "${settings[@]/#/-s}" | aledg-err | table_last error_u
}

# assert_order COARSE FINE LEAST
assert_order() { assert_that 'log(a / b) / log(2) > c' "$@"; }

test_the_full_order_in_space_on_a_moving_mesh() {
    local steps=(time.scheme=coupled time.order=3 time.dt=2e-3 time.end=0.02)
    assert_order "$(vortex_error 4 "${steps[@]}")" "$(vortex_error 8 "${steps[@]}")" 3.8
}

test_the_full_order_in_time() {
    local scheme steps=(space.degree=7 time.order=3 time.end=0.2)
    for scheme in coupled dual-splitting; do
        assert_order "$(vortex_error 3 "${steps[@]}" time.scheme=$scheme time.dt=0.04)" \
            "$(vortex_error 3 "${steps[@]}" time.scheme=$scheme time.dt=0.02)" 2.7
    done
}

# The shear's power in the viscosity is -0.9 and 2, and viscosity crosses a cell within a step.
test_strong_thinning_and_thickening_are_stable() {
    assert_below "$(vortex_error 3 space.degree=4 constants.nu=5e3 constants.q=-0.45)" 1e-3
    assert_below "$(vortex_error 3 space.degree=4 constants.nu=50 constants.q=1)" 1e-3
    local scheme
    for scheme in dual-splitting pressure-correction; do
        assert_below "$(vortex_error 3 space.degree=4 constants.nu=20 constants.q=-0.45 time.scheme=$scheme)" 1e-3
    done
}

# The speeds solve the equation of the profile. The wall's shear is dp/dz R / 2 whatever the fluid.
test_a_carreau_fluid_in_a_pipe_with_open_ends() {
    gmsh -2 -order 4 "$ROOT/examples/blood-pipe/disc.geo" -o disc.msh -v 0
    aledg-mesh gmsh disc.msh | aledg-mesh extrude -n 1 --upper 0.004 |
        aledg-run -q "$ROOT/examples/blood-pipe/carreau-pipe.ini" -s time.steady=yes -o run.nc
    assert_close "$(aledg-probe run.nc | table_last w)" 0.008658103 1e-3
    assert_close "$(aledg-flux run.nc -b zmax | awk 'END { print $3 / $2 }')" 0.005070490 1e-3
    assert_close "$(aledg-force run.nc -b wall | table_last fz)" 5.026548e-6 1e-4
    assert_close "$(aledg-surface run.nc -b wall | table_last shear_z)" 9.43396e-5 5e-3
}

# With nu = r^2 between the radii 1 and 2, the fluid turns at (r^-4 - 1/16) 16/15, and the torque is
# 2 pi 64/15. The Laplacian alone would give another. Within a slip wall all turns as a whole.
test_couette_flow_feels_the_whole_stress() {
    printf '%s\n' '[flow]' 'viscosity = x^2 + y^2' '[boundary inner]' 'type = wall' 'u = -y' 'v = x' \
        '[boundary outer]' 'type = wall' '[probe a]' 'point = 1.5, 0' '[space]' 'degree = 4' '[time]' 'end = 5' >case.ini
    aledg-mesh annulus -n 3,8 --radii 1,2 | aledg-mesh shuffle >mesh.nc
    aledg-run -q case.ini mesh.nc -o run.nc
    assert_close "$(aledg-force run.nc -b inner | table_last tz)" -26.80826 1e-4
    aledg-run -q case.ini mesh.nc -s 'boundary outer.type=slip' -s time.steady=yes -o run.nc
    assert_close "$(aledg-probe run.nc | table_last v)" 1.5 1e-4
}

# Across a gap with T = y, the shear is 1 over the integral of 1 / nu = exp(4 T).
test_an_oil_thins_where_it_is_hot() {
    printf '%s\n' '[flow]' 'viscosity = exp(-4*T)' '[scalar T]' 'diffusivity = 1' '[boundary ymin]' 'type = wall' 'T = 0' \
        '[boundary ymax]' 'type = wall' 'u = 1' 'T = 1' '[time]' 'end = 20' >case.ini
    aledg-mesh box -n 2,5 --periodic x >mesh.nc
    local steady
    for steady in no yes; do
        aledg-run -q case.ini mesh.nc -s time.steady=$steady -o run.nc
        assert_close "$(aledg-force run.nc -b ymin | table_last fx)" 0.0746294 1e-4
        assert_below "$(aledg-log run.nc | table_rows)" 400
    done
}

# With a stress of shear^n, a mean of 1 between walls at -1 and 1 takes the force (2 + 1 / n)^n.
test_a_power_law_in_any_units_across_a_resume() {
    local law='flow.viscosity=L^2/T*max(T*shear, 1e-3)^-0.5'
    aledg-mesh box -n 2,8 --lower 0,-1 --upper 1,1 --periodic x >mesh.nc
    aledg-run -q "$cases/held-channel.ini" mesh.nc -s "$law" -s time.steady=yes -o run.nc
    assert_close "$(aledg-log run.nc | table_last bulk_fx)" 2 1e-4
    aledg-mesh map -x '1e4*x' -y '1e4*y' mesh.nc |
        ranks 2 aledg-run -q "$cases/held-channel.ini" -s "$law" -s constants.L=1e4 -s constants.T=1e-2 -s time.end=T/10 -o run.nc
    aledg-run -q --resume run.nc -s 'time.end=5*T'
    assert_below "$(aledg-log run.nc | table_rows)" 400
    assert_close "$(aledg-log run.nc | table_last bulk_fx)" 2e8 1e-4
}

# Cells of 1/2 by 1/8 have a size of 1/4, so h = 1/16. A constant hides the name.
test_the_cell_size_and_the_field() {
    printf '%s\n' '[flow]' 'viscosity = h^2*shear' '[initial]' 'u = 3*y' '[boundary *]' 'type = wall' 'u = 3*y' \
        '[time]' 'end = 0.1' >case.ini
    aledg-mesh box -n 2,8 --periodic x >mesh.nc
    aledg-run -q case.ini mesh.nc -o run.nc
    assert_close "$(aledg-probe run.nc -p 0.3,0.4 | table_last viscosity)" 0.01171875 1e-6
    aledg-run -q case.ini mesh.nc -s constants.h=2 -o run.nc
    assert_close "$(aledg-force run.nc -b ymin | table_last fx)" 36 1e-6
}

test_a_bad_value_stops_the_run_with_its_place() {
    aledg-mesh box -n 4,4 >mesh.nc
    printf '%s\n' '[flow]' 'viscosity = 1 - t*(x > 0.75 && y < 0.25)' '[boundary *]' 'type = wall' '[time]' 'end = 2' >case.ini
    assert_error 1 'case.ini:2: [flow] viscosity: the value is negative at t = 1' aledg-run -q case.ini mesh.nc -o run.nc
    assert_contains stderr 'near (0.875, 0.125)'
    assert_error 1 'near (0.125, 0.875)' ranks 2 aledg-run -q case.ini mesh.nc -s 'flow.viscosity=sqrt(x < 0.25 && y > 0.75 ? -1 : 1)' -o undefined.nc
    assert_error 1 'as in max(shear, 1e-3)' aledg-run -q case.ini mesh.nc -s 'flow.viscosity=shear^-0.5' -o law.nc
    assert_error 1 "the viscosity varies, so 'nu' does not stand for it" aledg-run -q case.ini mesh.nc -s flow.fx=nu -o nu.nc
}

test_a_stress_that_falls_with_the_shear_gets_a_warning() {
    printf '%s\n' '[flow]' 'viscosity = 1/(1 + shear^2)' '[initial]' 'u = 3*y' '[boundary *]' 'type = wall' 'u = 3*y' \
        '[time]' 'end = 0.01' >case.ini
    aledg-mesh box -n 2,2 --periodic x >mesh.nc
    assert_status 0 aledg-run -q case.ini mesh.nc -o run.nc
    assert_contains stderr 'warning: at a shear of 3 the stress falls'
    assert_status 0 aledg-run -q case.ini mesh.nc -s 'flow.viscosity=1e-6 + 1/sqrt(1e-6 + shear^2)' -o run.nc
    assert_equal "$(cat stderr)" ''
    assert_error 1 'may depend on t x y z' aledg-run case.ini mesh.nc -s flow.viscosity=u -o run.nc
}

run_tests "$@"
