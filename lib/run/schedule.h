/* The times of a run's steps and frames. It depends only on numbers that all ranks share. */
#ifndef ALEDG_RUN_SCHEDULE_H
#define ALEDG_RUN_SCHEDULE_H

#include "flow/flow.h"

enum { ALEDG_MAX_STEPS = 1000000000, ALEDG_MAX_FRAMES = 10000000 };

typedef struct {
    const aledg_problem *problem;
    int64_t steps;  /* their number if they are equal; 0 if they adapt */
    int64_t frames; /* at most this many, the first and the last included */
    double allowed; /* what the Courant number and dt_max allowed for the last step */
} aledg_schedule;

typedef struct {
    double time;
    bool is_frame, is_last;
} aledg_stop;

/* `rate` is the Courant number per unit of dt at the start. */
int aledg_schedule_start(aledg_schedule *schedule, const aledg_problem *problem, double rate,
                         aledg_error *error);

/* The level that follows `now`. Fails if the step has collapsed. */
int aledg_schedule_next(aledg_schedule *schedule, const aledg_measures *now, double rate,
                        aledg_stop *next, aledg_error *error);

#endif
