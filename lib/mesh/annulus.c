#include "mesh/quality.h"
#include "mesh/round.h"
#include "mesh/transform.h"

/* Takes x for the radius and y for the angle. */
static void bend(aledg_mesh *mesh)
{
    const int size = aledg_mesh_cell_size(mesh);
    for (aledg_global cell = 0; cell < mesh->cells; cell++) {
        double *x = aledg_mesh_cell_nodes(mesh, cell), *y = x + size;
        for (int node = 0; node < size; node++) {
            const double radius = x[node], angle = y[node];
            x[node] = radius * cos(angle);
            y[node] = radius * sin(angle);
        }
    }
}

static int finish(aledg_mesh *mesh, aledg_error *error)
{
    static const char *const names[] = {"inner", "outer"};
    bend(mesh);
    if (aledg_mesh_check_cells(mesh, error))
        return aledg_fail_in(error, "too few cells round the ring for order %d", mesh->order);
    return aledg_mesh_set_names(mesh, 2, names, error);
}

aledg_mesh *aledg_mesh_annulus(const aledg_global cells[2], const double radii[2], int order,
                               aledg_error *error)
{
    if (!(radii[0] > 0 && radii[0] < radii[1])) {
        aledg_error_set(error, "the radii %g and %g must be positive and rising", radii[0],
                        radii[1]);
        return NULL;
    }
    aledg_mesh *box =
        aledg_mesh_box(2, (aledg_global[3]){cells[0], cells[1]}, (double[3]){radii[0]},
                       (double[3]){radii[1], 2 * ALEDG_PI}, (bool[3]){false, true}, error);
    aledg_mesh *mesh = box ? aledg_mesh_with_order(box, order, error) : NULL;
    aledg_mesh_free(box);
    return mesh ? aledg_mesh_unless_failed(mesh, finish(mesh, error)) : NULL;
}
