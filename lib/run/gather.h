/* Moves values between the ranks and the first of them, a block of cells at a time and in the
 * mesh's order, so that no rank ever holds a whole field. */
#ifndef ALEDG_RUN_GATHER_H
#define ALEDG_RUN_GATHER_H

#include "file/run_file.h"

#include <mpi.h>

enum { ALEDG_BLOCK_VALUES = 1 << 17 }; /* four cells of the flow's fields at the highest degree */

typedef struct {
    const aledg_mesh *mesh;
    MPI_Comm comm;
    int rank, ranks;
    double *own;               /* this rank's cells of a block */
    double *by_rank, *by_cell; /* the whole block, on the first rank */
    int *counts, *offsets;     /* [rank], in values */
} aledg_gatherer;

/* The two ends of the way. Each function either takes the values or supplies them. */
typedef struct {
    int size; /* values per cell: at most those of a block */
    void (*cell)(void *context, aledg_global cell, double *values); /* on its owner */
    int (*block)(void *context, aledg_global first, aledg_global count, double *values,
                 aledg_error *error); /* on the first rank */
    void *context;
} aledg_cell_stream;

/* Local. Takes its memory from the pool, which the caller checks. */
aledg_gatherer aledg_gather_prepare(const aledg_mesh *mesh, MPI_Comm comm, aledg_pool *pool);

/* Collective. From the owners to the first rank, and back. */
int aledg_gather_cells(aledg_gatherer *gather, const aledg_cell_stream *stream, aledg_error *error);
int aledg_scatter_cells(aledg_gatherer *gather, const aledg_cell_stream *stream,
                        aledg_error *error);

/* Collective. Writes the fields' accepted level as a frame. Only the first rank has a writer. */
int aledg_gather_frame(aledg_gatherer *gather, const aledg_registry *registry, double time,
                       aledg_run_writer *writer, aledg_error *error);

#endif
