#include "solver/matrix_level.h"

#include <float.h>
#include <string.h>

static size_t values_of(const aledg_matrix_level *level)
{
    return (size_t)level->matrix.layout->domain->cells * level->vectors * level->matrix.basis.count;
}

/* In 3D the work of their factors goes with the square of this count, and so with the cells. */
static int count_clumps(const aledg_mesh *mesh)
{
    const double cells = (double)mesh->cells;
    return (int)ceil(fmin(cells / 4, 6 * sqrt(cells)));
}

int aledg_matrix_level_init(aledg_matrix_level *level, const aledg_system *system,
                            aledg_inversion inversion, int vectors, aledg_pool *pool,
                            aledg_error *error)
{
    const aledg_domain *domain = aledg_system_layout(system)->domain;
    const bool has_clumps = inversion == ALEDG_BY_AGGREGATES;
    *level = (aledg_matrix_level){.system = *system, .inversion = inversion, .vectors = vectors};
    aledg_cell_matrix_init(&level->matrix, &level->system, pool);
    level->x = aledg_pool_get(pool, values_of(level), sizeof(float));
    if (inversion != ALEDG_BY_FACTORS)
        aledg_block_ilu_init(&level->sweeps, &level->matrix, has_clumps, pool);
    if (has_clumps) {
        level->residual = aledg_pool_get(pool, values_of(level), sizeof(float));
        level->change = aledg_pool_get(pool, values_of(level), sizeof(float));
        aledg_cell_product_init(&level->product, &level->matrix, pool);
    }
    if (aledg_agree_on_pool(domain->comm, pool, error)) return -1;
    if (has_clumps)
        return aledg_aggregates_init(&level->aggregates, &level->matrix, count_clumps(domain->mesh),
                                     pool, error);
    return inversion == ALEDG_BY_FACTORS
               ? aledg_cell_lu_init(&level->factors, &level->matrix, pool, error)
               : 0;
}

void aledg_matrix_level_free(const aledg_matrix_level *level)
{
    aledg_sparse_lu_free(level->factors.lu);
    aledg_sparse_lu_free(level->aggregates.lu);
}

int aledg_matrix_level_renew(const aledg_matrix_level *level, aledg_doubles *const scratch[2],
                             aledg_error *error)
{
    aledg_cell_matrix_probe(&level->matrix, scratch[0], scratch[1]);
    if (level->inversion == ALEDG_BY_FACTORS)
        return aledg_sparse_lu_factor(level->factors.lu, error);
    if (aledg_max(level->matrix.layout->domain->comm, !aledg_block_ilu_factor(&level->sweeps)) >
        0) {
        aledg_error_set(error, "the equations of a cell are singular");
        return 1;
    }
    return level->inversion == ALEDG_BY_SWEEPS ? 0
                                               : aledg_aggregates_factor(&level->aggregates, error);
}

/* The largest entry, in units of the fields' terms. */
static double measure(const aledg_matrix_level *level, const aledg_doubles *residual)
{
    const aledg_system *system = &level->system;
    double largest = DBL_MIN;
    for (const aledg_system_field *f = system->fields; f < system->fields + system->count; f++) {
        aledg_doubles own = {0};
        for (size_t at = f->start; at < aledg_batch_start(f, level->matrix.layout->batches); at++)
            own = aledg_larger(own, aledg_larger(residual[at], -residual[at]));
        largest = fmax(largest, aledg_lane_max(own) / f->term);
    }
    return aledg_max(level->matrix.layout->domain->comm, largest);
}

/* Moves a batch between the basis's registers and x[cell][vector][function]. */
static void load_batch(const aledg_matrix_level *level, int batch, int vector, double unit)
{
    const size_t n = level->matrix.basis.count;
    const aledg_local first = batch * ALEDG_LANES,
                      left = level->matrix.layout->domain->cells - first;
    for (int lane = 0; lane < ALEDG_LANES && lane < left; lane++) {
        float *x = level->x + ((size_t)(first + lane) * level->vectors + vector) * n;
        for (size_t i = 0; i < n; i++) x[i] = (float)(level->matrix.response[i][lane] * (1 / unit));
    }
}

static void unload_batch(const aledg_matrix_level *level, int batch, int vector, double unit)
{
    const size_t n = level->matrix.basis.count;
    const aledg_local first = batch * ALEDG_LANES,
                      left = level->matrix.layout->domain->cells - first;
    for (int lane = 0; lane < ALEDG_LANES; lane++) {
        const float *x =
            level->x + ((size_t)(first + (lane < left ? lane : 0)) * level->vectors + vector) * n;
        for (size_t i = 0; i < n; i++)
            level->matrix.response[i][lane] = lane < left ? unit * x[i] : 0;
    }
}

/* x += change, and the residual follows unless this is the last. */
static void take_change(const aledg_matrix_level *level, bool is_last)
{
    for (size_t i = 0; i < values_of(level); i++) level->x[i] += level->change[i];
    if (!is_last) aledg_subtract_cell_product(&level->product, level->change, level->residual);
}

static void smooth(const aledg_matrix_level *level, bool is_last)
{
    memcpy(level->change, level->residual, values_of(level) * sizeof(float));
    aledg_block_ilu_solve(&level->sweeps, 1, level->change);
    take_change(level, is_last);
}

static void cycle(const aledg_matrix_level *level)
{
    memcpy(level->residual, level->x, values_of(level) * sizeof(float));
    memset(level->x, 0, values_of(level) * sizeof(float));
    smooth(level, false);
    aledg_aggregates_solve(&level->aggregates, level->residual, level->change);
    take_change(level, false);
    smooth(level, true);
}

void aledg_matrix_level_solve(const aledg_matrix_level *level, const aledg_doubles *residual,
                              aledg_doubles *out)
{
    const aledg_cell_matrix *matrix = &level->matrix;
    const int points = level->system.fields->geometry->space->points;
    const double unit = measure(level, residual);
    for (int batch = 0; batch < matrix->layout->batches; batch++)
        for (int v = 0; v < level->vectors; v++) {
            aledg_face_basis_test(&matrix->basis, batch, residual + v * points, matrix->response);
            load_batch(level, batch, v, unit);
        }
    if (level->inversion == ALEDG_BY_FACTORS) aledg_cell_lu_solve(&level->factors, level->x);
    if (level->inversion == ALEDG_BY_SWEEPS)
        aledg_block_ilu_solve(&level->sweeps, level->vectors, level->x);
    if (level->inversion == ALEDG_BY_AGGREGATES) cycle(level);
    for (int batch = 0; batch < matrix->layout->batches; batch++)
        for (int v = 0; v < level->vectors; v++) {
            unload_batch(level, batch, v, unit);
            aledg_face_basis_expand(&matrix->basis, batch, matrix->response, out + v * points);
        }
}
