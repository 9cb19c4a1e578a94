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

static double equal_step(const aledg_schedule *schedule)
{
    return (schedule->settings.end - schedule->first_time) /
           (double)(schedule->steps - schedule->first_step);
}

/* With equal steps, how many multiples of the interval are nearest to this step or earlier ones. */
static double multiples_passed(const aledg_schedule *schedule, int64_t step)
{
    const double interval = schedule->problem->interval;
    if (interval == 0) return 0;
    const double per_step = equal_step(schedule) / interval;
    if (per_step >= 1) return (double)step;
    return floor(schedule->first_time / interval +
                 ((double)(step - schedule->first_step) + 0.5) * per_step);
}

/* The first multiple of the interval after this time. One within round-off has been reached. */
static double next_multiple(const aledg_problem *problem, double time)
{
    const double multiple = rint(time / problem->interval);
    return multiple * problem->interval <= time * (1 + 1e-14) ? multiple + 1 : multiple;
}

static double frames_before_end(const aledg_schedule *schedule, const aledg_measures *now)
{
    const aledg_problem *problem = schedule->problem;
    if (problem->interval == 0) return 0;
    if (schedule->steps)
        return multiples_passed(schedule, schedule->steps - 1) -
               multiples_passed(schedule, now->step);
    return pieces(problem->end, problem->interval) - next_multiple(problem, now->time);
}

static int count_frames(aledg_schedule *schedule, const aledg_measures *now, aledg_error *error)
{
    const double frames = 2 + fmax(frames_before_end(schedule, now), 0);
    if (frames > ALEDG_MAX_FRAMES)
        return aledg_fail(error,
                          "an interval of %g makes %.3g frames, and the limit is %d; "
                          "raise output.interval",
                          schedule->problem->interval, frames, ALEDG_MAX_FRAMES);
    schedule->frames = (int64_t)frames;
    return 0;
}

static aledg_step_settings settings_of(const aledg_problem *problem)
{
    return (aledg_step_settings){problem->end, problem->dt, problem->cfl, problem->dt_max,
                                 problem->adaptive};
}

static int plan(aledg_schedule *schedule, const aledg_problem *problem, const aledg_measures *now,
                double dt, aledg_error *error)
{
    const double steps = (double)now->step + pieces(problem->end - now->time, dt);
    if (steps > ALEDG_MAX_STEPS)
        return aledg_fail(error,
                          "reaching t = %g with dt = %g takes %.3g steps, and the limit is %d; "
                          "check the values in [time]",
                          problem->end, dt, steps, ALEDG_MAX_STEPS);
    *schedule =
        (aledg_schedule){problem, settings_of(problem), now->step, now->time, .allowed = dt};
    if (problem->dt > 0 || !problem->adaptive) schedule->steps = (int64_t)steps;
    return count_frames(schedule, now, error);
}

int aledg_schedule_start_at(aledg_schedule *schedule, const aledg_problem *problem,
                            const aledg_measures *now, double rate, aledg_error *error)
{
    if (!isfinite(rate)) return aledg_fail(error, "the initial velocity is not finite");
    *schedule = (aledg_schedule){problem, settings_of(problem), .frames = 1};
    if (problem->is_steady) return 0;
    const double dt = problem->dt > 0 ? problem->dt : allowed_step(problem, rate);
    return plan(schedule, problem, now, dt, error);
}

int aledg_schedule_start(aledg_schedule *schedule, const aledg_problem *problem, double rate,
                         aledg_error *error)
{
    return aledg_schedule_start_at(schedule, problem, &(aledg_measures){0}, rate, error);
}

void aledg_schedule_archive(aledg_schedule *schedule, aledg_archive *archive)
{
    aledg_step_settings *settings = &schedule->settings;
    aledg_archive_number(archive, "plan_end", "time.end of the plan", &settings->end);
    aledg_archive_number(archive, "plan_dt", "time.dt of the plan, or 0", &settings->dt);
    aledg_archive_number(archive, "plan_cfl", "time.cfl of the plan", &settings->cfl);
    aledg_archive_number(archive, "plan_dt_max", "time.dt_max of the plan", &settings->dt_max);
    aledg_archive_number(archive, "plan_adaptive", "1 if steps adapt", &settings->adaptive);
    aledg_archive_number(archive, "plan_first_time", "where it begins", &schedule->first_time);
    aledg_archive_number(archive, "plan_allowed", "the last step's limit", &schedule->allowed);
    schedule->first_step = aledg_archive_count(archive, "plan_first_step", "where it begins",
                                               schedule->first_step, ALEDG_MAX_STEPS);
    schedule->steps = aledg_archive_count(archive, "plan_last_step", "0 if steps adapt",
                                          schedule->steps, ALEDG_MAX_STEPS);
}

int aledg_schedule_resume(aledg_schedule *schedule, const aledg_measures *now, double rate,
                          aledg_error *error)
{
    const aledg_problem *problem = schedule->problem;
    if (problem->is_steady) return aledg_schedule_start_at(schedule, problem, now, rate, error);
    const aledg_step_settings old = schedule->settings, wanted = settings_of(problem);
    const bool same_rule =
        old.dt == wanted.dt && old.cfl == wanted.cfl && old.adaptive == wanted.adaptive;
    if (same_rule && old.end == wanted.end && old.dt_max == wanted.dt_max)
        return count_frames(schedule, now, error);
    if (same_rule && schedule->steps) /* an extension keeps the size of equal steps */
        return plan(schedule, problem, now,
                    wanted.dt > 0 ? wanted.dt : fmin(equal_step(schedule), wanted.dt_max), error);
    return aledg_schedule_start_at(schedule, problem, now, rate, error);
}

double aledg_schedule_mean_step(const aledg_schedule *schedule, const aledg_measures *now)
{
    const int64_t steps = now->step - schedule->first_step;
    return steps > 0 ? (now->time - schedule->first_time) / (double)steps : 0;
}

static aledg_stop next_equal(const aledg_schedule *schedule, int64_t step)
{
    const double first = schedule->first_time, end = schedule->problem->end;
    if (step >= schedule->steps)
        return (aledg_stop){.time = end, .is_frame = true, .is_last = true};
    return (aledg_stop){.time = first + (end - first) * (double)(step - schedule->first_step) /
                                            (double)(schedule->steps - schedule->first_step),
                        .is_frame = multiples_passed(schedule, step) >
                                    multiples_passed(schedule, step - 1)};
}

/* The next frame. One that would leave a sliver before the end gives way to the end. */
aledg_stop aledg_schedule_next_frame(const aledg_schedule *schedule, double time, double dt)
{
    const aledg_problem *problem = schedule->problem;
    const aledg_stop last = {.time = problem->end, .is_frame = true, .is_last = true};
    if (problem->interval == 0) return last;
    const double multiple = next_multiple(problem, time), frame = multiple * problem->interval;
    const bool is_near_end = multiple >= pieces(problem->end, problem->interval) ||
                             problem->end - frame < 0.5 * fmin(dt, problem->interval);
    return is_near_end ? last : (aledg_stop){.time = frame, .is_frame = true};
}

/* The time left to a frame is cut into equal steps. One step more among the last few would change
 * their size abruptly, which shows in the pressure. So the steps before a frame ease down to what
 * will be allowed there if the trend holds, less as much again. A slower trend begins earlier, so
 * that this margin matches the change by one step more. */
static double eased_step(const aledg_schedule *schedule, double allowed, double last, double left)
{
    const double trend = schedule->allowed / allowed - 1; /* shrinkage per step */
    const double doubt = fmin(fmax(fabs(trend), 1e-4), 0.01), ahead = pieces(left, allowed) - 1;
    if (ahead > 1.2 / sqrt(doubt) || allowed == schedule->allowed) return allowed;
    const double margin = (fmin(fmax(trend, 0), 0.05) + doubt) * ahead;
    return fmin(allowed, fmax(allowed / (1 + margin), 0.95 * last));
}

/* The first steps from rest are as large as dt_max, and no measure of those that follow; nor are
 * any that follow their error. */
static bool has_collapsed(const aledg_schedule *schedule, const aledg_measures *now, double allowed)
{
    if (!(schedule->problem->end < ALEDG_MAX_STEPS * allowed * (1 + round_off))) return true;
    return !schedule->problem->controls_error && now->step >= schedule->first_step + 20 &&
           allowed < 1e-5 * aledg_schedule_mean_step(schedule, now);
}

int aledg_schedule_check_step(const aledg_schedule *schedule, const aledg_measures *now,
                              double allowed, aledg_error *error)
{
    if (!has_collapsed(schedule, now, allowed)) return 0;
    return aledg_fail(error,
                      "at t = %g the solution blew up: the step has shrunk to %.3g; "
                      "lower time.cfl, or check the boundary values and the motion",
                      now->time, allowed);
}

/* A distant goal leaves steps that follow their error alone, so they do not depend on the end. */
aledg_stop aledg_schedule_approach(const aledg_schedule *schedule, const aledg_measures *now,
                                   aledg_stop goal, double dt, double allowed)
{
    const double left = goal.time - now->time;
    if (schedule->problem->controls_error && left > 128 * dt)
        return (aledg_stop){.time = now->time + dt};
    const double steps = pieces(left, fmin(dt, eased_step(schedule, allowed, now->dt, left)));
    return steps > 1 ? (aledg_stop){.time = now->time + left / steps} : goal;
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
    if (aledg_schedule_check_step(schedule, now, allowed, error)) return -1;
    const double dt = now->step ? fmin(allowed, largest_growth * now->dt) : allowed;
    *next = aledg_schedule_approach(
        schedule, now, aledg_schedule_next_frame(schedule, now->time, dt), dt, allowed);
    schedule->allowed = allowed;
    return 0;
}
