#include "coupling/outside.h"

#include "flow/partner.h"

enum { MOST_LINE = ALEDG_MAX_DEGREE + 1 };

/* The first face that moves with the condition after this one, or after NULL its first of all; NULL
 * at the end. */
static const aledg_boundary_face *next_face(const aledg_grid *grid, int condition,
                                            const aledg_boundary_face *face)
{
    const aledg_conditions *conditions = &grid->conditions;
    for (face = face ? face + 1 : conditions->faces; face < conditions->faces + conditions->count;
         face++)
        if (face->carrier == condition) return face;
    return NULL;
}

int aledg_outside_count_points(const aledg_grid *grid, int condition)
{
    int count = 0;
    for (const aledg_boundary_face *face = NULL; (face = next_face(grid, condition, face));)
        count += grid->space.face_points;
    return count;
}

void aledg_outside_get_points(const aledg_grid *grid, int condition, double *positions)
{
    const aledg_rule *nodes = &grid->placement.nodes;
    for (const aledg_boundary_face *face = NULL; (face = next_face(grid, condition, face));)
        for (int q = 0; q < grid->space.face_points; q++, positions += 3) {
            const double place[2] = {nodes->point[q % nodes->size], nodes->point[q / nodes->size]};
            double normal[3];
            positions[2] = 0;
            aledg_face_place(&grid->placement, grid->placement.unmoved, face->cell, face->face,
                             place, positions, normal);
        }
}

void aledg_outside_displace(const aledg_path *path, int condition, const double *displacements)
{
    const aledg_deformation *deformation = &path->motion.deformation;
    const aledg_deformed_nodes *patch = &deformation->patches[condition];
    for (size_t point = 0; point < patch->count; point++)
        for (int i = 0; i < path->grid->space.dimension; i++)
            deformation->wanted[i * deformation->count + patch->first + point] =
                displacements[3 * point + i];
}

/* The integrals of one node's shape function times the traction, and times 1. */
static void test_with_node(const aledg_space *space, const double *shapes,
                           const aledg_face_forces *forces, int node, double sums[4])
{
    const int size = space->size;
    for (int q = 0; q < space->face_points; q++) {
        double shape = shapes[q % size * size + node % size];
        if (space->dimension == 3) shape *= shapes[q / size * size + node / size];
        for (int i = 0; i < 3; i++) sums[i] += shape * forces->force[q][i];
        sums[3] += shape * forces->area[q];
    }
}

void aledg_outside_get_tractions(const aledg_grid *grid, const aledg_flow *flow, bool pending,
                                 int condition, double *tractions, double *areas)
{
    double shapes[MOST_LINE * MOST_LINE];
    aledg_lagrange_matrices(&grid->placement.nodes, &grid->space.rule, shapes, NULL);
    for (const aledg_boundary_face *face = NULL; (face = next_face(grid, condition, face));) {
        aledg_face_forces forces;
        aledg_flow_face_forces(flow, pending, face, &forces);
        for (int node = 0; node < grid->space.face_points; node++) {
            double sums[4] = {0};
            test_with_node(&grid->space, shapes, &forces, node, sums);
            for (int i = 0; i < 3; i++) *tractions++ = sums[i] / sums[3];
            if (areas) *areas++ = sums[3];
        }
    }
}

void aledg_outside_get_load(aledg_flow *flow, bool pending, int condition, double load[6])
{
    const double *parts = aledg_flow_loads(flow, condition);
    if (pending) aledg_flow_integrate_loads(flow);
    for (int i = 0; i < 6; i++) load[i] = parts[i] + parts[6 + i];
}
