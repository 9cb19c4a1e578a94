#include "run/schedule.h"

#include <math.h>

static const double largest_growth = 1.2; /* of one step over the last: safe for BDF3 */
static const double round_off = 1e-9;     /* relative */

/* How many pieces of at most this size make up the length. */
static double pieces(double length, double size)
{
    const double ratio = length / size;
    return fmax(1, ceil(ratio - fmin(round_off * ratio, 1e-3)));
}

static double allowed_step(const aledg_problem *problem, double rate)
{
    return rate * problem->dt_max > problem->cfl ? problem->cfl / rate : problem->dt_max;
}

/* With equal steps, how many multiples of the interval are nearest to this step or earlier ones. */
static double multiples_passed(const aledg_schedule *schedule, int64_t step)
{
    const aledg_problem *problem = schedule->problem;
    if (problem->interval == 0) return 0;
    const double per_step = problem->end / (double)schedule->steps / problem->interval;
    return floor(((double)step + 0.5) * fmin(per_step, 1));
}

static double count_frames(const aledg_schedule *schedule)
{
    const aledg_problem *problem = schedule->problem;
    if (schedule->steps) return 2 + multiples_passed(schedule, schedule->steps - 1);
    return problem->interval > 0 ? 1 + pieces(problem->end, problem->interval) : 2;
}

int aledg_schedule_start(aledg_schedule *schedule, const aledg_problem *problem, double rate,
                         aledg_error *error)
{
    if (!isfinite(rate)) return aledg_fail(error, "the initial velocity is not finite");
    const double dt = problem->dt > 0 ? problem->dt : allowed_step(problem, rate);
    const double steps = pieces(problem->end, dt);
    if (steps > ALEDG_MAX_STEPS)
        return aledg_fail(error,
                          "reaching t = %g with dt = %g takes %.3g steps, and the limit is %d; "
                          "check the values in [time]",
                          problem->end, dt, steps, ALEDG_MAX_STEPS);
    *schedule = (aledg_schedule){.problem = problem, .allowed = dt};
    if (problem->dt > 0 || !problem->adaptive) schedule->steps = (int64_t)steps;
    const double frames = count_frames(schedule);
    if (frames > ALEDG_MAX_FRAMES)
        return aledg_fail(error,
                          "an interval of %g makes %.3g frames, and the limit is %d; "
                          "raise output.interval",
                          problem->interval, frames, ALEDG_MAX_FRAMES);
    schedule->frames = (int64_t)frames;
    return 0;
}

static aledg_stop next_equal(const aledg_schedule *schedule, int64_t step)
{
    const double end = schedule->problem->end;
    if (step >= schedule->steps) return (aledg_stop){end, true, true};
    return (aledg_stop){.time = end * (double)step / (double)schedule->steps,
                        .is_frame = multiples_passed(schedule, step) >
                                    multiples_passed(schedule, step - 1)};
}

/* The next frame. One that would leave a sliver before the end gives way to the end. */
static aledg_stop next_frame(const aledg_problem *problem, double time, double dt)
{
    const aledg_stop last = {problem->end, true, true};
    if (problem->interval == 0) return last;
    double multiple = rint(time / problem->interval);
    if (multiple * problem->interval <= time) multiple++;
    const double frame = multiple * problem->interval;
    const bool is_near_end = multiple >= pieces(problem->end, problem->interval) ||
                             problem->end - frame < 0.5 * fmin(dt, problem->interval);
    return is_near_end ? last : (aledg_stop){.time = frame, .is_frame = true};
}

/* The time left to a frame is cut into equal steps. One step more among the last few would change
 * their size abruptly. So while the allowed step changes, the steps before a frame ease down to
 * what it will be there if its trend holds, less one percent for each step of the forecast. */
static double eased_step(const aledg_schedule *schedule, double allowed, double last, double left)
{
    const double horizon = 12, ahead = pieces(left, allowed) - 1; /* steps */
    if (ahead > horizon || allowed == schedule->allowed) return allowed;
    const double shrinkage = fmin(fmax(schedule->allowed / allowed - 1, 0), 0.05); /* per step */
    return fmin(allowed, fmax(allowed / (1 + (shrinkage + 0.01) * ahead), 0.95 * last));
}

/* The first steps from rest are as large as dt_max, and no measure of those that follow. */
static bool has_collapsed(const aledg_problem *problem, const aledg_measures *now, double allowed)
{
    if (!(problem->end < ALEDG_MAX_STEPS * allowed * (1 + round_off))) return true;
    return now->step >= 20 && allowed < 1e-5 * now->time / (double)now->step;
}

int aledg_schedule_next(aledg_schedule *schedule, const aledg_measures *now, double rate,
                        aledg_stop *next, aledg_error *error)
{
    const aledg_problem *problem = schedule->problem;
    if (schedule->steps) {
        *next = next_equal(schedule, now->step + 1);
        return 0;
    }
    const double allowed = allowed_step(problem, rate);
    if (has_collapsed(problem, now, allowed))
        return aledg_fail(error,
                          "at t = %g the solution blew up: the step has shrunk to %.3g; "
                          "lower time.cfl, or check the boundary values and the motion",
                          now->time, allowed);
    const double dt = now->step ? fmin(allowed, largest_growth * now->dt) : allowed;
    *next = next_frame(problem, now->time, dt);
    const double left = next->time - now->time;
    const double steps = pieces(left, fmin(dt, eased_step(schedule, allowed, now->dt, left)));
    if (steps > 1) *next = (aledg_stop){.time = now->time + left / steps};
    schedule->allowed = allowed;
    return 0;
}
