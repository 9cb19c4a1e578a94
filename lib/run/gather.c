#include "run/gather.h"

#include "base/parallel.h"

#include <string.h>

enum { BLOCK_VALUES = 1 << 17 }; /* four cells of a frame at the highest degree */

typedef struct {
    aledg_global first, count;
} cell_range;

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
    gather.own = aledg_pool_get(pool, BLOCK_VALUES, sizeof(double));
    gather.by_rank = aledg_pool_get(pool, gather.rank == 0 ? BLOCK_VALUES : 0, sizeof(double));
    gather.by_cell = aledg_pool_get(pool, gather.rank == 0 ? BLOCK_VALUES : 0, sizeof(double));
    gather.counts = aledg_pool_get(pool, gather.ranks, sizeof *gather.counts);
    gather.offsets = aledg_pool_get(pool, gather.ranks, sizeof *gather.offsets);
    return gather;
}

static void reset_offsets(aledg_gather *gather)
{
    gather->offsets[0] = 0;
    for (int rank = 1; rank < gather->ranks; rank++)
        gather->offsets[rank] = gather->offsets[rank - 1] + gather->counts[rank - 1];
}

/* Moves on to the next block, and notes where the cells of each rank lie in it. */
static bool next_block(aledg_gather *gather, int size, cell_range *block)
{
    block->first += block->count;
    const aledg_global left = gather->mesh->cells - block->first;
    block->count = left < BLOCK_VALUES / size ? left : BLOCK_VALUES / size;
    memset(gather->counts, 0, gather->ranks * sizeof *gather->counts);
    for (aledg_global i = 0; i < block->count; i++)
        gather->counts[owner(gather, block->first + i)] += size;
    reset_offsets(gather);
    return block->count > 0;
}

static void visit_own_cells(const aledg_gather *gather, const aledg_cell_stream *stream,
                            cell_range block)
{
    double *values = gather->own;
    for (aledg_global cell = block.first; cell < block.first + block.count; cell++) {
        if (owner(gather, cell) != gather->rank) continue;
        stream->cell(stream->context, cell, values);
        values += stream->size;
    }
}

static void reorder(aledg_gather *gather, int size, cell_range block, bool to_cells)
{
    for (aledg_global i = 0; i < block.count; i++) {
        int *offset = &gather->offsets[owner(gather, block.first + i)];
        double *ranked = gather->by_rank + *offset, *ordered = gather->by_cell + i * size;
        memcpy(to_cells ? ordered : ranked, to_cells ? ranked : ordered, size * sizeof(double));
        *offset += size;
    }
    reset_offsets(gather);
}

/* After a failure the first rank goes on with the exchange, so that the others do not hang. MPI
 * sends small messages without waiting, so only the barrier keeps all blocks from piling up at the
 * first rank while it writes. */
int aledg_gather_cells(aledg_gather *gather, const aledg_cell_stream *stream, aledg_error *error)
{
    int status = 0;
    for (cell_range block = {0}; next_block(gather, stream->size, &block);) {
        visit_own_cells(gather, stream, block);
        MPI_Barrier(gather->comm);
        MPI_Gatherv(gather->own, gather->counts[gather->rank], MPI_DOUBLE, gather->by_rank,
                    gather->counts, gather->offsets, MPI_DOUBLE, 0, gather->comm);
        if (gather->rank != 0 || status) continue;
        reorder(gather, stream->size, block, true);
        status = stream->block(stream->context, block.first, block.count, gather->by_cell, error);
    }
    return aledg_agree(gather->comm, status, error);
}

int aledg_scatter_cells(aledg_gather *gather, const aledg_cell_stream *stream, aledg_error *error)
{
    int status = 0;
    for (cell_range block = {0}; next_block(gather, stream->size, &block);) {
        if (gather->rank == 0 && !status) {
            status =
                stream->block(stream->context, block.first, block.count, gather->by_cell, error);
            reorder(gather, stream->size, block, false);
        }
        MPI_Scatterv(gather->by_rank, gather->counts, gather->offsets, MPI_DOUBLE, gather->own,
                     gather->counts[gather->rank], MPI_DOUBLE, 0, gather->comm);
        visit_own_cells(gather, stream, block);
    }
    return aledg_agree(gather->comm, status, error);
}

/* ---- Frames: a cell travels as its position, velocity and pressure ---- */

typedef struct {
    const aledg_gather *gather;
    aledg_flow *flow;
    aledg_run_writer *writer;
} frame;

static void export_cell(void *context, aledg_global cell, double *values)
{
    const frame *job = context;
    const int vector = job->gather->vector_size;
    aledg_flow_export_cell(job->flow, cell, values, values + vector, values + 2 * vector);
}

static int write_block(void *context, aledg_global first, aledg_global count, double *values,
                       aledg_error *error)
{
    const frame *job = context;
    const size_t vector = job->gather->vector_size, pressure = job->gather->pressure_size;
    double *room = job->gather->by_rank; /* which has served its turn */
    const aledg_cell_block block = {first, count, room, room + count * vector,
                                    room + 2 * count * vector};
    for (aledg_global i = 0; i < count; i++, values += 2 * vector + pressure) {
        memcpy(block.position + i * vector, values, vector * sizeof *values);
        memcpy(block.velocity + i * vector, values + vector, vector * sizeof *values);
        memcpy(block.pressure + i * pressure, values + 2 * vector, pressure * sizeof *values);
    }
    return aledg_run_write_cells(job->writer, &block, error);
}

int aledg_gather_frame(aledg_gather *gather, aledg_flow *flow, aledg_run_writer *writer,
                       aledg_error *error)
{
    frame job = {gather, flow, writer};
    const aledg_cell_stream stream = {2 * gather->vector_size + gather->pressure_size, export_cell,
                                      write_block, &job};
    if (aledg_gather_cells(gather, &stream, error)) return -1;
    const double time = aledg_flow_measures(flow)->time;
    return aledg_agree(gather->comm, writer && aledg_run_end_frame(writer, time, error), error);
}
