#include "run/doubts.h"

#include <math.h>

static const double large_error = 0.03, large_leak = 0.01;

/* Whether the error has been above the limit for some steps, or for as many as the run has. */
static bool persists(aledg_doubt *doubt, const aledg_driver *driver, double error, double limit)
{
    if (driver->now->step <= 2 && driver->now->time < driver->problem->end) return false;
    doubt->sum = 0.9 * doubt->sum + fmin(error / limit, 2);
    doubt->steps = 0.9 * doubt->steps + 1;
    const bool is_last = driver->now->time >= driver->problem->end;
    return error > limit && doubt->sum > (is_last ? doubt->steps : 10);
}

static bool tell(aledg_doubt *doubt)
{
    return doubt->is_told = true;
}

static const char *cure(const aledg_problem *problem)
{
    if (problem->controls_error) return "refine the mesh, or smooth the data";
    if (problem->dt > 0) return "lower time.dt, or leave the steps to time.accuracy";
    return "lower time.dt_max, or leave the steps to time.accuracy";
}

/* A single jump or kink costs little. A pulse begins and ends. */
static const aledg_formula *passed_over(const aledg_driver *driver, double start, double end)
{
    const double near = 1e-6 * (end - start);
    const double first =
        aledg_signals_next_break(&driver->model->signals, start + near, end - near);
    if (isfinite(first) &&
        !isfinite(aledg_signals_next_break(&driver->model->signals, first + near, end - near)))
        return NULL;
    return aledg_signals_unresolved(&driver->model->signals, start + near, end - near, 0.05);
}

static bool doubts_step(aledg_doubts *doubts, const aledg_driver *driver, aledg_error *warning)
{
    const aledg_measures *now = driver->now;
    const aledg_estimate *estimate = &driver->estimate;
    const aledg_formula *missed =
        driver->problem->controls_error ? NULL : passed_over(driver, doubts->time, now->time);
    if (missed) {
        aledg_error_set(
            warning,
            "%s: warning: the step from t = %g to %g is too long to follow this formula; %s",
            aledg_formula_origin(missed), doubts->time, now->time, cure(driver->problem));
        return tell(&doubts->step);
    }
    /* What stirs from rest may outgrow the shortest steps, but only while it is nothing. */
    if (driver->problem->controls_error && now->energy > 1.1 * doubts->energy) return false;
    const bool is_last = now->time >= driver->problem->end;
    const bool marches =
        driver->problem->convection != ALEDG_EXPLICIT && !driver->model->signals.first;
    if (marches && !is_last) { /* to a steady state, perhaps, and then only its end counts */
        (void)persists(&doubts->step, driver, estimate->error, large_error);
        return false;
    }
    const bool skips_decay =
        !driver->problem->controls_error && now->step <= 2 &&
        (now->energy < 0.3 * doubts->energy ||
         (doubts->energy > 0 && estimate->order > 1 && now->step == 1 && estimate->error > 0.2));
    if (!skips_decay &&
        (estimate->is_starting || !persists(&doubts->step, driver, estimate->error, large_error)))
        return false;
    aledg_error_set(
        warning,
        "warning: at t = %g steps of %.3g are too long for %s, whose error is about %.0f %%; %s",
        now->time, now->dt, estimate->source, fmin(100 * estimate->error, 100),
        cure(driver->problem));
    return tell(&doubts->step);
}

static bool doubts_splitting(aledg_doubts *doubts, const aledg_driver *driver, aledg_error *warning)
{
    const double leak = aledg_flow_leak(driver->model->flow);
    if (!persists(&doubts->splitting, driver, leak, large_leak)) return false;
    aledg_error_set(warning,
                    "warning: at t = %g the splitting of this scheme makes the velocity wrong by "
                    "about %.0f %%, as viscosity crosses cells within a step; use time.scheme = "
                    "auto or coupled",
                    driver->now->time, 100 * leak);
    return tell(&doubts->splitting);
}

static bool doubts_viscosity(aledg_doubts *doubts, const aledg_driver *driver, aledg_error *warning)
{
    const double shear = aledg_flow_falling_shear(driver->model->flow);
    if (shear == 0) return false;
    aledg_error_set(
        warning,
        "%s: warning: at a shear of %.3g the stress falls as the shear grows, so the flow breaks "
        "into bands that depend on the mesh; give the viscosity a larger least value",
        aledg_formula_origin(driver->problem->viscosity_formula), shear);
    return tell(&doubts->viscosity);
}

bool aledg_doubts_arise(aledg_doubts *doubts, const aledg_driver *driver, aledg_error *warning)
{
    const bool arise = driver->estimate.source &&
                       ((!doubts->splitting.is_told && doubts_splitting(doubts, driver, warning)) ||
                        (!doubts->viscosity.is_told && doubts_viscosity(doubts, driver, warning)) ||
                        (!doubts->step.is_told && doubts_step(doubts, driver, warning)));
    aledg_widen_extremes(&doubts->extremes, driver->model);
    doubts->time = driver->now->time;
    doubts->energy = driver->now->energy;
    return arise;
}
