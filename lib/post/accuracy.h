/* A run's error against an exact solution, and the order of convergence between two runs. */
#ifndef ALEDG_POST_ACCURACY_H
#define ALEDG_POST_ACCURACY_H

#include "post/frame.h"

typedef struct {
    int dimension, degree;
    aledg_global cells;
    int64_t dofs; /* of velocity and pressure */
    double time;
    double dt;       /* the mean step up to the frame; NaN at the start */
    double error[2]; /* of velocity and pressure */
} aledg_accuracy;

/* L2 errors on the moved mesh, with degree + 3 Gauss points per direction. They are relative, or
 * absolute where the exact field is zero. A pressure that no boundary fixes is compared after
 * removing the mean difference. */
int aledg_measure_accuracy(const aledg_run_file *run, int64_t frame,
                           const aledg_state_formulas *exact, aledg_accuracy *accuracy,
                           aledg_error *error);

/* The same for one of the run's scalars. */
int aledg_measure_scalar_error(const aledg_run_file *run, int64_t frame, int scalar,
                               const aledg_formula *exact, double *result, aledg_error *error);

/* The order in h if the number of cells changed, else in dt. NaN if neither changed, or the runs
 * differ in degree or dimension. `ratio` is the error before over the error after. */
double aledg_convergence_order(const aledg_accuracy *before, const aledg_accuracy *after,
                               double ratio);

#endif
