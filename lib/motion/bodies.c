#include "motion/bodies.h"

static int measure_radius(const aledg_grid *grid, int body, double *result, aledg_error *error)
{
    const aledg_conditions *conditions = &grid->conditions;
    const aledg_body *described = &grid->problem->bodies[body];
    double radius = -1;
    for (const aledg_boundary_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        if (conditions->body_of_condition[face->carrier] != body) continue;
        double corner[3];
        aledg_mesh_face_node(grid->domain.mesh, grid->domain.global[face->cell], face->face, 0,
                             corner);
        radius = fmax(radius, aledg_distance(corner, described->centre));
        aledg_mesh_face_centre(grid->domain.mesh, grid->domain.global[face->cell], face->face,
                               corner);
        radius = fmax(radius, aledg_distance(corner, described->centre));
    }
    *result = aledg_max(grid->comm, radius);
    if (*result >= 0) return 0;
    return aledg_fail(error, "%s: body '%s' has no face; check each 'where'", described->origin,
                      described->name);
}

static void list_freedoms(aledg_free_coordinates *list, const aledg_problem *problem)
{
    for (int b = 0; b < problem->body_count; b++)
        for (int i = 0; i < ALEDG_BODY_COORDINATES; i++) {
            const aledg_body *body = &problem->bodies[b];
            if (!body->free[i]) continue;
            list->freedoms[list->count++] =
                i == ALEDG_TURN ? (aledg_freedom){b, i, body->inertia, list->radius[b]}
                                : (aledg_freedom){b, i, body->mass, 1};
        }
}

int aledg_find_free_coordinates(aledg_free_coordinates *list, aledg_grid *grid, aledg_error *error)
{
    const int bodies = grid->problem->body_count;
    list->radius = aledg_pool_get(&grid->pool, bodies, sizeof *list->radius);
    list->freedoms =
        aledg_pool_get(&grid->pool, bodies, ALEDG_BODY_COORDINATES * sizeof *list->freedoms);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    for (int b = 0; b < bodies; b++)
        if (measure_radius(grid, b, &list->radius[b], error)) return -1;
    list_freedoms(list, grid->problem);
    return 0;
}

int aledg_prescribe_bodies(const aledg_problem *problem, double time, double *bodies,
                           aledg_error *error)
{
    const double variables[ALEDG_VARIABLES] = {[ALEDG_T] = time};
    for (int b = 0; b < problem->body_count; b++, bodies += ALEDG_BODY_VALUES)
        for (int i = 0; i < ALEDG_BODY_COORDINATES; i++) {
            const aledg_formula *formula = problem->bodies[b].motion[i];
            bodies[i] = aledg_formula_value(formula, variables);
            if (!isfinite(bodies[i]))
                return aledg_fail_at(formula, error, "%s is not finite at t = %g",
                                     aledg_formula_origin(formula), time);
        }
    return 0;
}

void aledg_coast_bodies(const aledg_free_coordinates *list, const double *from, double duration,
                        double *bodies)
{
    for (int f = 0; from && f < list->count; f++) {
        const int at = list->freedoms[f].body * ALEDG_BODY_VALUES + list->freedoms[f].coordinate;
        bodies[at] = from[at] + duration * from[at + ALEDG_BODY_COORDINATES];
    }
}
