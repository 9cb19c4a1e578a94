#include "run/gather.h"

#include "base/parallel.h"

#include <string.h>

typedef struct {
    aledg_global first, count;
} cell_range;

static int owner(const aledg_gatherer *gather, aledg_global cell)
{
    return gather->ranks > 1 ? gather->mesh->part[cell] : 0;
}

aledg_gatherer aledg_gather_prepare(const aledg_mesh *mesh, MPI_Comm comm, aledg_pool *pool)
{
    aledg_gatherer gather = {.mesh = mesh, .comm = comm};
    MPI_Comm_rank(comm, &gather.rank);
    MPI_Comm_size(comm, &gather.ranks);
    gather.own = aledg_pool_get(pool, ALEDG_BLOCK_VALUES, sizeof(double));
    gather.by_rank =
        aledg_pool_get(pool, gather.rank == 0 ? ALEDG_BLOCK_VALUES : 0, sizeof(double));
    gather.by_cell =
        aledg_pool_get(pool, gather.rank == 0 ? ALEDG_BLOCK_VALUES : 0, sizeof(double));
    gather.counts = aledg_pool_get(pool, gather.ranks, sizeof *gather.counts);
    gather.offsets = aledg_pool_get(pool, gather.ranks, sizeof *gather.offsets);
    return gather;
}

static void reset_offsets(aledg_gatherer *gather)
{
    gather->offsets[0] = 0;
    for (int rank = 1; rank < gather->ranks; rank++)
        gather->offsets[rank] = gather->offsets[rank - 1] + gather->counts[rank - 1];
}

/* Moves on to the next block, and notes where the cells of each rank lie in it. */
static bool next_block(aledg_gatherer *gather, int size, cell_range *block)
{
    block->first += block->count;
    const aledg_global left = gather->mesh->cells - block->first;
    block->count = left < ALEDG_BLOCK_VALUES / size ? left : ALEDG_BLOCK_VALUES / size;
    memset(gather->counts, 0, gather->ranks * sizeof *gather->counts);
    for (aledg_global i = 0; i < block->count; i++)
        gather->counts[owner(gather, block->first + i)] += size;
    reset_offsets(gather);
    return block->count > 0;
}

static void visit_own_cells(const aledg_gatherer *gather, const aledg_cell_stream *stream,
                            cell_range block)
{
    double *values = gather->own;
    for (aledg_global cell = block.first; cell < block.first + block.count; cell++) {
        if (owner(gather, cell) != gather->rank) continue;
        stream->cell(stream->context, cell, values);
        values += stream->size;
    }
}

static void reorder(aledg_gatherer *gather, int size, cell_range block, bool to_cells)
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
int aledg_gather_cells(aledg_gatherer *gather, const aledg_cell_stream *stream, aledg_error *error)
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

int aledg_scatter_cells(aledg_gatherer *gather, const aledg_cell_stream *stream, aledg_error *error)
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

/* ---- Frames: a cell travels with as many of its fields as a block holds ---- */

typedef struct {
    const aledg_gatherer *gather;
    const aledg_frame_field *fields;
    aledg_run_writer *writer;
    int first, end; /* of the fields on their way */
    int size;       /* their values per cell */
} frame;

static int size_of(const frame *job, int field)
{
    return aledg_field_size(&job->fields[field], job->gather->mesh->dimension);
}

static void export_cell(void *context, aledg_global cell, double *values)
{
    const frame *job = context;
    for (int i = job->first; i < job->end; values += size_of(job, i++))
        job->fields[i].export_cell(job->fields[i].owner, job->fields[i].index, cell, values);
}

static int write_block(void *context, aledg_global first, aledg_global count, double *values,
                       aledg_error *error)
{
    const frame *job = context;
    double *room = job->gather->by_rank; /* which has served its turn */
    for (int field = job->first; field < job->end; field++) {
        const size_t size = size_of(job, field);
        for (aledg_global i = 0; i < count; i++)
            memcpy(room + i * size, values + i * job->size, size * sizeof *values);
        const aledg_field_block block = {field, first, count, room};
        if (aledg_run_write_field(job->writer, &block, error)) return -1;
        values += size;
    }
    return 0;
}

int aledg_gather_frame(aledg_gatherer *gather, const aledg_registry *registry, double time,
                       aledg_run_writer *writer, aledg_error *error)
{
    const int count = registry->field_count;
    for (frame job = {gather, registry->fields, .writer = writer}; job.end < count;) {
        job.first = job.end;
        job.size = size_of(&job, job.end++);
        while (job.end < count && job.size + size_of(&job, job.end) <= ALEDG_BLOCK_VALUES)
            job.size += size_of(&job, job.end++);
        const aledg_cell_stream stream = {job.size, export_cell, write_block, &job};
        if (aledg_gather_cells(gather, &stream, error)) return -1;
    }
    return aledg_agree(gather->comm, writer && aledg_run_end_frame(writer, time, error), error);
}
