#!/bin/bash
# Checkpoints, --resume and --from. The reference is always the unbroken run.
. "$(dirname "$0")/harness.sh"

set_up() {
    aledg-mesh box -n 4,4 --lower -0.5 --upper 0.5 -o square.nc
    aledg-mesh box -n 3,3,3 --lower -pi --upper pi --periodic x,y,z -o cube.nc
    aledg-mesh annulus -n 2,8 --radii 1,2 -o ring.nc
}

vortex=(vortex "$COMMON/square.nc" -s solver.tolerance=1e-12)
endless=("${vortex[@]}" -s time.dt=1e-5 -s time.end=100)

numbers() {
    ncdump -p 9,17 -v time,position,velocity,pressure,step,step_time,energy "$1" | sed '1,/^data:/d' |
        tr -s ' ,;' '\n' | grep -E '^-?[0-9a-z]'
}

# same RUN RUN: the same frames and steps, to 1e-9 of each variable's largest value.
same() {
    numbers "$1" >first
    same_as_first "$2"
}

same_as_first() {
    numbers "$1" >second
    assert_equal "$(wc -l <first)" "$(wc -l <second)"
    assert_below "$(paste first second | awk '/^[a-z]/ { name = $1; next }
        $1^2 > size[name] { size[name] = $1^2 }
        ($1 - $2)^2 > gap[name] { gap[name] = ($1 - $2)^2 }
        END { for (name in size) if (size[name]) sum += gap[name] / size[name]; print sqrt(sum) }')" 1e-9
    ncdump -h "$1" >header
    assert_contains header 'complete = 1'
}

last_step() { aledg-log "$1" 2>/dev/null | table_last step; }

# With no time to spare a run takes one step, so the stops fall within the start of BDF too.
survives_stops() {
    aledg-run "$@" -o whole.nc
    assert_error 75 'continue it with --resume' aledg-run "$@" --max-wall 1e-6 -o run.nc
    for _ in 1 2 3; do assert_status 75 aledg-run --resume run.nc --max-wall 1e-6; done
    assert_equal "$(last_step run.nc)" 4
    aledg-run --resume run.nc
    same whole.nc run.nc
}

test_every_scheme_resumes() {
    local keys=("${vortex[@]}" -s time.end=0.1 -s time.dt_max=0.02 -s output.interval=0.03)
    survives_stops "${keys[@]}" -s time.order=3
    survives_stops "${keys[@]}" -s time.dt=0.005
    survives_stops "${keys[@]}" -s time.adaptive=no -s constants.A=0
    survives_stops "${keys[@]}" -s time.substeps=2 -s time.cfl=0.3
    survives_stops "${keys[@]}" -s time.scheme=pressure-correction
    survives_stops "${keys[@]}" -s time.scheme=pressure-correction -s time.convection=linearized
    survives_stops "${keys[@]}" -s time.scheme=coupled -s time.convection=implicit
}

test_a_free_body_resumes() {
    local body=("$ROOT/examples/own-structure/built-in.ini" "$COMMON/ring.nc" -s solver.tolerance=1e-12
        -s space.degree=3 -s time.end=0.1 -s 'probe gap.point=1.5,0')
    survives_stops "${body[@]}"
    survives_stops "${body[@]}" -s time.cfl=0.001 -s time.dt_max=0.01 -s time.scheme=coupled
    for column in dx fx; do
        assert_close "$(aledg-force run.nc -b inner | table_last $column)" \
            "$(aledg-force whole.nc -b inner | table_last $column)" 1e-8
    done
}

test_the_ranks_may_change() {
    local case=(taylor-green "$COMMON/cube.nc" -s solver.tolerance=1e-12 -s time.end=0.4 -s time.dt_max=0.05)
    aledg-run "${case[@]}" -o whole.nc
    assert_error 75 stopped ranks 2 aledg-run "${case[@]}" --max-wall 1e-6 -o run.nc
    assert_status 75 aledg-run --resume run.nc --max-wall 1e-6
    ranks 3 aledg-run --resume run.nc
    same whole.nc run.nc
}

test_a_finished_run_is_left_alone_or_extended() {
    local case=("${vortex[@]}" -s time.dt=0.01 -s output.interval=0.05)
    aledg-run "${case[@]}" -s time.end=0.2 -o whole.nc
    aledg-run "${case[@]}" -s time.end=0.1 -o run.nc
    cp run.nc before.nc
    aledg-run --resume run.nc
    cmp run.nc before.nc
    aledg-run --resume run.nc -s time.end=0.2
    same whole.nc run.nc
}

# await COMMAND...: until it succeeds.
await() {
    for _ in {1..3000}; do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.01
    done
    fail "waited in vain for: $*"
}

has_steps() { (($(last_step "$1" || true) > 0)); }

test_signals_save_and_stop() {
    set -m # lest jobs in the background ignore SIGINT
    for signal in USR1 TERM INT; do
        rm -f run.nc
        env --default-signal aledg-run "${endless[@]}" -o run.nc 2>message &
        await has_steps run.nc
        kill -s $signal $!
        assert_status 75 wait $!
        assert_contains message "step $(last_step run.nc);"
        assert_status 75 aledg-run --resume run.nc --max-wall 1e-6
    done
    assert_equal "$(shopt -s dotglob && echo *)" 'message run.nc run.nc.checkpoint stderr stdout'
}

test_a_signal_to_one_rank_stops_all() {
    # shellcheck disable=SC2016 # each rank expands it
    (ranks 2 bash -c 'echo $$ >pid; exec "$@"' - aledg-run "${endless[@]}" -o run.nc || exit) 2>message &
    await has_steps run.nc
    kill -s USR1 "$(cat pid)"
    assert_status 75 wait $!
    assert_equal "$(grep -c 'stopped at' message)" 1
}

# The run saves after every step, so many of the kills strike a checkpoint.
test_fifty_kills_lose_nothing() {
    local case=("${vortex[@]}" -s time.dt=0.001 -s time.end=0.06 -s output.interval=0.01) resumed=0 struck=0
    aledg-run "${case[@]}" -s output.checkpoint=1e-9 -o whole.nc
    local length
    length=$(aledg-log whole.nc | table_last wall_time)
    numbers whole.nc >first
    RANDOM=7
    for _ in {1..50}; do
        rm -f run.nc*
        aledg-run "${case[@]}" -s output.checkpoint=1e-9 -o run.nc &
        await test -e run.nc
        sleep "$(awk "BEGIN { print 0.8 * $length * $RANDOM / 32768 }")"
        kill -s KILL $! 2>/dev/null || true
        wait $! 2>/dev/null || true
        aledg-log run.nc >/dev/null 2>&1
        [[ ! -e run.nc.new.checkpoint ]] || struck=$((struck + 1))
        [[ -e run.nc.checkpoint ]] || continue
        aledg-run --resume run.nc -s output.checkpoint=600
        same_as_first run.nc
        resumed=$((resumed + 1))
    done
    assert_that 'a >= 20 && b >= 1' $resumed $struck
}

test_an_unfinished_run_is_replaced_only_by_force() {
    assert_status 75 aledg-run "${vortex[@]}" --max-wall 1e-6 -o run.nc
    cp run.nc before.nc
    assert_error 1 '--force' aledg-run "${vortex[@]}" -o run.nc
    cmp run.nc before.nc
    aledg-run "${vortex[@]}" -s time.end=0.01 --force -o run.nc
    assert_equal "$(aledg-log run.nc | table_last time)" 0.01
}

test_a_second_writer_is_refused() {
    aledg-run "${endless[@]}" -s output.checkpoint=0.01 -o run.nc 2>/dev/null &
    first=$!
    trap 'kill $first 2>/dev/null || true' EXIT
    await test -e run.nc.checkpoint
    assert_error 1 'another process is writing' aledg-run "${vortex[@]}" --force -o run.nc
    assert_error 1 'another process is writing' aledg-run --resume run.nc
    kill -s USR1 $first
    assert_status 75 wait $first
}

test_what_cannot_be_resumed_is_left_as_it_is() {
    for run in run.nc other.nc; do assert_status 75 aledg-run "${vortex[@]}" --max-wall 1e-6 -o $run; done
    cp run.nc before.nc
    assert_error 1 '--from' aledg-run --resume run.nc -s space.degree=4
    assert_error 1 'cannot end at' aledg-run --resume run.nc -s time.end=1e-9
    assert_error 2 'takes the case and the mesh' aledg-run --resume run.nc vortex
    truncate -s -8 run.nc.checkpoint
    assert_error 1 'cut short' aledg-run --resume run.nc
    cp other.nc.checkpoint run.nc.checkpoint
    assert_error 1 'belongs to another run' aledg-run --resume run.nc
    rm run.nc.checkpoint
    assert_error 1 'has no checkpoint' aledg-run --resume run.nc
    cmp run.nc before.nc
}

test_a_failed_checkpoint_spares_the_last_one() {
    aledg-run "${vortex[@]}" -s time.end=0.1 -s time.dt=0.01 -o whole.nc
    assert_status 75 aledg-run "${vortex[@]}" -s time.end=0.1 -s time.dt=0.01 --max-wall 1e-6 -o run.nc
    cp run.nc.checkpoint before
    assert_error 1 'too large' prlimit --fsize="$(($(stat -c %s before) + 100))" aledg-run --resume run.nc
    cmp run.nc.checkpoint before
    aledg-run --resume run.nc
    same whole.nc run.nc
}

test_a_run_into_a_pipe_stops_without_a_checkpoint() {
    assert_error 1 'has no checkpoint' aledg-run "${vortex[@]}" --max-wall 1e-6
    mv stdout part.nc
    aledg-run "${vortex[@]}" --from part.nc -s time.end=0.1 | aledg-err | table_last time >end
    assert_close "$(cat end)" 0.1 1e-12
}

# A polynomial is the same function at a higher degree and on a refined mesh.
test_a_run_starts_from_the_last_frame_of_another() {
    local case=(vortex -s time.dt=0.002) points=(-t 0.1 -p '0.11,0.2' -p '-0.3,0.07')
    aledg-run "${case[@]}" "$COMMON/square.nc" -s time.end=0.1 -s constants.A=0 -o old.nc
    aledg-run "${case[@]}" old.nc --from old.nc -s constants.A=0 -s time.end=0.5 -s space.degree=6 -o higher.nc
    aledg-mesh refine old.nc -o fine.nc
    ranks 2 aledg-run "${case[@]}" fine.nc --from old.nc -s constants.A=0 -s time.end=0.5 -o finer.nc
    aledg-run --resume old.nc -s time.end=0.5
    for run in higher.nc finer.nc; do
        for column in u v p; do
            assert_near "$(aledg-probe $run "${points[@]}" | table_last $column)" \
                "$(aledg-probe old.nc "${points[@]}" | table_last $column)" 1e-9
        done
        assert_that 'a < b / 4' "$(aledg-err $run | table_last error_u)" "$(aledg-err old.nc | table_last error_u)"
    done
}

test_a_free_body_goes_on_in_a_run_from_another() {
    local body=("$ROOT/examples/own-structure/built-in.ini" "$COMMON/ring.nc" -s time.dt=1/400)
    aledg-run "${body[@]}" -s time.end=0.3 -s space.degree=4 -o old.nc
    aledg-run "${body[@]}" -s time.end=0.6 --from old.nc | aledg-force -b inner | table_last dx >new
    assert_close "$(cat new)" "$(aledg-run "${body[@]}" -s time.end=0.6 | aledg-force -b inner | table_last dx)" 0.01
}

test_a_start_that_does_not_fit_is_refused() {
    aledg-run "${vortex[@]}" -s time.end=0.01 -o old.nc
    assert_error 1 'set a later time.end' aledg-run "${vortex[@]}" -s time.end=0.01 --from old.nc -o new.nc
    assert_error 1 'in 2D' aledg-run taylor-green "$COMMON/cube.nc" --from old.nc -o new.nc
    assert_error 1 'does not reach' aledg-run vortex "$COMMON/ring.nc" --from old.nc -o new.nc
    assert_error 1 'would replace an input' aledg-run "${vortex[@]}" --from old.nc -o old.nc
    [[ ! -e new.nc ]]
}

test_files_of_format_version_1_open_and_resume() {
    cp "$ROOT"/tests/data/run-1.nc{,.checkpoint} .
    assert_equal "$(last_step run-1.nc)" 3
    aledg-run --resume run-1.nc
    assert_below "$(aledg-err run-1.nc | table_last error_u)" 1e-12 # a uniform flow
    assert_equal "$(last_step run-1.nc)" 6
}

test_a_checkpoint_with_a_damaged_number_is_refused() {
    aledg-mesh box -n 2,2 --lower -0.5 --upper 0.5 | aledg-run vortex -s time.end=0.01 -o run.nc
    ncdump -p 9,17 run.nc.checkpoint | sed 's/^ energy = .*/ energy = NaN ;/' >damaged.cdl
    ncgen -k "$(ncdump -k run.nc.checkpoint)" -o run.nc.checkpoint damaged.cdl
    assert_error 1 "variable 'energy' is not finite" aledg-run --resume run.nc -s time.end=0.02
}

run_tests "$@"
