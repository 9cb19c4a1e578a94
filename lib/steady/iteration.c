/* An iteration from its beginning to its end, and when the last has come. */
#include "steady/private.h"

#include "motion/hold.h"
#include "space/field.h"

enum { MOST_IDLE = 40 };

/* Whether the change is within the tolerance, or is round-off that no iteration lowers. */
static bool has_settled(aledg_steady *steady, double change)
{
    aledg_pseudo_time *time = &steady->time;
    const bool is_last = time->rate <= 1.5 * aledg_last_rate(steady);
    const bool gains =
        time->rate < 0.7 * time->least_rate || (is_last && change < 0.7 * time->least_change);
    time->change = change;
    time->idle = gains ? 0 : time->idle + 1;
    if (gains) time->least_rate = fmin(time->rate, time->least_rate);
    if (gains && is_last) time->least_change = change;
    return is_last &&
           (change <= aledg_steady_tolerance(steady) || (time->idle >= 3 && change <= 1e-7));
}

static void forget_progress(aledg_pseudo_time *time)
{
    time->least_rate = time->least_change = 1e300;
    time->idle = 0;
}

static int place(aledg_steady *steady, aledg_error *error)
{
    const int moved = aledg_rest_move(steady, error);
    if (moved) forget_progress(&steady->time);
    if (moved) return moved < 0 ? -1 : 0;
    if (!steady->is_placed)
        return aledg_path_hold(steady->path, steady->path->past[0].bodies, error);
    aledg_path_repeat(steady->path);
    return 0;
}

static int begin(aledg_steady *steady, aledg_error *error)
{
    aledg_clock *clock = steady->clock;
    const bool is_first = !steady->is_placed;
    clock->time = clock->past[0];
    clock->explicit = aledg_one_level(0);
    steady->iterations = 0;
    if (steady->time.rate == 0) forget_progress(&steady->time);
    if (place(steady, error) || aledg_steady_begin(steady, error)) return -1;
    steady->is_placed = true;
    aledg_profile_enter(steady->grid->profile, ALEDG_IN_COUPLED);
    return is_first &&
                   (aledg_check_walls(steady, error) || aledg_check_levels(steady, false, error))
               ? -1
               : 0;
}

static int take_step(aledg_steady *steady, aledg_error *error)
{
    const aledg_steady_part *pressure = &steady->parts[ALEDG_PRESSURE_PART];
    steady->clock->rate = steady->time.rate;
    steady->clock->dt = 1 / steady->time.rate;
    aledg_update(steady->size, 1, steady->change, 1, steady->x);
    aledg_flow_take_steady(steady->flow, steady->x, steady->iterations);
    if (!steady->scalars) return 0;
    return aledg_scalars_take_steady(steady->scalars, steady->x + pressure->start + pressure->size,
                                     error);
}

static int conclude(aledg_steady *steady, aledg_error *error)
{
    const int rests = steady->rest ? aledg_rest_judge(steady, error) : 1;
    if (rests <= 0) return rests;
    if (aledg_check_levels(steady, true, error) || aledg_check_stability(steady, error)) return -1;
    steady->time.is_reached = 1;
    return 0;
}

int aledg_steady_iterate(aledg_steady *steady, aledg_error *error)
{
    if (begin(steady, error) || aledg_find_step(steady, error)) return -1;
    const double change = fmax(aledg_relative_size(steady, steady->change),
                               0.1 * aledg_part_size(steady, ALEDG_PRESSURE_PART, steady->change) /
                                   steady->parts[ALEDG_PRESSURE_PART].scale);
    const bool is_settled = has_settled(steady, change);
    if (steady->time.idle > MOST_IDLE)
        return aledg_fail(error,
                          "no steady state was found: the residual stays near %.1g, as the flow "
                          "keeps changing within times of about %.2g. It is unsteady, or the mesh "
                          "is too coarse for it; march in time, without time.steady",
                          change, 1 / steady->time.rate);
    if (take_step(steady, error) || (is_settled && conclude(steady, error))) return -1;
    steady->measures->residual = change;
    return 0;
}
