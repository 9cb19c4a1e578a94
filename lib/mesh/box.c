#include "mesh/mesh.h"

typedef struct {
    aledg_global cells, stride;
    double lower, upper;
    int boundary; /* of the lower side, before that of the upper; -1 if periodic */
} box_axis;

static void fill_axis(aledg_mesh *mesh, aledg_global cell, int axis, const box_axis *along)
{
    const aledg_global index = cell / along->stride % along->cells;
    const int size = aledg_mesh_cell_size(mesh);
    double *nodes = aledg_mesh_cell_nodes(mesh, cell) + (size_t)axis * size;
    for (int node = 0; node < size; node++) {
        const double s = (double)(index + (node >> axis & 1)) / (double)along->cells;
        nodes[node] = (1 - s) * along->lower + s * along->upper;
    }
    const bool is_last = index == along->cells - 1;
    if (along->boundary >= 0 && index == 0)
        aledg_mesh_face(mesh, cell, 2 * axis)->boundary = along->boundary;
    if (along->boundary >= 0 && is_last)
        aledg_mesh_face(mesh, cell, 2 * axis + 1)->boundary = along->boundary + 1;
    else
        aledg_mesh_join(mesh, cell, 2 * axis + 1, cell + (is_last ? -index : 1) * along->stride,
                        2 * axis, 0);
}

static int check_axis(int axis, aledg_global cells, double lower, double upper, aledg_error *error)
{
    const char name = "xyz"[axis];
    if (cells < 1) return aledg_fail(error, "there must be at least one cell along %c", name);
    if (!(lower < upper))
        return aledg_fail(error, "along %c, the lower end %g is not below the upper end %g", name,
                          lower, upper);
    const double magnitude = fmax(fabs(lower), fabs(upper));
    if (!(magnitude <= 1e30))
        return aledg_fail(error, "along %c, the ends are past the limit of 1e30", name);
    if ((upper - lower) / (double)cells < 1e-12 * magnitude)
        return aledg_fail(error, "along %c, the cells are too small for their distance from 0",
                          name);
    return 0;
}

aledg_mesh *aledg_mesh_box(int dimension, const aledg_global cells[3], const double lower[3],
                           const double upper[3], const bool periodic[3], aledg_error *error)
{
    static const char *const sides[3][2] = {{"xmin", "xmax"}, {"ymin", "ymax"}, {"zmin", "zmax"}};
    double total = 1;
    for (int axis = 0; axis < dimension && axis < 3; axis++) {
        if (check_axis(axis, cells[axis], lower[axis], upper[axis], error)) return NULL;
        total *= (double)cells[axis];
    }
    aledg_mesh *mesh = aledg_mesh_create(dimension, 1, total, error);
    if (!mesh) return NULL;
    const char *names[6] = {0};
    int count = 0;
    aledg_global stride = 1;
    for (int axis = 0; axis < dimension && axis < 3; stride *= cells[axis++]) {
        const box_axis along = {cells[axis], stride, lower[axis], upper[axis],
                                periodic[axis] ? -1 : count};
        for (int side = 0; side < 2 && !periodic[axis]; side++) names[count++] = sides[axis][side];
        for (aledg_global cell = 0; cell < mesh->cells; cell++) fill_axis(mesh, cell, axis, &along);
    }
    return aledg_mesh_unless_failed(mesh, aledg_mesh_set_names(mesh, count, names, error));
}
