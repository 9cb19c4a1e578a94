#include "mesh/mesh.h"

#include "base/memory.h"

#include <stdio.h>

static int check_size(int dimension, int order, double cells, aledg_error *error)
{
    if (dimension < 2 || dimension > 3)
        return aledg_fail(error, "a mesh has 2 or 3 dimensions, not %d", dimension);
    if (order < 1 || order > ALEDG_MAX_DEGREE)
        return aledg_fail(error, "a mesh has an order from 1 to %d, not %d", ALEDG_MAX_DEGREE,
                          order);
    if (!(cells >= 1)) return aledg_fail(error, "the mesh has no cells");
    const size_t per_axis = aledg_power(order + 1, dimension) * sizeof(double);
    const double bytes = cells * (double)(dimension * (per_axis + 2 * sizeof(aledg_face)));
    char what[64];
    (void)snprintf(what, sizeof what, "a mesh of %.10g cells", cells);
    if (cells > ALEDG_MAX_CELLS)
        return aledg_fail(error, "%s needs %.3g GB of memory, and is past the limit of %d cells",
                          what, bytes / 1e9, ALEDG_MAX_CELLS);
    return aledg_check_memory(bytes, what, error);
}

aledg_mesh *aledg_mesh_create(int dimension, int order, double cells, aledg_error *error)
{
    if (check_size(dimension, order, cells, error)) return NULL;
    aledg_mesh made = {.dimension = dimension, .order = order, .cells = (aledg_global)cells};
    const size_t axes = (size_t)made.cells * dimension;
    aledg_mesh *mesh = aledg_pool_get(&made.pool, 1, sizeof *mesh);
    made.nodes = aledg_pool_get(&made.pool, axes * aledg_mesh_cell_size(&made), sizeof(double));
    made.faces = aledg_pool_get(&made.pool, 2 * axes, sizeof *made.faces);
    if (aledg_pool_check(&made.pool, error)) {
        aledg_pool_free(&made.pool);
        return NULL;
    }
    for (size_t i = 0; i < 2 * axes; i++)
        made.faces[i] = (aledg_face){.neighbour = -1, .boundary = -1};
    *mesh = made;
    return mesh;
}

aledg_mesh *aledg_mesh_create_like(const aledg_mesh *model, double cells, aledg_error *error)
{
    aledg_mesh *mesh = aledg_mesh_create(model->dimension, model->order, cells, error);
    if (!mesh) return NULL;
    mesh->parts = model->parts;
    if (mesh->parts) mesh->part = aledg_pool_get(&mesh->pool, mesh->cells, sizeof *mesh->part);
    const int status =
        aledg_mesh_set_names(mesh, model->boundaries, model->boundary_names, error) ||
        aledg_mesh_set_regions(mesh, model->regions, model->region_names, error);
    return aledg_mesh_unless_failed(mesh, status);
}

void aledg_mesh_free(aledg_mesh *mesh)
{
    if (!mesh) return;
    aledg_pool pool = mesh->pool;
    aledg_pool_free(&pool);
}

aledg_mesh *aledg_mesh_unless_failed(aledg_mesh *mesh, int status)
{
    if (status == 0) return mesh;
    aledg_mesh_free(mesh);
    return NULL;
}

static const char **copy_names(aledg_pool *pool, int count, const char *const *names)
{
    const char **copies = aledg_pool_get(pool, count, sizeof *copies);
    for (int i = 0; copies && i < count; i++) copies[i] = aledg_pool_string(pool, names[i]);
    return copies;
}

int aledg_mesh_set_names(aledg_mesh *mesh, int count, const char *const *names, aledg_error *error)
{
    mesh->boundary_names = copy_names(&mesh->pool, count, names);
    mesh->boundaries = count;
    return aledg_pool_check(&mesh->pool, error);
}

int aledg_mesh_set_regions(aledg_mesh *mesh, int count, const char *const *names,
                           aledg_error *error)
{
    mesh->region_names = copy_names(&mesh->pool, count, names);
    mesh->regions = count;
    mesh->region = count ? aledg_pool_get(&mesh->pool, mesh->cells, sizeof *mesh->region) : NULL;
    return aledg_pool_check(&mesh->pool, error);
}

void aledg_mesh_join(aledg_mesh *mesh, aledg_global cell, int face, aledg_global neighbour,
                     int neighbour_face, int orientation)
{
    /* Quarter turns, which swap and flip once, undo each other; the rest undo themselves. */
    static const int8_t inverse[ALEDG_ORIENTATIONS] = {0, 1, 2, 3, 4, 6, 5, 7};
    *aledg_mesh_face(mesh, cell, face) =
        (aledg_face){neighbour, -1, (int8_t)neighbour_face, (int8_t)orientation};
    *aledg_mesh_face(mesh, neighbour, neighbour_face) =
        (aledg_face){cell, -1, (int8_t)face, inverse[orientation]};
}

int aledg_face_orientation(int dimension, const int64_t own[4], const int64_t other[4])
{
    const int corners = dimension == 2 ? 2 : 4;
    for (int orientation = 0; orientation < (dimension == 2 ? 2 : ALEDG_ORIENTATIONS);
         orientation++) {
        int same = 0;
        for (int i = 0; i < corners; i++)
            same += own[i] == other[aledg_face_point(orientation, 2, i % 2, i / 2)];
        if (same == corners) return orientation;
    }
    return -1;
}

void aledg_mesh_node(const aledg_mesh *mesh, aledg_global cell, int node, double point[3])
{
    const size_t size = aledg_mesh_cell_size(mesh);
    const double *nodes = aledg_mesh_cell_nodes(mesh, cell);
    for (int axis = 0; axis < 3; axis++)
        point[axis] = axis < mesh->dimension ? nodes[axis * size + node] : 0;
}

void aledg_mesh_face_node(const aledg_mesh *mesh, aledg_global cell, int face, int index,
                          double point[3])
{
    const int size = mesh->order + 1;
    aledg_mesh_node(mesh, cell, aledg_face_node(face, size, index % size, index / size), point);
}

aledg_place aledg_mesh_place(int dimension, const double point[3])
{
    /* A coordinate far below the others is round-off. */
    const double noise = 1e-12 * sqrt(point[0] * point[0] + point[1] * point[1]);
    double x[3] = {0};
    for (int axis = 0; axis < dimension; axis++)
        x[axis] = fabs(point[axis]) <= noise ? 0 : point[axis];
    aledg_place place;
    if (dimension == 2)
        (void)snprintf(place.text, sizeof place.text, "(%g, %g)", x[0], x[1]);
    else
        (void)snprintf(place.text, sizeof place.text, "(%g, %g, %g)", x[0], x[1], x[2]);
    return place;
}

void aledg_mesh_map_point(const aledg_mesh *mesh, aledg_global cell, const aledg_point_basis *basis,
                          double point[3], double jacobian[3][3])
{
    const size_t size = aledg_mesh_cell_size(mesh);
    const double *nodes = aledg_mesh_cell_nodes(mesh, cell);
    point[2] = jacobian[2][0] = jacobian[2][1] = jacobian[2][2] = 0;
    for (int axis = 0; axis < mesh->dimension; axis++)
        point[axis] = aledg_point_value(basis, nodes + axis * size, jacobian[axis]);
}

aledg_place aledg_mesh_cell_place(const aledg_mesh *mesh, aledg_global cell)
{
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, mesh->dimension, &nodes, (const double[3]){0.5, 0.5, 0.5});
    double point[3] = {0}, jacobian[3][3];
    aledg_mesh_map_point(mesh, cell, &basis, point, jacobian);
    return aledg_mesh_place(mesh->dimension, point);
}

void aledg_mesh_face_centre(const aledg_mesh *mesh, aledg_global cell, int face, double centre[3])
{
    const int corners = mesh->dimension == 2 ? 2 : 4, size = mesh->order + 1;
    centre[0] = centre[1] = centre[2] = 0;
    for (int i = 0; i < corners; i++) {
        double point[3];
        aledg_mesh_face_node(mesh, cell, face, mesh->order * (i % 2 + i / 2 * size), point);
        for (int axis = 0; axis < 3; axis++) centre[axis] += point[axis] / corners;
    }
}

void aledg_mesh_cell_centre(const aledg_mesh *mesh, aledg_global cell, double centre[3])
{
    double opposite[3];
    aledg_mesh_face_centre(mesh, cell, 0, centre);
    aledg_mesh_face_centre(mesh, cell, 1, opposite);
    for (int axis = 0; axis < 3; axis++) centre[axis] = (centre[axis] + opposite[axis]) / 2;
}
