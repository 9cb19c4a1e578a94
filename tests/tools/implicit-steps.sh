#!/bin/bash
# Long steps with implicit convection: where aledg chooses them, and where the case does.
. "$(dirname "$0")/harness.sh"

drifting=$ROOT/tests/cases/drifting-vortex.ini

# One row and one column of cells are 200 times thinner than the others.
set_up() {
    aledg-mesh box -n 5,5 --periodic x,y |
        aledg-mesh map -x 'x < 0.3 ? x/200 : (x - 0.2)*1.24875 + 0.001' \
            -y 'y < 0.3 ? y/200 : (y - 0.2)*1.24875 + 0.001' --order 1 -o slivers.nc
    aledg-run -q "$drifting" slivers.nc -s constants.A=0 -o slivers-run.nc
}

error_of() { aledg-err "$1" | table_last error_u; }
steps_of() { aledg-log "$1" | table_last step; }
largest() { aledg-log "$2" | table_column "$1" | sort -g | tail -n 1; }

assert_implicit_and_right() {
    assert_that 'a > 30' "$(largest courant "$1")"
    assert_below "$(steps_of "$1")" 1000
    assert_below "$(error_of "$1")" 1e-3
}

test_a_few_thin_cells_do_not_set_the_steps() {
    assert_implicit_and_right "$COMMON/slivers-run.nc"
}

test_nor_on_a_moving_mesh_on_ranks_and_after_a_resume() {
    local run=("$drifting" "$COMMON/slivers.nc" -s constants.A=0.01)
    aledg-run -q "${run[@]}" -s time.end=0.5 -o run.nc
    ranks 2 aledg-run -q --resume run.nc -s time.end=1
    assert_implicit_and_right run.nc
}

# Blasius's drag on one side of a plate of length 1 is 0.664 / sqrt(Re).
test_the_coupled_scheme_takes_long_steps_on_a_boundary_layer() {
    printf '%s\n' '[flow]' 'viscosity = 1e-4' '[boundary plate]' 'where = ny < -0.5 && x0 > 0' \
        'type = wall' '[boundary xmin]' 'type = velocity' 'u = 1' '[boundary xmax]' 'type = outflow' \
        '[boundary *]' 'type = slip' '[initial]' 'u = 1' '[space]' 'degree = 2' '[time]' 'end = 6' \
        'scheme = coupled' 'dt = 0.5' >plate.ini
    aledg-mesh box -n 16,12 --lower -1,0 --upper 1,1 |
        aledg-mesh map -x 'sinh(6*x)/sinh(6)' -y '2*sinh(7*y)/sinh(7)' -o plate.nc
    for convection in linearized implicit; do
        aledg-run -q plate.ini plate.nc -s time.convection=$convection -o run.nc
        assert_close "$(aledg-force run.nc -b plate | table_last fx)" 0.00664 0.05
        assert_below "$(aledg-log run.nc | table_last coupled_iterations)" 40
    done
}

run_tests "$@"
