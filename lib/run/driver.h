/* The one driver of the steps: it proposes a time, has every component try it, shortens the step
 * until all are accurate enough, and has them accept it. Calls are collective unless marked. */
#ifndef ALEDG_RUN_DRIVER_H
#define ALEDG_RUN_DRIVER_H

#include "flow/signals.h"
#include "run/control.h"
#include "run/schedule.h"

/* Something that takes steps. They are called in their order, so each sees those before it. */
typedef struct {
    void *self;
    int (*try_step)(void *self, double time, aledg_error *error);
    void (*estimate)(void *self, const aledg_signals *signals, aledg_estimate *estimate);
    void (*accept)(void *self, double time); /* which is that of the try, up to round-off */
    void (*restart)(void *self); /* the data breaks here, so earlier levels say nothing */
    void (*archive)(void *self, aledg_archive *archive);
} aledg_component;

enum { ALEDG_MAX_COMPONENTS = 4 };

typedef struct {
    const aledg_problem *problem;
    aledg_flow *flow;
    const aledg_measures *now;
    int count;
    aledg_component components[ALEDG_MAX_COMPONENTS];
    aledg_signals signals;
    aledg_schedule schedule;
    aledg_control control;
    bool is_led; /* by a program, which may take other steps, and repeats none for their error */
    aledg_stop next;         /* the step proposed */
    aledg_estimate estimate; /* of the last try */
} aledg_driver;

/* With the flow as its first component. The schedule is still to be started or resumed. */
int aledg_driver_init(aledg_driver *driver, const aledg_problem *problem, aledg_flow *flow,
                      aledg_pool *pool, aledg_error *error);

/* Local, but fails on all ranks alike. Sets the next step. */
int aledg_driver_propose(aledg_driver *driver, aledg_error *error);

/* Has every component try the next step, and estimates its error. */
int aledg_driver_try(aledg_driver *driver, aledg_error *error);

/* Keeps the step last tried. */
void aledg_driver_accept(aledg_driver *driver);

/* Tries ever shorter steps until one is accurate enough, and keeps it. */
int aledg_driver_step(aledg_driver *driver, aledg_error *error);

/* Local. */
void aledg_driver_archive(aledg_driver *driver, aledg_archive *archive);

/* proposal.c. Local. No step is shorter than this, or its times would differ by little more than
 * round-off. */
double aledg_least_step(const aledg_driver *driver);

#endif
