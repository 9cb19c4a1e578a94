/* Brings a frame to the first rank, a block of cells at a time and in the mesh's order, so that no
 * rank ever holds a whole field. */
#ifndef ALEDG_RUN_GATHER_H
#define ALEDG_RUN_GATHER_H

#include "file/run_file.h"

typedef struct {
    const aledg_mesh *mesh;
    MPI_Comm comm;
    int rank, ranks;
    int vector_size, pressure_size; /* values per cell */
    aledg_global capacity;          /* cells per block */
    double *sent;                   /* [own cell][position, velocity, pressure] */
    double *received;               /* the same for each rank in turn */
    int *counts, *offsets;          /* [rank], in values */
    aledg_cell_block block;
} aledg_gather;

/* Local. Takes its memory from the pool, which the caller checks. */
aledg_gather aledg_gather_prepare(const aledg_mesh *mesh, int degree, MPI_Comm comm,
                                  aledg_pool *pool);

/* Collective. Writes the flow's accepted level as a frame. Only the first rank has a writer. */
int aledg_gather_frame(aledg_gather *gather, aledg_flow *flow, aledg_run_writer *writer,
                       aledg_error *error);

#endif
