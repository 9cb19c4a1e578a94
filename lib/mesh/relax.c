/* The unknowns are the displacements of the free nodes, each in units of its thinnest cell. */
#include "mesh/relax.h"

#include "mesh/descent.h"
#include "mesh/shortfall.h"

#include <string.h>

typedef struct {
    const aledg_patch *patch;
    aledg_shortfall shortfall;
    aledg_transfer raise; /* from the displacement's nodes to the mesh's */
    const double *volume; /* [cell] */
    double *unit;         /* [free node] */
    double *nodes, *pull, *coarse, *work;
} relaxation;

/* Sets a cell's nodes to their displacement, plus their position if it is wanted. That is taken
 * from the first corner, which keeps the digits of a small cell. */
static void displace(const relaxation *r, int index, const double *x, bool with_position)
{
    const aledg_patch *patch = r->patch;
    const int d = patch->mesh->dimension, size = r->shortfall.size;
    const int32_t *label = patch->label + index * patch->size;
    const double *const matrix[3] = {r->raise.forth, r->raise.forth, r->raise.forth};
    for (int axis = 0; axis < d; axis++) {
        const double *old = aledg_mesh_cell_nodes(patch->mesh, patch->cells[index]) + axis * size;
        for (int i = 0; i < patch->size; i++)
            r->coarse[i] = label[i] ? r->unit[label[i] - 1] * x[(label[i] - 1) * d + axis] : 0;
        aledg_tensor_product(d, r->raise.rows, r->raise.columns, matrix, r->coarse,
                             r->nodes + axis * size, r->work);
        for (int i = 0; with_position && i < size; i++)
            r->nodes[axis * size + i] += old[i] - old[0];
    }
}

static void add_pull(const relaxation *r, int index, double *gradient)
{
    const aledg_patch *patch = r->patch;
    const int d = patch->mesh->dimension;
    const int32_t *label = patch->label + index * patch->size;
    const double *const matrix[3] = {r->raise.back, r->raise.back, r->raise.back};
    for (int axis = 0; axis < d; axis++) {
        aledg_tensor_product(d, r->raise.columns, r->raise.rows, matrix,
                             r->pull + axis * r->shortfall.size, r->coarse, r->work);
        for (int i = 0; i < patch->size; i++)
            if (label[i])
                gradient[(label[i] - 1) * d + axis] += r->unit[label[i] - 1] * r->coarse[i];
    }
}

static double evaluate(void *context, const double *x, double *gradient)
{
    const relaxation *r = context;
    const aledg_patch *patch = r->patch;
    memset(gradient, 0, (size_t)patch->free_nodes * patch->mesh->dimension * sizeof *gradient);
    double sum = 0;
    for (int i = 0; i < patch->count; i++) {
        displace(r, i, x, true);
        const double term = aledg_shortfall_of(&r->shortfall, r->nodes, r->volume[i], r->pull);
        if (term != 0) add_pull(r, i, gradient);
        sum += term;
    }
    return sum;
}

/* The volume that a cell aims at, over its largest section. */
static double thickness(const aledg_mesh *mesh, aledg_global cell, double volume)
{
    double length[3] = {1, 1, 1}, section = 0;
    for (int axis = 0; axis < 3 && axis < mesh->dimension; axis++) {
        double low[3], high[3];
        aledg_mesh_face_centre(mesh, cell, 2 * axis, low);
        aledg_mesh_face_centre(mesh, cell, 2 * axis + 1, high);
        length[axis] = aledg_distance(low, high);
    }
    for (int axis = 0; axis < mesh->dimension; axis++)
        section = fmax(section, length[(axis + 1) % 3] * length[(axis + 2) % 3]);
    return section > 0 ? volume / section : 0;
}

/* False if a cell has no size to go by. */
static bool find_units(const relaxation *r)
{
    const aledg_patch *patch = r->patch;
    for (int i = 0; i < patch->count; i++) {
        const double size = thickness(patch->mesh, patch->cells[i], r->volume[i]);
        if (!(size > 0 && size < HUGE_VAL)) return false;
        for (int node = i * patch->size; node < (i + 1) * patch->size; node++) {
            double *unit = patch->label[node] ? &r->unit[patch->label[node] - 1] : NULL;
            if (unit && (*unit == 0 || size < *unit)) *unit = size;
        }
    }
    return true;
}

/* Angles mean nothing in a flat or folded cell, so the volumes are set right first. That problem is
 * nearly linear, and bears long steps. */
static int minimise(relaxation *r, double *x, aledg_error *error)
{
    const size_t size = (size_t)r->patch->free_nodes * r->patch->mesh->dimension;
    aledg_descent problem = {size, evaluate, r, .enough = 0.01, .longest = 10};
    r->shortfall.sine = 0;
    if (aledg_descend(&problem, x, error)) return -1;
    r->shortfall.sine = r->shortfall.density;
    problem.longest = 0.2;
    return aledg_descend(&problem, x, error);
}

static int relax(relaxation *r, aledg_mesh *moved, aledg_pool *pool, aledg_error *error)
{
    const aledg_patch *patch = r->patch;
    const int values = moved->dimension * aledg_mesh_cell_size(moved);
    double *x = aledg_pool_get(pool, patch->free_nodes, moved->dimension * sizeof *x);
    r->unit = aledg_pool_get(pool, patch->free_nodes, sizeof(double));
    r->nodes = aledg_pool_get(pool, values, sizeof(double));
    r->pull = aledg_pool_get(pool, values, sizeof(double));
    r->coarse = aledg_pool_get(pool, patch->size, sizeof(double));
    r->work = aledg_pool_get(pool, values, sizeof(double));
    aledg_transfer_init(&r->raise, patch->degree + 1, moved->order + 1, false);
    if (aledg_shortfall_init(&r->shortfall, patch->mesh, moved->order + patch->degree + 1, pool,
                             error) ||
        (find_units(r) && minimise(r, x, error)))
        return -1;
    for (int i = 0; i < patch->count; i++) {
        const double *old = aledg_mesh_cell_nodes(patch->mesh, patch->cells[i]);
        displace(r, i, x, false);
        for (int j = 0; j < values; j++) aledg_mesh_cell_nodes(moved, i)[j] = old[j] + r->nodes[j];
    }
    return 0;
}

int aledg_patch_volumes(const aledg_patch *patch, double *volumes, aledg_error *error)
{
    aledg_shortfall shortfall = {0};
    aledg_pool pool = {0};
    const int status =
        aledg_shortfall_init(&shortfall, patch->mesh, patch->mesh->order + 2, &pool, error);
    for (int i = 0; status == 0 && i < patch->count; i++)
        volumes[i] =
            aledg_shortfall_volume(&shortfall, aledg_mesh_cell_nodes(patch->mesh, patch->cells[i]));
    aledg_pool_free(&pool);
    return status;
}

int aledg_patch_relax(const aledg_patch *patch, const double *volumes, double goal,
                      aledg_mesh *moved, aledg_error *error)
{
    relaxation r = {patch, {.density = goal}, .volume = volumes};
    aledg_pool pool = {0};
    const int status = relax(&r, moved, &pool, error);
    aledg_pool_free(&pool);
    return status;
}
