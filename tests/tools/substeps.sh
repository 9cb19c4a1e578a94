#!/bin/bash
# Sub-stepped convection: order in time, steps beyond the CFL limit, and the free stream.
. "$(dirname "$0")/harness.sh"

square() { aledg-mesh box -n "$1,$1" --lower -0.5 --upper 0.5 "${@:2}"; }

# The vortex and its motion are periodic too, and then need no boundary.
set_up() {
    aledg-run --show vortex | sed '/^\[boundary outflow/,/^values/d' >periodic.ini
    square 4 --periodic x,y -o periodic.nc
    square 4 -o square.nc
}

# order_in_time CASE MESH [OPTION]...
order_in_time() {
    for dt in 0.0125 0.00625; do
        aledg-run "$@" -s space.degree=9 -s time.substeps=2 -s time.end=0.5 -s time.dt=$dt -o $dt.nc
    done
    aledg-err 0.0125.nc 0.00625.nc | table_last order_u
}

test_the_order_is_that_of_the_backward_difference() {
    for order in 1 2 3; do
        assert_that 'a > b - 0.15' \
            "$(order_in_time "$COMMON/periodic.ini" "$COMMON/periodic.nc" -s time.order=$order)" $order
    done
}

test_the_second_order_holds_with_inflow_in_every_scheme() {
    for scheme in dual-splitting pressure-correction coupled; do
        assert_that 'a > 1.85' "$(order_in_time vortex "$COMMON/square.nc" -s time.scheme=$scheme)"
    done
}

test_steps_beyond_the_cfl_limit_are_stable() {
    local run=(aledg-run vortex "$COMMON/square.nc" -s space.degree=7 -s flow.viscosity=0.001
        -s time.cfl=2 -s time.dt_max=1)
    assert_status 1 "${run[@]}" -o plain.nc
    assert_below "$("${run[@]}" -s time.substeps=3 | aledg-err | table_last error_u)" 0.01
}

test_a_free_stream_stays_uniform() {
    local options=(-s time.substeps=2 -s time.cfl=1 -s solver.tolerance=1e-14 -s space.coupling=strong)
    square 8 | aledg-run free-stream-2d "${options[@]}" -s time.end=1 -o 2.nc
    aledg-mesh box -n 4,4,4 --lower -0.5 --upper 0.5 |
        aledg-run free-stream-3d "${options[@]}" -s time.end=0.3 -s time.dt_max=1 -o 3.nc
    for run in 2.nc 3.nc; do
        aledg-err $run >errors
        assert_below "$(table_last error_u errors)" 1e-12
        assert_below "$(table_last error_p errors)" 1e-10
    done
}

test_ranks_agree() {
    local options=(vortex "$COMMON/square.nc" -s time.substeps=2 -s time.dt=0.04 -s solver.tolerance=1e-11)
    aledg-run "${options[@]}" -o one.nc
    ranks 3 aledg-run "${options[@]}" -o three.nc
    assert_close "$(aledg-err three.nc | table_last error_u)" "$(aledg-err one.nc | table_last error_u)" 1e-8
}

test_implicit_convection_takes_no_substeps() {
    assert_error 1 "'substeps' divides the step of explicit convection" aledg-run vortex \
        "$COMMON/square.nc" -s time.scheme=coupled -s time.convection=implicit -s time.substeps=2
}

# Forty sub-steps or more are within 3 % of their limit, and a rough wave holds every mode.
test_substeps_at_their_limit_are_stable_at_every_degree() {
    cat >rough.ini <<'END'
[flow]
viscosity = 0
[exact]
u = 1
v = 0.3
p = 0
[initial]
u = 1 + 1e-6*sin(1e4*x*y)
v = 0.3
[space]
penalty = 0
[time]
order    = 1
substeps = 1
END
    aledg-mesh box -n 4,2 --periodic x,y -o torus.nc
    for degree in 2 3 5 8 11 15; do
        aledg-run -q rough.ini torus.nc -s space.degree=$degree -s "time.dt=20/($degree + 1)^1.7" \
            -s "time.end=200/($degree + 1)^1.7" -o $degree.nc
        assert_that 'a >= 40' "$(aledg-log $degree.nc | table_last substeps)"
        assert_below "$(aledg-err $degree.nc | table_last error_u)" 1e-6
    done
}

run_tests "$@"
