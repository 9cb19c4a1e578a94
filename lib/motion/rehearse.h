/* Playing the prescribed motion without solving. */
#ifndef ALEDG_MOTION_REHEARSE_H
#define ALEDG_MOTION_REHEARSE_H

#include "motion/path.h"

/* The cell whose Jacobian falls lowest, as a ratio to its value at the same point at time 0. */
typedef struct {
    double ratio, time;
    aledg_global cell; /* -1 if none falls */
} aledg_worst_cell;

/* Collective. Plays it to the end, or until a cell folds. Free bodies stay where they start. */
int aledg_path_rehearse(aledg_path *path, aledg_worst_cell *worst, aledg_error *error);

/* The times that a rehearsal looks at rise from sample 0 up to and including this count. */
int aledg_rehearsal_samples(const aledg_problem *problem);
double aledg_rehearsal_time(const aledg_problem *problem, int i);

#endif
