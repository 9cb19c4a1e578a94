#include "flow/smoothing.h"

#include "solver/cg.h"
#include "space/field.h"

int aledg_smoothing_init(aledg_smoothing *smoothing, const aledg_grid *grid, double length,
                         aledg_pool *pool, aledg_error *error)
{
    *smoothing = (aledg_smoothing){.grid = grid};
    aledg_geometry *geometry = &smoothing->geometry;
    aledg_geometry_init(geometry, &grid->space, &grid->space, ALEDG_DIFFUSION | ALEDG_GUARDED,
                        pool);
    aledg_doubles *sign = aledg_layout_allocate(&grid->layout, grid->layout.faces, pool);
    if (aledg_agree_on_pool(grid->comm, pool, error)) return -1;
    (void)aledg_geometry_refresh(geometry, grid->position); /* the grid has checked the cells */
    for (int face = 0; face < grid->layout.batches * grid->layout.faces; face++)
        sign[face] = 1 - 2 * geometry->boundary[face];
    smoothing->helmholtz = (aledg_helmholtz){&grid->space,    geometry->diffusion,   sign,
                                             .components = 1, 1 / (length * length), 1};
    smoothing->multigrid = aledg_multigrid_create(geometry, &grid->float_layout, sign, error);
    if (!smoothing->multigrid) return -1;
    return aledg_multigrid_follow(smoothing->multigrid, grid->position,
                                  smoothing->helmholtz.mass_factor, error);
}

void aledg_smoothing_free(aledg_smoothing *smoothing)
{
    aledg_multigrid_free(smoothing->multigrid);
}

static void cycle(void *self, const aledg_doubles *residual, double norm, aledg_doubles *out)
{
    const aledg_smoothing *smoothing = self;
    aledg_multigrid_cycle(smoothing->multigrid, smoothing->grid->space.points, residual, norm, 1,
                          out);
}

/* The solve goes on to round-off, since its way depends on the partition. */
void aledg_smooth(aledg_smoothing *smoothing, aledg_doubles *field)
{
    const aledg_grid *grid = smoothing->grid;
    const aledg_cg_system system = {aledg_helmholtz_operator(&smoothing->helmholtz),
                                    &smoothing->geometry,
                                    .work = {grid->work[0], grid->work[1], grid->work[2]}};
    const aledg_tolerance goal = {"smoothing", 1e-13, 0, 300};
    aledg_error short_of_goal; /* what has been reached serves all the same */
    aledg_weigh(&grid->layout, 1, grid->space.points, smoothing->helmholtz.mass_factor,
                smoothing->geometry.mass, field, 0, grid->residual);
    aledg_clear_spare_lanes(&grid->layout, grid->space.points, grid->residual);
    aledg_zero((size_t)grid->layout.batches * grid->space.points, field);
    (void)aledg_cg(&system, (aledg_preconditioner){cycle, smoothing}, &goal, grid->residual, field,
                   &short_of_goal);
}
