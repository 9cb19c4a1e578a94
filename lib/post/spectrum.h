/* The energy spectrum of a flow in a periodic box. */
#ifndef ALEDG_POST_SPECTRUM_H
#define ALEDG_POST_SPECTRUM_H

#include "post/frame.h"

/* Shell n holds the modes with |k| nearest to n times the spacing, which is 2 pi over the longest
 * period. The sum of the densities times the spacing is the mean of |u|^2 / 2 on the grid. */
typedef struct {
    int shells;
    double spacing;
    double *density; /* [shell] */
} aledg_spectrum;

/* Samples the velocity of the moved mesh on an even grid, with `points` along the longest period;
 * 0 chooses as many as the run has nodes. The pool owns the result. */
int aledg_measure_spectrum(const aledg_run_file *run, int64_t frame, int points, aledg_pool *pool,
                           aledg_spectrum *spectrum, aledg_error *error);

#endif
