/* Running means and covariances of fields. A sample x that has the share r of all weight so far
 * enters by West's update (Communications of the ACM 22, 1979), which has no cancellation:
 *
 *     e = x - mean,    mean += r e,    covariance = (1 - r) (covariance + r e e').
 *
 * The newest sample is kept aside, since its weight depends on the step after it. Calls are local.
 */
#ifndef ALEDG_MONITOR_MOMENTS_H
#define ALEDG_MONITOR_MOMENTS_H

#include "space/layout.h"

/* A batch has the rows of the newest sample, the means, and the covariances. */
typedef struct {
    int count, pair_count;
    int (*pair)[2];
    int points;            /* of a row */
    aledg_doubles *values; /* [batch][row][point] */
} aledg_moments;

static inline int aledg_moment_rows(const aledg_moments *moments)
{
    return 2 * moments->count + moments->pair_count;
}

static inline aledg_doubles *aledg_moment_row(const aledg_moments *moments, size_t batch, int row)
{
    return moments->values + (batch * aledg_moment_rows(moments) + row) * moments->points;
}

/* Takes in a batch's newest sample, whose rows are then free for the next. */
void aledg_moments_take_in(const aledg_moments *moments, int batch, double share);

/* One lane's mean or covariance as it would be after that. */
void aledg_moments_mean(const aledg_moments *moments, aledg_local cell, int quantity, double share,
                        double *values);
void aledg_moments_covariance(const aledg_moments *moments, aledg_local cell, int pair,
                              double share, double *values);

#endif
