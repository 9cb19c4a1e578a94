/* A small symmetric positive system, which every rank factors whole. A solve then takes one global
 * sum. It has the uses of solver/amg.h, and its calls are collective too. */
#ifndef ALEDG_SOLVER_DIRECT_H
#define ALEDG_SOLVER_DIRECT_H

#include "base/parallel.h"
#include "solver/band.h"
#include "solver/band_order.h"

/* Beyond these, a solve or a factorisation takes longer than algebraic multigrid does. */
enum { ALEDG_DIRECT_UNKNOWNS = 8000, ALEDG_DIRECT_ENTRIES = 500000 };

typedef struct {
    MPI_Comm comm;
    aledg_band band; /* of size 0 if the system is too large */
    int *row;        /* [unknown] */
    int copies, *row_of_copy;
    aledg_floats *vector;
    bool singular;
} aledg_direct;

/* The pattern has the size of the whole system, and this rank's blocks. */
int aledg_direct_init(aledg_direct *direct, MPI_Comm comm, const aledg_pattern *pattern, int copies,
                      const int64_t *unknown, aledg_pool *pool, aledg_error *error);

/* The first two are local. A singular matrix has the constants as its null space. */
void aledg_direct_begin(aledg_direct *direct, bool singular);
void aledg_direct_add(const aledg_direct *direct, int size, const int64_t *unknowns,
                      const double *block);
void aledg_direct_finish(const aledg_direct *direct);

/* In place. For a singular matrix, the means of the right side and the solution are taken out. */
void aledg_direct_solve(const aledg_direct *direct, float *copies);

/* The memory that it takes on each rank. */
double aledg_direct_bytes(const aledg_direct *direct);

#endif
