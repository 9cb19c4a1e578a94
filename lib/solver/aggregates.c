#include "solver/aggregates.h"

#include <stdlib.h>
#include <string.h>

enum { SHAPES = 4, FRAME = 6 };

static int shapes_of(const aledg_aggregates *level, int function)
{
    const aledg_face_basis *basis = &level->matrix->basis;
    const aledg_system_field *field = &basis->system->fields[basis->functions[function].field];
    return field->functions > 1 ? 1 + level->matrix->layout->dimension : 1;
}

static void number_unknowns(aledg_aggregates *level)
{
    const aledg_face_basis *basis = &level->matrix->basis;
    const int d = level->matrix->layout->dimension;
    for (int f = 0; f < basis->system->count; f++) {
        const aledg_system_field *field = &basis->system->fields[f];
        const int shapes = field->functions > 1 ? 1 + d : 1;
        for (int i = 0; i < basis->count; i++)
            if (basis->functions[i].field == f)
                level->first[i] = level->size + basis->functions[i].index /
                                                    aledg_power(field->functions, d) * shapes;
        level->size += field->components * shapes;
    }
}

static void find_corner(const aledg_mesh *mesh, aledg_global cell, int corner, double point[3])
{
    int node = 0;
    for (int axis = mesh->dimension - 1; axis >= 0; axis--)
        node = node * (mesh->order + 1) + (corner >> axis & 1) * mesh->order;
    aledg_mesh_node(mesh, cell, node, point);
}

/* Each clump's coordinates run from 0 to 1 over the box round it. */
static void frame_clumps(const aledg_aggregates *level, const aledg_mesh *mesh)
{
    for (int at = 0; at < FRAME * level->count; at++)
        level->frames[at] = at % FRAME < 3 ? INFINITY : -INFINITY;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int corner = 0; corner < 1 << mesh->dimension; corner++) {
            double point[3], *frame = level->frames + FRAME * level->clump[cell];
            find_corner(mesh, cell, corner, point);
            for (int i = 0; i < 3; i++) {
                frame[i] = fmin(frame[i], point[i]);
                frame[3 + i] = fmax(frame[3 + i], point[i]);
            }
        }
}

static void find_shapes(const aledg_aggregates *level, aledg_global cell, float *shapes)
{
    const aledg_face_basis *basis = &level->matrix->basis;
    const aledg_mesh *mesh = level->matrix->layout->domain->mesh;
    const double *frame = level->frames + FRAME * level->clump[cell];
    for (int f = 0; f < basis->count; f++, shapes += SHAPES) {
        double point[3];
        find_corner(mesh, cell, basis->functions[f].index, point);
        shapes[0] = 1;
        for (int i = 0; i < shapes_of(level, f) - 1; i++)
            shapes[1 + i] = (float)((point[i] - frame[i]) / (frame[3 + i] - frame[i]) - 0.5);
    }
}

static int compare_pairs(const void *first, const void *second)
{
    const int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

/* The cell itself for a face of -1. */
static aledg_global across(const aledg_domain *domain, aledg_local cell, int face)
{
    return face < 0 ? domain->global[cell] : aledg_domain_face(domain, cell, face)->neighbour;
}

static int64_t pair_of(const aledg_aggregates *level, aledg_global row, aledg_global column)
{
    return (int64_t)level->clump[row] * level->count + level->clump[column];
}

static void list_pairs(aledg_aggregates *level)
{
    const aledg_domain *domain = level->matrix->layout->domain;
    size_t listed = 0;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        for (int face = -1; face < level->matrix->layout->faces; face++)
            if (across(domain, cell, face) >= 0)
                level->pair[listed++] =
                    pair_of(level, domain->global[cell], across(domain, cell, face));
    qsort(level->pair, listed, sizeof *level->pair, compare_pairs);
    for (size_t i = 0; i < listed; i++)
        if (level->pairs == 0 || level->pair[i] != level->pair[level->pairs - 1])
            level->pair[level->pairs++] = level->pair[i];
}

static int plan_factors(aledg_aggregates *level, aledg_pool *pool, aledg_error *error)
{
    MPI_Comm comm = level->matrix->layout->domain->comm;
    const size_t m = level->size, entries = level->pairs * m * m;
    level->values = aledg_pool_get(pool, entries, sizeof(float));
    level->whole = aledg_pool_get(pool, level->count, m * sizeof(float));
    const aledg_triplets triplets = {level->count * level->size,
                                     entries,
                                     aledg_pool_get(pool, entries, sizeof(int)),
                                     aledg_pool_get(pool, entries, sizeof(int)),
                                     level->values,
                                     level->count,
                                     aledg_pool_get(pool, level->count + 1, sizeof(int))};
    if (aledg_agree_on_pool(comm, pool, error)) return -1;
    for (size_t at = 0; at < entries; at++) {
        triplets.rows[at] = (int)(1 + level->pair[at / (m * m)] / level->count * m + at % m);
        triplets.columns[at] = (int)(1 + level->pair[at / (m * m)] % level->count * m + at / m % m);
    }
    for (int c = 0; c <= level->count; c++) triplets.run_start[c] = 1 + c * level->size;
    level->lu = aledg_sparse_lu_create(&triplets, comm, pool, error);
    return level->lu ? 0 : -1;
}

int aledg_aggregates_init(aledg_aggregates *level, const aledg_cell_matrix *matrix, int count,
                          aledg_pool *pool, aledg_error *error)
{
    const aledg_domain *domain = matrix->layout->domain;
    const size_t n = matrix->basis.count,
                 blocks = (size_t)domain->cells * (1 + matrix->layout->faces);
    *level = (aledg_aggregates){.matrix = matrix,
                                .count = count,
                                .clump = aledg_pool_get(pool, domain->mesh->cells, sizeof(int32_t)),
                                .frames = aledg_pool_get(pool, count, FRAME * sizeof(double)),
                                .first = aledg_pool_get(pool, n, sizeof(int)),
                                .pair = aledg_pool_get(pool, blocks, sizeof(int64_t)),
                                .shapes =
                                    aledg_pool_get(pool, domain->cells * n, SHAPES * sizeof(float)),
                                .work = aledg_pool_get(pool, n, (n + SHAPES) * sizeof(float))};
    aledg_mesh cut = *domain->mesh;
    cut.pool = (aledg_pool){0};
    cut.part = NULL;
    const int status = aledg_pool_check(pool, error) || aledg_mesh_partition(&cut, count, error);
    if (status == 0) memcpy(level->clump, cut.part, cut.cells * sizeof *cut.part);
    aledg_pool_free(&cut.pool);
    if (aledg_agree(domain->comm, status, error)) return -1;
    number_unknowns(level);
    frame_clumps(level, domain->mesh);
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        find_shapes(level, domain->global[cell], level->shapes + cell * n * SHAPES);
    list_pairs(level);
    return plan_factors(level, pool, error);
}

/* sum += P^T vector, for a cell's shapes. */
static void restrict_cell(const aledg_aggregates *level, const float *shapes, const float *vector,
                          float *sum)
{
    for (int f = 0; f < level->matrix->basis.count; f++)
        for (int s = shapes_of(level, f) - 1; s >= 0; s--)
            sum[level->first[f] + s] += shapes[f * SHAPES + s] * vector[f];
}

/* Of degree 1 every function touches every face, so all blocks have one shape. */
static void add_block(const aledg_aggregates *level, aledg_local cell, int face)
{
    const aledg_cell_matrix *matrix = level->matrix;
    const aledg_domain *domain = matrix->layout->domain;
    const size_t n = matrix->basis.count, m = level->size;
    const aledg_global other = across(domain, cell, face);
    const int64_t key = pair_of(level, domain->global[cell], other);
    const int64_t *pair = bsearch(&key, level->pair, level->pairs, sizeof key, compare_pairs);
    const float *block = matrix->values + aledg_block_start(matrix, cell, face);
    float *sum = level->values + (pair - level->pair) * m * m, *shapes = level->work,
          *column = shapes + n * SHAPES;
    find_shapes(level, other, shapes);
    for (size_t j = 0; j < n; j++) {
        memset(column, 0, m * sizeof *column);
        restrict_cell(level, level->shapes + cell * n * SHAPES, block + j * n, column);
        for (int s = shapes_of(level, (int)j) - 1; s >= 0; s--)
            for (size_t i = 0; i < m; i++)
                sum[(level->first[j] + s) * m + i] += shapes[j * SHAPES + s] * column[i];
    }
}

int aledg_aggregates_factor(const aledg_aggregates *level, aledg_error *error)
{
    const aledg_layout *layout = level->matrix->layout;
    memset(level->values, 0, (size_t)level->pairs * level->size * level->size * sizeof(float));
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = -1; face < layout->faces; face++)
            if (across(layout->domain, cell, face) >= 0) add_block(level, cell, face);
    return aledg_sparse_lu_factor(level->lu, error);
}

void aledg_aggregates_solve(const aledg_aggregates *level, const float *residual, float *x)
{
    const aledg_domain *domain = level->matrix->layout->domain;
    const size_t n = level->matrix->basis.count, m = level->size;
    const int size = level->count * level->size;
    memset(level->whole, 0, size * sizeof *level->whole);
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        restrict_cell(level, level->shapes + cell * n * SHAPES, residual + cell * n,
                      level->whole + level->clump[domain->global[cell]] * m);
    MPI_Reduce(domain->rank ? level->whole : MPI_IN_PLACE, level->whole, size, MPI_FLOAT, MPI_SUM,
               0, domain->comm);
    aledg_sparse_lu_solve(level->lu, level->whole);
    MPI_Bcast(level->whole, size, MPI_FLOAT, 0, domain->comm);
    for (size_t at = 0; at < domain->cells * n; at++) {
        const float *values =
            level->whole + level->clump[domain->global[at / n]] * m + level->first[at % n];
        x[at] = 0;
        for (int s = shapes_of(level, (int)(at % n)) - 1; s >= 0; s--)
            x[at] += level->shapes[at * SHAPES + s] * values[s];
    }
}
