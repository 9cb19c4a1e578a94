#!/bin/bash
# The force that holds a bulk velocity.
. "$(dirname "$0")/harness.sh"

CASE=$ROOT/tests/cases/held-channel.ini

channel() { aledg-mesh box -n 2,4 --lower 0,-1 --upper 2,1 --periodic x; }

last_force() { aledg-log run.nc | table_last "${1:-bulk_fx}"; }

# Poiseuille's flow takes the force 3 nu U / L^2.
test_each_solver_finds_the_force_of_a_channel() {
    channel >mesh.nc
    local setting
    for setting in steady=yes scheme={auto,pressure-correction}; do
        aledg-run -q "$CASE" mesh.nc -s "time.$setting" -o run.nc
        assert_close "$(last_force)" 0.3 1e-6
    done
    aledg-mesh map -x '1e-5*x' -y '1e-5*y' mesh.nc >small.nc
    ranks 2 aledg-run -q "$CASE" small.nc -s constants.L=1e-5 -s constants.T=1e3 -o run.nc
    assert_close "$(last_force)" 0.3e-11 1e-6
}

# For a mean of exp(i t) the force is i / (1 - tanh(k) / k) times that, with k^2 = i / nu.
test_a_swinging_mean_on_a_moving_mesh_across_a_resume() {
    channel | aledg-run -q "$CASE" -s 'flow.bulk_u=sin(t)' -s time.end=4 -s space.degree=4 \
        -s 'motion.dy=0.1*sin(pi*y0)*sin(t)' -o run.nc
    ranks 2 aledg-run -q --resume run.nc -s time.end=9
    assert_near "$(last_force)" "$(awk 'BEGIN { print 0.347314 * sin(9) + 1.179416 * cos(9) }')" 2e-3
}

# The walls lie at 30 degrees, so the pressure takes what the force has across them.
test_a_slanted_channel_takes_a_force_along_an_axis() {
    channel | aledg-mesh map -x 'cos(pi/6)*x - sin(pi/6)*y' -y 'sin(pi/6)*x + cos(pi/6)*y' >mesh.nc
    aledg-run -q "$CASE" mesh.nc -s time.steady=yes -o run.nc
    assert_close "$(last_force)" 0.4 1e-6
    assert_error 1 'not periodic along y by itself' aledg-run "$CASE" mesh.nc -s flow.bulk_v=0 -o two.nc
}

# Without walls the forces are the means' accelerations, less the given ones.
test_two_means_in_a_periodic_box() {
    printf '%s\n' '[flow]' 'viscosity = 0' 'fy = 5' 'bulk_u = t^2' 'bulk_v = 3*t' '[time]' 'end = 1' >case.ini
    aledg-mesh box -n 2,2 --periodic x,y | aledg-run -q case.ini -o run.nc
    assert_close "$(last_force)" 2 1e-6
    assert_close "$(last_force bulk_fy)" -2 1e-6
}

test_a_direction_without_a_period_is_refused() {
    channel >mesh.nc
    assert_error 1 'flow.bulk_v: no uniform force can set this mean, as the mesh is not periodic along y;' \
        aledg-run "$CASE" mesh.nc -s flow.bulk_v=1 -o run.nc
}

run_tests "$@"
