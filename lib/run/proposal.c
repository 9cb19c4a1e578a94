/* The next step: as long as its error, its stability and the data ahead allow. */
#include "run/driver.h"

#include <math.h>

/* Breaks and frames that differ by round-off are one. */
static double margin(const aledg_driver *driver, double time)
{
    return fmax(1e-11 * time, 1e-16 * driver->problem->end);
}

static bool is_starting(const aledg_driver *driver)
{
    return aledg_steps_since_start(&driver->model->clock) == 0;
}

double aledg_least_step(const aledg_driver *driver)
{
    return 10 * margin(driver, driver->now->time);
}

/* A start has no estimate of the data's part in its error. From rest, any step changes the flow by
 * all that it has, so only the fastest rate can say what is short. */
static double starting_step(const aledg_driver *driver)
{
    const aledg_drive drive = aledg_signals_drive(&driver->model->signals, driver->now->time);
    const bool is_checked = driver->now->energy > 0 && !driver->is_led;
    const double rate = is_checked ? drive.rate : aledg_model_fastest_rate(driver->model, &drive);
    return fmax(aledg_starting_turn(driver->problem) / rate, drive.instant);
}

static double wanted_step(const aledg_driver *driver)
{
    double dt = driver->control.wanted > 0 ? driver->control.wanted : INFINITY;
    if (driver->is_led) dt = fmin(dt, driver->problem->end / 100);
    if (is_starting(driver)) dt = fmin(dt, starting_step(driver));
    return fmin(fmax(dt, aledg_least_step(driver)), driver->problem->end - driver->now->time);
}

/* Far enough ahead for the steps to ease into it. */
static void heed_break(const aledg_driver *driver, double dt, aledg_stop *goal)
{
    const double now = driver->now->time, near = margin(driver, goal->time);
    const double time = aledg_signals_next_break(&driver->model->signals, now + margin(driver, now),
                                                 fmin(goal->time + near, now + 32 * dt));
    if (time < goal->time - near) *goal = (aledg_stop){.time = time};
    goal->is_break = isfinite(time);
    goal->lead = fmax(goal->time - time, 0);
}

static bool follows_data(const aledg_driver *driver, aledg_stop stop)
{
    const double now = driver->now->time;
    return stop.time - now < 2 * aledg_least_step(driver) ||
           !aledg_signals_unresolved(&driver->model->signals, now + margin(driver, now),
                                     stop.time - stop.lead, driver->problem->accuracy);
}

static int propose_by_error(aledg_driver *driver, double stable, aledg_error *error)
{
    const aledg_measures *now = driver->now;
    const double allowed = fmin(stable, driver->problem->dt_max);
    if (aledg_schedule_check_step(&driver->schedule, now, allowed, error) ||
        (is_starting(driver) &&
         aledg_signals_check_break(&driver->model->signals,
                                   fmax(now->time - margin(driver, now->time), 0),
                                   now->time + margin(driver, now->time), error)))
        return -1;
    double dt = fmin(wanted_step(driver), allowed);
    aledg_stop goal = aledg_schedule_next_frame(&driver->schedule, now->time, dt);
    heed_break(driver, dt, &goal);
    do {
        driver->next = aledg_schedule_approach(&driver->schedule, now, goal, dt, allowed);
        dt = (driver->next.time - now->time) / 2;
    } while (!follows_data(driver, driver->next));
    driver->schedule.allowed = allowed;
    return 0;
}

/* A program may leave the case's equal steps, which then go on from the nearest one. */
static int propose_by_plan(aledg_driver *driver, aledg_error *error)
{
    aledg_measures now = *driver->now;
    if (driver->is_led && driver->schedule.steps)
        now.step = llround(now.time / driver->problem->end * (double)driver->schedule.steps);
    return aledg_schedule_next(&driver->schedule, &now,
                               aledg_flow_accepted(driver->model->flow).courant_rate, &driver->next,
                               error);
}

int aledg_driver_propose(aledg_driver *driver, aledg_error *error)
{
    if (driver->problem->controls_error)
        return propose_by_error(driver, aledg_model_stable_step(driver->model, false), error);
    if (driver->now->step > 0 || driver->control.wanted == 0) return propose_by_plan(driver, error);
    driver->next = (aledg_stop){.time = driver->now->time + driver->control.wanted};
    return 0;
}
