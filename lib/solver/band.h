/* A symmetric positive matrix with a band of varying width, and its factors L D L^T. Calls are
 * local. */
#ifndef ALEDG_SOLVER_BAND_H
#define ALEDG_SOLVER_BAND_H

#include "base/pool.h"
#include "space/lanes.h"

typedef struct {
    int size, registers; /* of a vector */
    const int *first;    /* [row]: its first column, never left of that of the row above */
    int *last;           /* [register]: the last row that reaches one of its columns */
    int *origin;         /* [row]: entry (row, column) is at origin + column, up to the diagonal */
    int count;
    double *entries; /* [count] */
    /* L and L^T in the order of their use, a register's rows at a time, column by column. */
    aledg_floats *lower, *upper, *inverse_pivot;
} aledg_band;

/* The caller checks the pool. */
void aledg_band_init(aledg_band *band, int size, const int *first, aledg_pool *pool);

/* Destroys the entries. The solution of a singular matrix will have a last unknown of zero. */
void aledg_band_factor(const aledg_band *band, bool singular);

/* In place, with zeros after the last unknown. */
void aledg_band_solve(const aledg_band *band, aledg_floats *x);

#endif
