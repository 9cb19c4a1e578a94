#include "run/driver.h"

#include <math.h>

aledg_driver aledg_driver_new(aledg_model *model)
{
    return (aledg_driver){.problem = model->problem,
                          .model = model,
                          .now = &model->measures,
                          .schedule = {.problem = model->problem},
                          .control = {.problem = model->problem}};
}

int aledg_driver_try(aledg_driver *driver, aledg_error *error)
{
    if (aledg_model_try(driver->model, driver->next.time - driver->next.lead, error)) return -1;
    driver->estimate = aledg_model_estimate(driver->model);
    return 0;
}

void aledg_driver_accept(aledg_driver *driver)
{
    const aledg_stop *next = &driver->next;
    const double planned = driver->control.wanted;
    if (driver->problem->controls_error)
        aledg_control_accept(&driver->control, next->time - driver->now->time,
                             aledg_least_step(driver), &driver->estimate);
    else
        driver->control.wanted = 0;
    if (next->is_break) driver->control.wanted = planned;
    aledg_model_accept(driver->model, next->time, driver->estimate.error);
    if (next->is_break) aledg_model_restart(driver->model);
}

/* A flow at rest says nothing of the speed that it is about to take on. That grows about linearly,
 * so the Courant number at the end of the step does with the square of its size. */
static bool outruns_convection(aledg_driver *driver, int tries)
{
    const double dt = driver->next.time - driver->now->time,
                 allowed = aledg_model_stable_step(driver->model, true);
    if (!(dt > 2 * allowed) || driver->schedule.steps) return false;
    if (!driver->problem->controls_error && (driver->now->step > 0 || tries > 4)) return false;
    driver->control.wanted = sqrt(dt * allowed);
    return true;
}

static bool is_too_long(aledg_driver *driver, int tries)
{
    return (driver->problem->controls_error &&
            aledg_control_rejects(&driver->control, driver->next.time - driver->now->time,
                                  aledg_least_step(driver), &driver->estimate)) ||
           outruns_convection(driver, tries);
}

static bool may_retry(aledg_driver *driver)
{
    const double dt = driver->next.time - driver->now->time;
    return driver->problem->controls_error && dt > 10 * aledg_least_step(driver) &&
           aledg_control_retries(&driver->control, dt);
}

/* Adaptive steps also collapse in front of a cell that is about to fold, and never get there. A
 * step of the mean size goes past that moment, and so lets the solver name the real cause. */
static int explain_collapse(aledg_driver *driver, aledg_error *error)
{
    const aledg_measures *now = driver->now;
    aledg_error cause;
    const double mean = aledg_schedule_mean_step(&driver->schedule, now);
    if (mean == 0 || aledg_model_try(driver->model, now->time + mean, &cause) == 0) return -1;
    return aledg_fail(error, "the step has collapsed to %.3g, and one of the mean size fails: %s",
                      now->dt, cause.message);
}

/* An iteration needs no level but the last. */
static int iterate(aledg_driver *driver, aledg_error *error)
{
    aledg_model *model = driver->model;
    if (aledg_steady_iterate(model->steady, error)) return -1;
    aledg_model_accept(model, driver->problem->end, NAN);
    aledg_model_restart(model);
    return 0;
}

bool aledg_driver_is_done(const aledg_driver *driver)
{
    const aledg_steady *steady = driver->model->steady;
    return steady ? aledg_steady_is_reached(steady) : driver->now->time >= driver->problem->end;
}

int aledg_driver_step(aledg_driver *driver, aledg_error *error)
{
    if (driver->model->steady) return iterate(driver, error);
    for (int tries = 1;; tries++) {
        if (aledg_driver_propose(driver, error)) return explain_collapse(driver, error);
        const bool failed = aledg_driver_try(driver, error);
        if (failed && !may_retry(driver)) return -1;
        if (!failed && !is_too_long(driver, tries)) break;
    }
    aledg_driver_accept(driver);
    return 0;
}

void aledg_driver_archive(aledg_driver *driver, aledg_archive *archive)
{
    aledg_model_archive(driver->model, archive);
    aledg_schedule_archive(&driver->schedule, archive);
    aledg_control_archive(&driver->control, archive);
}
