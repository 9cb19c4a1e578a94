/* The levels that the first step starts from. */
#include "flow/stages.h"

#include "flow/noise.h"
#include "motion/rehearse.h"
#include "space/field.h"

/* The scalars' owner has offered that level's values. */
static void keep_mean_force(aledg_flow *flow, int level)
{
    aledg_offer_velocity(flow, aledg_one_level(level));
    if (!flow->force.reacts) return;
    aledg_force_update(flow, flow->clock->past[level], flow->path->past[level].position);
    for (int i = 0; i < 3; i++) flow->history.level[level].mean_force[i] = flow->force.mean[i];
}

int aledg_fill_level(aledg_flow *flow, int level, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_state_formulas *state = aledg_initial_state(flow->problem);
    const double time = flow->clock->past[level];
    const aledg_doubles *position = flow->path->past[level].position;
    aledg_doubles *const *field = flow->history.level[level].field;
    if (aledg_grid_interpolate(grid, &grid->space, grid->space.dimension, state->velocity, time,
                               position, field[ALEDG_LEVEL_VELOCITY], error) ||
        aledg_grid_interpolate(grid, &grid->pressure_space, 1, &state->pressure, time, position,
                               field[ALEDG_LEVEL_PRESSURE], error))
        return -1;
    aledg_remove_mean_pressure(flow, field[ALEDG_LEVEL_PRESSURE]);
    aledg_declare_pressure(flow, field[ALEDG_LEVEL_PRESSURE],
                           state->pressure ? ALEDG_HOLDS_WHOLE : ALEDG_HOLDS_NOTHING);
    keep_mean_force(flow, level);
    return 0;
}

static int restore_boundary(aledg_flow *flow, aledg_error *error)
{
    return aledg_boundary_update(flow, flow->clock->past[0], flow->path->past[0].position, error);
}

/* What the noise is a part of: the first of these speeds that is not 0. */
static double speed_to_disturb(const aledg_flow *flow)
{
    const double variables[ALEDG_VARIABLES] = {[ALEDG_T] = flow->clock->past[0]};
    const aledg_grid *grid = flow->grid;
    const aledg_doubles *velocity = flow->history.level[0].field[ALEDG_LEVEL_VELOCITY];
    const double square =
        aledg_sum(grid->comm, aledg_weighted_square(&grid->space, grid->space.dimension,
                                                    grid->geometry.mass, velocity));
    if (square > 0) return sqrt(square / grid->geometry.total_volume);
    double bulk = 0;
    for (int i = 0; i < 3; i++)
        bulk = hypot(bulk, aledg_formula_value(flow->problem->bulk[i], variables));
    const double given = aledg_flow_given_speed(flow);
    return bulk > 0 ? bulk : given > 0 ? given : 1;
}

static int disturb(aledg_flow *flow, aledg_error *error)
{
    if (aledg_add_noise(flow->grid, flow->problem->noise * speed_to_disturb(flow),
                        flow->history.level[0].field[ALEDG_LEVEL_VELOCITY], error))
        return -1;
    keep_mean_force(flow, 0);
    return 0;
}

static int start(aledg_flow *flow, bool is_loaded, aledg_error *error)
{
    flow->convection.position = flow->grid->position;
    if (is_loaded) keep_mean_force(flow, 0);
    if ((!is_loaded && aledg_fill_level(flow, 0, error)) ||
        (aledg_can_preview_balance(flow) &&
         aledg_preview_balance(flow, flow->clock->past[0], &(aledg_ledger){0}, error)) ||
        restore_boundary(flow, error) ||
        (!is_loaded && flow->problem->noise > 0 && disturb(flow, error)))
        return -1;
    if (is_loaded)
        aledg_remove_mean_pressure(flow, flow->history.level[0].field[ALEDG_LEVEL_PRESSURE]);
    aledg_measure(flow);
    return 0;
}

int aledg_start(aledg_flow *flow, aledg_error *error)
{
    return start(flow, false, error);
}

int aledg_flow_start_loaded(aledg_flow *flow, aledg_error *error)
{
    return start(flow, true, error);
}

void aledg_flow_bring_to_rest(aledg_flow *flow)
{
    aledg_zero(flow->grid->size + flow->grid->pressure_size,
               flow->history.level[0].field[ALEDG_LEVEL_VELOCITY]);
    flow->measures->energy = 0;
    flow->keeps_scheme = true;
}

int aledg_flow_rehearse(aledg_flow *flow, aledg_error *error)
{
    aledg_ledger ledger = {0};
    if (!aledg_can_preview_balance(flow)) return 0;
    for (int i = 0; i <= aledg_rehearsal_samples(flow->problem); i++) {
        const double time = aledg_rehearsal_time(flow->problem, i);
        if (time >= flow->clock->past[0] && aledg_preview_balance(flow, time, &ledger, error))
            return -1;
    }
    return restore_boundary(flow, error);
}
