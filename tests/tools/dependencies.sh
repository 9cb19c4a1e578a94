#!/bin/bash
# Living with launchers, hypre, netCDF's tools and xarray.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o square.nc
    aledg-mesh box -n 6,6,6 --upper 30,1,30 --periodic x,z -o flat.nc
    printf '%s\n' '[flow]' viscosity=1 '[initial]' 'u=sin(pi*y)*(1 + 0.1*sin(pi*x/15))' \
        '[boundary *]' type=slip '[space]' degree=5 '[time]' scheme=dual-splitting dt=0.01 \
        end=0.01 >flat.ini
}
short=(vortex "$COMMON/square.nc" -s time.scheme=dual-splitting -s time.dt=0.01 -s time.end=0.04)
flat=("$COMMON/flat.ini" "$COMMON/flat.nc")
body=("$ROOT"/tests/data/release-1/{body.ini,ring.nc} -s time.scheme=dual-splitting -s output.interval=0.025)
slurm_step=(SLURM_JOB{,_}ID=7 SLURM_STEP{,_}ID=0 SLURM_NODELIST=localhost SLURM_{PROC,LOCAL}ID=0)

is_sanitized() { [[ $(nm "$(command -v aledg-run)") == *__asan_init* ]]; }

test_the_launcher_of_another_mpi_is_refused() {
    local foreign=(PMI_RANK=1 PMI_SIZE=2)
    if is_mpich; then foreign=(OMPI_COMM_WORLD_{RANK=1,SIZE=2}); fi
    assert_error 1 'started 2 ranks, but MPI sees this one alone' \
        env "${foreign[@]}" aledg-run "${short[@]}" -o run.nc
    assert_error 1 'unset SLURM_STEP_NUM_TASKS' \
        env SLURM_STEP_NUM_TASKS=4 aledg-run "${short[@]}" -o run.nc
    [[ ! -e run.nc ]]
    SLURM_STEP_NUM_TASKS=4 ranks 1 aledg-run "${short[@]}" -o run.nc
}

test_one_rank_runs_within_a_step_of_slurm() {
    env "${slurm_step[@]}" SLURM_STEP_NUM_TASKS=1 aledg-run "${short[@]}" -o task.nc
    env "${slurm_step[@]}" SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1 aledg-run "${short[@]}" -o shell.nc
    for run in task.nc shell.nc; do assert_equal "$(aledg-log $run | table_last step)" 4; done
}

test_a_program_keeps_its_own_hypre_and_rand() {
    build_program "$ROOT/tests/tools/hypre_host.c" host
    aledg-run --show vortex >vortex
    for count in 1 2; do ranks "$count" ./host "$COMMON/square.nc"; done
}

# On flat cells hypre gets all the nodes, once for the pressure and once for each component.
test_the_estimate_counts_the_memory_of_hypre() {
    if is_sanitized; then return; fi
    aledg-run "${flat[@]}" --check >report
    /usr/bin/time -o peak -f %M aledg-run "${flat[@]}" -o run.nc
    assert_close "$(value_of memory_mb report)" $(($(cat peak) / 977)) 0.25
}

test_the_estimate_counts_a_scheme_that_the_first_step_chooses() {
    if is_sanitized; then return; fi
    local run=("$COMMON/flat.ini" mesh.nc -s time.scheme=auto)
    aledg-mesh box -n 6,6,6 --upper 10,1,10 --periodic x,z -o mesh.nc
    aledg-run "${run[@]}" --check >report
    /usr/bin/time -o peak -f %M aledg-run "${run[@]}" -o run.nc
    assert_that 'a > 0' "$(aledg-log run.nc | table_last coupled_iterations)"
    assert_that 'a > b' "$(value_of memory_mb report)" $(($(cat peak) / 977))
}

# The limits rise until the run fits, through those at which hypre would be the one to run out.
test_every_lack_of_memory_is_named() {
    if is_sanitized; then return; fi
    local megabytes=200
    fits() { OPENBLAS_NUM_THREADS=1 prlimit --data=${megabytes}000000 aledg-run "$@" -o run.nc --force 2>message; }
    until fits "${short[@]}"; do ((megabytes += 100, megabytes < 2000)); done # the libraries' own need
    until fits "${flat[@]}"; do
        assert_contains message memory
        assert_lacks message MPI_A
        cat message >>messages
        ((megabytes += 30, megabytes < 2000))
    done
    assert_contains messages 'coarse solve'
}

# netCDF would make room by moving all the data, and a kill meanwhile would lose the run.
test_a_copy_without_room_in_its_header_is_not_resumed_in_place() {
    assert_status 75 aledg-run "${short[@]}" --max-wall 1e-6 -o run.nc
    nccopy -k cdf5 run.nc copy.nc
    cp run.nc.checkpoint copy.nc.checkpoint
    ln copy.nc link.nc
    cp copy.nc before.nc
    for run in run.nc copy.nc; do aledg-run --resume $run; done
    cmp link.nc before.nc
    assert_equal "$(aledg-energy copy.nc)" "$(aledg-energy run.nc)"
}

in_xarray() { /usr/bin/python3 "$ROOT/tests/tools/check_xarray.py" "$@"; }

test_xarray_finds_coordinates_and_nan_in_what_is_unwritten() {
    assert_status 75 aledg-run "${body[@]}" --max-wall 1e-6 -o run.nc
    nccopy -k nc4 -d 1 run.nc packed.nc
    in_xarray packed.nc 2
    cp run.nc.checkpoint early
    aledg-run --resume run.nc
    in_xarray run.nc 13
    # Going on from the early checkpoint drops the later frames.
    /usr/bin/python3 -c 'import netCDF4; netCDF4.Dataset("run.nc", "a").complete = 0'
    mv early run.nc.checkpoint
    assert_status 75 aledg-run --resume run.nc --max-wall 1e-6
    in_xarray run.nc 3
}

test_the_room_for_frames_takes_no_disk() {
    assert_status 75 aledg-run "${short[@]}" -s time.end=100 -s output.interval=0.01 --max-wall 1e-6 -o run.nc
    assert_that 'a * b < c / 20' "$(stat -c %b run.nc)" "$(stat -c %B run.nc)" "$(stat -c %s run.nc)"
}

run_tests "$@"
