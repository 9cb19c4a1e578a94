#include "solver/sparse_lu.h"

#include "base/memory.h"

#include <math.h>
#include <smumps_c.h>

/* Jobs, controls and statuses, by their numbers in MUMPS's manual. */
enum { START = -1, END = -2, ANALYSE = 1, FACTOR = 2, SOLVE = 3 };
enum { MATCHING = 6, ORDERING = 7, SCALING = 8, SPARE_PERCENT = 14, BY_RUNS = 15, INPUT = 18 };
enum { SINGULAR = -10, OUT_OF_MEMORY = -13 };

struct aledg_sparse_lu {
    SMUMPS_STRUC_C mumps;
    MPI_Comm comm;
    int rank;
    bool has_factors;
};

static int *control(aledg_sparse_lu *lu, int number)
{
    return &lu->mumps.icntl[number - 1];
}

/* Returns the status, which all ranks share. */
static int run(aledg_sparse_lu *lu, int job)
{
    lu->mumps.job = job;
    smumps_c(&lu->mumps);
    return lu->mumps.infog[0];
}

static void explain(const aledg_sparse_lu *lu, aledg_error *error)
{
    const int status = lu->mumps.infog[0];
    if (status == OUT_OF_MEMORY || status == -5 || status == -7)
        aledg_error_set(error, "out of memory in the direct solve; lower space.degree, coarsen the "
                               "mesh or use more machines");
    else if (status == SINGULAR)
        aledg_error_set(error, "the direct solve met a singular matrix");
    else
        aledg_error_set(error, "the direct solve failed: MUMPS reports %d, %d", status,
                        lu->mumps.infog[1]);
}

static void describe(aledg_sparse_lu *lu, const aledg_triplets *matrix)
{
    SMUMPS_STRUC_C *mumps = &lu->mumps;
    for (int stream = 1; stream <= 4; stream++) *control(lu, stream) = 0;
    *control(lu, INPUT) = 3; /* each rank gives its own entries */
    *control(lu, MATCHING) = 0;
    *control(lu, BY_RUNS) = 1;
    *control(lu, ORDERING) = 2; /* by the approximate minimum fill, which every build has */
    *control(lu, SCALING) = 7;  /* of rows and columns, at each factorization */
    mumps->n = matrix->size;
    mumps->nnz_loc = (MUMPS_INT8)matrix->entries;
    mumps->irn_loc = matrix->rows;
    mumps->jcn_loc = matrix->columns;
    mumps->a_loc = matrix->values;
    mumps->nblk = matrix->runs;
    mumps->blkptr = matrix->run_start;
}

aledg_sparse_lu *aledg_sparse_lu_create(const aledg_triplets *matrix, MPI_Comm comm,
                                        aledg_pool *pool, aledg_error *error)
{
    aledg_sparse_lu *lu = aledg_pool_get(pool, 1, sizeof *lu);
    if (aledg_agree_on_pool(comm, pool, error) || !lu) return NULL;
    *lu = (aledg_sparse_lu){.mumps = {.par = 1, .comm_fortran = MPI_Comm_c2f(comm)}, .comm = comm};
    MPI_Comm_rank(comm, &lu->rank);
    if (run(lu, START) < 0) {
        explain(lu, error);
        return NULL;
    }
    describe(lu, matrix);
    if (run(lu, ANALYSE) >= 0) return lu;
    explain(lu, error);
    aledg_sparse_lu_free(lu);
    return NULL;
}

void aledg_sparse_lu_free(aledg_sparse_lu *lu)
{
    if (lu) (void)run(lu, END);
}

/* Pivots that had to wait can outgrow the planned room. */
static bool lacks_room(int status)
{
    return status == -8 || status == -9 || status == -14 || status == -15 || status == -17 ||
           status == -20;
}

int aledg_sparse_lu_factor(aledg_sparse_lu *lu, aledg_error *error)
{
    const double planned_bytes = 1e6 * lu->mumps.info[14];
    if (!lu->has_factors && aledg_check_growth(lu->comm, planned_bytes, "the direct solve", error))
        return -1;
    lu->has_factors = true;
    int status = run(lu, FACTOR);
    for (; lacks_room(status) && *control(lu, SPARE_PERCENT) < 2000; status = run(lu, FACTOR))
        *control(lu, SPARE_PERCENT) *= 2;
    if (status >= 0) return 0;
    explain(lu, error);
    return status == SINGULAR ? 1 : -1;
}

void aledg_sparse_lu_solve(aledg_sparse_lu *lu, float *vector)
{
    lu->mumps.rhs = vector;
    if (run(lu, SOLVE) >= 0) return;
    for (int i = 0; lu->rank == 0 && i < lu->mumps.n; i++) vector[i] = NAN;
}
