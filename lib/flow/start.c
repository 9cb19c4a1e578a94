/* The levels that the first step starts from. */
#include "flow/stages.h"

#include "flow/snapshot.h"
#include "space/field.h"

static int interpolate(const aledg_flow *flow, const aledg_space *space, int components,
                       const aledg_formula *const *formulas, const aledg_time_level *level,
                       aledg_doubles *out, aledg_error *error)
{
    const aledg_rule nodes = aledg_lobatto(space->size);
    const aledg_transfer transfer = aledg_transfer_make(ALEDG_DOUBLE, &nodes, &space->rule);
    aledg_pool scratch = {0};
    aledg_cloud cloud;
    const int status =
        aledg_cloud_init(&cloud, &flow->placement, &nodes, components, formulas, &scratch, error) ||
        aledg_cloud_sample(&cloud, level->time, level->field[ALEDG_LEVEL_POSITION],
                           &transfer.forward, out, error);
    aledg_cloud_free(&cloud);
    aledg_pool_free(&scratch);
    aledg_clear_spare_lanes(&flow->layout, components * space->points, out);
    return aledg_agree(flow->comm, status, error);
}

/* The free coordinates move on steadily from `bodies` at the time `since`, or are 0 without. */
static int place_level(aledg_flow *flow, aledg_time_level *level, double time, const double *bodies,
                       double since, aledg_error *error)
{
    level->time = time;
    if (!flow->placement.moves) return 0;
    if (aledg_prescribe_bodies(flow->problem, time, level->bodies, error)) return -1;
    for (int f = 0; bodies && f < flow->free_bodies.count; f++) {
        const aledg_freedom *freedom = &flow->free_bodies.freedoms[f];
        const int at = freedom->body * ALEDG_BODY_VALUES + freedom->coordinate;
        level->bodies[at] = bodies[at] + (time - since) * bodies[at + ALEDG_BODY_COORDINATES];
    }
    return aledg_motion_place(&flow->motion, time, level->bodies,
                              level->field[ALEDG_LEVEL_POSITION], error);
}

int aledg_place_level(aledg_flow *flow, aledg_time_level *level, double time, aledg_error *error)
{
    return place_level(flow, level, time, NULL, 0, error);
}

static int fill_level(aledg_flow *flow, aledg_time_level *level, aledg_error *error)
{
    const aledg_state_formulas *state = aledg_initial_state(flow->problem);
    if (interpolate(flow, &flow->space, flow->space.dimension, state->velocity, level,
                    level->field[ALEDG_LEVEL_VELOCITY], error) ||
        interpolate(flow, &flow->pressure_space, 1, &state->pressure, level,
                    level->field[ALEDG_LEVEL_PRESSURE], error))
        return -1;
    aledg_remove_mean_pressure(flow, level->field[ALEDG_LEVEL_PRESSURE]);
    aledg_declare_pressure(flow, level->field[ALEDG_LEVEL_PRESSURE],
                           state->pressure ? ALEDG_HOLDS_WHOLE : ALEDG_HOLDS_NOTHING);
    return 0;
}

/* For the size of the first step, and the walls' velocity in the first loads. */
static int estimate_grid_velocity(aledg_flow *flow, const double *bodies, aledg_error *error)
{
    const double instant = 1e-8 * flow->problem->end;
    const aledg_time_level *now = &flow->history.level[0];
    aledg_time_level *soon = &flow->step.level;
    if (place_level(flow, soon, now->time + instant, bodies, now->time, error)) return -1;
    const aledg_doubles *const positions[2] = {soon->field[ALEDG_LEVEL_POSITION],
                                               now->field[ALEDG_LEVEL_POSITION]};
    aledg_combine(flow->size, 2, (const double[2]){1 / instant, -1 / instant}, positions,
                  flow->grid_velocity);
    for (int at = 0; at < flow->problem->body_count * ALEDG_BODY_VALUES; at += ALEDG_BODY_VALUES)
        for (int i = at; i < at + ALEDG_BODY_COORDINATES; i++)
            now->bodies[i + ALEDG_BODY_COORDINATES] = (soon->bodies[i] - now->bodies[i]) / instant;
    return 0;
}

/* Without `bodies` the fields come from the problem's formulas. */
static int start(aledg_flow *flow, double time, const double *bodies, aledg_error *error)
{
    aledg_time_level *level = &flow->history.level[0];
    const aledg_doubles *position = level->field[ALEDG_LEVEL_POSITION];
    flow->history.known = 1;
    if (place_level(flow, level, time, bodies, time, error) ||
        aledg_take_positions(flow, time, position, error) ||
        (!bodies && fill_level(flow, level, error)) ||
        (flow->placement.moves && estimate_grid_velocity(flow, bodies, error)) ||
        (aledg_can_preview_balance(flow) &&
         aledg_preview_balance(flow, time, &(aledg_ledger){0}, error)) ||
        aledg_boundary_update(flow, time, position, error))
        return -1;
    if (bodies) aledg_remove_mean_pressure(flow, level->field[ALEDG_LEVEL_PRESSURE]);
    aledg_measure(flow);
    return 0;
}

int aledg_start(aledg_flow *flow, aledg_error *error)
{
    return start(flow, 0, NULL, error);
}

int aledg_flow_start_at(aledg_flow *flow, double time, const double *bodies, aledg_error *error)
{
    return start(flow, time, bodies, error);
}

int aledg_fill_earlier_levels(aledg_flow *flow, double dt, aledg_error *error)
{
    const aledg_problem *problem = flow->problem;
    if (!problem->exact.given || problem->initial.given || flow->history.level[0].time != 0)
        return 0;
    const int count = aledg_placed_levels(problem);
    for (int i = 1; i < count; i++) {
        aledg_time_level *level = &flow->history.level[i];
        if (aledg_place_level(flow, level, -i * dt, error) || fill_level(flow, level, error))
            return -1;
    }
    flow->history.known = count;
    return 0;
}
