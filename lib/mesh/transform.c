#include "mesh/transform.h"

#include "mesh/quality.h"

#include <string.h>

aledg_mesh *aledg_mesh_with_order(const aledg_mesh *mesh, int order, aledg_error *error)
{
    aledg_mesh model = *mesh;
    model.order = order;
    aledg_mesh *out = aledg_mesh_create_like(&model, (double)mesh->cells, error);
    if (!out) return NULL;
    enum { MOST = ALEDG_MAX_DEGREE + 1 };
    const aledg_rule from = aledg_lobatto(mesh->order + 1), to = aledg_lobatto(order + 1);
    double matrix[MOST * MOST], work[2 * MOST * MOST * MOST];
    const double *const matrices[3] = {matrix, matrix, matrix};
    aledg_lagrange_matrices(&from, &to, matrix, NULL);
    for (aledg_global i = 0; i < mesh->cells * mesh->dimension; i++)
        aledg_tensor_product(mesh->dimension, to.size, from.size, matrices,
                             mesh->nodes + i * aledg_mesh_cell_size(mesh),
                             out->nodes + i * aledg_mesh_cell_size(out), work);
    memcpy(out->faces, mesh->faces, mesh->cells * 2 * mesh->dimension * sizeof *mesh->faces);
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        aledg_mesh_inherit(out, cell, mesh, cell);
    return out;
}

/* The product of a cell of the plane with a cell of a column along z. */
static void extrude_cell(const aledg_mesh *plane, const aledg_mesh *column, aledg_global base,
                         aledg_global layer, aledg_mesh *out)
{
    const aledg_global cell = layer * plane->cells + base;
    const int flat = aledg_mesh_cell_size(plane), size = aledg_mesh_cell_size(out);
    const double *xy = aledg_mesh_cell_nodes(plane, base),
                 *z = aledg_mesh_cell_nodes(column, layer);
    double *nodes = aledg_mesh_cell_nodes(out, cell);
    for (int node = 0; node < size; node++) {
        nodes[node] = xy[node % flat];
        nodes[size + node] = xy[flat + node % flat];
        nodes[2 * size + node] = z[node / flat];
    }
    aledg_mesh_inherit(out, cell, plane, base);
    /* A side face's first coordinate stays the one in the plane, so its orientation holds. */
    for (int number = 0; number < 4; number++) {
        aledg_face *face = aledg_mesh_face(out, cell, number);
        *face = *aledg_mesh_face(plane, base, number);
        if (face->neighbour >= 0) face->neighbour += layer * plane->cells;
    }
    for (int side = 0; side < 2; side++) {
        const aledg_global next = aledg_mesh_face(column, layer, side)->neighbour;
        if (next < 0)
            aledg_mesh_face(out, cell, 4 + side)->boundary = plane->boundaries + side;
        else
            aledg_mesh_join(out, cell, 4 + side, next * plane->cells + base, 5 - side, 0);
    }
}

static int name_ends(const aledg_mesh *plane, bool periodic, aledg_mesh *out, aledg_error *error)
{
    const char **names = aledg_pool_get(&out->pool, plane->boundaries + 2, sizeof *names);
    if (aledg_pool_check(&out->pool, error)) return -1;
    for (int i = 0; i < plane->boundaries; i++) names[i] = plane->boundary_names[i];
    names[plane->boundaries] = "zmin";
    names[plane->boundaries + 1] = "zmax";
    return aledg_mesh_set_names(out, plane->boundaries + (periodic ? 0 : 2), names, error);
}

/* A row of cells whose x serves as z. */
static aledg_mesh *make_column(int order, int layers, double lower, double upper, bool periodic,
                               aledg_error *error)
{
    aledg_mesh *row = aledg_mesh_box(2, (aledg_global[3]){layers, 1}, (double[3]){lower, 0},
                                     (double[3]){upper, 1}, (bool[3]){periodic}, error);
    aledg_mesh *column = row ? aledg_mesh_with_order(row, order, error) : NULL;
    aledg_mesh_free(row);
    return column;
}

static int check_extrusion(const aledg_mesh *mesh, double lower, double upper, aledg_error *error)
{
    if (mesh->dimension != 2) return aledg_fail(error, "the mesh is 3D already");
    if (lower < upper) return 0;
    return aledg_fail(error, "along z, the lower end %g is not below the upper end %g", lower,
                      upper);
}

aledg_mesh *aledg_mesh_extrude(const aledg_mesh *mesh, int layers, double lower, double upper,
                               bool periodic, aledg_error *error)
{
    if (check_extrusion(mesh, lower, upper, error)) return NULL;
    aledg_mesh model = *mesh;
    model.dimension = 3;
    model.parts = 0;
    aledg_mesh *out = aledg_mesh_create_like(&model, (double)mesh->cells * layers, error);
    if (!out) return NULL;
    aledg_mesh *column = make_column(mesh->order, layers, lower, upper, periodic, error);
    for (aledg_global cell = 0; column && cell < out->cells; cell++)
        extrude_cell(mesh, column, cell % mesh->cells, cell / mesh->cells, out);
    const int status = column ? name_ends(mesh, periodic, out, error) : -1;
    aledg_mesh_free(column);
    return aledg_mesh_unless_failed(out, status);
}

static int map_node(aledg_mesh *mesh, aledg_global cell, int node, aledg_formula *const formulas[3],
                    aledg_error *error)
{
    double variables[ALEDG_VARIABLES] = {0};
    aledg_mesh_node(mesh, cell, node, variables + ALEDG_X);
    for (int axis = 0; axis < mesh->dimension; axis++) {
        if (!formulas[axis]) continue;
        const double value = aledg_formula_value(formulas[axis], variables);
        if (!isfinite(value))
            return aledg_fail(error, "%s: the formula has no finite value at %s",
                              aledg_formula_origin(formulas[axis]),
                              aledg_mesh_place(mesh->dimension, variables + ALEDG_X).text);
        aledg_mesh_cell_nodes(mesh, cell)[axis * aledg_mesh_cell_size(mesh) + node] = value;
    }
    return 0;
}

int aledg_mesh_map(aledg_mesh *mesh, aledg_formula *const formulas[3], aledg_error *error)
{
    if (mesh->dimension == 2 && formulas[2])
        return aledg_fail(error, "%s: the mesh is 2D; extrude it first",
                          aledg_formula_origin(formulas[2]));
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        for (int node = 0; node < aledg_mesh_cell_size(mesh); node++)
            if (map_node(mesh, cell, node, formulas, error)) return -1;
    if (aledg_mesh_validate(mesh, error) || aledg_mesh_check_cells(mesh, error))
        return aledg_fail_in(error, "after the map");
    return 0;
}
