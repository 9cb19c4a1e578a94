/* The way of cells to the first rank. */
#include "run/gather.h"
#include "support/unit.h"

#include <time.h>

enum { SIZE = 16, SIDE = 256, CELLS = SIDE * SIDE, BLOCKS = 8, BLOCK_CELLS = CELLS / BLOCKS };

/* In seconds of the machine's clock, for each block. */
typedef struct {
    double packed[BLOCKS], written[BLOCKS];
    double misplaced;
} journal;

static double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void pack(void *context, aledg_global cell, double *values)
{
    ((journal *)context)->packed[cell / BLOCK_CELLS] = now();
    for (int i = 0; i < SIZE; i++) values[i] = (double)(cell * SIZE + i);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the stream sets the signature */
static int write_slowly(void *context, aledg_global first, aledg_global count, double *values,
                        aledg_error *error)
{
    (void)error;
    journal *log = context;
    log->misplaced += count != BLOCK_CELLS;
    for (aledg_global i = 0; i < count * SIZE; i++)
        log->misplaced += values[i] != (double)(first * SIZE + i);
    nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    log->written[first / BLOCK_CELLS] = now();
    return 0;
}

/* The other ranks have one cell of each block, which MPI would send without waiting. */
static void no_rank_runs_ahead_of_the_writer(void **state)
{
    (void)state;
    aledg_error error;
    aledg_mesh *mesh = aledg_mesh_box(2, (aledg_global[3]){SIDE, SIDE}, (double[3]){0},
                                      (double[3]){1, 1}, (bool[3]){false}, &error);
    aledg_gatherer gather = aledg_gather_prepare(mesh, MPI_COMM_WORLD, &mesh->pool);
    mesh->part = new_zeros(&mesh->pool, CELLS, sizeof *mesh->part);
    for (int cell = 0; cell < CELLS; cell++)
        if (cell % BLOCK_CELLS < gather.ranks) mesh->part[cell] = cell % BLOCK_CELLS;
    journal log = {0};
    const aledg_cell_stream stream = {SIZE, pack, write_slowly, &log};
    assert_int_equal(aledg_gather_cells(&gather, &stream, &error), 0);
    MPI_Bcast(log.written, BLOCKS, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    double lead = 0;
    for (int block = 2; block < BLOCKS; block++)
        lead = fmax(lead, log.written[block - 2] - log.packed[block]);
    assert_small(log.misplaced, 0.5);
    assert_small(lead, 1e-9);
    aledg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_rank_runs_ahead_of_the_writer)};
    return run_on_all_ranks(tests);
}
