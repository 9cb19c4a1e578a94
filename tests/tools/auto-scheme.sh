#!/bin/bash
# scheme = auto is right at any nu dt / h^2, and a named scheme that is not gets a warning.
. "$(dirname "$0")/harness.sh"

creeping=("$ROOT/tests/cases/creeping.ini" "$COMMON/cylinder.nc")

set_up() { aledg-mesh cylinder --centre 0 --radius 1 --lower -8,-2 --upper 8,2 -n 8 -o cylinder.nc; }

coupled_steps() { aledg-log "$1" | table_column coupled_iterations | awk '$1 > 0 { n++ } END { print n + 0 }'; }

# 132.357 nu, by a boundary collocation of the Stokes equations.
assert_drag() { assert_close "$(aledg-force run.nc -b cylinder | table_last fx)" "$(awk "BEGIN { print 132.357 * $1 }")" 3e-3; }

test_creeping_drag_is_right_at_any_viscosity_and_with_any_step() {
    local settings
    for settings in flow.viscosity=1e2 flow.viscosity=1e6 'flow.viscosity=1e4 -s time.dt=0.1'; do
        # shellcheck disable=SC2086
        assert_status 0 aledg-run -q "${creeping[@]}" -s $settings -o run.nc
        assert_equal "$(cat stderr)" ''
        assert_drag "${settings:15:3}"
        assert_below "$(aledg-log run.nc | table_rows)" 400
    done
}

test_the_choice_survives_a_resume_on_other_ranks() {
    aledg-run -q "${creeping[@]}" -s time.end=1 -o run.nc
    ranks 2 aledg-run -q --resume run.nc -s time.end=3
    assert_drag 100
}

test_a_named_splitting_is_obeyed_with_a_warning() {
    local scheme
    for scheme in dual-splitting 'pressure-correction -s time.dt=0.005'; do
        # shellcheck disable=SC2086
        assert_status 0 aledg-run -q "${creeping[@]}" -s flow.viscosity=1e6 -s time.scheme=$scheme -s time.end=0.1 -o run.nc
        assert_contains stderr 'use time.scheme = auto or coupled'
        assert_equal "$(coupled_steps run.nc)" 0
    done
}

test_a_quick_flow_ends_up_split() {
    assert_status 0 aledg-run -q "${creeping[@]}" -s flow.viscosity=0.02 -s time.end=2 -o run.nc \
        -s 'boundary inlet.u=1.5*(1 - y^2/4)*(t < 1 ? 1e-3*sin(20*t)^2 : min(10*(t - 1), 1))'
    assert_equal "$(cat stderr)" ''
    assert_that 'a > 0' "$(coupled_steps run.nc)"
    assert_equal "$(aledg-log run.nc | awk '/^#/ || $2 > 1.1' | table_column coupled_iterations | uniq)" 0
}

test_check_tells_the_reynolds_number_and_the_cost() {
    local run=("${creeping[@]}" -s flow.viscosity=0.05 -s 'boundary inlet.u=1.5*(1 - y^2/4)*min(t, 1)')
    aledg-run --check "${run[@]}" >report
    aledg-run -q "${run[@]}" -o run.nc
    assert_close "$(value_of length report)" 2 0.01
    assert_close "$(value_of reynolds report)" 60 0.02
    assert_close "$(value_of first_dt report)" "$(aledg-log run.nc | table_cell dt 1)" 1e-6
    assert_that 'a > b / 2 && a < 2 * b' "$(value_of steps report)" "$(aledg-log run.nc | table_rows)"
    assert_that 'a > 0' "$(value_of seconds report)"
}

run_tests "$@"
