/* The one driver of the steps: it proposes a time, has every component try it, shortens the step
 * until all are accurate enough, and has them accept it. Calls are collective unless marked. */
#ifndef ALEDG_RUN_DRIVER_H
#define ALEDG_RUN_DRIVER_H

#include "run/control.h"
#include "run/model.h"
#include "run/schedule.h"

typedef struct {
    const aledg_problem *problem;
    aledg_model *model;
    const aledg_measures *now;
    aledg_schedule schedule;
    aledg_control control;
    bool is_led; /* by a program, which may take other steps, and repeats none for their error */
    aledg_stop next;         /* the step proposed */
    aledg_estimate estimate; /* of the last try */
} aledg_driver;

/* Local. The schedule is still to be started or resumed. */
aledg_driver aledg_driver_new(aledg_model *model);

/* Local, but fails on all ranks alike. Sets the next step. */
int aledg_driver_propose(aledg_driver *driver, aledg_error *error);

/* Has every component try the next step, and estimates its error. */
int aledg_driver_try(aledg_driver *driver, aledg_error *error);

/* Keeps the step last tried. */
void aledg_driver_accept(aledg_driver *driver);

/* Tries ever shorter steps until one is accurate enough, and keeps it. The steps of a steady run
 * are its iterations. */
int aledg_driver_step(aledg_driver *driver, aledg_error *error);

/* Local. Whether the accepted level is at the end, or steady. */
bool aledg_driver_is_done(const aledg_driver *driver);

/* Local. */
void aledg_driver_archive(aledg_driver *driver, aledg_archive *archive);

/* proposal.c. Local. No step is shorter than this, or its times would differ by little more than
 * round-off. */
double aledg_least_step(const aledg_driver *driver);

#endif
