/* Failing together: a rank that left a collective sequence alone would hang the others. */
#ifndef ALEDG_BASE_PARALLEL_H
#define ALEDG_BASE_PARALLEL_H

#include "base/pool.h"

#include <mpi.h>

/* Collective. Whether any rank's status is not 0; if so, all get the lowest such rank's message. */
int aledg_any_failed(MPI_Comm comm, int status, aledg_error *error);

/* Collective. Fails on every rank if it has on one. */
static inline int aledg_agree(MPI_Comm comm, int status, aledg_error *error)
{
    return aledg_any_failed(comm, status, error) || status ? -1 : 0;
}

/* Collective. Fails on every rank if the pool of one has run out of memory. */
static inline int aledg_agree_on_pool(MPI_Comm comm, const aledg_pool *pool, aledg_error *error)
{
    return aledg_agree(comm, aledg_pool_check(pool, error), error);
}

/* Collective reductions of one number. */
double aledg_sum(MPI_Comm comm, double value);
double aledg_max(MPI_Comm comm, double value);

/* Collective. The sum over the ranks that share this one's memory. */
double aledg_sum_on_machine(MPI_Comm comm, double value);

#endif
