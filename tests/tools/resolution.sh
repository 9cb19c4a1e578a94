#!/bin/bash
# The resolution is about the true error, and a run that ends on too coarse a mesh says so.
. "$(dirname "$0")/harness.sh"

set_up() {
    # The asymptotic suction layer, of thickness nu, on a wall that may stand anywhere.
    cat >suction.ini <<'END'
[constants]
U     = 1
drift = 0
level = 0
L     = 1
[flow]
viscosity = 0.02*U*L
[exact]
u = drift + U*(1 - exp(-U*y/nu))
v = -U
p = level
[boundary ymax]
type   = traction
values = exact
[boundary *]
type   = velocity
values = exact
[space]
degree = 2
[time]
end = 0.5*L/U
END
    aledg-mesh box -n 3,4 --periodic x -o strip.nc
}

suction() { assert_status 0 aledg-run -q "$COMMON/suction.ini" "$@" -o run.nc; }

# The ends of the scale under a picture in text.
largest_resolution() { aledg-plot field run.nc -f '1*resolution' --format txt | sed -n 's/.*%@ \([^ ]*\).*/\1/p'; }

test_the_resolution_is_near_the_true_error() {
    local n
    for n in 4 16; do
        aledg-mesh box -n 1,$n --periodic x -o mesh.nc
        suction mesh.nc
        aledg-vtk run.nc -o layer-$n.vtu
        aledg-mesh box -n $((n / 2 + 2)),$((n / 2 + 2)) --lower -0.5 --upper 0.5 | aledg-mesh shuffle |
            aledg-run -q vortex -s space.degree=2 -s time.end=0.25 -s constants.TG=1 | aledg-vtk -o vortex-$n.vtu
    done
    /usr/bin/python3 "$ROOT/tests/tools/check_resolution.py" '1 - exp(-50*y)' -1 layer-*.vtu
    /usr/bin/python3 "$ROOT/tests/tools/check_resolution.py" '-sin(2*pi*y)*exp(-pi**2/40)' \
        'sin(2*pi*x)*exp(-pi**2/40)' vortex-*.vtu
}

test_it_ignores_units_the_level_of_the_pressure_and_a_stream() {
    suction "$COMMON/strip.nc" -s time.dt=0.02
    local plain
    plain=$(largest_resolution)
    aledg-mesh box -n 3,4 --upper 1e-3 --periodic x -o small.nc
    suction small.nc -s constants.L=1e-3 -s constants.U=1e-6 -s constants.drift=2*U -s constants.level=1e-8 \
        -s time.dt=0.02*L/U
    assert_close "$(largest_resolution)" "$plain" 0.01
    aledg-plot field run.nc -f Resolution -o decades.svg
    assert_contains decades.svg '>0.001<'
}

test_a_layer_in_one_cell_gets_a_warning_with_its_moved_place() {
    suction "$COMMON/strip.nc" -s 'motion.dx=2*t'
    grep -E 'too coarse near \(1\.(16667|5|83333), 0\.125\), where the velocity is wrong' stderr
    assert_contains stderr 'raise space.degree'
    assert_contains stderr 'of 12'
    suction "$COMMON/strip.nc" -s space.degree=7
    assert_equal "$(cat stderr)" ''
}

test_ranks_agree_in_3d() {
    aledg-mesh box -n 1,4,1 --periodic x,z | aledg-mesh shuffle | aledg-part -n 2 -o mesh.nc
    suction mesh.nc
    assert_contains stderr 'too coarse near (0.5, 0.125, 0.5)'
    mv stderr alone
    assert_status 0 ranks 2 aledg-run -q "$COMMON/suction.ini" mesh.nc -o run.nc
    diff alone stderr
}

test_a_scalar_is_named() {
    suction "$COMMON/strip.nc" -s exact.u=0 -s 'scalar T.diffusivity=0.02' -s 'exact.T=300 + exp(-50*y)' \
        -s 'boundary *.T=301'
    assert_contains stderr ', 0.125), where T is wrong'
}

test_a_dye_that_is_washed_out_gets_none() {
    printf '%s\n' '[flow]' viscosity=1 '[scalar c]' diffusivity=0 '[initial]' u=1 'c=y > 0.4' '[boundary xmax]' \
        type=outflow '[boundary *]' type=velocity u=1 c=0 '[space]' degree=2 '[time]' end=3 dt=0.02 >flush.ini
    aledg-mesh box -n 3,3 -o square.nc
    assert_status 0 aledg-run -q flush.ini square.nc -o run.nc
    assert_lacks stderr coarse
}

test_singular_corners_and_noise_get_none() {
    printf '%s\n' '[flow]' viscosity=0.1 '[boundary ymax]' type=wall u=1 '[boundary *]' type=wall \
        '[time]' end=0.5 >cavity.ini
    aledg-mesh box -n 6,6 -o square.nc
    assert_status 0 aledg-run -q cavity.ini square.nc -s space.degree=2 -o run.nc
    assert_equal "$(cat stderr)" ''
    assert_that 'a > 0.05' "$(largest_resolution)"
    assert_status 0 aledg-run -q cavity.ini square.nc -s 'boundary ymax.u=0' -s 'flow.fy=-10*y' -o run.nc
    assert_equal "$(cat stderr)" ''
}

run_tests "$@"
