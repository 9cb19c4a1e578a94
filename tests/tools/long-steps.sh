#!/bin/bash
# Steps beyond the Courant limit, where aledg chooses them.
. "$(dirname "$0")/harness.sh"

drifting=$ROOT/tests/cases/drifting-vortex.ini

set_up() {
    aledg-mesh box -n 7,7 --periodic x,y -o torus.nc
    aledg-run -q "$drifting" torus.nc -o drifting.nc
}

error_of() { aledg-err "$1" | table_last error_u; }
steps_of() { aledg-log "$1" | table_last step; }
largest() { aledg-log "$2" | table_column "$1" | sort -g | tail -n 1; }

# assert_long_and_right RUN: it passed the Courant limit of 0.2 well, and met the default accuracy.
assert_long_and_right() {
    assert_that 'a > 1' "$(largest courant "$1")"
    assert_that 'a >= 2' "$(largest substeps "$1")"
    assert_below "$(error_of "$1")" 1e-3
}

test_a_drifting_vortex_takes_long_steps_on_a_moving_mesh() {
    assert_long_and_right "$COMMON/drifting.nc"
    aledg-mesh box -n 6,6,1 --periodic x,y,z | aledg-mesh shuffle |
        aledg-run -q "$drifting" -s space.degree=5 -s time.end=0.5 -o 3.nc
    assert_long_and_right 3.nc
}

test_it_enters_through_the_boundary_too() {
    aledg-mesh box -n 7,7 | aledg-run -q "$drifting" -s 'boundary *.type=velocity' \
        -s 'boundary *.values=exact' -s constants.A=0 -o run.nc
    assert_long_and_right run.nc
}

test_the_error_follows_the_accuracy_and_stays_in_a_long_run() {
    for accuracy in 1e-2 1e-4; do
        aledg-run -q "$drifting" "$COMMON/torus.nc" -s time.accuracy=$accuracy -o $accuracy.nc
        assert_below "$(error_of $accuracy.nc)" $accuracy
    done
    aledg-run -q "$drifting" "$COMMON/torus.nc" -s time.end=10 -o long.nc
    assert_below "$(error_of long.nc)" 5e-3
}

test_units_ranks_and_the_order_of_cells_do_not_matter() {
    aledg-mesh box -n 7,7 --upper 1e-6 --periodic x,y |
        aledg-run -q "$drifting" -s constants.L=1e-6 -s constants.U=1e-9 -o small.nc
    aledg-mesh shuffle "$COMMON/torus.nc" | aledg-run -q "$drifting" -o shuffled.nc
    ranks 3 aledg-run -q "$drifting" "$COMMON/torus.nc" -o three.nc
    for run in small.nc shuffled.nc three.nc; do
        assert_long_and_right $run
        assert_close "$(steps_of $run)" "$(steps_of "$COMMON/drifting.nc")" 0.1
        assert_close "$(error_of $run)" "$(error_of "$COMMON/drifting.nc")" 0.2
    done
}

test_a_resumed_run_repeats_the_unbroken_one() {
    local run=("$drifting" "$COMMON/torus.nc" -s time.end=0.3 -s constants.A=0)
    aledg-run -q "${run[@]}" -o whole.nc
    assert_that 'a > 0' "$(aledg-log whole.nc | table_cell substeps 12)"
    assert_status 75 aledg-run "${run[@]}" --max-wall 1e-6 -o run.nc
    for _ in {1..12}; do assert_status 75 aledg-run --resume run.nc --max-wall 1e-6; done
    aledg-run -q --resume run.nc
    assert_equal "$(aledg-log run.nc | table_column substeps)" "$(aledg-log whole.nc | table_column substeps)"
    assert_close "$(error_of run.nc)" "$(error_of whole.nc)" 1e-8
}

# The error of the whole velocity says nothing of such a wave, so it is compared with its own size.
test_a_weak_wave_on_a_stream_keeps_its_digits() {
    for size in 1e-7 1e-2; do
        aledg-run -q "$drifting" "$COMMON/torus.nc" -s constants.a=$size -s constants.A=0 \
            -s time.end=2 -o $size.nc
        assert_that 'a < 2e-3 * b' "$(error_of $size.nc)" $size
    done
}

test_a_flow_that_settles_ends_in_short_steps_on_its_steady_state() {
    cat >kovasznay.ini <<'END'
[constants]
l = 50 - sqrt(2500 + 4*pi^2)
[flow]
viscosity = 1/100
[exact]
u = 1 - exp(l*x)*cos(2*pi*y)
v = l/(2*pi)*exp(l*x)*sin(2*pi*y)
p = (1 - exp(2*l*x))/2
[initial]
u = 1 - exp(l*x)*cos(2*pi*y) + 0.1*sin(pi*x)^2*sin(2*pi*y)
v = l/(2*pi)*exp(l*x)*sin(2*pi*y) + 0.1*sin(pi*x)*cos(pi*x)*cos(2*pi*y)
[boundary *]
type   = velocity
values = exact
[space]
degree = 6
[time]
end = 8
END
    aledg-mesh box -n 4,4 --periodic y | aledg-run -q kovasznay.ini -o run.nc
    assert_that 'a > 1' "$(largest courant run.nc)"
    assert_equal "$(aledg-log run.nc | table_last substeps)" 0
    assert_below "$(error_of run.nc)" 1e-5
}

# The flow past the mesh is a small difference here, and carries a thin layer for three turns.
test_a_tank_that_turns_with_its_mesh_has_the_exact_torque() {
    aledg-mesh annulus -n 6,8 --radii 2,7 |
        aledg-run -q "$ROOT/examples/known-answers/spin-up.ini" -s space.degree=6 -o run.nc
    assert_that 'a > 1' "$(largest courant run.nc)"
    assert_close "$(aledg-force run.nc -b outer | table_last tz)" -7.36752 2e-3
}

# A tighter tolerance makes every step iterate to the end.
test_a_heavy_body_needs_one_try_and_a_light_one_keeps_two() {
    local run=("$ROOT/examples/vortex-induced-vibration/spring.ini" mesh.nc -s space.degree=3 -s time.end=3
        -s 'body cylinder.fy=1 - 5*dy')
    aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -4 --upper 6,4 -n 8 -o mesh.nc
    tries() { aledg-log "$1" | table_column body_iterations | tail -n 20 | awk '{ sum += $1 } END { print sum / NR }'; }
    aledg-run -q "${run[@]}" -o heavy.nc
    aledg-run -q "${run[@]}" -s solver.tolerance=1e-3 -o tight.nc
    aledg-run -q "${run[@]}" -s 'body cylinder.mass=0.1' -o light.nc
    assert_below "$(tries heavy.nc)" 1.8
    assert_that 'a >= 2' "$(tries light.nc)"
    assert_close "$(aledg-force heavy.nc -b cylinder | table_last dy)" \
        "$(aledg-force tight.nc -b cylinder | table_last dy)" 1e-3
}

# Schaefer and Turek's case 2D-3, against the published values of examples/cylinder.
test_the_forces_on_a_cylinder_are_right_in_long_steps() {
    aledg-mesh cylinder | aledg-run -q "$ROOT/examples/cylinder/2d-3.ini" -o 2d-3.nc
    assert_that 'a > 3' "$(largest courant 2d-3.nc)"
    aledg-mesh cylinder | aledg-run --check "$ROOT/examples/cylinder/2d-3.ini" >report
    assert_that 'a > b / 3 && a < 3 * b' "$(awk '$1 == "steps" { print $2 }' report)" "$(steps_of 2d-3.nc)"
    "$ROOT/examples/cylinder/values.sh" 2d-3.nc >table
    assert_close "$(table_cell value 1 table)" 2.95092 1e-3
    assert_close "$(table_cell value 2 table)" 0.47789 1e-2
    assert_close "$(table_cell value 3 table)" -0.11162 5e-3
}

run_tests "$@"
