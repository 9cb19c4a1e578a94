#!/bin/bash
# aledg-run: each failure gives one message and status 1, on one rank and on several.
. "$(dirname "$0")/harness.sh"

set_up() { aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o square.nc; }
square=$COMMON/square.nc

# refused TEXT ARGUMENT...: before the run, so that an old file stays.
refused() {
    echo old >run.nc
    assert_error 1 "$1" aledg-run "${@:2}" -o run.nc
    assert_error 1 "$1" ranks 3 aledg-run "${@:2}" -o run.nc
    assert_equal "$(cat run.nc)" old
}

# stopped TEXT ARGUMENT...: on the way. The last frame is that of the last step on record.
stopped() {
    for count in 1 3; do
        assert_error 1 "$1" ranks "$count" aledg-run "${@:2}" -o run.nc
        aledg-probe run.nc --point 0,0 >frames
        assert_below 0 "$(table_last time frames)"
        assert_equal "$(table_last time frames)" "$(aledg-log run.nc | table_last time)"
    done
}

test_a_misspelt_key() {
    printf '[time]\nend = 1\n[flow]\nviscocity = 1\n' >case.ini
    refused "case.ini:4: unknown key 'viscocity' in [flow]; did you mean 'viscosity'?" case.ini "$square"
}

test_a_bad_formula() { refused 'dx' vortex "$square" -s 'motion.dx=sin(t'; }

test_an_unknown_case() { refused "did you mean 'vortex'?" vortx "$square"; }

test_a_face_with_no_condition() {
    printf '[flow]\nviscosity = 1\n[time]\nend = 1\n' >case.ini
    printf '[boundary %s]\ntype = velocity\n' xmin xmax ymin >>case.ini
    refused ymax case.ini "$square"
}

test_files_of_the_wrong_kind() {
    aledg-run --show vortex >case.ini
    refused netCDF vortex case.ini
    refused 'not a case file' "$square" case.ini
}

test_too_many_steps() { refused '1e+20 steps' vortex "$square" -s time.dt=1e-20; }

test_an_input_is_not_replaced() {
    aledg-run --show vortex >case.ini
    assert_error 1 'would replace an input' aledg-run case.ini "$square" -o case.ini
    aledg-run --show vortex | cmp - case.ini
}

# The map folds when the amplitude times sin(2 pi t / TG) reaches 1 / (2 pi): at t = 0.356.
test_an_inverted_cell() {
    stopped invert vortex "$square" -s constants.A=0.3 -s time.dt=0.002
    assert_below "$(table_last time frames)" 0.37
}

test_adaptive_steps_that_collapse_before_a_fold_name_the_cell() {
    printf '%s\n' '[flow]' viscosity=0.01 '[time]' end=1 '[motion]' 'dx=-2*t*x0' \
        '[boundary xmax]' type=traction '[boundary *]' type=velocity >squeezed.ini
    stopped 'is inverted' squeezed.ini "$square"
    assert_close "$(table_last time frames)" 0.5 1e-4
}

test_adaptive_steps_that_collapse_in_a_blow_up() {
    stopped 'blew up' vortex "$square" -s flow.viscosity=1e-4 -s time.cfl=3 -s time.dt_max=1 \
        -s time.end=10
}

test_a_solve_that_fails() {
    stopped 't = 0.06' vortex "$square" -s time.dt=0.01 -s 'flow.fx=sqrt(0.055 - t)'
}

test_a_solution_that_blows_up() {
    stopped 'blew up' vortex "$square" -s flow.viscosity=1e-4 -s time.dt=0.25 -s time.end=50
}

test_a_write_that_fails() {
    local short=(vortex "$square" -s time.end=0.02 -s time.dt=0.01)
    assert_error 1 'No space left' aledg-run "${short[@]}" -o /dev/full
    assert_error 1 'No space left' ranks 2 aledg-run "${short[@]}" -o /dev/full
    to_full_disk() { "$@" >/dev/full; }
    assert_error 1 'No space left' to_full_disk ranks 2 aledg-run "${short[@]}"
    assert_error 1 'missing/run.nc' ranks 2 aledg-run "${short[@]}" -o missing/run.nc
}

test_a_file_size_limit_keeps_what_was_written() {
    local limited=(prlimit --fsize=60000 aledg-run vortex "$square" -s time.dt=1e-5 -o run.nc)
    assert_error 1 'too large' "${limited[@]}"
    assert_equal "$(aledg-probe run.nc --point 0,0 | table_rows)" 1
    # MPI's shared memory would meet the limit first.
    UCX_TLS=self,cma,sysv MPIR_CVAR_CH4_SHM_POSIX_IQUEUE_NUM_CELLS=2 \
        MPIR_CVAR_CH4_SHM_POSIX_IQUEUE_CELL_SIZE=4096 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp \
        OMPI_MCA_btl_tcp_if_include=lo assert_error 1 'too large' ranks 2 "${limited[@]}"
    assert_equal "$(aledg-probe run.nc --point 0,0 | table_rows)" 1
}

run_tests "$@"
