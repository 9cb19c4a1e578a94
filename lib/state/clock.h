/* The times of the accepted levels, and the step that is being tried. All parts of a model read
 * one clock, and only the model winds it. Calls are local. */
#ifndef ALEDG_STATE_CLOCK_H
#define ALEDG_STATE_CLOCK_H

#include "state/archive.h"
#include "state/bdf.h"
#include "state/problem.h"

typedef struct {
    double past[ALEDG_MAX_LEVELS]; /* newest first */
    int known;                     /* levels with values */
    int solved;                    /* levels that steps computed */
    int64_t steps;                 /* accepted so far */
    int64_t started;               /* the step after which the data last broke */
    double error;                  /* estimated, of the last accepted step; NaN without estimate */

    double time, dt;
    double rate;            /* gamma_0 / dt */
    aledg_stencil bdf;      /* of order J */
    aledg_stencil explicit; /* extrapolation of order J */
    aledg_stencil guess;    /* extrapolation of the solved levels */
} aledg_clock;

/* Sets the step to this time. Without earlier levels the orders rise from 1. */
void aledg_clock_begin(aledg_clock *clock, const aledg_problem *problem, double time);

/* Makes the step the newest level, under a time that is the step's up to round-off. */
void aledg_clock_accept(aledg_clock *clock, const aledg_problem *problem, double time,
                        double error);

/* Forgets all levels but the newest. */
void aledg_clock_restart(aledg_clock *clock);

void aledg_clock_archive(aledg_clock *clock, aledg_archive *archive);

static inline int64_t aledg_steps_since_start(const aledg_clock *clock)
{
    return clock->steps - clock->started;
}

static inline int aledg_at_most(int count, int limit)
{
    return count < limit ? count : limit;
}

#endif
