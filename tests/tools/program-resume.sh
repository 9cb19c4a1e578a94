#!/bin/bash
# A run whose steps a program takes goes on from its checkpoint as if it had never stopped.
. "$(dirname "$0")/harness.sh"

# prepare DRIVEN LINE...: a channel that a growing force pushes, with more lines of its case.
prepare() {
    [[ -e leader ]] || build_program "$ROOT/tests/tools/leader.c" leader
    mkdir -p elsewhere
    aledg-mesh box -n 3,3 -o mesh.nc
    printf '%s\n' '[flow]' viscosity=0.1 'fx=4*t' '[boundary ymax]' type=wall "driven=$1" \
        '[boundary ymin]' type=wall '[boundary *]' type=outflow '[solver]' tolerance=1e-10 \
        '[output]' interval=0.125 '[time]' end=0.5 "${@:2}" >case.ini
}

frames() { aledg-probe run.nc -p 0.4,0.6 | tail -n +2 | cut -f 1,5; }

# Two lists of times and values agree, as far as the solvers' tolerance lets them.
assert_same() {
    assert_equal "$(wc -l <"$1")" "$(wc -l <"$2")"
    assert_below "$(paste "$1" "$2" |
        awk '{ sum += ($1 - $3)^2 + ($2 - $4)^2 } END { print sqrt(sum) }')" 1e-8
}

test_closing_and_resuming_changes_nothing() {
    for steps in dt=0.03125 accuracy=1e-3 $'scheme=dual-splitting\ncfl=0.03'; do
        prepare no "$steps"
        alone ./leader open 1 - >whole
        frames >whole-frames
        alone ./leader open 0 - >pieces
        for stop in 0.2 0.3 0.33 0.35 0.45 0.47 1 1; do alone ./leader resume $stop - >>pieces; done
        assert_same whole pieces
        frames 2>warnings >resumed
        assert_same resumed whole-frames
        [[ ! -s warnings ]]
    done
}

test_a_driven_wall_goes_on_with_other_ranks() {
    prepare yes dt=0.03125
    alone ./leader open 1 d >whole
    alone ./leader open 0.2 d >pieces
    assert_error 1 "a program moves its boundary 'ymax'" aledg-run --resume run.nc
    assert_status 1 alone ./leader resume 1 -
    assert_contains stderr "needs the displacement of boundary 'ymax'"
    assert_status 1 alone ./leader resume 1 dn
    assert_contains stderr "no loads until"
    ranks 2 ./leader resume 1 d >>pieces
    assert_same whole pieces
}

test_a_program_that_dies_has_its_last_checkpoint() {
    prepare no dt=0.03125
    alone ./leader open 1 - >whole
    alone ./leader open 0.2 sk | sed -n 1,3p >pieces
    alone ./leader resume 1 - >>pieces
    assert_same whole pieces
    sed -i 's/^interval=.*/&\ncheckpoint=1e-9/' case.ini
    { alone ./leader open 0.2 k && alone ./leader resume 1 -; } >pieces
    assert_same whole pieces
}

test_aledg_run_finishes_the_run_of_a_program() {
    prepare no dt=0.03125
    aledg-run case.ini mesh.nc -q -o run.nc
    frames >whole-frames
    alone ./leader open 0.2 - >/dev/null
    aledg-run -q --resume run.nc
    frames >resumed
    assert_same resumed whole-frames

    alone ./leader open 0.2 o >/dev/null
    aledg-run -q --resume run.nc
    aledg-log run.nc | table_column dt | sort -g >sizes
    assert_that 'a > 0.01 && b <= 0.03125' "$(head -n 1 sizes)" "$(tail -n 1 sizes)"
    # The first step, of order 1, leaves an error of up to 3/4 dt^2 df/dt.
    assert_near "$(frames | sed -n '$s/.*\t//p')" "$(sed -n '$s/.*\t//p' whole-frames)" 3e-3
}

test_a_later_end_keeps_the_steps_and_the_frames() {
    prepare no dt=0.03125
    alone ./leader open 1 - >/dev/null
    assert_equal "$(alone ./leader resume 1 e | wc -l)" 8
    assert_equal "$(frames | cut -f 1 | xargs)" "0 0.125 0.25 0.375 0.5 0.625 0.75"
}

run_tests "$@"
