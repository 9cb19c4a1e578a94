/* The error of a step.
 *
 * A quantity that turns or decays at the rate w misses its extrapolation of order J by (w dt)^J of
 * its size, and a run with such steps is wrong by about a third of that. So this gap estimates the
 * error of the run, not that of one step, and needs neither a unit nor the run's length. */
#ifndef ALEDG_FLOW_ESTIMATE_H
#define ALEDG_FLOW_ESTIMATE_H

#include "flow/signals.h"
#include "flow/snapshot.h"

typedef struct {
    double error;       /* relative, of the quantity in which it is largest */
    const char *source; /* that quantity, for messages */
    int order;          /* the error goes with this power of dt */
    bool is_starting;   /* the step had too few earlier levels for the full order */
    /* Of the fastest change that the equations allow. An error that persists at steps far shorter
     * than its inverse is noise. */
    double rate;
} aledg_estimate;

static inline void aledg_estimate_add(aledg_estimate *estimate, double error, const char *source)
{
    if (!(error > estimate->error)) return;
    estimate->error = error;
    estimate->source = source;
}

/* The w dt at which the estimate is half the accuracy. */
double aledg_accurate_turn(const aledg_problem *problem);

/* The w dt of a step that starts with order 1. Its error of (w dt)^2 is made only once. */
double aledg_starting_turn(const aledg_problem *problem);

/* The sizes against which gaps are measured, and the loads of the last levels. */
typedef struct {
    int count;
    double *accepted, *tried; /* [count] */
    double *area;             /* [condition] */
} aledg_estimator;

/* Collective, once the flow has started. */
int aledg_estimator_init(aledg_flow *flow, aledg_error *error);

/* Collective. Adds the errors of the level last tried. */
void aledg_flow_estimate(aledg_flow *flow, const aledg_signals *signals, aledg_estimate *estimate);

/* Local. The speed that did not matter at the accepted level. */
double aledg_negligible_speed(const aledg_flow *flow);

/* Local. The rate of an estimate, as far as it is known before a step. */
double aledg_flow_fastest_rate(const aledg_flow *flow, const aledg_drive *drive);

/* Local. Passes what the estimates and the choice of a scheme remember through the archive. */
void aledg_flow_archive_control(aledg_flow *flow, aledg_archive *archive);

#endif
