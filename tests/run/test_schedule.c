#include "run/schedule.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

enum { MOST_FRAMES = 256 };

/* What a schedule does with a flow whose Courant rate is a given function of time. */
typedef struct {
    int status;
    aledg_error error;
    aledg_measures now;
    double least_ratio, largest_ratio; /* of a step to the one before */
    double largest_courant, largest_dt;
    int frames;
    double frame_time[MOST_FRAMES];
} playback;

static void take(playback *result, aledg_stop stop, double rate)
{
    aledg_measures *now = &result->now;
    const double dt = stop.time - now->time, ratio = now->step ? dt / now->dt : 1;
    result->least_ratio = fmin(result->least_ratio, ratio);
    result->largest_ratio = fmax(result->largest_ratio, ratio);
    result->largest_courant = fmax(result->largest_courant, dt * rate);
    result->largest_dt = fmax(result->largest_dt, dt);
    *now = (aledg_measures){.step = now->step + 1, .time = stop.time, .dt = dt};
    if (stop.is_frame) result->frame_time[result->frames++ % MOST_FRAMES] = stop.time;
}

static playback play(aledg_problem problem, double (*rate)(double))
{
    playback result = {.least_ratio = 1, .frames = 1};
    aledg_schedule schedule;
    result.status = aledg_schedule_start(&schedule, &problem, rate(0), &result.error);
    for (aledg_stop stop = {0}; !result.status && !stop.is_last;) {
        const double current = rate(result.now.time);
        result.status = aledg_schedule_next(&schedule, &result.now, current, &stop, &result.error);
        if (!result.status) take(&result, stop, current);
    }
    if (!result.status) assert_true(result.now.time == problem.end);
    if (!result.status) assert_true(result.frames <= schedule.frames);
    return result;
}

static aledg_problem adaptive(double end, double interval)
{
    return (aledg_problem){
        .end = end, .cfl = 0.2, .dt_max = end / 100, .adaptive = true, .interval = interval};
}

static double at_rest(double t)
{
    return 0 * t;
}

static double swelling(double t)
{
    return 60 + 40 * sin(5 * t);
}

static double dropping(double t)
{
    return t < 0.3 ? 1000 : 1;
}

static double singular(double t)
{
    return 30 / (0.5 - t);
}

static void a_given_step_is_kept_or_shrinks_to_divide_the_end(void **state)
{
    (void)state;
    assert_int_equal(play((aledg_problem){.end = 0.9, .dt = 0.03}, swelling).now.step, 30);
    assert_int_equal(play((aledg_problem){.end = 1, .dt = 0.3}, swelling).now.step, 4);
    assert_int_equal(play((aledg_problem){.end = 1e-9, .dt = 1}, swelling).now.step, 1);
}

static void frames_fall_on_the_nearest_equal_steps(void **state)
{
    (void)state;
    const playback run = play((aledg_problem){.end = 1, .dt = 0.1, .interval = 0.27}, at_rest);
    const double expected[] = {0, 0.3, 0.5, 0.8, 1};
    assert_int_equal(run.frames, 5);
    for (int i = 0; i < 5; i++) assert_true(fabs(run.frame_time[i] - expected[i]) < 1e-14);
    assert_int_equal(play((aledg_problem){.end = 1, .dt = 0.1, .interval = 1e-12}, at_rest).frames,
                     11);
}

static void without_adaptation_the_first_step_stays(void **state)
{
    (void)state;
    aledg_problem problem = adaptive(1, 0);
    problem.adaptive = false;
    const playback run = play(problem, swelling);
    assert_int_equal(run.now.step, 300);
    assert_true(run.largest_ratio - run.least_ratio < 1e-10);
}

static void a_fluid_at_rest_takes_the_largest_step(void **state)
{
    (void)state;
    const playback run = play(adaptive(0.7, 0.07), at_rest);
    assert_int_equal(run.now.step, 100);
    assert_int_equal(run.frames, 11);
}

static void adaptive_steps_meet_frames_smoothly(void **state)
{
    (void)state;
    for (int count = 3; count < 60; count++) {
        const playback run = play(adaptive(3, 3.0 / count), swelling);
        assert_int_equal(run.frames, count + 1);
        for (int i = 0; i < count; i++) assert_true(run.frame_time[i] == i * (3.0 / count));
        assert_true(run.largest_courant < 0.2 * (1 + 1e-8));
        assert_true(run.largest_ratio < 1.2 * (1 + 1e-8));
        assert_true(run.least_ratio > 0.7);
    }
}

static double wavering(double t)
{
    return 1000 + 10 * sin(20 * t);
}

static void frames_hardly_disturb_the_steps_of_a_nearly_steady_flow(void **state)
{
    (void)state;
    for (int count = 3; count < 30; count++) {
        const playback run = play(adaptive(3, 3.0 / count), wavering);
        assert_true(run.least_ratio > 0.97 && run.largest_ratio < 1.03);
    }
}

static void a_step_grows_by_a_fifth_at_most(void **state)
{
    (void)state;
    const playback run = play(adaptive(1, 0), dropping);
    assert_true(run.largest_ratio < 1.2 * (1 + 1e-8));
    assert_true(run.largest_dt > 0.009 && run.largest_dt < 0.01 * (1 + 1e-8));
}

static void a_frame_just_before_the_end_makes_no_sliver(void **state)
{
    (void)state;
    const playback run = play(adaptive(1, 0.33333), swelling);
    assert_int_equal(run.frames, 4);
    assert_true(run.least_ratio > 0.7);
}

static void a_collapsing_step_is_a_blow_up(void **state)
{
    (void)state;
    const playback run = play(adaptive(1, 0), singular);
    assert_int_equal(run.status, -1);
    assert_non_null(strstr(run.error.message, "blew up"));
    assert_true(run.now.step < 5000);
}

static void limits_are_refused_with_the_size_needed(void **state)
{
    (void)state;
    playback run = play((aledg_problem){.end = 1, .dt = 1e-30}, at_rest);
    assert_non_null(strstr(run.error.message, "1e+30 steps"));
    run = play(adaptive(1, 1e-12), at_rest);
    assert_non_null(strstr(run.error.message, "1e+12 frames"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_given_step_is_kept_or_shrinks_to_divide_the_end),
        cmocka_unit_test(frames_fall_on_the_nearest_equal_steps),
        cmocka_unit_test(without_adaptation_the_first_step_stays),
        cmocka_unit_test(a_fluid_at_rest_takes_the_largest_step),
        cmocka_unit_test(adaptive_steps_meet_frames_smoothly),
        cmocka_unit_test(frames_hardly_disturb_the_steps_of_a_nearly_steady_flow),
        cmocka_unit_test(a_step_grows_by_a_fifth_at_most),
        cmocka_unit_test(a_frame_just_before_the_end_makes_no_sliver),
        cmocka_unit_test(a_collapsing_step_is_a_blow_up),
        cmocka_unit_test(limits_are_refused_with_the_size_needed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
