/* Levels that the steady equations leave open: a scalar's in a closed vessel that gives it no
 * value, and the velocity's along walls that do not hold it. A march would keep their means, and so
 * does the steady solver. */
#include "steady/private.h"

#include "base/parallel.h"
#include "space/field.h"

static bool wall_holds(const aledg_steady *steady, const aledg_boundary_face *face, int axis)
{
    const aledg_boundary_values *given = aledg_flow_accepted(steady->flow).given;
    const aledg_condition *b = &steady->problem->conditions[face->condition];
    if (b->type != ALEDG_SLIP && !aledg_has_resistance(b)) return !aledg_gives_pressure(b->type);
    const double *normal =
        aledg_on_boundary(given, face, steady->grid->space.dimension, given->normal) +
        (size_t)axis * given->to.surface_points * ALEDG_LANES;
    bool holds = false;
    for (int q = 0; q < given->to.face_points; q++) holds |= fabs(normal[q * ALEDG_LANES]) > 1e-9;
    return holds;
}

static bool velocity_floats(const aledg_steady *steady, int axis)
{
    const aledg_conditions *conditions = &steady->grid->conditions;
    bool is_held = steady->problem->bulk[axis];
    for (int i = 0; i < 3; i++)
        is_held |= aledg_formula_uses(steady->problem->force[i]) >> (ALEDG_U + axis) & 1U;
    for (int f = 0; f < conditions->count && !is_held; f++)
        is_held = wall_holds(steady, &conditions->faces[f], axis);
    return aledg_max(steady->grid->comm, is_held) == 0;
}

bool aledg_scalar_reacts(const aledg_problem *problem, int scalar)
{
    bool depends = false;
    for (int s = 0; s < problem->scalar_count; s++)
        depends |= aledg_scalar_depends_on(problem, scalar, s);
    return depends;
}

void aledg_find_floating_levels(aledg_steady *steady)
{
    for (int axis = 0; axis < steady->grid->space.dimension; axis++)
        steady->parts[ALEDG_VELOCITY_PART].floats[axis] = velocity_floats(steady, axis);
    for (int s = 0; s < steady->problem->scalar_count; s++)
        steady->parts[ALEDG_FIRST_SCALAR_PART + s].floats[0] =
            aledg_scalar_is_shut_in(steady->scalars, s) && !aledg_scalar_reacts(steady->problem, s);
}

void aledg_hold_levels(const aledg_steady *steady, aledg_doubles *change)
{
    const bool is_closed = !steady->grid->conditions.pressure_fixed;
    for (int p = 0; p < steady->count; p++)
        for (int c = 0; c < steady->parts[p].components; c++)
            if (p == ALEDG_PRESSURE_PART ? is_closed : steady->parts[p].floats[c])
                aledg_shift_part(steady, p, c, -aledg_part_mean(steady, p, c, change), 0, change);
}

aledg_total aledg_sum_residual(const aledg_steady *steady, int part, int component,
                               const aledg_doubles *residual)
{
    const aledg_steady_part *own = &steady->parts[part];
    const size_t points = own->geometry->space->points;
    aledg_doubles net = {0}, gross = {0};
    for (size_t first = component * points; first < own->size; first += own->components * points)
        for (size_t at = own->start + first; at < own->start + first + points; at++) {
            net += residual[at];
            gross += aledg_larger(residual[at], -residual[at]);
        }
    double sums[2] = {aledg_lane_sum(net), aledg_lane_sum(gross)};
    MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, steady->grid->comm);
    return (aledg_total){sums[0], sums[1]};
}

void aledg_balance_levels(const aledg_steady *steady, aledg_doubles *residual)
{
    const double volume = steady->grid->geometry.total_volume;
    for (int p = 0; p < steady->count; p++)
        for (int c = 0; c < steady->parts[p].components; c++)
            if (steady->parts[p].floats[c])
                aledg_shift_part(steady, p, c, 0,
                                 -aledg_sum_residual(steady, p, c, residual).net / volume,
                                 residual);
}
