/* The explicit convective term, in the precision that the step needs. */
#include "flow/stages.h"

#include "space/field.h"

void aledg_add_convection(aledg_flow *flow, aledg_stencil stencil,
                          const aledg_doubles *const *velocities)
{
    const aledg_grid *grid = flow->grid;
    /* Round-off grows with the Courant number of the narrowest gap between points. */
    const double reach =
        flow->clock->dt * sqrt(grid->inverse_square_width) * grid->space.size * grid->space.size;
    const double speed = aledg_typical_speed(flow);
    for (int i = 0; i < stencil.count; i++) stencil.weight[i] /= -flow->clock->rate;
    if (aledg_floats_suffice(flow, speed * reach) && !grid->conditions.mirrors.open) {
        aledg_add_single_convection(&flow->single_convection, speed, stencil.count, stencil.weight,
                                    velocities, aledg_predicted(flow));
        return;
    }
    aledg_convect(&flow->convection, stencil.count, stencil.weight, velocities, grid->residual);
    aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, 1,
                grid->geometry.inverse_mass, grid->residual, 1, aledg_predicted(flow));
}
