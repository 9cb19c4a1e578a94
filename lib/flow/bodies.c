#include "flow/state.h"

static int measure_radius(aledg_flow *flow, int body, aledg_error *error)
{
    const aledg_conditions *conditions = &flow->conditions;
    const aledg_body *described = &flow->problem->bodies[body];
    double radius = -1;
    for (const aledg_rim_face *face = conditions->faces;
         face < conditions->faces + conditions->count; face++) {
        if (conditions->body_of_condition[face->carrier] != body) continue;
        double corner[3];
        aledg_mesh_face_node(flow->domain.mesh, flow->domain.global[face->cell], face->face, 0,
                             corner);
        radius = fmax(radius, aledg_distance(corner, described->centre));
        aledg_mesh_face_centre(flow->domain.mesh, flow->domain.global[face->cell], face->face,
                               corner);
        radius = fmax(radius, aledg_distance(corner, described->centre));
    }
    flow->free_bodies.radius[body] = aledg_max(flow->comm, radius);
    if (flow->free_bodies.radius[body] >= 0) return 0;
    return aledg_fail(error, "%s: body '%s' has no face; check each 'where'", described->origin,
                      described->name);
}

static void list_freedoms(aledg_free_bodies *list, const aledg_problem *problem)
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

static void allocate_level(aledg_flow *flow, aledg_time_level *level)
{
    level->bodies =
        aledg_pool_get(&flow->pool, flow->problem->body_count, ALEDG_BODY_VALUES * sizeof(double));
    for (int i = 0; i < ALEDG_FREEDOM_VALUES; i++)
        level->freedoms[i] = aledg_pool_get(&flow->pool, flow->free_bodies.count, sizeof(double));
}

int aledg_bodies_init(aledg_flow *flow, aledg_error *error)
{
    aledg_free_bodies *list = &flow->free_bodies;
    aledg_pool *pool = &flow->pool;
    const int bodies = flow->problem->body_count;
    list->radius = aledg_pool_get(pool, bodies, sizeof *list->radius);
    list->freedoms = aledg_pool_get(pool, bodies, ALEDG_BODY_COORDINATES * sizeof *list->freedoms);
    if (aledg_agree_on_pool(flow->comm, pool, error)) return -1;
    for (int b = 0; b < bodies; b++)
        if (measure_radius(flow, b, error)) return -1;
    list_freedoms(list, flow->problem);
    list->work = aledg_pool_get(pool, list->count, (list->count + 8) * sizeof(double));
    flow->history.coupling.added_mass =
        aledg_pool_get(pool, list->count, list->count * sizeof(double));
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++) allocate_level(flow, &flow->history.level[i]);
    allocate_level(flow, &flow->step.level);
    flow->body_states = aledg_pool_get(pool, bodies, ALEDG_BODY_VALUES * sizeof(double));
    flow->measures.bodies = flow->body_states;
    return aledg_agree_on_pool(flow->comm, pool, error);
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
                return aledg_fail(error, "%s is not finite at t = %g",
                                  aledg_formula_origin(formula), time);
        }
    return 0;
}

void aledg_differentiate_bodies(aledg_flow *flow)
{
    const aledg_step *step = &flow->step;
    for (int b = 0; b < flow->problem->body_count; b++)
        for (int i = 0; i < ALEDG_BODY_COORDINATES; i++) {
            const int at = b * ALEDG_BODY_VALUES + i;
            step->level.bodies[at + ALEDG_BODY_COORDINATES] =
                step->rate * (step->level.bodies[at] - aledg_body_history(flow, at));
        }
}
