/* The error of a step.
 *
 * A quantity that turns or decays at the rate w misses its extrapolation of order J by (w dt)^J of
 * its size, and a run with such steps is wrong by about a third of that. So this gap estimates the
 * error of the run, not that of one step, and needs neither a unit nor the run's length. */
#ifndef ALEDG_STATE_ESTIMATE_H
#define ALEDG_STATE_ESTIMATE_H

#include "state/clock.h"

#include <math.h>

typedef struct {
    double error;       /* relative, of the quantity in which it is largest */
    const char *source; /* that quantity, for messages */
    int order;          /* the error goes with this power of dt */
    bool is_starting;   /* the step had too few earlier levels for the full order */
    bool is_long;       /* the step passed the Courant limit by sub-steps */
    /* Of the fastest change that the equations allow. An error that persists at steps far shorter
     * than its inverse is noise. */
    double rate;
    double fading; /* of a size per step, as fast as an accurate step can follow a decay */
    double weight; /* turns a relative gap into an error */
} aledg_estimate;

/* The estimate of the clock's step, before any quantity has added its error. */
aledg_estimate aledg_estimate_begin(const aledg_problem *problem, const aledg_clock *clock);

static inline double aledg_gap_error(const aledg_estimate *estimate, double gap, double size)
{
    return gap > 0 ? estimate->weight * gap / fmax(size, 1e-3 * gap) : 0;
}

/* Updates the largest size that a quantity has had lately, and returns it. */
static inline double aledg_fade(double fading, double *size, double value)
{
    return *size = fmax(value, fading * *size);
}

/* The factor on an error that has added up over this many radians. Steps that shrink by it keep the
 * sum within a logarithm, whenever the run ends. The rate is that at which it adds up. */
double aledg_estimate_memory(aledg_estimate *estimate, double radians, double rate);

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

#endif
