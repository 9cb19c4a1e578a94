/* The schedule of a run whose steps a program takes, or has taken. */
#include "run/state.h"

#include <math.h>

double aledg_frames_due(const aledg_problem *problem, double time)
{
    return problem->interval > 0 ? floor(time / problem->interval + 1e-9) : 0;
}

/* The equal steps that a program is offered count from time 0. */
int aledg_run_hand_over(aledg_run_state *run, aledg_error *error)
{
    if (run->problem->is_steady)
        return aledg_fail(error, "a steady case has no steps for a program to take; give it to "
                                 "aledg-run, or set time.steady = no");
    const aledg_problem *problem = run->problem;
    aledg_schedule *schedule = &run->driver.schedule;
    run->driver.is_led = true;
    run->driver.next = (aledg_stop){.time = run->now->time};
    if (schedule->steps && (schedule->first_step > 0 || schedule->first_time > 0) &&
        aledg_schedule_start(schedule, problem, aledg_flow_accepted(run->model->flow).courant_rate,
                             error))
        return -1;
    const double due =
        aledg_frames_due(problem, problem->end) - aledg_frames_due(problem, run->now->time);
    schedule->frames = 2 + (int64_t)fmin(due, ALEDG_MAX_FRAMES);
    return 0;
}

int aledg_run_take_back(aledg_run_state *run, aledg_error *error)
{
    const aledg_problem *problem = run->problem;
    for (int c = 0; c < problem->condition_count; c++)
        if (problem->conditions[c].driven)
            return aledg_fail(error,
                              "a program moves its boundary '%s', so only that can go on, with "
                              "aledg_resume",
                              problem->conditions[c].name);
    aledg_schedule *schedule = &run->driver.schedule;
    if (schedule->steps == 0) return 0;
    const double rate = aledg_flow_accepted(run->model->flow).courant_rate;
    const aledg_measures before = {.step = run->now->step - 1};
    aledg_stop planned;
    if (aledg_schedule_next(schedule, &before, rate, &planned, error)) return -1;
    if (planned.time == run->now->time) return 0;
    return aledg_schedule_start_at(schedule, problem, run->now, rate, error);
}
