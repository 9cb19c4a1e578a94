/* When an iteration stops. Solvers start from a guess and its residual, and return their number of
 * iterations, or -1 with the error set. They are collective. */
#ifndef ALEDG_SOLVER_TOLERANCE_H
#define ALEDG_SOLVER_TOLERANCE_H

#include "base/error.h"

#include <stdbool.h>

typedef struct {
    const char *name; /* of the solve, for messages */
    double reduction; /* of the first residual's norm */
    double floor;     /* a norm that is small enough in any case */
    int limit;        /* of iterations */
} aledg_tolerance;

double aledg_tolerance_target(const aledg_tolerance *goal, double first_norm);

typedef enum { ALEDG_FAILED = -1, ALEDG_GO_ON, ALEDG_REACHED } aledg_verdict;

aledg_verdict aledg_tolerance_judge(const aledg_tolerance *goal, int iterations, double first_norm,
                                    double norm, aledg_error *error);

#endif
