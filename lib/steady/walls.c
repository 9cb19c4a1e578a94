/* What the walls' motion means for a steady state. One along the wall, as of a spinning cylinder,
 * leaves the domain as it is. Any other makes the flow steady only as far as it creeps. */
#include "steady/private.h"

#include "base/parallel.h"
#include "mesh/isometry.h"

/* Curved faces only approximate a round wall. */
static const double roughness = 0.01;

typedef struct {
    double area, position[3], normal[3], grid_velocity[3];
} wall_point;

static wall_point point_on(const aledg_steady *steady, const aledg_boundary_face *face, int q)
{
    const aledg_boundary_values *given = aledg_flow_accepted(steady->flow).given;
    const int d = steady->grid->space.dimension;
    wall_point point = {.area = aledg_on_boundary(given, face, 1, given->area)[q * ALEDG_LANES]};
    for (int i = 0; i < d; i++) {
        const size_t at = ((size_t)i * given->to.surface_points + q) * ALEDG_LANES;
        point.position[i] = aledg_on_boundary(given, face, d, given->position)[at];
        point.normal[i] = aledg_on_boundary(given, face, d, given->normal)[at];
        point.grid_velocity[i] = aledg_on_boundary(given, face, d, given->grid_velocity)[at];
    }
    return point;
}

/* Integrals over walls, for a motion of theirs. */
enum { AREA, SPEED, ACROSS, SUMS };

static void add_motion(const wall_point *point, const double velocity[3], double sums[SUMS])
{
    sums[AREA] += point->area;
    sums[SPEED] += point->area * aledg_length(velocity);
    sums[ACROSS] += point->area * fabs(aledg_scalar_product(velocity, point->normal));
}

bool aledg_body_is_round(const aledg_steady *steady, int body)
{
    const aledg_conditions *conditions = &steady->grid->conditions;
    const aledg_body *given = &steady->problem->bodies[body];
    const double *moved = steady->path->tried.bodies + body * ALEDG_BODY_VALUES;
    double sums[SUMS] = {0};
    for (int f = 0; f < conditions->count; f++) {
        if (conditions->body_of_condition[conditions->faces[f].carrier] != body) continue;
        for (int q = 0; q < steady->grid->space.face_points; q++) {
            const wall_point point = point_on(steady, &conditions->faces[f], q);
            double arm[3], turn[3];
            for (int i = 0; i < 3; i++) arm[i] = point.position[i] - given->centre[i] - moved[i];
            aledg_vector_product(given->axis, arm, turn);
            add_motion(&point, turn, sums);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM, steady->grid->comm);
    return sums[ACROSS] <= roughness * sums[SPEED];
}

/* The Reynolds or Peclet number of a condition's motion across itself. */
static double unsteadiness(const aledg_steady *steady, int condition)
{
    const aledg_conditions *conditions = &steady->grid->conditions;
    double sums[SUMS] = {0};
    for (int f = 0; f < conditions->count; f++) {
        if (conditions->faces[f].condition != condition) continue;
        for (int q = 0; q < steady->grid->space.face_points; q++) {
            const wall_point point = point_on(steady, &conditions->faces[f], q);
            add_motion(&point, point.grid_velocity, sums);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM, steady->grid->comm);
    if (sums[ACROSS] <= roughness * sums[SPEED]) return 0;
    const double drag = aledg_wall_drag(steady->flow), width = aledg_domain_width(steady);
    const double gap = drag > 0 ? fmin(sqrt(12 * steady->grid->viscosity / drag), width) : width;
    return sums[ACROSS] / sums[AREA] * gap / aledg_least_diffusivity(steady);
}

int aledg_check_walls(aledg_steady *steady, aledg_error *error)
{
    const aledg_problem *problem = steady->problem;
    for (int c = 0; steady->grid->placement.moves && c < problem->condition_count; c++) {
        const aledg_condition *wall = &problem->conditions[c];
        const bool follows =
            wall->type == ALEDG_WALL || wall->type == ALEDG_SLIP || wall->type == ALEDG_INFLOW;
        const double number = follows ? unsteadiness(steady, c) : 0;
        if (number > 1)
            return aledg_fail(error,
                              "%s: there is no steady state: at t = %g this wall moves into the "
                              "fluid, at a Reynolds or Peclet number of %.3g; hold it and let the "
                              "other boundaries move, or march in time",
                              wall->origin, problem->end, number);
        if (number > 0.1)
            aledg_error_set(&steady->doubts[steady->doubt_count++],
                            "%s: warning: this wall moves into the fluid, at a Reynolds or Peclet "
                            "number of %.2g, and the flow is steady only as far as that is small",
                            wall->origin, number);
    }
    return 0;
}
