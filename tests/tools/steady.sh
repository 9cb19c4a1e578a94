#!/bin/bash
# steady = yes, for the flow alone.
. "$(dirname "$0")/harness.sh"

wake=$ROOT/tests/cases/kovasznay.ini

set_up() {
    aledg-mesh box -n 3,3 | aledg-mesh map -x 'x + 0.05*sin(pi*x)*sin(2*pi*y)' -y 'y + 0.05*sin(2*pi*x)*sin(pi*y)' --order 4 -o square.nc
    aledg-run "$wake" square.nc -o wake.nc 2>progress
    printf '%s\n' '[flow]' 'viscosity = 0.02' '[boundary ymax]' 'type = wall' 'u = 1' \
        '[boundary *]' 'type = wall' '[time]' 'steady = yes' >lid.ini
}

error_of() { aledg-err "$1" | table_last error_u; }
energy_of() { aledg-energy "$1" | table_last energy; }
sum_of() { aledg-log "$2" | table_column "$1" | awk '{ sum += $1 } END { print sum }'; }

test_the_wake_converges_at_full_order() {
    aledg-mesh refine "$COMMON/square.nc" | aledg-run -q "$wake" -o fine.nc
    assert_below "$(error_of "$COMMON/wake.nc")" 2e-3
    assert_that 'a / b > 2^4.7' "$(error_of "$COMMON/wake.nc")" "$(error_of fine.nc)"
}

test_it_shows_its_residual_and_has_one_frame() {
    assert_contains "$COMMON/progress" 'iteration 3  residual'
    assert_below "$(aledg-log "$COMMON/wake.nc" | table_last residual)" 1e-6
    assert_below "$(aledg-log "$COMMON/wake.nc" | table_rows)" 15
    assert_equal "$(aledg-probe "$COMMON/wake.nc" --point 0.5,0.5 | table_rows)" 1
    assert_equal "$(aledg-energy "$COMMON/wake.nc" | table_last dissipation)" 0
}

test_it_is_where_a_long_march_ends() {
    aledg-mesh box -n 3,3 -o box.nc
    aledg-run -q "$COMMON/lid.ini" box.nc -o steady.nc
    aledg-run -q "$COMMON/lid.ini" box.nc -s time.steady=no -s time.end=60 -s time.dt=1 \
        -s time.scheme=coupled -s time.convection=linearized -o march.nc
    assert_close "$(energy_of steady.nc)" "$(energy_of march.nc)" 1e-7
    assert_close "$(aledg-force -b ymax steady.nc | table_last fx)" \
        "$(aledg-force -b ymax march.nc | table_last fx)" 1e-7
}

test_units_level_ranks_cells_and_start_do_not_matter() {
    aledg-mesh map "$COMMON/square.nc" -x 1e-6*x -y 1e-6*y |
        aledg-run -q "$wake" -s constants.L=1e-6 -s constants.U=1e-9 -o small.nc
    aledg-run -q "$wake" "$COMMON/square.nc" -s constants.P=1e5 -s time.end=7 -o level.nc
    aledg-mesh shuffle "$COMMON/square.nc" | aledg-run -q "$wake" -o shuffled.nc
    ranks 3 aledg-run -q "$wake" "$COMMON/square.nc" -o three.nc
    aledg-run -q "$wake" "$COMMON/square.nc" -s 'initial.v=3*sin(9*x)' -s space.degree=2 -o rough.nc
    aledg-run -q "$wake" "$COMMON/square.nc" --from rough.nc -o from.nc
    for run in small.nc level.nc shuffled.nc three.nc from.nc; do
        assert_close "$(error_of $run)" "$(error_of "$COMMON/wake.nc")" 1e-4
    done
}

test_a_stopped_run_resumes_on_other_ranks() {
    assert_status 75 aledg-run -q "$wake" "$COMMON/square.nc" --max-wall 1e-9 -o run.nc
    assert_error 1 'cannot change' aledg-run -q --resume run.nc -s time.end=1
    ranks 2 aledg-run -q --resume run.nc
    assert_close "$(error_of run.nc)" "$(error_of "$COMMON/wake.nc")" 1e-4
    assert_equal "$(aledg-probe run.nc --point 0.5,0.5 | table_rows)" 1
}

# Poiseuille's flow lies in the space, so any error is the solver's.
duct() {
    printf '%s\n' '[flow]' 'viscosity = 0.02' '[exact]' "u = $1" "p = $2" '[initial]' 'u = 0' 'p = 0' \
        '[boundary xmax]' 'type = outflow' '[boundary *]' 'type = velocity' 'values = exact' \
        '[space]' 'degree = 2' '[time]' 'steady = yes' >duct.ini
}

test_a_large_mesh_in_2d_needs_no_factors_of_its_degree() {
    duct '4*y*(1 - y)' '0.16*(1 - x)'
    aledg-mesh box -n 27,27 | aledg-run -q duct.ini -o run.nc
    assert_below "$(error_of run.nc)" 1e-7
    assert_below "$(sum_of coupled_iterations run.nc)" 200
}

test_3d_on_one_rank_and_three() {
    duct '1 - (y^2 + z^2)/2' '0.04*(1 - x)'
    aledg-mesh box -n 4,3,2 | aledg-mesh shuffle -o box.nc
    aledg-run -q duct.ini box.nc -o 1.nc
    ranks 3 aledg-run -q duct.ini box.nc -o 3.nc
    for run in 1.nc 3.nc; do
        assert_below "$(error_of $run)" 1e-7
        assert_below "$(sum_of coupled_iterations $run)" 350
    done
}

test_a_lone_closed_cell_in_3d() {
    aledg-mesh box -n 1,1,1 -o cell.nc
    aledg-run -q "$COMMON/lid.ini" cell.nc -s flow.viscosity=0.1 -s space.degree=5 -o steady.nc
    aledg-run -q "$COMMON/lid.ini" cell.nc -s flow.viscosity=0.1 -s space.degree=5 -s time.steady=no \
        -s time.scheme=coupled -s time.convection=linearized -s time.end=10 -o march.nc
    assert_that 'abs(a / b - 1) < 1e-4' "$(energy_of steady.nc)" "$(energy_of march.nc)"
}

test_periods_of_one_and_two_cells_under_a_force() {
    printf '%s\n' '[flow]' 'viscosity = 1e-3' 'fx = 8e-3' 'fy = -9.81' '[exact]' 'u = 4*y*(1 - y)' \
        '[initial]' 'u = 0' '[boundary *]' 'type = wall' '[time]' 'steady = yes' >channel.ini
    for n in 1 2; do
        aledg-mesh box -n $n,2 --periodic x | aledg-run -q channel.ini -o $n.nc
        assert_below "$(error_of $n.nc)" 1e-8
    done
}

test_without_walls_the_mean_velocity_stays() {
    printf '%s\n' '[flow]' 'viscosity = 0.1' 'fx = 0.1*(2*pi)^2*sin(2*pi*y)' '[exact]' \
        'u = 3 + sin(2*pi*y)' '[initial]' 'u = 3' '[space]' 'degree = 6' '[time]' 'steady = yes' >shear.ini
    aledg-mesh box -n 1,3 --periodic x,y -o torus.nc
    aledg-run -q shear.ini torus.nc -o run.nc
    assert_below "$(error_of run.nc)" 1e-5
    assert_error 1 'nothing holds the fluid along y' aledg-run -q shear.ini torus.nc -s flow.fy=1 -o r.nc
}

test_still_water_stays_still() {
    aledg-run -q "$COMMON/lid.ini" "$COMMON/square.nc" -s 'boundary ymax.u=0' -s flow.fy=-9.81 -o run.nc
    assert_below "$(energy_of run.nc)" 1e-24
    aledg-mesh box -n 2,2 |
        aledg-run -q "$COMMON/lid.ini" -s 'boundary ymax.u=0' -s flow.fy=-y -s initial.u=y -o layers.nc
    assert_below "$(energy_of layers.nc)" 1e-20
}

test_what_has_no_steady_state_is_refused() {
    local lid=("$COMMON/lid.ini" "$COMMON/square.nc" -o run.nc)
    assert_error 1 'without viscosity' aledg-run "${lid[@]}" -s flow.viscosity=0
    assert_error 1 'do not balance' aledg-run "${lid[@]}" -s 'boundary ymax.v=1'
    assert_error 1 'moves into the fluid' aledg-run "${lid[@]}" -s 'boundary ymax.dy=t*sin(2*pi*x0)'
    assert_error 1 "needs the key 'end'" aledg-run "${lid[@]}" -s time.steady=no
    assert_error 1 'no steady state' aledg-run "${lid[@]}" -s 'flow.fx=100*(1 + u^2 + v^2)*(y - 0.5)' \
        -s 'flow.fy=-100*(1 + u^2 + v^2)*(x - 0.5)' -s space.degree=2
}

# At Re 100 the wake sheds with a period of 0.33; its steady state's own is a tenth longer.
test_an_unstable_wake_is_told() {
    aledg-mesh cylinder --upper 1,0.41 -o channel.nc
    assert_status 0 aledg-run -q "$ROOT/examples/cylinder/2d-2.ini" channel.nc -s time.steady=yes \
        -s space.degree=3 -o run.nc
    assert_contains stderr 'swings with a period of about 0.3'
}

test_check_tells_the_size() {
    aledg-run --check "$wake" "$COMMON/square.nc" >facts
    assert_equal "$(value_of frames facts)" 1
    assert_equal "$(value_of dofs facts)" $((9 * 66))
}

run_tests "$@"
