/* Warnings that the steps, the scheme or the viscosity that a case has named make its answer
 * doubtful. */
#ifndef ALEDG_RUN_DOUBTS_H
#define ALEDG_RUN_DOUBTS_H

#include "run/coarseness.h"
#include "run/driver.h"

/* An error over the last ten steps or so. A jump in the data makes a few large ones in any run. */
typedef struct {
    double sum, steps;
    bool is_told;
} aledg_doubt;

typedef struct {
    aledg_doubt step, splitting, viscosity;
    double time, energy; /* before the step */
    aledg_extremes extremes;
} aledg_doubts;

/* Local. Follows each accepted level, the first too. True if it has a new warning. */
bool aledg_doubts_arise(aledg_doubts *doubts, const aledg_driver *driver, aledg_error *warning);

#endif
