#!/bin/bash
# Runs, checkpoints and a program from the first release, against the numbers that it got.
. "$(dirname "$0")/harness.sh"

stored=$ROOT/tests/data/release-1
runs=(dual-splitting pressure-correction coupled body moving)

# assert_tables ACTUAL EXPECTED TOLERANCE: the same headers, and numbers within the tolerance.
assert_tables() {
    assert_equal "$(grep '^#' "$1")" "$(grep '^#' "$2")"
    assert_equal "$(wc -lw <"$1")" "$(wc -lw <"$2")"
    paste "$1" "$2" | awk -v name="${2##*/}" -v tolerance="$3" '
        !/^#/ { for (i = 1; i <= NF / 2; i++) {
            old = $(i + NF / 2)
            if ($i ~ /[0-9]/ && ($i - old)^2 <= tolerance^2 * (1 + old^2)) continue
            print name ":" NR ": got " $i ", expected " old
            exit 1
        } }'
}

test_stored_runs_read_as_they_did() {
    for run in "${runs[@]}"; do
        "$stored/tables.sh" "$stored/$run.nc" >tables
        assert_tables tables "$stored/$run-stopped.tsv" 1e-12
        assert_equal "$(aledg-log "$stored/$run.nc" | table_column time_error | uniq)" nan
    done
}

# goes_on RUN COMMAND...: resumes a copy by this command, and then extends it.
goes_on() {
    cp "$stored/$1".nc{,.checkpoint} .
    "${@:2}" --resume "$1.nc" -q
    "${@:2}" --resume "$1.nc" -q -s time.end=0.4
    "$stored/tables.sh" "$1.nc" >tables
    assert_tables tables "$stored/$1-extended.tsv" 1e-6
}

test_stored_runs_go_on_as_they_did() {
    for run in "${runs[@]}"; do goes_on "$run" aledg-run; done
}

test_a_stored_run_goes_on_with_two_ranks() {
    goes_on body ranks 2 aledg-run
}

test_a_resumed_run_gains_the_newer_series() {
    cp "$stored"/coupled.nc{,.checkpoint} .
    aledg-run --resume coupled.nc -q
    ncdump -h coupled.nc >header
    assert_contains header 'time_error(step)'
    assert_equal "$(aledg-log coupled.nc | table_cell time_error 5)" nan
}

test_the_stored_program_builds_and_moves_its_spring_as_it_did() {
    build_program "$stored/spring.c" spring
    alone ./spring "$stored/driven.ini" "$stored/ring.nc" driven.nc >motion
    assert_tables motion "$stored/spring.tsv" 1e-4 # its own coupling is no tighter
}

run_tests "$@"
