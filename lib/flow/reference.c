/* The references of the time levels. */
#include "flow/stages.h"

#include "space/field.h"

static bool has_given_pressure(const aledg_problem *problem)
{
    bool given = false;
    for (const aledg_condition *condition = problem->conditions;
         condition < problem->conditions + problem->condition_count; condition++)
        given |= aledg_gives_pressure(condition->type) &&
                 (condition->exact || !aledg_formula_is_zero(condition->pressure));
    return given;
}

int aledg_reference_init(aledg_flow *flow, aledg_error *error)
{
    aledg_reference *reference = &flow->boundary.reference;
    const int surfaces = flow->grid->conditions.surfaces + flow->problem->condition_count;
    reference->in_use = flow->grid->conditions.pressure_fixed &&
                        (flow->constraints.outlets > 0 || has_given_pressure(flow->problem));
    for (int i = 0; i < 3; i++)
        reference->in_use |= !aledg_formula_is_zero(flow->problem->force[i]);
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        reference->levels[i].field = flow->history.level[i].field[ALEDG_LEVEL_PRESSURE];
    reference->levels[ALEDG_MAX_LEVELS].field = flow->step.level.field[ALEDG_LEVEL_PRESSURE];
    reference->departure_loads =
        aledg_pool_get(&flow->grid->pool, surfaces, ALEDG_LOAD_VALUES * sizeof(double));
    reference->moments =
        aledg_pool_get(&flow->grid->pool, surfaces, ALEDG_MOMENT_VALUES * sizeof(double));
    if (reference->in_use) aledg_survey_for_reference(flow);
    if (aledg_agree_on_pool(flow->grid->comm, &flow->grid->pool, error)) return -1;
    if (reference->in_use && !flow->grid->placement.moves) aledg_measure_moments(flow);
    return 0;
}

static int index_of(const aledg_flow *flow, const aledg_doubles *field)
{
    int index = 0;
    while (index < ALEDG_MAX_LEVELS && flow->boundary.reference.levels[index].field != field)
        index++;
    return index;
}

const aledg_linear_pressure *aledg_reference_of(const aledg_flow *flow, const aledg_doubles *field)
{
    return &flow->boundary.reference.levels[index_of(flow, field)].pressure;
}

void aledg_declare_pressure(aledg_flow *flow, const aledg_doubles *field,
                            aledg_pressure_content content)
{
    flow->boundary.reference.levels[index_of(flow, field)] =
        (aledg_level_reference){.field = field, .content = content};
}

/* A level that has lost its position serves only as a guess, and borrows the nearest. */
static const aledg_doubles *position_of(const aledg_flow *flow, int level)
{
    while (!flow->path->past[level].position) level--;
    return flow->path->past[level].position;
}

static void interpolate(int d, const aledg_rule *from, const aledg_rule *to, const double *in,
                        double *out, double *work)
{
    double matrix[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)];
    aledg_lagrange_matrices(from, to, matrix, NULL);
    aledg_tensor_product(d, to->size, from->size, (const double *const[3]){matrix, matrix, matrix},
                         in, out, work);
}

const double *aledg_reference_on_cell(const aledg_flow *flow, int level, int32_t cell,
                                      bool at_nodes)
{
    const aledg_linear_pressure *reference =
        aledg_reference_of(flow, flow->history.level[level].field[ALEDG_LEVEL_PRESSURE]);
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    const aledg_rule *nodes = &flow->boundary.reference.nodes;
    double *position = flow->grid->space.scratch, *rise = position + d * points,
           *nodal = rise + points;
    double *work = nodal + points, origin[3] = {0};
    aledg_get_cell(position_of(flow, level), d * points, cell, position);
    aledg_get_cell(flow->grid->placement.origin, d, cell, origin);
    const aledg_linear_pressure within = {
        .slope = {reference->slope[0], reference->slope[1], reference->slope[2]}};
    for (int q = 0; q < points; q++) rise[q] = aledg_linear_value(&within, d, position + q, points);
    interpolate(d, &flow->grid->space.rule, nodes, rise, nodal, work);
    if (!at_nodes) interpolate(d, nodes, &flow->grid->pressure_space.rule, nodal, rise, work);
    double *result = at_nodes ? nodal : rise;
    const double base = aledg_linear_value(reference, d, origin, 1);
    for (int q = 0; q < flow->grid->pressure_space.points; q++) result[q] += base;
    return result;
}

static void take_off_reference(const aledg_flow *flow, int level)
{
    aledg_doubles *field = flow->history.level[level].field[ALEDG_LEVEL_PRESSURE];
    const aledg_linear_pressure *reference = aledg_reference_of(flow, field);
    const int points = flow->grid->pressure_space.points;
    for (aledg_local cell = 0; cell < flow->grid->domain.cells; cell++) {
        const double *held = aledg_reference_on_cell(flow, level, cell, false);
        aledg_doubles *values = field + (size_t)(cell / ALEDG_LANES) * points;
        for (int q = 0; q < points; q++) values[q][cell % ALEDG_LANES] -= held[q];
    }
    aledg_remove_mean_pressure(flow, field);
    double *values = (double *)field;
    for (size_t at = 0; at < flow->grid->pressure_size * ALEDG_LANES; at++)
        values[at] = aledg_departure(reference, values[at], 0);
}

/* Data may be undefined at a time that no step visits. Any reference is valid, so that is no error.
 */
static void refer_level(aledg_flow *flow, int level, aledg_level_reference *reference)
{
    const double time = flow->clock->past[level];
    const aledg_doubles *position = position_of(flow, level);
    (void)aledg_boundary_values_update(&flow->boundary.at_velocity, time, position, NULL,
                                       &(aledg_error){{0}});
    if (!flow->force.reacts) aledg_force_update(flow, time, position);
    for (int i = 0; flow->force.reacts && i < 3; i++)
        flow->force.mean[i] = flow->history.level[level].mean_force[i];
    aledg_start_constraints(flow, level, reference->content == ALEDG_HOLDS_WHOLE);
    reference->pressure =
        aledg_fit_reference(flow, position, flow->history.level[level].constraints);
    if (reference->content == ALEDG_HOLDS_WHOLE) take_off_reference(flow, level);
    reference->content = ALEDG_HOLDS_DEPARTURE;
}

void aledg_refer_history(aledg_flow *flow)
{
    aledg_level_reference *levels = flow->boundary.reference.levels;
    int contents[ALEDG_MAX_LEVELS + 1];
    if (!flow->boundary.reference.in_use) return;
    /* A rank without cells has loaded none. */
    for (int i = 0; i <= ALEDG_MAX_LEVELS; i++) contents[i] = (int)levels[i].content;
    MPI_Allreduce(MPI_IN_PLACE, contents, ALEDG_MAX_LEVELS + 1, MPI_INT, MPI_MAX, flow->grid->comm);
    for (int i = 0; i < flow->clock->known; i++) {
        const int index = index_of(flow, flow->history.level[i].field[ALEDG_LEVEL_PRESSURE]);
        levels[index].content = (aledg_pressure_content)contents[index];
        if (contents[index] != ALEDG_HOLDS_DEPARTURE) refer_level(flow, i, &levels[index]);
    }
}

static void take_reference(aledg_flow *flow, const aledg_linear_pressure *pressure)
{
    aledg_reference *reference = &flow->boundary.reference;
    const aledg_doubles *field = flow->step.level.field[ALEDG_LEVEL_PRESSURE];
    reference->now = *pressure;
    reference->levels[index_of(flow, field)] =
        (aledg_level_reference){field, ALEDG_HOLDS_DEPARTURE, *pressure};
    aledg_impose_outlets(flow);
}

void aledg_refer_step(aledg_flow *flow, double time, const aledg_doubles *position)
{
    if (!flow->boundary.reference.in_use) return;
    aledg_force_update(flow, time, position);
    for (int i = 0; i < 3; i++) flow->step.level.mean_force[i] = flow->force.mean[i];
    const aledg_linear_pressure pressure =
        aledg_fit_reference(flow, position, flow->step.level.constraints);
    take_reference(flow, &pressure);
}

double aledg_level_step(aledg_flow *flow)
{
    aledg_linear_pressure pressure = flow->boundary.reference.now;
    aledg_follow_outlets(flow, flow->step.level.constraints, &pressure);
    const double rise = pressure.level - flow->boundary.reference.now.level;
    take_reference(flow, &pressure);
    return rise;
}
