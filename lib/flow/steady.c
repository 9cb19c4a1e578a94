/* The coupled scheme without its derivative in time:
 *
 *     (u . grad) u - nu div grad u + penalty(u) + grad p = f
 *     div u = 0
 *
 * A mesh that moves lends its walls their velocity, and nothing else. */
#include "flow/mending.h"
#include "flow/stages.h"

#include "space/field.h"

int aledg_flow_begin_steady(aledg_flow *flow, aledg_doubles *x, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_doubles *accepted = flow->history.level[0].field[ALEDG_LEVEL_VELOCITY];
    flow->convection.position = grid->position;
    flow->convection.grid_velocity = NULL;
    aledg_offer_velocity(flow, aledg_one_level(0));
    if (aledg_boundary_update(flow, flow->clock->time, grid->position, error)) return -1;
    aledg_copy(grid->size + grid->pressure_size, accepted, x);
    return 0;
}

int aledg_flow_steady_residual(aledg_flow *flow, const aledg_doubles *x, bool is_local,
                               aledg_doubles *out, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_boundary_data *boundary = &flow->boundary;
    aledg_helmholtz viscous = aledg_viscous_operator(flow, true);
    const aledg_penalty penalty = aledg_penalty_of(&flow->penalty, 0, 1, boundary->flux);
    viscous.mass_factor = 0;
    aledg_convect(&flow->convection, 1, &(double){1}, &x, out);
    aledg_apply_and_add(aledg_helmholtz_operator(&viscous), 1, x, out);
    if (!is_local)
        aledg_penalty_refresh(&flow->penalty, flow->problem->penalty, 1, &(double){1}, &x);
    aledg_apply_and_add(aledg_penalty_operator(&penalty), 1, x, out);
    aledg_add_pressure_gradient(&flow->coupling, 1, false, x + grid->size,
                                boundary->at_velocity.pressure, out);
    aledg_velocity_divergence(&flow->coupling, -1, x, boundary->flux, out + grid->size);
    if (!is_local && !grid->conditions.pressure_fixed)
        aledg_balance(&grid->pressure_geometry, out + grid->size);
    aledg_offer_velocities(flow, aledg_one_level(0), &x);
    return aledg_subtract_force(flow, out, error);
}

void aledg_flow_take_steady(aledg_flow *flow, const aledg_doubles *x, int linear_iterations)
{
    aledg_step *step = &flow->step;
    aledg_copy(flow->grid->size + flow->grid->pressure_size, x,
               step->level.field[ALEDG_LEVEL_VELOCITY]);
    if (flow->constraints.count)
        aledg_raise_pressure(flow, aledg_adjust_multipliers(flow),
                             step->level.field[ALEDG_LEVEL_PRESSURE]);
    aledg_remove_mean_pressure(flow, step->level.field[ALEDG_LEVEL_PRESSURE]);
    step->measured.is_known = step->has_loads = false;
    step->iterations.coupled += linear_iterations;
    step->iterations.newton++;
}

double aledg_flow_smallest_length(const aledg_flow *flow)
{
    return flow->smallest_length;
}
