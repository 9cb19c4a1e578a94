/* A glance at the Jacobian at a few nodes clears most cells; the others are rated closely. */
#include "mesh/poor_cells.h"

#include "mesh/quality.h"

#include <inttypes.h>

static const double clear = 0.2;

/* Along each axis: the first node, the last, and one in the middle if there is one. */
typedef struct {
    const aledg_mesh *mesh;
    int count, node[3];
    double slope[3][ALEDG_MAX_POINTS];
} glance;

static void jacobian_at(const glance *g, const double *nodes, int site, double jacobian[3][3])
{
    const int d = g->mesh->dimension, size = g->mesh->order + 1;
    const int stride[4] = {1, size, size * size, size * size * size};
    const int at[3] = {site % g->count, site / g->count % g->count, site / g->count / g->count};
    const int node = g->node[at[0]] + size * (g->node[at[1]] + size * g->node[at[2]]);
    for (int direction = 0; direction < d; direction++)
        for (int axis = 0; axis < d; axis++) {
            const double *line =
                nodes + axis * stride[d] + node - g->node[at[direction]] * stride[direction];
            for (int i = 1; i < size; i++)
                jacobian[direction][axis] +=
                    g->slope[at[direction]][i] * (line[i * stride[direction]] - line[0]);
        }
    if (d == 2) jacobian[2][2] = 1;
}

static bool looks_sound(const glance *g, aledg_global cell)
{
    double least = HUGE_VAL, greatest = 0;
    for (int site = 0; site < aledg_power(g->count, g->mesh->dimension); site++) {
        double column[3][3] = {{0}}, determinant = 0, square = 1;
        jacobian_at(g, aledg_mesh_cell_nodes(g->mesh, cell), site, column);
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            determinant +=
                column[0][i] * (column[1][j] * column[2][k] - column[1][k] * column[2][j]);
            square *= aledg_scalar_product(column[i], column[i]);
        }
        if (!(determinant > clear * sqrt(square))) return false;
        least = determinant < least ? determinant : least;
        greatest = determinant > greatest ? determinant : greatest;
    }
    return least > clear * greatest;
}

static size_t list_suspects(const aledg_mesh *mesh, aledg_rating *suspects)
{
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    glance g = {mesh, mesh->order > 1 ? 3 : 2, .node = {0, mesh->order, mesh->order / 2}};
    for (int i = 0; i < g.count; i++)
        aledg_lagrange(&nodes, nodes.point[g.node[i]], NULL, g.slope[i]);
    size_t count = 0;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        if (!looks_sound(&g, cell)) suspects[count++].cell = cell;
    return count;
}

static void describe(const aledg_mesh *mesh, const aledg_rating *ratings, size_t count,
                     aledg_error *doubt)
{
    const aledg_rating *worst = ratings;
    aledg_global found = 0;
    for (size_t i = 0; i < count; i++) {
        found += ratings[i].value < ALEDG_POOR;
        if (ratings[i].value < worst->value) worst = &ratings[i];
    }
    if (found == 0) return;
    aledg_error_set(doubt,
                    "%" PRId64 " %s nearly tangled, the worst at %s, where the Jacobian falls to "
                    "%.2g of a sound cell's; expect short steps and errors there, or mend the mesh",
                    found, found == 1 ? "cell is" : "cells are",
                    aledg_mesh_cell_place(mesh, worst->cell).text, worst->value);
}

int aledg_mesh_find_poor_cells(const aledg_mesh *mesh, aledg_error *doubt, aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_rating *suspects = aledg_pool_get(&pool, mesh->cells, sizeof *suspects);
    doubt->message[0] = '\0';
    if (aledg_pool_check(&pool, error)) return -1;
    const size_t count = list_suspects(mesh, suspects);
    const int status = aledg_mesh_rate(mesh, suspects, count, error);
    if (status == 0) describe(mesh, suspects, count, doubt);
    aledg_pool_free(&pool);
    return status;
}
