/* The loads of the reference pressure, from the moments of each surface: the integrals of n and of
 * x cross n, times 1 and times x - x_c. The convection's points integrate the force and the level's
 * torque exactly. So a closed body feels Archimedes' force, and nothing of the level. */
#include "flow/private.h"

#include "space/jacobian.h"

#include <string.h>

/* Moments are [1, x, y, z][force, torque], then the sizes of the terms in the first two. */
enum { LOAD = ALEDG_LOAD_VALUES / 2, SIZES = 4 * LOAD };

static void add_point(const aledg_doubles x[3], const aledg_doubles normal[3],
                      const double centre[3], aledg_doubles *moments)
{
    ALEDG_FOR_AXES (i, 3) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        const aledg_doubles load[2] = {normal[i], x[j] * normal[k] - x[k] * normal[j]};
        for (int kind = 0; kind < 2; kind++) {
            moments[3 * kind + i] += load[kind];
            ALEDG_FOR_AXES (a, 3)
                moments[(1 + a) * LOAD + 3 * kind + i] += (x[a] - centre[a]) * load[kind];
        }
    }
}

static void integrate_face(const aledg_flow *flow, int batch, int face, aledg_doubles *moments)
{
    const aledg_boundary_values *given = &flow->boundary.at_convection;
    const int d = flow->grid->space.dimension, surface = given->to.surface_points;
    const aledg_doubles *position =
        aledg_given(&flow->grid->layout, batch, d * surface, given->position);
    const aledg_doubles *unit = aledg_given(&flow->grid->layout, batch, d * surface, given->normal);
    const aledg_doubles *area = aledg_given(&flow->grid->layout, batch, surface, given->area);
    memset(moments, 0, ALEDG_MOMENT_VALUES * sizeof *moments);
    for (int q = face * given->to.face_points; q < (face + 1) * given->to.face_points; q++) {
        aledg_doubles x[3] = {0}, normal[3] = {0};
        for (int i = 0; i < d; i++) {
            x[i] = position[i * surface + q];
            normal[i] = area[q] * unit[i * surface + q];
        }
        add_point(x, normal, flow->boundary.reference.centre, moments);
        moments[SIZES] += area[q];
        moments[SIZES + 1] += area[q] * aledg_root(aledg_inner(3, x, x));
    }
}

void aledg_measure_moments(aledg_flow *flow)
{
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int surfaces = conditions->surfaces + flow->problem->condition_count;
    double *sums = flow->boundary.reference.moments;
    aledg_doubles moments[6][ALEDG_MOMENT_VALUES];
    int batch_of[6] = {-1, -1, -1, -1, -1, -1};
    memset(sums, 0, (size_t)surfaces * ALEDG_MOMENT_VALUES * sizeof *sums);
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        const int batch = face->cell / ALEDG_LANES, lane = face->cell % ALEDG_LANES;
        if (batch_of[face->face] != batch)
            integrate_face(flow, batch, face->face, moments[face->face]);
        batch_of[face->face] = batch;
        int sinks[ALEDG_MOST_SINKS];
        for (int s = aledg_load_sinks(conditions, face, sinks) - 1; s >= 0; s--)
            for (int i = 0; i < ALEDG_MOMENT_VALUES; i++)
                sums[sinks[s] * ALEDG_MOMENT_VALUES + i] += moments[face->face][i][lane];
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, surfaces * ALEDG_MOMENT_VALUES, MPI_DOUBLE, MPI_SUM,
                  flow->grid->comm);
}

void aledg_add_reference_loads(aledg_flow *flow)
{
    aledg_reference *reference = &flow->boundary.reference;
    const int surfaces = flow->grid->conditions.surfaces + flow->problem->condition_count;
    if (!reference->in_use) return;
    if (flow->grid->placement.moves) aledg_measure_moments(flow);
    const double level = aledg_linear_value(&reference->now, 3, reference->centre, 1);
    for (int s = 0; s < surfaces; s++)
        for (int i = 0; i < LOAD; i++) {
            const double *moments = reference->moments + s * ALEDG_MOMENT_VALUES;
            /* On a closed surface only round-off is left, which a high level would magnify. */
            double load =
                fabs(moments[i]) > 1e-12 * moments[SIZES + i / 3] ? level * moments[i] : 0;
            for (int a = 0; a < 3; a++)
                load += reference->now.slope[a] * moments[(1 + a) * LOAD + i];
            flow->loads[s * ALEDG_LOAD_VALUES + i] += flow->problem->density * load;
        }
}
