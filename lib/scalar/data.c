/* What the case's formulas give a scalar. */
#include "scalar/private.h"

#include "space/field.h"

void aledg_offer_scalar(const aledg_scalar_state *scalar, aledg_stencil stencil)
{
    const aledg_grid *grid = scalar->all->grid;
    aledg_combine(scalar->all->size, stencil.count, stencil.weight,
                  (const aledg_doubles *const *)scalar->past, scalar->offered);
    aledg_fill_spare_lanes(&grid->layout, grid->space.points, scalar->offered);
}

int aledg_fill_scalar(aledg_scalar_state *scalar, int level, aledg_error *error)
{
    const aledg_scalars *all = scalar->all;
    if (aledg_grid_interpolate(all->grid, &all->grid->space, 1, &scalar->given->initial,
                               all->clock->past[level], all->path->past[level].position,
                               scalar->past[level], error))
        return -1;
    aledg_offer_scalar(scalar, aledg_one_level(level));
    return 0;
}

int aledg_sample_scalar_data(aledg_scalar_state *scalar, double time, aledg_doubles *source,
                             aledg_error *error)
{
    const aledg_grid *grid = scalar->all->grid;
    const int status =
        aledg_scalar_boundary_update(&scalar->boundary, scalar->all->carrier.given, time,
                                     fabs(scalar->sizes.mean) + scalar->sizes.spread, error) ||
        (scalar->source.components &&
         aledg_cloud_sample(&scalar->source, time, grid->position,
                            &scalar->source.to.transfer.forward, source, error));
    if (scalar->source.components)
        aledg_clear_spare_lanes(&grid->layout, grid->space.points, source);
    return aledg_agree(grid->comm, status, error);
}

void aledg_take_carrier(aledg_scalars *all, double speed)
{
    const aledg_grid *grid = all->grid;
    const double through = aledg_transport_set_carrier(
        &all->transport,
        &(aledg_transport_flow){all->carrier.velocity, grid->velocity,
                                grid->conditions.mirrors.pressure_sign, all->carrier.given_flux});
    const double section = pow(grid->geometry.total_volume, 1 - 1.0 / grid->space.dimension);
    all->is_closed = through <= 1e-9 * speed * section;
}

bool aledg_scalar_depends_on(const aledg_problem *problem, int index, int other)
{
    bool depends = aledg_formula_uses_scalar(problem->scalars[index].source, other);
    for (int c = 0; c < problem->condition_count; c++)
        depends |= aledg_formula_uses_scalar(problem->conditions[c].influx[index], other);
    return depends;
}
