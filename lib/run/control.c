#include "run/control.h"

#include <math.h>

/* Errors, as parts of the accuracy. */
static const double aim = 0.5, rejected_above = 1.5;

/* BDF3 is stable up to 1.6. Long steps start at the Courant limit, far below their goal. */
static double largest_growth(const aledg_estimate *estimate)
{
    return estimate->is_long ? 1.55 : 1.3;
}

static double shortest_useful(const aledg_control *control, double least,
                              const aledg_estimate *estimate)
{
    const double turn = estimate->is_starting ? aledg_starting_turn(control->problem)
                                              : aledg_accurate_turn(control->problem) / 2;
    return fmax(least, turn / estimate->rate);
}

static double factor_to_aim(const aledg_control *control, const aledg_estimate *estimate)
{
    return pow(aim * control->problem->accuracy / estimate->error, 1.0 / estimate->order);
}

bool aledg_control_rejects(aledg_control *control, double dt, double least,
                           const aledg_estimate *estimate)
{
    const double shortest = shortest_useful(control, least, estimate);
    if (estimate->error <= rejected_above * control->problem->accuracy || dt <= 1.2 * shortest)
        return false;
    /* The gap to an extrapolation from longer steps shrinks more slowly than the step does. */
    const double factor = factor_to_aim(control, estimate);
    control->wanted =
        fmax(shortest, dt * (estimate->order == 1 ? fmax(factor, 0.01) : fmax(0.8 * factor, 0.2)));
    return true;
}

/* A step that is too long for the motion or the solvers fails before it has an estimate. A cell
 * that folds, or an impossible case, does so at any step, and then the failures crowd together. */
bool aledg_control_retries(aledg_control *control, double dt)
{
    control->wanted = dt / 5;
    control->ceiling = dt / 2;
    control->failed = control->failures < 1 ? dt : fmax(control->failed, dt);
    return ++control->failures <= 10;
}

void aledg_control_accept(aledg_control *control, double dt, double least,
                          const aledg_estimate *estimate)
{
    const double planned = control->wanted;
    /* A step grows slowly unless it is far too short, since an error passes through zero. */
    const double factor = factor_to_aim(control, estimate),
                 growth = fmin(1 + 0.12 * (factor - 1) * (factor - 1), largest_growth(estimate));
    /* Where a goal has cut the steps to a whole number, their growth adds up until one can go. */
    const double saved = fmin(fmax(planned, dt) * growth, 1.1 * dt);
    const double next = factor > 1 ? fmin(fmax(dt * growth, saved), dt * factor) : dt * factor;
    control->wanted = fmax(fmax(next, 0.5 * dt), fmin(shortest_useful(control, least, estimate),
                                                      largest_growth(estimate) * dt));
    control->ceiling *= 1.01;
    if (control->ceiling > 1e6 * dt) control->ceiling = 0;
    if (control->ceiling > 0) control->wanted = fmin(control->wanted, control->ceiling);
    if (control->failures > 0) control->failures *= exp(-dt / (100 * control->failed));
}

void aledg_control_archive(aledg_control *control, aledg_archive *archive)
{
    aledg_archive_number(archive, "control_step", "the next step, as far as its error goes",
                         &control->wanted);
    aledg_archive_number(archive, "control_failures", "tries that failed lately",
                         &control->failures);
    aledg_archive_number(archive, "control_failed", "the longest of them", &control->failed);
    aledg_archive_number(archive, "control_ceiling", "on the steps since, or 0", &control->ceiling);
}
