/* The explicit convective term, in the precision that the step needs. */
#include "flow/stages.h"

#include "space/field.h"

#include <float.h>

/* Floats serve where their round-off stays well below what a solve leaves of the step's own error.
 * That error must be the flow's: a scalar or a body may be lively in a stream that is exact. */
static bool floats_suffice(const aledg_flow *flow, double speed)
{
    const aledg_grid *grid = flow->grid;
    const aledg_clock *clock = flow->clock;
    if (grid->conditions.mirrors.open || flow->problem->scalar_count > 0 || flow->partner.solve ||
        !isnormal(speed) || !(clock->error < 1))
        return false;
    const double noise = FLT_EPSILON * speed * clock->dt * sqrt(grid->inverse_square_width) *
                         grid->space.size * grid->space.size;
    return noise < 0.3 * aledg_stage_tolerance(flow, NULL, 0, 0).reduction * clock->error;
}

void aledg_add_convection(aledg_flow *flow, aledg_stencil stencil,
                          const aledg_doubles *const *velocities)
{
    const aledg_grid *grid = flow->grid;
    const double speed = fmax(flow->largest_speed, sqrt(2 * flow->measures->energy));
    for (int i = 0; i < stencil.count; i++) stencil.weight[i] /= -flow->clock->rate;
    if (floats_suffice(flow, speed)) {
        aledg_add_single_convection(&flow->single_convection, speed, stencil.count, stencil.weight,
                                    velocities, aledg_predicted(flow));
        return;
    }
    aledg_convect(&flow->convection, stencil.count, stencil.weight, velocities, grid->residual);
    aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, 1,
                grid->geometry.inverse_mass, grid->residual, 1, aledg_predicted(flow));
}
