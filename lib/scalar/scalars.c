/* The scalars as components of a model. */
#include "scalar/private.h"

#include "base/parallel.h"

static int init_scalar(aledg_scalars *all, int index, aledg_error *error)
{
    aledg_grid *grid = all->grid;
    aledg_scalar_state *scalar = &all->each[index];
    *scalar = (aledg_scalar_state){.all = all,
                                   .given = &all->problem->scalars[index],
                                   .tried = aledg_grid_allocate(grid, all->size),
                                   .offered = grid->unknowns.scalars[index]};
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        scalar->past[i] = aledg_grid_allocate(grid, all->size);
    const int status =
        aledg_scalar_boundary_init(&scalar->boundary, grid, index, error) ||
        (!aledg_formula_is_zero(scalar->given->source) &&
         aledg_cloud_init(&scalar->source, &grid->placement, &grid->space.rule, 1,
                          &scalar->given->source, &grid->unknowns, &grid->pool, error));
    return aledg_agree(grid->comm, status, error) ? -1 : aledg_fill_scalar(scalar, 0, error);
}

aledg_scalars *aledg_scalars_create(const aledg_path *path, aledg_error *error)
{
    aledg_grid *grid = path->grid;
    aledg_scalars *all = aledg_pool_get(&grid->pool, 1, sizeof *all);
    if (all) {
        *all = (aledg_scalars){
            .problem = grid->problem,
            .clock = path->clock,
            .path = path,
            .grid = grid,
            .size = grid->size / grid->space.dimension,
            .count = grid->problem->scalar_count,
            .each = aledg_pool_get(&grid->pool, grid->problem->scalar_count, sizeof *all->each)};
        aledg_transport_init(&all->transport, &grid->geometry, grid->pressure_geometry.boundary,
                             grid->work[2], &grid->pool);
    }
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error) || !all) return NULL;
    for (int s = 0; s < all->count; s++)
        if (init_scalar(all, s, error)) {
            aledg_scalars_free(all);
            return NULL;
        }
    return all;
}

void aledg_scalars_free(aledg_scalars *scalars)
{
    for (int s = 0; scalars && s < scalars->count; s++) {
        aledg_scalar_boundary_free(&scalars->each[s].boundary);
        aledg_cloud_free(&scalars->each[s].source);
        aledg_multigrid_free(scalars->each[s].multigrid);
    }
}

static int fill_level(void *self, int level, aledg_error *error)
{
    const aledg_scalars *all = self;
    for (int s = 0; s < all->count; s++)
        if (aledg_fill_scalar(&all->each[s], level, error)) return -1;
    return 0;
}

static int begin(void *self, aledg_error *error)
{
    const aledg_scalars *all = self;
    (void)error;
    for (int s = 0; s < all->count; s++) aledg_offer_scalar(&all->each[s], all->clock->explicit);
    return 0;
}

aledg_component aledg_scalars_offer(aledg_scalars *scalars)
{
    return (aledg_component){.self = scalars, .fill_level = fill_level, .begin = begin};
}

int aledg_scalars_start(aledg_scalars *scalars, aledg_error *error)
{
    const double time = scalars->clock->past[0];
    scalars->carrier = aledg_flow_accepted(scalars->flow);
    for (aledg_scalar_state *scalar = scalars->each; scalar < scalars->each + scalars->count;
         scalar++) {
        /* The second look is about the mean, and so finds a small spread on a high level. */
        for (int look = 0; look < 2; look++) {
            if (aledg_sample_scalar_data(scalar, time, scalars->grid->residual, error) ||
                aledg_measure_scalar(scalar, scalar->past[0], time, error))
                return -1;
            scalar->sizes = scalar->tried_sizes;
        }
    }
    return 0;
}

static int try_step(void *self, aledg_error *error)
{
    aledg_scalars *all = self;
    const aledg_grid *grid = all->grid;
    all->carrier = aledg_flow_tried(all->flow);
    aledg_profile_enter(grid->profile, ALEDG_IN_SCALARS);
    aledg_take_carrier(all, all->carrier.speed);
    for (aledg_scalar_state *scalar = all->each; scalar < all->each + all->count; scalar++)
        if (aledg_solve_scalar(scalar, error) ||
            aledg_measure_scalar(scalar, scalar->tried, all->clock->time, error))
            return -1;
    return 0;
}

static void accept(void *self)
{
    aledg_scalars *all = self;
    for (aledg_scalar_state *scalar = all->each; scalar < all->each + all->count; scalar++) {
        aledg_doubles *oldest = scalar->past[ALEDG_MAX_LEVELS - 1];
        for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) scalar->past[i] = scalar->past[i - 1];
        scalar->past[0] = scalar->tried;
        scalar->tried = oldest;
        scalar->sizes = scalar->tried_sizes;
    }
    all->iterations = all->tried_iterations;
    all->tried_iterations = 0;
}

static void archive_sizes(void *self, aledg_archive *archive)
{
    const aledg_scalars *all = self;
    for (int s = 0; s < all->count; s++)
        aledg_archive_level(
            archive, "sizes_of_scalar", s, "mean, earlier means, spread, size, largest size, rate",
            (double *)&all->each[s].sizes, sizeof(aledg_scalar_sizes) / sizeof(double));
}

aledg_component aledg_scalars_component(aledg_scalars *scalars, aledg_flow *flow)
{
    scalars->flow = flow;
    return (aledg_component){.self = scalars,
                             .try_step = try_step,
                             .estimate = aledg_scalars_estimate,
                             .accept = accept,
                             .stable_step = aledg_scalars_stable_step,
                             .fastest_rate = aledg_scalars_fastest_rate,
                             .archive = archive_sizes};
}
