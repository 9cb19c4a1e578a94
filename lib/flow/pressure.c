/* The pressure's Poisson problem. */
#include "flow/stages.h"

#include "space/field.h"

void aledg_raise_pressure(const aledg_flow *flow, double rise, aledg_doubles *pressure)
{
    for (size_t i = 0; i < flow->grid->pressure_size; i++) pressure[i] += rise;
    aledg_clear_spare_lanes(&flow->grid->layout, flow->grid->pressure_space.points, pressure);
}

void aledg_remove_mean_pressure(const aledg_flow *flow, aledg_doubles *pressure)
{
    const aledg_geometry *geometry = &flow->grid->pressure_geometry;
    if (flow->grid->conditions.pressure_fixed) return;
    const double integral =
        aledg_sum(flow->grid->comm, aledg_dot(flow->grid->pressure_size, geometry->mass, pressure));
    aledg_raise_pressure(flow, -integral / geometry->total_volume, pressure);
}

void aledg_pressure_cycle(void *self, const aledg_doubles *residual, double norm,
                          aledg_doubles *out)
{
    const aledg_flow *flow = self;
    aledg_multigrid_cycle(flow->pressure_multigrid, flow->grid->pressure_space.points, residual,
                          norm, 1, out);
}

aledg_helmholtz aledg_pressure_operator(const aledg_flow *flow)
{
    return (aledg_helmholtz){.space = &flow->grid->pressure_space,
                             .coefficients = flow->grid->pressure_geometry.diffusion,
                             .sign = flow->grid->conditions.mirrors.pressure_sign,
                             .components = 1,
                             .diffusivity = 1};
}

int aledg_solve_poisson(aledg_flow *flow, const aledg_tolerance *goal, const aledg_doubles *given,
                        aledg_doubles *pressure, aledg_error *error)
{
    aledg_helmholtz laplace = aledg_pressure_operator(flow);
    laplace.value = given;
    const aledg_cg_system system = {
        aledg_helmholtz_operator(&laplace),
        &flow->grid->pressure_geometry,
        !flow->grid->conditions.pressure_fixed,
        {flow->grid->work[0], flow->grid->work[1], flow->grid->work[2]}};
    aledg_residual(system.matrix, NULL, 0, NULL, pressure, flow->grid->residual);
    laplace.value = NULL;
    if (system.singular) aledg_balance(system.geometry, flow->grid->residual);
    return aledg_cg(&system, (aledg_preconditioner){aledg_pressure_cycle, flow}, goal,
                    flow->grid->residual, pressure, error);
}

int aledg_solve_pressure(aledg_flow *flow, const aledg_doubles *given, aledg_doubles *pressure,
                         aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_PRESSURE);
    /* Where viscosity undoes nearly all of the projection, errors of this solve hardly decay. And
     * the outlets that share a flow answer them in their pressures, which the next guess amplifies.
     */
    const int more_digits =
        aledg_viscous_condition(flow) > (aledg_step_is_long(flow) ? 1e3 : 100) ||
        flow->constraints.outlets > flow->constraints.first_field;
    const aledg_tolerance goal = aledg_stage_tolerance(
        flow, "pressure", flow->clock->rate / aledg_mean_cell_width(flow->grid), more_digits);
    const int iterations = aledg_solve_poisson(flow, &goal, given, pressure, error);
    if (iterations < 0) return -1;
    flow->step.iterations.pressure += iterations;
    aledg_remove_mean_pressure(flow, pressure);
    return 0;
}
