#include "grid/placement.h"

#include "mesh/locate.h"
#include "space/field.h"

#include <stdio.h>

static void gather_nodes(const aledg_domain *domain, int batch, int axis, aledg_doubles *origin,
                         aledg_doubles *nodes)
{
    const aledg_mesh *mesh = domain->mesh;
    const int count = aledg_power(mesh->order + 1, mesh->dimension);
    for (int lane = 0; lane < ALEDG_LANES; lane++) {
        const aledg_local wanted = batch * ALEDG_LANES + lane;
        const aledg_global cell =
            domain->global[wanted < domain->cells ? wanted : domain->cells - 1];
        const double *values = mesh->nodes + (cell * mesh->dimension + axis) * count;
        (*origin)[lane] = values[0];
        for (int node = 0; node < count; node++) nodes[node][lane] = values[node] - values[0];
    }
}

int aledg_placement_init(aledg_placement *placement, const aledg_space *space, bool moves,
                         aledg_pool *pool, aledg_error *error)
{
    const aledg_layout *layout = space->layout;
    const int d = space->dimension, given = layout->domain->mesh->order + 1;
    const aledg_rule mesh_nodes = aledg_lobatto(given), nodes = aledg_lobatto(space->size);
    const aledg_transfer to_nodes = aledg_transfer_make(ALEDG_DOUBLE, &mesh_nodes, &nodes);
    *placement =
        (aledg_placement){.space = space,
                          .origin = aledg_layout_allocate(layout, d, pool),
                          .unmoved = aledg_layout_allocate(layout, d * space->points, pool),
                          .nodes = nodes,
                          .from_nodes = aledg_transfer_make(ALEDG_DOUBLE, &nodes, &space->rule),
                          .moves = moves};
    const int room = aledg_power(given > space->size ? given : space->size, d);
    aledg_doubles *shape = aledg_pool_get(pool, 4 * room, sizeof *shape);
    if (aledg_pool_check(pool, error)) return -1;
    aledg_doubles *nodal = shape + room, *work = nodal + room;
    for (int at = 0; at < layout->batches * d; at++) {
        gather_nodes(layout->domain, at / d, at % d, &placement->origin[at], shape);
        aledg_contract_all(&to_nodes.forward, d, 1, shape, nodal, false, work);
        aledg_contract_all(&placement->from_nodes.forward, d, 1, nodal,
                           placement->unmoved + (size_t)at * space->points, false, work);
    }
    return 0;
}

static void map_point(const aledg_placement *placement, const aledg_doubles *position,
                      aledg_local cell, int face, const double place[2], double point[3],
                      double jacobian[3][3])
{
    const aledg_space *space = placement->space;
    const int d = space->dimension;
    double xi[3] = {0.5, 0.5, 0.5}, *values = space->scratch;
    if (face >= 0) {
        const int across = face / 2;
        xi[across == 0 ? 1 : 0] = place[0];
        if (d == 3) xi[across == 2 ? 1 : 2] = place[1];
        xi[across] = face % 2;
    }
    aledg_point_basis basis;
    aledg_point_basis_set(&basis, d, &space->rule, xi);
    aledg_get_cell(position, d * space->points, cell, values);
    aledg_get_cell(placement->origin, d, cell, point);
    for (int i = 0; i < d; i++)
        point[i] += aledg_point_value(&basis, values + i * space->points, jacobian[i]);
}

void aledg_face_place(const aledg_placement *placement, const aledg_doubles *position,
                      aledg_local cell, int face, const double place[2], double point[3],
                      double normal[3])
{
    const int d = placement->space->dimension;
    double jacobian[3][3] = {0}, inverse[3][3] = {0}, square = 0;
    map_point(placement, position, cell, face, place, point, jacobian);
    aledg_invert_jacobian(d, jacobian, inverse);
    for (int i = 0; i < d; i++) square += inverse[face / 2][i] * inverse[face / 2][i];
    for (int i = 0; i < d; i++)
        normal[i] = (face % 2 ? 1 : -1) * inverse[face / 2][i] / sqrt(square);
}

aledg_place_text aledg_describe_place(const aledg_placement *placement,
                                      const aledg_doubles *position, aledg_local cell, int face)
{
    double point[3] = {0}, jacobian[3][3] = {0};
    map_point(placement, position, cell, face, (const double[2]){0.5, 0.5}, point, jacobian);
    const double size = fabs(jacobian[0][0]) + fabs(jacobian[0][1]) + fabs(jacobian[0][2]);
    for (int i = 0; i < 3; i++)
        if (fabs(point[i]) < 1e-12 * size) point[i] = 0;
    aledg_place_text place;
    if (placement->space->dimension == 2)
        (void)snprintf(place.text, sizeof place.text, "(%.6g, %.6g)", point[0], point[1]);
    else
        (void)snprintf(place.text, sizeof place.text, "(%.6g, %.6g, %.6g)", point[0], point[1],
                       point[2]);
    return place;
}

void aledg_export_field(const aledg_space *space, int components, const aledg_doubles *field,
                        aledg_local cell, double *out)
{
    const double *const matrices[3] = {space->to_nodes, space->to_nodes, space->to_nodes};
    double *values = space->scratch, *work = values + components * space->points;
    aledg_get_cell(field, components * space->points, cell, values);
    for (int c = 0; c < components; c++)
        aledg_tensor_product(space->dimension, space->size, space->size, matrices,
                             values + c * space->points, out + c * space->points, work);
}

void aledg_export_position(const aledg_placement *placement, const aledg_doubles *position,
                           aledg_local cell, double *out)
{
    const int d = placement->space->dimension, points = placement->space->points;
    double origin[3];
    aledg_export_field(placement->space, d, position, cell, out);
    aledg_get_cell(placement->origin, d, cell, origin);
    for (int at = 0; at < d * points; at++) out[at] += origin[at / points];
}
