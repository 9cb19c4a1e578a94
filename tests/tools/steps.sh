#!/bin/bash
# Steps that follow their error: with only `end` in [time], the answer is right.
. "$(dirname "$0")/harness.sh"

cases=$ROOT/tests/cases

set_up() {
    aledg-mesh box -n 2,2 -o square.nc
    aledg-mesh box -n 2,2 --periodic x,y -o torus.nc
    aledg-mesh box -n 1,2 --periodic x -o layer.nc
    aledg-mesh box -n 4,2 --upper 4,1 -o duct.nc
}

# solve CASE MESH [SETTING]...: into run.nc, without a word.
solve() {
    local settings=("${@:3}")
    assert_status 0 aledg-run -q "$cases/$1.ini" "$COMMON/$2.nc" "${settings[@]/#/-s}" -o run.nc --force
    assert_equal "$(cat stderr)" ''
}

error_u() { aledg-err run.nc | table_last error_u; }
steps() { aledg-log "${1:-run.nc}" | table_rows; }

test_the_error_falls_with_the_accuracy_and_stays_near_it() {
    local flow accuracy last
    for flow in decay:torus stokes-layer:layer pulse:torus piston:square corner:square; do
        last=1
        for accuracy in 1e-2 1e-3 1e-4 1e-5; do
            solve "${flow%:*}" "${flow#*:}" time.accuracy=$accuracy
            assert_that 'a < 5 * b && a < c / 2' "$(error_u)" $accuracy "$last"
            last=$(error_u)
        done
    done
}

test_a_named_scheme_and_order_meet_the_accuracy_too() {
    local scheme
    for scheme in dual-splitting pressure-correction coupled; do
        solve corner square time.scheme=$scheme space.degree=6
        assert_below "$(error_u)" 5e-3
    done
    solve decay torus time.order=1 time.accuracy=1e-2
    assert_below "$(error_u)" 5e-2
}

test_the_swings_of_a_free_body_do_not_add_up_their_errors() {
    solve piston square time.end='60*pi + 2' space.degree=2
    assert_below "$(error_u)" 5e-3
}

# The energy goes as exp(-2 t).
test_a_decay_in_a_thousandth_of_the_run_is_followed_and_then_steps_grow() {
    solve decay torus time.end=5000 space.degree=6
    aledg-energy run.nc | awk '$1 < 3 && NR > 1 { e = $2 / (0.25e-4 * exp(-2 * $1)) - 1; if (e * e > w) w = e * e; n++ }
        END { print n, sqrt(w) }' >worst
    read -r rows worst <worst
    assert_that 'a > 20 && b < 0.01' "$rows" "$worst"
    assert_below "$(steps)" 150
}

test_a_pulse_is_found_wherever_it_falls_and_however_short() {
    local width
    RANDOM=1
    for width in 2e-4 2e-4 2e-4 1e-6 1e-8; do
        solve pulse torus constants.at="0.01 + $RANDOM/34000" constants.width=$width
        assert_below "$(error_u)" 1e-3
        assert_below "$(steps)" 500
    done
}

# In a duct of length 4 without friction, u is the integral of the inlet's pressure over 4.
test_jumps_and_kinks_in_the_data_are_landed_on() {
    local pulse
    for pulse in '100*(t > 0.52 && t < 0.57)*sin(pi*(t - 0.52)/0.05):10/pi/4' \
        '1000*step(t - 0.3)*step(0.301 - t):0.25' 'mod(t, 0.25) < 0.01 ? 10 \: 0:0.1' \
        '400*max(0, 1 - abs(t - 0.7)/0.001):0.1' 't >= 1:0'; do
        local formula=${pulse%:*}
        solve push duct "boundary xmin.p=${formula//\\/}" "exact.u=(t > 0)*${pulse##*:}" output.interval=0.25
        assert_below "$(error_u)" 1e-3
        assert_below "$(steps)" 600
    done
}

# Its impulse, 0.4 sqrt(pi) 1e-4, moves a volume of 4.
test_a_pulse_that_acts_between_the_faces_centres_is_found() {
    solve push duct space.degree=6 'boundary xmin.p=(y > 0.3 && y < 0.7)*exp(-((t - 0.6)/1e-4)^2)'
    assert_that 'a > 0.98 * b && a < 1.02 * b' "$(aledg-probe run.nc -t 1 -p 3,0.5 | table_last u)" 1.7725e-5
}

# Between circles the added mass is pi a^2 (b^2 + a^2) / (b^2 - a^2).
test_a_shaken_body_feels_its_added_mass_from_the_first_step_on() {
    aledg-mesh annulus -n 3,12 --radii 0.5,1 -o "$COMMON/ring.nc"
    solve shaken ring
    aledg-force run.nc -b inner | table_column fx >force
    aledg-force run.nc -b inner | table_column time | paste - force |
        awk '$1 > 0 { e = $2 / 0.051677 + cos(6.283185307179586 * $1); if (e * e > w) w = e * e } END { print sqrt(w) }' >worst
    assert_below "$(cat worst)" 0.01
}

test_a_displacement_that_jumps_is_refused() {
    aledg-mesh annulus -n 2,8 --radii 0.5,1 -o ring.nc
    assert_error 1 'inner.dx: jumps from 0 to 0.001 at t = 0.5' \
        aledg-run -q "$cases/shaken.ini" ring.nc -s 'body inner.dx=0.001*step(t - 0.5)' -o run.nc
}

test_the_steps_ignore_the_end() {
    solve stokes-layer layer time.end=3 space.degree=5
    aledg-log run.nc | table_column time | sed -n 60p >short
    solve stokes-layer layer time.end=30 space.degree=5
    assert_close "$(aledg-log run.nc | table_cell time 60)" "$(cat short)" 0.01
}

test_cfl_and_dt_max_stay_upper_limits() {
    solve carried torus time.cfl=0.1 time.end=0.1 space.degree=5
    assert_that 'a <= 0.1000001 && a > 0.09' "$(aledg-log run.nc | table_column courant | sort -g | tail -n 1)"
    solve decay torus time.dt_max=0.01 space.degree=5
    assert_that 'a <= 0.0100001' "$(aledg-log run.nc | table_column dt | sort -g | tail -n 1)"
}

test_a_step_that_would_be_unstable_is_shortened() {
    solve carried torus time.cfl=2 time.order=3 space.degree=7
    assert_below "$(error_u)" 5e-3
}

test_a_step_that_would_fold_the_mesh_is_tried_again() {
    solve piston square flow.viscosity=0 'body xmin.fx=2e-3' time.end=10 exact.u=1e-3*t
    assert_that 'a > 0.05 && a < 0.052' "$(aledg-force run.nc -b xmin | table_last dx)"
}

test_values_too_small_to_square_do_no_harm() {
    solve pulse torus time.dt=0.01 time.end=5 constants.at=2.7 constants.width=0.08
    assert_below "$(error_u)" 1e-3
}

test_a_stopped_run_goes_on_with_the_same_steps() {
    local run=(-q "$cases/piston.ini" "$COMMON/square.nc" -s time.end=3 -s 'boundary xmax.p=0.01*(t > 1)')
    aledg-run "${run[@]}" -o whole.nc
    assert_status 75 aledg-run "${run[@]}" --max-wall 1e-9 -o run.nc
    assert_close "$(aledg-err run.nc 2>/dev/null | table_last time)" "$(aledg-log whole.nc | table_cell time 1)" 1e-9
    for _ in 1 2 3 4 5 6; do assert_status 75 aledg-run -q --resume run.nc --max-wall 1e-9; done
    aledg-run -q --resume run.nc
    assert_equal "$(steps)" "$(steps whole.nc)"
    assert_close "$(aledg-energy run.nc | table_last energy)" "$(aledg-energy whole.nc | table_last energy)" 1e-7
    assert_equal "$(ncdump -v time run.nc | tail -n 2)" "$(ncdump -v time whole.nc | tail -n 2)"
}

# warns TEXT CASE MESH [SETTING]...: the run obeys, and says once why its answer is in doubt.
warns() {
    local settings=("${@:4}")
    assert_status 0 aledg-run -q "$cases/$2.ini" "$COMMON/$3.nc" "${settings[@]/#/-s}" -o run.nc --force
    assert_contains stderr "$1"
    assert_equal "$(grep -c warning stderr)" 1
}

test_a_given_step_is_obeyed_with_a_warning_if_it_is_too_long() {
    warns 'too long' stokes-layer layer time.dt=0.1 time.end=3
    assert_equal "$(steps)" 30
    warns 'too long' stokes-layer layer time.dt=1 time.end=3
    warns 'too long for the velocity' decay torus time.accuracy=0 time.end=1000 time.cfl=100 space.degree=4
    warns '[flow] fx: warning: the step from t = 0.5 to 0.6' pulse torus time.dt=0.1 constants.at=0.55 constants.width=1e-3
    warns 'xmin.p: warning' push duct time.dt=0.1 'boundary xmin.p=(t > 0.52)*(t < 0.53)'
    solve stokes-layer layer time.dt=0.01
    solve push duct time.dt=0.01 'boundary xmin.p=t > 0.525'
}

run_tests "$@"
