#include "grid/boundary_values.h"

#include "space/jacobian.h"

/* The faces of one condition, with their points as plain columns for the formulas. */
typedef struct aledg_patch {
    const aledg_condition *condition;
    int faces;
    size_t points;
    const aledg_boundary_face **list;
    double *columns[ALEDG_VARIABLES], *values, *sum;
    double *shifted[3], *step; /* for differences along the normal */
    bool has_vector;
    aledg_sampler *vector[3], *pressure; /* an inflow has none */
} patch;

void aledg_read_faces(const aledg_boundary_values *given, int count,
                      const aledg_boundary_face *const *faces, int components, int component,
                      aledg_doubles *array, double *column)
{
    for (int f = 0; f < count; f++) {
        const double *from = aledg_on_boundary(given, faces[f], components,
                                               array + component * given->to.surface_points);
        for (int q = 0; q < given->to.face_points; q++) *column++ = from[q * ALEDG_LANES];
    }
}

void aledg_write_faces(const aledg_boundary_values *given, int count,
                       const aledg_boundary_face *const *faces, int components, int component,
                       const double *column, aledg_doubles *array)
{
    for (int f = 0; f < count; f++) {
        double *to = aledg_on_boundary(given, faces[f], components,
                                       array + component * given->to.surface_points);
        for (int q = 0; q < given->to.face_points; q++, column++)
            if (to[q * ALEDG_LANES] != *column) /* so that walls at rest take no memory */
                to[q * ALEDG_LANES] = *column;
    }
}

static void read_column(const aledg_boundary_values *given, const patch *p, aledg_doubles *array,
                        int axis, double *column)
{
    aledg_read_faces(given, p->faces, p->list, given->placement->space->dimension, axis, array,
                     column);
}

ALEDG_KERNEL void unit_normals(int d, const aledg_resampler *to, const aledg_doubles *tangents,
                               aledg_doubles *normal, aledg_doubles *area)
{
    for (int q = 0; q < to->surface_points; q++) {
        aledg_mapping map;
        aledg_invert(d, tangents + q, to->surface_points, &map);
        const aledg_doubles *across = map.cofactor[d - 1];
        const aledg_doubles length = aledg_root(aledg_inner(d, across, across));
        const aledg_doubles scale = aledg_outward(d, q / to->face_points) / length;
        area[q] = to->face_weight[q % to->face_points] * length;
        ALEDG_FOR_AXES (i, d) normal[i * to->surface_points + q] = scale * across[i];
    }
}

static void locate_boundary(const aledg_boundary_values *given, const aledg_doubles *position,
                            const aledg_doubles *grid_velocity)
{
    const aledg_space *space = given->placement->space;
    const int d = space->dimension, surface = given->to.surface_points;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        if (space->layout->boundary_index[batch] < 0) continue;
        const size_t first = (size_t)space->layout->boundary_index[batch] * d * surface;
        for (int i = 0; i < d; i++) {
            const size_t from = ((size_t)batch * d + i) * space->points, to = first + i * surface;
            aledg_resample_faces(&given->to, position + from, given->position + to,
                                 given->tangents + i * d * surface);
            for (int q = 0; q < surface; q++)
                given->position[to + q] += given->placement->origin[batch * d + i];
            if (grid_velocity)
                aledg_resample_faces(&given->to, grid_velocity + from, given->grid_velocity + to,
                                     NULL);
        }
        ALEDG_IN_DIMENSION(d, unit_normals, &given->to, given->tangents, given->normal + first,
                           given->area + first / d);
    }
}

static void locate_patch(const aledg_boundary_values *given, const patch *p, int first_variable)
{
    for (int i = 0; i < given->placement->space->dimension; i++) {
        read_column(given, p, given->position, i, p->columns[first_variable + i]);
        read_column(given, p, given->normal, i, p->columns[ALEDG_NX + i]);
    }
}

static bool wants_vector(const aledg_boundary_values *given, const aledg_condition *condition)
{
    if (condition->type == ALEDG_TRACTION) return given->wanted & ALEDG_GIVE_TRACTION;
    if (condition->type == ALEDG_SLIP) return given->wanted & ALEDG_GIVE_SLIP_VELOCITY;
    return condition->type != ALEDG_OUTFLOW && given->wanted & ALEDG_GIVE_VELOCITY;
}

static aledg_sampler *make_sampler(aledg_boundary_values *given, const patch *p,
                                   const aledg_formula *formula, bool shifted, aledg_error *error)
{
    const double *columns[ALEDG_VARIABLES];
    for (int v = 0; v < ALEDG_VARIABLES; v++) columns[v] = p->columns[v];
    for (int i = 0; shifted && i < given->placement->space->dimension; i++)
        columns[ALEDG_X + i] = p->shifted[i];
    if (aledg_formula_uses(formula) & ALEDG_USES_TIME) given->steady = false;
    const bool changing = shifted || given->placement->moves;
    return aledg_sampler_create(formula, p->points, columns,
                                changing ? ALEDG_USES_POSITION | ALEDG_USES_NORMAL : 0, error);
}

static int make_samplers(aledg_boundary_values *given, patch *p, aledg_error *error)
{
    const aledg_condition *condition = p->condition;
    const aledg_state_formulas *exact =
        condition->exact ? &given->conditions->problem->exact : NULL;
    const bool traction = condition->type == ALEDG_TRACTION;
    const aledg_formula *const *vector = traction ? condition->traction : condition->velocity;
    const bool is_sampled = p->has_vector && condition->type != ALEDG_INFLOW;
    for (int i = 0; is_sampled && i < given->placement->space->dimension; i++) {
        p->vector[i] = make_sampler(given, p, exact ? exact->velocity[i] : vector[i],
                                    exact && traction, error);
        if (!p->vector[i]) return -1;
    }
    if (!given->pressure || !aledg_gives_pressure(condition->type)) return 0;
    p->pressure =
        make_sampler(given, p, exact ? exact->pressure : condition->pressure, false, error);
    return p->pressure ? 0 : -1;
}

/* A hundredth of the spacing of the nodes across the cell. */
static void choose_difference_steps(const aledg_boundary_values *given, const patch *p)
{
    const aledg_placement *placement = given->placement;
    for (int f = 0; f < p->faces; f++) {
        double near[3] = {0}, far[3] = {0}, normal[3];
        aledg_face_centre(placement, placement->unmoved, p->list[f]->cell, p->list[f]->face, near,
                          normal);
        aledg_face_centre(placement, placement->unmoved, p->list[f]->cell, p->list[f]->face ^ 1,
                          far, normal);
        const double width = hypot(hypot(near[0] - far[0], near[1] - far[1]), near[2] - far[2]);
        for (int q = 0; q < given->to.face_points; q++)
            p->step[f * given->to.face_points + q] = 0.01 * width / placement->space->size;
    }
}

static int init_patch(aledg_boundary_values *given, int condition, aledg_pool *pool,
                      aledg_error *error)
{
    const aledg_conditions *conditions = given->conditions;
    patch *p = &given->patches[condition];
    p->condition = &conditions->problem->conditions[condition];
    p->list = aledg_pool_get(pool, conditions->count, sizeof(aledg_boundary_face *));
    for (int i = 0; p->list && i < conditions->count; i++)
        if (conditions->faces[i].condition == condition)
            p->list[p->faces++] = &conditions->faces[i];
    p->points = (size_t)p->faces * given->to.face_points;
    for (int v = ALEDG_X; v <= ALEDG_NZ; v++)
        p->columns[v] = aledg_pool_get(pool, p->points, sizeof(double));
    double **const others[] = {&p->values,     &p->sum,        &p->step,
                               &p->shifted[0], &p->shifted[1], &p->shifted[2]};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        *others[i] = aledg_pool_get_sparse(pool, p->points, sizeof(double));
    if (aledg_pool_check(pool, error)) return -1;
    if (p->faces == 0) return 0;
    locate_patch(given, p, ALEDG_X0);
    locate_patch(given, p, ALEDG_X);
    if (p->condition->exact && p->condition->type == ALEDG_TRACTION)
        choose_difference_steps(given, p);
    p->has_vector = wants_vector(given, p->condition);
    if (aledg_formula_uses(p->condition->rate) & ALEDG_USES_TIME) given->steady = false;
    return make_samplers(given, p, error);
}

static int init_patches(aledg_boundary_values *given, aledg_pool *pool, aledg_error *error)
{
    const aledg_space *space = given->placement->space;
    const int d = space->dimension, rim = space->layout->boundary_batches;
    const size_t scalar = given->to.surface_points * sizeof(aledg_doubles);
    given->area = aledg_pool_get(&given->shape, rim, scalar);
    given->position = aledg_pool_get(&given->shape, rim, d * scalar);
    given->normal = aledg_pool_get(&given->shape, rim, d * scalar);
    given->tangents = aledg_pool_get(&given->shape, d * d, scalar);
    if (aledg_pool_check(&given->shape, error)) return -1;
    locate_boundary(given, given->placement->unmoved, NULL);
    for (int c = 0; c < given->conditions->problem->condition_count; c++)
        if (init_patch(given, c, pool, error)) return -1;
    return 0;
}

int aledg_boundary_values_init(aledg_boundary_values *given, const aledg_conditions *conditions,
                               const aledg_velocities *velocities, const aledg_rule *rule,
                               unsigned wanted, aledg_pool *pool, aledg_error *error)
{
    const aledg_placement *placement = velocities->projection.placement;
    const int d = placement->space->dimension, rim = placement->space->layout->boundary_batches;
    *given = (aledg_boundary_values){
        .conditions = conditions,
        .placement = placement,
        .velocities = velocities,
        .from_gauss = aledg_pool_get(pool, rule->size, placement->space->size * sizeof(double)),
        .wanted = wanted,
        .steady = !placement->moves};
    aledg_resampler_init(&given->to, placement->space, rule, pool);
    const size_t scalar = given->to.surface_points * sizeof(aledg_doubles);
    if (wanted & ALEDG_GIVE_VELOCITY)
        given->velocity = aledg_pool_get_sparse(pool, rim, d * scalar);
    if (wanted & ALEDG_GIVE_TRACTION)
        given->traction = aledg_pool_get_sparse(pool, rim, d * scalar);
    if (wanted & ALEDG_GIVE_PRESSURE) {
        given->pressure = aledg_pool_get_sparse(pool, rim, scalar);
        given->whole_pressure = aledg_pool_get_sparse(pool, rim, scalar);
    }
    given->grid_velocity = aledg_pool_get_sparse(pool, rim, d * scalar);
    given->patches = aledg_pool_get(pool, conditions->problem->condition_count, sizeof(patch));
    if (aledg_pool_check(pool, error)) return -1;
    aledg_lagrange_matrices(&placement->space->rule, rule, given->from_gauss, NULL);
    return init_patches(given, pool, error);
}

void aledg_boundary_values_drop_shape(aledg_boundary_values *given)
{
    if (!given->patches || given->placement->moves || given->pressure) return;
    aledg_pool_free(&given->shape);
    given->area = given->position = given->normal = given->tangents = NULL;
}

void aledg_boundary_values_free(aledg_boundary_values *given)
{
    for (int c = 0; given->patches && c < given->conditions->problem->condition_count; c++) {
        for (int i = 0; i < 3; i++) aledg_sampler_free(given->patches[c].vector[i]);
        aledg_sampler_free(given->patches[c].pressure);
    }
    given->patches = NULL;
    aledg_pool_free(&given->shape);
}

/* nu du/dn of the exact solution, by central differences of order four. A viscosity that varies is
 * left to the flow. */
static int exact_traction(const aledg_boundary_values *given, const patch *p, int component,
                          double time, aledg_error *error)
{
    static const double offset[] = {-2, -1, 1, 2},
                        weight[] = {1.0 / 12, -2.0 / 3, 2.0 / 3, -1.0 / 12};
    const aledg_problem *problem = given->conditions->problem;
    const double viscosity = problem->viscosity_formula ? 1 : problem->viscosity;
    for (size_t q = 0; q < p->points; q++) p->sum[q] = 0;
    for (int s = 0; s < 4; s++) {
        for (int i = 0; i < given->placement->space->dimension; i++)
            for (size_t q = 0; q < p->points; q++)
                p->shifted[i][q] = p->columns[ALEDG_X + i][q] +
                                   offset[s] * p->step[q] * p->columns[ALEDG_NX + i][q];
        if (aledg_sampler_evaluate(p->vector[component], time, p->values, error)) return -1;
        for (size_t q = 0; q < p->points; q++) p->sum[q] += weight[s] * p->values[q];
    }
    for (size_t q = 0; q < p->points; q++) p->values[q] = viscosity * p->sum[q] / p->step[q];
    return 0;
}

/* Adds a wall's own velocity to the values: all of it, or on a slip wall its normal part. */
static void add_wall_velocity(const aledg_boundary_values *given, const patch *p, int component)
{
    const bool slip = p->condition->type == ALEDG_SLIP;
    for (int i = 0; i < given->placement->space->dimension; i++) {
        if (!slip && i != component) continue;
        const double *from = p->columns[ALEDG_NX + i], *to = p->columns[ALEDG_NX + component];
        read_column(given, p, given->grid_velocity, i, p->sum);
        for (size_t q = 0; q < p->points; q++)
            p->values[q] += p->sum[q] * (slip ? from[q] * to[q] : 1);
    }
}

static int sample_component(const aledg_boundary_values *given, const patch *p, int component,
                            double time, aledg_error *error)
{
    const int condition = (int)(p - given->patches), size = given->to.rule.size;
    if (p->condition->type == ALEDG_INFLOW) {
        aledg_velocities_of_inflow(given->velocities, condition, component, given->from_gauss, size,
                                   p->values);
        return 0;
    }
    if (p->condition->type == ALEDG_TRACTION && p->condition->exact
            ? exact_traction(given, p, component, time, error)
            : aledg_sampler_evaluate(p->vector[component], time, p->values, error))
        return -1;
    aledg_projection_apply(&given->velocities->projection, condition, component, given->from_gauss,
                           size, p->values);
    return 0;
}

static int update_patch(const aledg_boundary_values *given, const patch *p, double time,
                        aledg_error *error)
{
    const int d = given->placement->space->dimension;
    const bool traction = p->condition->type == ALEDG_TRACTION;
    /* A wall that nodes slide along is itself at rest. */
    const bool follows_grid =
        p->condition->type == ALEDG_SLIP || p->condition->type == ALEDG_INFLOW ||
        (p->condition->type == ALEDG_WALL && !p->condition->exact && !p->condition->slides);
    for (int i = 0; i < d && p->has_vector; i++) {
        if (sample_component(given, p, i, time, error)) return -1;
        if (follows_grid && given->placement->moves) add_wall_velocity(given, p, i);
        aledg_write_faces(given, p->faces, p->list, d, i, p->values,
                          traction ? given->traction : given->velocity);
    }
    if (!p->pressure) return 0;
    if (aledg_sampler_evaluate(p->pressure, time, p->values, error)) return -1;
    aledg_write_faces(given, p->faces, p->list, 1, 0, p->values, given->whole_pressure);
    return 0;
}

int aledg_boundary_values_update(aledg_boundary_values *given, double time,
                                 const aledg_doubles *position, const aledg_doubles *grid_velocity,
                                 aledg_error *error)
{
    if (!given->patches || (given->steady && given->current)) return 0;
    if (given->placement->moves) locate_boundary(given, position, grid_velocity);
    for (int c = 0; c < given->conditions->problem->condition_count; c++) {
        const patch *p = &given->patches[c];
        if (!p->has_vector && !p->pressure) continue;
        if (given->placement->moves) locate_patch(given, p, ALEDG_X);
        if (update_patch(given, p, time, error)) return -1;
    }
    given->current = true;
    return 0;
}

void aledg_boundary_values_refer(const aledg_boundary_values *given,
                                 const aledg_linear_pressure *reference)
{
    for (int c = 0; given->pressure && c < given->conditions->problem->condition_count; c++) {
        const patch *p = &given->patches[c];
        const int d = given->placement->space->dimension;
        const int stride = given->to.surface_points * ALEDG_LANES;
        for (int f = 0; p->pressure && f < p->faces; f++) {
            const double *point = aledg_on_boundary(given, p->list[f], d, given->position);
            const double *whole = aledg_on_boundary(given, p->list[f], 1, given->whole_pressure);
            double *pressure = aledg_on_boundary(given, p->list[f], 1, given->pressure);
            for (int q = 0; q < given->to.face_points * ALEDG_LANES; q += ALEDG_LANES)
                pressure[q] = aledg_departure(reference, whole[q],
                                              aledg_linear_value(reference, d, point + q, stride));
        }
    }
}
