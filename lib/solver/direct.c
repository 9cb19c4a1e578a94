#include "solver/direct.h"

#include <string.h>

static int gather_pattern(MPI_Comm comm, const aledg_pattern *own, aledg_pattern *whole,
                          aledg_pool *scratch, aledg_error *error)
{
    int ranks = 0;
    MPI_Comm_size(comm, &ranks);
    *whole = *own;
    whole->blocks = (int)aledg_sum(comm, own->blocks);
    int *counts = aledg_pool_get(scratch, ranks, sizeof *counts);
    int *starts = aledg_pool_get(scratch, ranks, sizeof *starts);
    int *unknowns = aledg_pool_get(scratch, whole->blocks, own->block_size * sizeof *unknowns);
    if (aledg_agree_on_pool(comm, scratch, error)) return -1;
    const int count = own->blocks * own->block_size;
    MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, comm);
    for (int rank = 1; rank < ranks; rank++) starts[rank] = starts[rank - 1] + counts[rank - 1];
    MPI_Allgatherv(own->unknowns, count, MPI_INT, unknowns, counts, starts, MPI_INT, comm);
    whole->unknowns = unknowns;
    return 0;
}

static int find_order(MPI_Comm comm, const aledg_pattern *pattern, int *row, int *first,
                      aledg_error *error)
{
    aledg_pool scratch = {0};
    aledg_pattern whole;
    int status = gather_pattern(comm, pattern, &whole, &scratch, error);
    if (status == 0) {
        aledg_band_order(&whole, row, first, &scratch);
        status = aledg_agree_on_pool(comm, &scratch, error);
    }
    aledg_pool_free(&scratch);
    return status;
}

int aledg_direct_init(aledg_direct *direct, MPI_Comm comm, const aledg_pattern *pattern, int copies,
                      const int64_t *unknown, aledg_pool *pool, aledg_error *error)
{
    const int size = pattern->size;
    *direct = (aledg_direct){.comm = comm, .copies = copies};
    direct->row = aledg_pool_get(pool, size, sizeof(int));
    int *first = aledg_pool_get(pool, size, sizeof(int));
    if (aledg_agree_on_pool(comm, pool, error) ||
        find_order(comm, pattern, direct->row, first, error))
        return -1;
    int64_t entries = 0;
    for (int row = 0; row < size; row++) entries += row - first[row] + 1;
    if (entries > ALEDG_DIRECT_ENTRIES) return 0;

    aledg_band_init(&direct->band, size, first, pool);
    direct->row_of_copy = aledg_pool_get(pool, copies, sizeof(int));
    direct->vector = aledg_pool_get(pool, direct->band.registers + 1, sizeof(aledg_floats));
    if (aledg_agree_on_pool(comm, pool, error)) return -1;
    /* Fixed copies meet in a register beyond the vector. */
    for (int i = 0; i < copies; i++)
        direct->row_of_copy[i] =
            unknown[i] < 0 ? direct->band.registers * ALEDG_WORDS : direct->row[unknown[i]];
    return 0;
}

void aledg_direct_begin(aledg_direct *direct, bool singular)
{
    direct->singular = singular;
    memset(direct->band.entries, 0, direct->band.count * sizeof(double));
}

void aledg_direct_add(const aledg_direct *direct, int size, const int64_t *unknowns,
                      const double *block)
{
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            if (unknowns[i] < 0 || unknowns[j] < 0) continue;
            const int row = direct->row[unknowns[i]], column = direct->row[unknowns[j]];
            if (column <= row)
                direct->band.entries[direct->band.origin[row] + column] += block[i * size + j];
        }
}

void aledg_direct_finish(const aledg_direct *direct)
{
    MPI_Allreduce(MPI_IN_PLACE, direct->band.entries, direct->band.count, MPI_DOUBLE, MPI_SUM,
                  direct->comm);
    aledg_band_factor(&direct->band, direct->singular);
}

static void remove_mean(const aledg_band *band, aledg_floats *vector)
{
    aledg_floats sums = {0};
    for (int r = 0; r < band->registers; r++) sums += vector[r];
    float mean = 0;
    for (int lane = 0; lane < ALEDG_WORDS; lane++) mean += sums[lane] / (float)band->size;
    for (int r = 0; r < band->registers; r++) vector[r] -= mean;
    for (int i = band->size; i < band->registers * ALEDG_WORDS; i++) ((float *)vector)[i] = 0;
}

void aledg_direct_solve(const aledg_direct *direct, float *copies)
{
    const aledg_band *band = &direct->band;
    float *vector = (float *)direct->vector;
    memset(vector, 0, band->registers * sizeof(aledg_floats));
    for (int i = 0; i < direct->copies; i++) vector[direct->row_of_copy[i]] += copies[i];
    direct->vector[band->registers] = (aledg_floats){0};
    MPI_Allreduce(MPI_IN_PLACE, vector, band->size, MPI_FLOAT, MPI_SUM, direct->comm);
    if (direct->singular) remove_mean(band, direct->vector);
    aledg_band_solve(band, direct->vector);
    if (direct->singular) remove_mean(band, direct->vector);
    for (int i = 0; i < direct->copies; i++) copies[i] = vector[direct->row_of_copy[i]];
}

double aledg_direct_bytes(const aledg_direct *direct)
{
    return 16.0 * direct->band.count + (16 + 8 * ALEDG_WORDS) * direct->band.size;
}
