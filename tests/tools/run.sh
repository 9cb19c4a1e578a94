#!/bin/bash
# aledg-run: streams, steps, frames and progress.
. "$(dirname "$0")/harness.sh"

set_up() { aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o square.nc; }
square=$COMMON/square.nc

frame_times() { aledg-probe "$1" --point 0,0 | table_column time | awk '{ print $1 + 0 }' | xargs; }

# on_terminal COMMAND: what a shell command shows on a terminal.
on_terminal() { script -qec "$1" /dev/null; }

test_the_first_pipeline_prints_a_row() {
    aledg-mesh box -n 8,8 --lower -0.5 --upper 0.5 | aledg-run vortex 2>said | aledg-err >errors
    assert_equal "$(table_rows errors) $(table_last cells errors)" '1 64'
    assert_close "$(table_last time errors)" 1 1e-12
    assert_below "$(table_last error_u errors)" 1e-3
    assert_equal "$(cat said)" ''
}

test_a_shown_case_runs_like_the_bundled_one() {
    aledg-run --list >cases
    assert_contains cases taylor-green
    aledg-run --show vortex >'my case.ini'
    aledg-run vortex "$square" -s time.end=0.05 | aledg-err >bundled
    aledg-run 'my case.ini' - -s time.end=0.05 <"$square" | aledg-err | cmp - bundled
    aledg-run - "$square" -s time.end=0.05 <'my case.ini' | aledg-err | cmp - bundled
}

test_a_run_holds_its_history_and_effective_case() {
    aledg-run vortex "$square" -s time.end=0.02 -s space.degree=2 -o run.nc
    ncdump -h run.nc >header
    assert_contains header 'aledg-mesh box -n 4,4'
    assert_contains header 'aledg-run vortex'
    grep -Eq 'degree += 2' header
}

test_a_step_that_does_not_divide_the_end_shrinks_with_a_note() {
    assert_status 0 aledg-run vortex "$square" -s time.dt=0.03 -s time.end=0.1 -o run.nc
    assert_contains stderr 'note: dt shrinks from 0.03 to 0.025'
    assert_close "$(aledg-log run.nc | table_last dt)" 0.025 1e-9
}

test_adaptive_steps_keep_the_courant_number_and_meet_the_frames() {
    aledg-run vortex "$square" -s time.dt_max=1 -s output.interval=0.3 -o run.nc
    assert_equal "$(frame_times run.nc)" '0 0.3 0.6 0.9 1'
    assert_that 'a > 0.17 && a < 0.21' "$(aledg-log run.nc | table_column courant | sort -g | tail -1)"
}

test_a_run_passes_through_pipes_under_mpirun() {
    local short=(vortex -s time.end=0.05 -s time.dt=0.01)
    ranks 2 aledg-run "${short[@]}" "$square" -o file.nc
    ranks 2 aledg-run "${short[@]}" <"$square" | cat >piped.nc
    ranks 2 aledg-run "${short[@]}" "$square" >redirected.nc
    aledg-err <file.nc >expected
    aledg-err <piped.nc | cmp - expected
    aledg-err <redirected.nc | cmp - expected
    local wrapped=(ranks 2 timeout 60 aledg-run "${short[@]}" "$square")
    if is_mpich; then # whose launcher relays through a pipe, where Open MPI's has a terminal
        "${wrapped[@]}" | aledg-err | cmp - expected
    else
        assert_error 1 '-o FILE' "${wrapped[@]}"
    fi
}

test_help_and_lists_appear_once_under_mpirun() {
    assert_equal "$(ranks 2 aledg-run --list)" "$(aledg-run --list)"
    assert_error 2 'unknown option' ranks 2 aledg-run --nonsense
}

test_netcdf_does_not_meet_a_terminal() {
    export -f ranks
    export SHELL=bash SCRATCH square
    for start in '' 'ranks 2'; do
        assert_status 1 on_terminal "$start aledg-run vortex \"\$square\""
        assert_contains stdout terminal
        assert_status 1 on_terminal "$start aledg-run vortex -o run.nc"
        assert_contains stdout terminal
    done
}

test_a_terminal_shows_the_time_left() {
    export -f ranks
    export SHELL=bash SCRATCH square
    local long="timeout --foreground 2 aledg-run vortex \"\$square\" -s time.dt=1e-7 --force -o run.nc"
    assert_status 124 on_terminal "$long"
    grep -Eq 't = .* step [0-9]+ .* left' stdout
    assert_status 124 on_terminal "$long -q"
    assert_lacks stdout left
    on_terminal "RANKS_TIMEOUT=3 ranks 2 ${long#timeout --foreground 2}" >shown || true
    assert_contains shown left
}

test_runs_can_start_at_the_same_time() {
    seq 8 | xargs -P 8 -I{} aledg-run vortex "$square" -s time.end=0.01 -s time.dt=0.01 -o {}.nc
    assert_equal "$(aledg-err ./*.nc | table_rows)" 8
}

# The lid's speed is 1 on cells of width 1/4, so the rule gives dt = 0.2 / (3^1.5 * 4).
test_the_first_step_from_rest_heeds_the_boundary_velocity() {
    printf '%s\n' '[flow]' 'viscosity = 0.01' '[boundary ymax]' 'type = wall' 'u = 1' \
        '[boundary *]' 'type = wall' '[time]' 'end = 5' 'adaptive = no' >cavity.ini
    aledg-mesh box -n 4,4 | aledg-run cavity.ini | aledg-log >log
    assert_close "$(table_cell dt 1 log)" 0.0096225 0.002
}

test_the_first_step_from_rest_heeds_an_inflow_that_grows() {
    printf '%s\n' '[flow]' viscosity=0.1 '[time]' end=1 dt_max=1 accuracy=0 '[boundary xmin]' type=velocity u=t \
        '[boundary xmax]' type=outflow '[boundary *]' type=slip >case.ini
    aledg-mesh box -n 4,2 | aledg-run case.ini | aledg-log >log
    assert_that 'a > 0.069 && a < 0.139' "$(table_cell dt 2 log)" # 3^1.5 (4 t) t is 0.2, within a factor of 2
}

run_tests "$@"
