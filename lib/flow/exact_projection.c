/* The exact projection, u - M^-1 G phi with D M^-1 G phi = D u.
 *
 * A split step has the interior-penalty Laplacian in place of that operator, and so leaves a
 * divergence. The pressures of the next steps take it on, divided by their dt. That is harmless in
 * even steps, but not after an impulse, or where the steps become far shorter. */
#include "flow/stages.h"

#include "space/field.h"

static void apply(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    const aledg_flow *flow = self;
    (void)hooks;
    aledg_zero(flow->grid->size, flow->grid->work[2]);
    aledg_add_pressure_gradient(&flow->coupling, 1, true, in, NULL, flow->grid->work[2]);
    aledg_velocity_divergence(&flow->coupling, -1, flow->grid->work[2], NULL, out);
}

static const aledg_doubles *find_potential(aledg_flow *flow, const aledg_doubles *velocity)
{
    /* A velocity has room for two pressures. */
    aledg_doubles *potential = flow->grid->work[1] + flow->grid->pressure_size;
    const aledg_cg_system system = {{apply, flow, flow->grid->pressure_space.points},
                                    &flow->grid->pressure_geometry,
                                    !flow->grid->conditions.pressure_fixed,
                                    {flow->grid->work[0],
                                     flow->grid->work[0] + flow->grid->pressure_size,
                                     flow->grid->work[1]}};
    const aledg_tolerance goal = {
        "projection", 1e-4, 1e-10 * aledg_velocity_norm(flow) / aledg_mean_cell_width(flow->grid),
        60};
    aledg_error short_of_goal; /* what has been reached serves all the same */
    aledg_zero(flow->grid->pressure_size, potential);
    aledg_velocity_divergence(&flow->coupling, -1, velocity, flow->boundary.flux,
                              flow->grid->residual);
    if (system.singular) aledg_balance(system.geometry, flow->grid->residual);
    (void)aledg_cg(&system, (aledg_preconditioner){aledg_pressure_cycle, flow}, &goal,
                   flow->grid->residual, potential, &short_of_goal);
    aledg_remove_mean_pressure(flow, potential);
    return potential;
}

void aledg_project_history(aledg_flow *flow)
{
    const aledg_doubles *potential =
        find_potential(flow, flow->history.level[0].field[ALEDG_LEVEL_VELOCITY]);
    for (int i = 0; i < flow->clock->known; i++)
        aledg_add_pressure_gradient(&flow->coupling, -1, true, potential, NULL,
                                    flow->history.level[i].field[ALEDG_LEVEL_VELOCITY]);
}

/* With phi = 1, z = M^-1 G phi lies in the cells at the open boundaries, and (1, D z) = -|z|^2. */
void aledg_close_net_flux(aledg_flow *flow, aledg_doubles *velocity)
{
    const aledg_grid *grid = flow->grid;
    aledg_doubles *one = grid->work[0], *z = grid->work[1];
    aledg_profile_enter(grid->profile, ALEDG_IN_COUPLING);
    aledg_zero(grid->pressure_size, one);
    aledg_raise_pressure(flow, 1, one);
    aledg_zero(grid->size, z);
    aledg_add_pressure_gradient(&flow->coupling, 1, true, one, NULL, z);
    aledg_velocity_divergence(&flow->coupling, 1, velocity, flow->boundary.flux, grid->residual);
    double sums[2] = {
        aledg_dot(grid->pressure_size, one, grid->residual),
        aledg_weighted_square(&grid->space, grid->space.dimension, grid->geometry.mass, z)};
    MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, grid->comm);
    aledg_update(grid->size, sums[0] / sums[1], z, 1, velocity);
}
