#include "run/gather.h"

#include "base/parallel.h"

#include <string.h>

enum { BLOCK_VALUES = 1 << 17 };

static int cell_size(const aledg_gather *gather)
{
    return 2 * gather->vector_size + gather->pressure_size;
}

static int owner(const aledg_gather *gather, aledg_global cell)
{
    return gather->ranks > 1 ? gather->mesh->part[cell] : 0;
}

aledg_gather aledg_gather_prepare(const aledg_mesh *mesh, int degree, MPI_Comm comm,
                                  aledg_pool *pool)
{
    aledg_gather gather = {.mesh = mesh,
                           .comm = comm,
                           .vector_size =
                               mesh->dimension * aledg_power(degree + 1, mesh->dimension),
                           .pressure_size = aledg_power(degree, mesh->dimension)};
    MPI_Comm_rank(comm, &gather.rank);
    MPI_Comm_size(comm, &gather.ranks);
    gather.capacity = BLOCK_VALUES / cell_size(&gather) + 1;
    if (gather.capacity > mesh->cells) gather.capacity = mesh->cells;
    gather.sent = aledg_pool_get(pool, gather.capacity * cell_size(&gather), sizeof(double));
    gather.counts = aledg_pool_get(pool, gather.ranks, sizeof *gather.counts);
    gather.offsets = aledg_pool_get(pool, gather.ranks, sizeof *gather.offsets);
    const size_t cells = gather.rank == 0 ? gather.capacity : 0;
    gather.received = aledg_pool_get(pool, cells * cell_size(&gather), sizeof(double));
    gather.block.position = aledg_pool_get(pool, cells * gather.vector_size, sizeof(double));
    gather.block.velocity = aledg_pool_get(pool, cells * gather.vector_size, sizeof(double));
    gather.block.pressure = aledg_pool_get(pool, cells * gather.pressure_size, sizeof(double));
    return gather;
}

/* Exports this rank's cells of the block, and notes where those of each rank will arrive. */
static void pack(aledg_gather *gather, aledg_flow *flow)
{
    const aledg_cell_block *block = &gather->block;
    memset(gather->counts, 0, gather->ranks * sizeof *gather->counts);
    for (aledg_global cell = block->first; cell < block->first + block->count; cell++) {
        const int rank = owner(gather, cell);
        if (rank == gather->rank) {
            double *values = gather->sent + gather->counts[rank];
            aledg_flow_export_cell(flow, cell, values, values + gather->vector_size,
                                   values + 2 * gather->vector_size);
        }
        gather->counts[rank] += cell_size(gather);
    }
    gather->offsets[0] = 0;
    for (int rank = 1; rank < gather->ranks; rank++)
        gather->offsets[rank] = gather->offsets[rank - 1] + gather->counts[rank - 1];
}

static void unpack(aledg_gather *gather)
{
    const aledg_cell_block *block = &gather->block;
    const size_t vector = gather->vector_size, pressure = gather->pressure_size;
    for (aledg_global i = 0; i < block->count; i++) {
        int *offset = &gather->offsets[owner(gather, block->first + i)];
        const double *values = gather->received + *offset;
        memcpy(block->position + i * vector, values, vector * sizeof *values);
        memcpy(block->velocity + i * vector, values + vector, vector * sizeof *values);
        memcpy(block->pressure + i * pressure, values + 2 * vector, pressure * sizeof *values);
        *offset += cell_size(gather);
    }
}

/* After a failed write the first rank goes on receiving, so that the others do not hang. */
int aledg_gather_frame(aledg_gather *gather, aledg_flow *flow, aledg_run_writer *writer,
                       aledg_error *error)
{
    aledg_cell_block *block = &gather->block;
    int status = 0;
    for (block->first = 0; block->first < gather->mesh->cells; block->first += block->count) {
        const aledg_global left = gather->mesh->cells - block->first;
        block->count = left < gather->capacity ? left : gather->capacity;
        pack(gather, flow);
        MPI_Gatherv(gather->sent, gather->counts[gather->rank], MPI_DOUBLE, gather->received,
                    gather->counts, gather->offsets, MPI_DOUBLE, 0, gather->comm);
        if (!writer || status) continue;
        unpack(gather);
        status = aledg_run_write_cells(writer, block, error);
    }
    if (writer && !status)
        status = aledg_run_end_frame(writer, aledg_flow_measures(flow)->time, error);
    return aledg_agree(gather->comm, status, error);
}
