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
    if (!flow->problem->viscosity_formula) return 0;
    if (aledg_update_viscosity(flow, flow->clock->time, x, false, error)) return -1;
    if (flow->viscosity.numbers.stiffest > 0) return 0;
    return aledg_fail(error,
                      "%s: the value is 0 everywhere at the start, and a steady run needs more; "
                      "add a small constant",
                      aledg_formula_origin(flow->problem->viscosity_formula));
}

static int add_viscous_term(aledg_flow *flow, const aledg_doubles *x, bool is_local,
                            aledg_doubles *out, aledg_error *error)
{
    if (flow->problem->viscosity_formula && !is_local &&
        aledg_update_viscosity(flow, flow->clock->time, x, false, error))
        return -1;
    flow->viscosity.is_local = is_local;
    aledg_apply_viscous(flow, 0, true, x, flow->grid->work[0]);
    flow->viscosity.is_local = false;
    aledg_update(flow->grid->size, 1, flow->grid->work[0], 1, out);
    return 0;
}

int aledg_flow_steady_residual(aledg_flow *flow, const aledg_doubles *x, bool is_local,
                               aledg_doubles *out, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_boundary_data *boundary = &flow->boundary;
    const aledg_penalty penalty = aledg_penalty_of(&flow->penalty, 0, 1, boundary->flux);
    aledg_convect(&flow->convection, 1, &(double){1}, &x, out);
    if (add_viscous_term(flow, x, is_local, out, error)) return -1;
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
    if (flow->problem->viscosity_formula) /* the search for the step has found it defined */
        (void)aledg_update_viscosity(flow, flow->clock->time, x, false, &(aledg_error){{0}});
    step->measured.is_known = step->has_loads = false;
    step->iterations.coupled += linear_iterations;
    step->iterations.newton++;
}

double aledg_flow_smallest_length(const aledg_flow *flow)
{
    return flow->smallest_length;
}
