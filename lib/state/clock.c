#include "state/clock.h"

#include <math.h>

void aledg_clock_begin(aledg_clock *clock, const aledg_problem *problem, double time)
{
    const int order = aledg_at_most(problem->order, clock->known);
    clock->time = time;
    clock->dt = time - clock->past[0];
    clock->bdf = aledg_backward_difference(order, time, clock->past, &clock->rate);
    clock->explicit = aledg_extrapolation(order, time, clock->past);
    clock->guess = aledg_extrapolation(clock->solved, time, clock->past);
}

static void keep_newest_level(aledg_clock *clock)
{
    clock->known = 1;
    clock->solved = aledg_at_most(clock->solved, 1);
}

void aledg_clock_accept(aledg_clock *clock, const aledg_problem *problem, double time, double error)
{
    for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) clock->past[i] = clock->past[i - 1];
    clock->past[0] = time;
    clock->known = aledg_at_most(clock->known + 1, ALEDG_MAX_LEVELS);
    clock->solved = aledg_at_most(clock->solved + 1, ALEDG_MAX_LEVELS);
    /* The level before a start need not fit the boundary values after it. */
    if (problem->controls_error && aledg_steps_since_start(clock) == 0) keep_newest_level(clock);
    clock->steps++;
    clock->error = error;
}

void aledg_clock_restart(aledg_clock *clock)
{
    keep_newest_level(clock);
    clock->started = clock->steps;
}

void aledg_clock_archive(aledg_clock *clock, aledg_archive *archive)
{
    clock->known = (int)aledg_archive_count(archive, "known_levels", "levels with a velocity",
                                            clock->known, ALEDG_MAX_LEVELS);
    clock->solved = (int)aledg_archive_count(archive, "solved_levels", "levels made by steps",
                                             clock->solved, clock->known);
    for (int i = 0; i < clock->known; i++)
        aledg_archive_level(archive, "time", i, "time of the level", &clock->past[i], 1);
    clock->steps =
        aledg_archive_count(archive, "step", "steps taken", clock->steps, INT64_C(1) << 53);
    clock->started =
        aledg_archive_count(archive, "control_start", "step after which the data last broke",
                            clock->started, clock->steps);
    clock->error = fmin(clock->error, 1);
    aledg_archive_number(archive, "control_error", "of the last step; 1 if unknown", &clock->error);
}
