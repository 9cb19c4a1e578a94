/* The integrals over time are those of the straight lines between the steps' values. So each step
 * weighs the samples at both its ends, and equally unless the start lies within it. */
#include "monitor/means.h"

#include "monitor/mean_fields.h"
#include "monitor/mean_samples.h"

/* Replaces the newest sample, after taking it in unless its share is 0. */
static void renew_samples(const aledg_means *means, double share, bool lacks_pressure)
{
    const aledg_layout *layout = &means->grid->layout;
    const aledg_flow_view flow = aledg_flow_accepted(means->flow);
    for (int batch = 0; batch < layout->batches; batch++) {
        if (lacks_pressure) aledg_sample_pressure(means, &flow, batch);
        if (share > 0) aledg_moments_take_in(&means->cells, batch, share);
        aledg_sample_cells(means, &flow, batch);
        if (layout->boundary_index[batch] < 0) continue;
        if (share > 0) aledg_moments_take_in(&means->walls, layout->boundary_index[batch], share);
        aledg_sample_walls(means, &flow, batch);
    }
}

void aledg_means_start(aledg_means *means)
{
    means->duration = means->pending = 0;
    renew_samples(means, 0, false);
}

/* A case need not give the pressure at its start. That of the first step then stands for it. */
static bool began_without_pressure(const aledg_means *means)
{
    const aledg_problem *problem = means->grid->problem;
    return means->path->clock->steps == 1 && means->path->clock->past[1] == 0 &&
           !(problem->initial.given ? problem->initial : problem->exact).pressure;
}

static void accept(void *self)
{
    aledg_means *means = self;
    const double *time = means->path->clock->past;
    const double length = time[0] - fmax(time[1], means->start);
    if (!(length > 0)) {
        aledg_means_start(means);
        return;
    }
    const double earlier = length * length / (2 * (time[0] - time[1]));
    means->pending += earlier;
    means->duration += earlier;
    renew_samples(means, aledg_newest_share(means), began_without_pressure(means));
    means->pending = length - earlier;
    means->duration += means->pending;
}

/* A resumed run with another start begins anew. */
static void archive(void *self, aledg_archive *archive)
{
    aledg_means *means = self;
    double start = means->start;
    aledg_archive_number(archive, "mean_start", "as the case gave it", &start);
    aledg_archive_number(archive, "mean_duration", "weight of all samples", &means->duration);
    aledg_archive_number(archive, "mean_pending", "weight of the newest sample", &means->pending);
    if (start != means->start) means->duration = means->pending = 0;
}

aledg_component aledg_means_component(aledg_means *means)
{
    return (aledg_component){.self = means, .accept = accept, .archive = archive};
}

static void allocate(aledg_moments *moments, int batches, aledg_pool *pool)
{
    moments->values = aledg_pool_get(pool, (size_t)batches * aledg_moment_rows(moments),
                                     moments->points * sizeof(aledg_doubles));
}

int aledg_means_init(aledg_means *means, const aledg_path *path, const aledg_flow *flow,
                     const aledg_scalars *scalars, aledg_registry *registry, aledg_error *error)
{
    aledg_grid *grid = path->grid;
    const aledg_space *space = &grid->space;
    const aledg_averaged list = aledg_list_averaged(grid->problem, space->dimension, &grid->pool);
    *means = (aledg_means){path,
                           grid,
                           flow,
                           scalars,
                           list,
                           .cells = {list.count + (grid->placement.moves ? space->dimension : 0),
                                     list.pair_count, list.pair, .points = space->points},
                           .walls = {space->dimension + 1, .points = space->surface_points},
                           .from_pressure = aledg_transfer_make(
                               ALEDG_DOUBLE, &grid->pressure_space.rule, &space->rule),
                           .start = grid->problem->mean_start};
    allocate(&means->cells, grid->layout.batches, &grid->pool);
    allocate(&means->walls, grid->layout.boundary_batches, &grid->pool);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    aledg_register_means(registry, means);
    aledg_means_start(means);
    return aledg_agree_on_pool(grid->comm, &grid->pool, error);
}

double aledg_means_footprint(const aledg_grid *grid)
{
    const aledg_problem *problem = grid->problem;
    const int d = grid->space.dimension, scalars = problem->scalar_count;
    const int count = d + 1 + scalars + (problem->viscosity_formula != NULL) +
                      (aledg_problem_moves(problem) ? d : 0),
              pairs = d * (d + 1) / 2 + 1 + (d + 1) * scalars;
    return problem->has_mean ? (2 * count + pairs) * grid->space.points : 0;
}
