#include "solver/amg.h"

#include "base/memory.h"
#include "solver/hypre_visit.h"

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>
#include <limits.h>
#include <stdlib.h>

typedef struct {
    HYPRE_IJVector handle;
    HYPRE_ParVector vector;
} parallel_vector;

typedef struct {
    HYPRE_IJMatrix handle;
    HYPRE_ParCSRMatrix matrix;
} parallel_matrix;

struct aledg_amg {
    aledg_pool pool;
    MPI_Comm comm;
    HYPRE_BigInt first, last;
    int owned, copies, dimension;
    double total;
    double *values;    /* [copies] */
    HYPRE_Int *widths; /* [copies] */
    parallel_matrix spread, system;
    parallel_vector copy, right_side, solution;
    HYPRE_Solver solver;
    aledg_hypre_visit assembly; /* from aledg_amg_begin to aledg_amg_finish */
};

/* hypre cannot fail for lack of memory, but only end the program. */
static int expect_memory(MPI_Comm comm, double bytes, aledg_error *error)
{
    if (aledg_check_growth(comm, bytes, "with its coarse solve, the run", error) == 0) return 0;
    return aledg_fail(error, "%s; lower space.degree, coarsen the mesh or use more machines",
                      error->message);
}

static parallel_vector make_vector(MPI_Comm comm, HYPRE_BigInt first, HYPRE_BigInt last)
{
    parallel_vector made;
    HYPRE_IJVectorCreate(comm, first, last, &made.handle);
    HYPRE_IJVectorSetObjectType(made.handle, HYPRE_PARCSR);
    HYPRE_IJVectorInitialize(made.handle);
    HYPRE_IJVectorAssemble(made.handle);
    HYPRE_IJVectorGetObject(made.handle, (void **)&made.vector);
    return made;
}

static void begin_matrix(const aledg_amg *amg, HYPRE_BigInt first_row, HYPRE_BigInt last_row,
                         int width, parallel_matrix *made)
{
    for (int row = 0; row <= last_row - first_row; row++) amg->widths[row] = width;
    HYPRE_IJMatrixCreate(amg->comm, first_row, last_row, amg->first, amg->last, &made->handle);
    HYPRE_IJMatrixSetObjectType(made->handle, HYPRE_PARCSR);
    HYPRE_IJMatrixSetRowSizes(made->handle, amg->widths);
    HYPRE_IJMatrixInitialize(made->handle);
}

static void finish_matrix(parallel_matrix *made)
{
    HYPRE_IJMatrixAssemble(made->handle);
    HYPRE_IJMatrixGetObject(made->handle, (void **)&made->matrix);
}

/* The matrix that copies the unknowns. hypre's products with it do all the communication. */
static void build_spread(aledg_amg *amg, HYPRE_BigInt first_copy, const int64_t *unknown)
{
    const HYPRE_BigInt last_copy = first_copy + amg->copies - 1;
    begin_matrix(amg, first_copy, last_copy, 1, &amg->spread);
    for (int i = 0; i < amg->copies; i++) {
        const HYPRE_BigInt row = first_copy + i, column = (HYPRE_BigInt)unknown[i];
        HYPRE_Int count = 1;
        if (column >= 0)
            HYPRE_IJMatrixSetValues(amg->spread.handle, 1, &count, &row, &column, &(double){1});
    }
    finish_matrix(&amg->spread);
    amg->copy = make_vector(amg->comm, first_copy, last_copy);
    amg->right_side = make_vector(amg->comm, amg->first, amg->last);
    amg->solution = make_vector(amg->comm, amg->first, amg->last);
}

aledg_amg *aledg_amg_create(MPI_Comm comm, int64_t first, int64_t owned, int copies,
                            const int64_t *unknown, aledg_error *error)
{
    const double all_copies = aledg_sum(comm, copies);
    if (all_copies > INT_MAX) {
        aledg_error_set(error, "the coarse problem has %.0f nodes; the limit is %d", all_copies,
                        INT_MAX);
        return NULL;
    }
    const double peak_per_copy = 124; /* while hypre builds their matrix */
    if (expect_memory(comm, peak_per_copy * copies, error)) return NULL;
    aledg_pool pool = {0};
    aledg_amg *amg = aledg_pool_get(&pool, 1, sizeof *amg);
    double *values = aledg_pool_get(&pool, copies, sizeof *values);
    HYPRE_Int *widths = aledg_pool_get(&pool, copies, sizeof *widths);
    if (aledg_agree_on_pool(comm, &pool, error) || !amg) {
        aledg_pool_free(&pool);
        return NULL;
    }
    *amg = (aledg_amg){.pool = pool,
                       .comm = comm,
                       .first = (HYPRE_BigInt)first,
                       .last = (HYPRE_BigInt)(first + owned - 1),
                       .owned = (int)owned,
                       .copies = copies,
                       .total = aledg_sum(comm, (double)owned),
                       .values = values,
                       .widths = widths};
    int copies_to_here = 0;
    MPI_Scan(&copies, &copies_to_here, 1, MPI_INT, MPI_SUM, comm);
    const aledg_hypre_visit visit = aledg_hypre_enter();
    build_spread(amg, copies_to_here - copies, unknown);
    aledg_hypre_leave(visit);
    return amg;
}

static void drop_system(aledg_amg *amg)
{
    if (amg->solver) HYPRE_BoomerAMGDestroy(amg->solver);
    if (amg->system.handle) HYPRE_IJMatrixDestroy(amg->system.handle);
    amg->solver = NULL;
    amg->system.handle = NULL;
}

void aledg_amg_free(aledg_amg *amg)
{
    if (!amg) return;
    const aledg_hypre_visit visit = aledg_hypre_enter();
    drop_system(amg);
    HYPRE_IJMatrixDestroy(amg->spread.handle);
    HYPRE_IJVectorDestroy(amg->copy.handle);
    HYPRE_IJVectorDestroy(amg->right_side.handle);
    HYPRE_IJVectorDestroy(amg->solution.handle);
    aledg_hypre_leave(visit);
    aledg_pool pool = amg->pool;
    aledg_pool_free(&pool);
}

/* Measured on boxes: an unknown takes 360 to 380 bytes in 2D, and 700 to 1020 in 3D. */
double aledg_amg_bytes(int dimension, double unknowns, double copies)
{
    return unknowns * (dimension == 2 ? 380 : 850) + copies * 56;
}

int aledg_amg_begin(aledg_amg *amg, int dimension, aledg_error *error)
{
    if (!amg->solver && expect_memory(amg->comm, aledg_amg_bytes(dimension, amg->owned, 0), error))
        return -1;
    amg->assembly = aledg_hypre_enter();
    drop_system(amg);
    amg->dimension = dimension;
    begin_matrix(amg, amg->first, amg->last, dimension == 2 ? 9 : 27, &amg->system);
    return 0;
}

void aledg_amg_add(aledg_amg *amg, int size, const int64_t *unknowns, const double *block)
{
    /* On a periodic mesh a block can meet one unknown twice, and hypre would keep both entries. */
    HYPRE_BigInt distinct[8];
    int place[8], count = 0;
    for (int i = 0; i < size; i++) {
        for (place[i] = 0; place[i] < count && distinct[place[i]] != unknowns[i];) place[i]++;
        if (unknowns[i] >= 0 && place[i] == count) distinct[count++] = (HYPRE_BigInt)unknowns[i];
    }
    double merged[8][8] = {0};
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            if (unknowns[i] >= 0 && unknowns[j] >= 0)
                merged[place[i]][place[j]] += block[i * size + j];
    for (int i = 0; i < count; i++)
        HYPRE_IJMatrixAddToValues(amg->system.handle, 1, &(HYPRE_Int){count}, &distinct[i],
                                  distinct, merged[i]);
}

int aledg_amg_finish(aledg_amg *amg, aledg_error *error)
{
    enum { HMIS = 10, EXTENDED_I = 6, FORWARD_L1_GAUSS_SEIDEL = 13, BACKWARD_L1_GAUSS_SEIDEL = 14 };
    enum { DOWN = 1, UP = 2 };
    finish_matrix(&amg->system);
    HYPRE_BoomerAMGCreate(&amg->solver);
    HYPRE_BoomerAMGSetMaxIter(amg->solver, 1);
    HYPRE_BoomerAMGSetTol(amg->solver, 0);
    HYPRE_BoomerAMGSetCoarsenType(amg->solver, HMIS);
    HYPRE_BoomerAMGSetInterpType(amg->solver, EXTENDED_I);
    HYPRE_BoomerAMGSetStrongThreshold(amg->solver, amg->dimension == 2 ? 0.25 : 0.5);
    HYPRE_BoomerAMGSetCycleRelaxType(amg->solver, FORWARD_L1_GAUSS_SEIDEL, DOWN);
    HYPRE_BoomerAMGSetCycleRelaxType(amg->solver, BACKWARD_L1_GAUSS_SEIDEL, UP);
    HYPRE_BoomerAMGSetKeepTranspose(amg->solver, 1);
    HYPRE_BoomerAMGSetup(amg->solver, amg->system.matrix, amg->right_side.vector,
                         amg->solution.vector);
    const int status = aledg_hypre_leave(amg->assembly);
    if (status)
        aledg_error_set(error, "hypre could not set up the coarse solve (error %d)", status);
    return aledg_agree(amg->comm, status, error);
}

static void remove_mean(const aledg_amg *amg)
{
    double sum = 0;
    HYPRE_IJVectorGetValues(amg->right_side.handle, amg->owned, NULL, amg->values);
    for (int i = 0; i < amg->owned; i++) sum += amg->values[i];
    const double mean = aledg_sum(amg->comm, sum) / amg->total;
    for (int i = 0; i < amg->owned; i++) amg->values[i] -= mean;
    HYPRE_IJVectorSetValues(amg->right_side.handle, amg->owned, NULL, amg->values);
}

void aledg_amg_solve(aledg_amg *amg, bool singular, float *copies)
{
    for (int i = 0; i < amg->copies; i++) amg->values[i] = copies[i];
    const aledg_hypre_visit visit = aledg_hypre_enter();
    HYPRE_IJVectorSetValues(amg->copy.handle, amg->copies, NULL, amg->values);
    HYPRE_ParCSRMatrixMatvecT(1, amg->spread.matrix, amg->copy.vector, 0, amg->right_side.vector);
    if (singular) remove_mean(amg);
    HYPRE_ParVectorSetConstantValues(amg->solution.vector, 0);
    HYPRE_BoomerAMGSolve(amg->solver, amg->system.matrix, amg->right_side.vector,
                         amg->solution.vector);
    HYPRE_ParCSRMatrixMatvec(1, amg->spread.matrix, amg->solution.vector, 0, amg->copy.vector);
    HYPRE_IJVectorGetValues(amg->copy.handle, amg->copies, NULL, amg->values);
    aledg_hypre_leave(visit);
    for (int i = 0; i < amg->copies; i++) copies[i] = (float)amg->values[i];
}

void aledg_amg_sum(aledg_amg *amg, double *copies)
{
    const aledg_hypre_visit visit = aledg_hypre_enter();
    HYPRE_IJVectorSetValues(amg->copy.handle, amg->copies, NULL, copies);
    HYPRE_ParCSRMatrixMatvecT(1, amg->spread.matrix, amg->copy.vector, 0, amg->solution.vector);
    HYPRE_ParCSRMatrixMatvec(1, amg->spread.matrix, amg->solution.vector, 0, amg->copy.vector);
    HYPRE_IJVectorGetValues(amg->copy.handle, amg->copies, NULL, copies);
    aledg_hypre_leave(visit);
}
