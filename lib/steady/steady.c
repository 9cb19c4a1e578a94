/* Making, archiving and freeing the steady solver. */
#include "steady/private.h"

#include "base/parallel.h"

static void lay_out(aledg_steady *steady)
{
    const aledg_grid *grid = steady->grid;
    for (int p = 0; p < steady->count; p++) {
        aledg_steady_part *part = &steady->parts[p];
        part->geometry = p == ALEDG_PRESSURE_PART ? &grid->pressure_geometry : &grid->geometry;
        part->components = p == ALEDG_VELOCITY_PART ? grid->space.dimension : 1;
        part->start = steady->size;
        part->size =
            (size_t)grid->layout.batches * part->components * part->geometry->space->points;
        steady->size += part->size;
    }
}

static void allocate(aledg_steady *steady)
{
    aledg_grid *grid = steady->grid;
    steady->parts = aledg_pool_get(&grid->pool, steady->count, sizeof *steady->parts);
    steady->largest = aledg_pool_get(&grid->pool, steady->count, sizeof *steady->largest);
    steady->doubts =
        aledg_pool_get(&grid->pool, grid->problem->condition_count + 2, sizeof *steady->doubts);
    if (!steady->parts) return;
    lay_out(steady);
    aledg_doubles **const vectors[] = {&steady->x, &steady->residual, &steady->shifted,
                                       &steady->change, &steady->right_side};
    for (size_t v = 0; v < sizeof vectors / sizeof *vectors; v++)
        *vectors[v] = aledg_grid_allocate(grid, steady->size);
    steady->krylov =
        aledg_grid_allocate(grid, (aledg_steady_restart(grid->space.dimension) + 2) * steady->size);
    aledg_inverse_init(steady);
    aledg_border_init(steady);
    if (steady->path->free.count) aledg_rest_init(steady);
}

aledg_steady *aledg_steady_create(aledg_path *path, aledg_clock *clock, aledg_flow *flow,
                                  aledg_scalars *scalars, aledg_measures *measures,
                                  aledg_error *error)
{
    aledg_grid *grid = path->grid;
    aledg_steady *steady = aledg_pool_get(&grid->pool, 1, sizeof *steady);
    if (steady) {
        *steady = (aledg_steady){
            grid->problem, grid,
            path,          clock,
            flow,          scalars,
            measures,      .count = ALEDG_FIRST_SCALAR_PART + grid->problem->scalar_count};
        allocate(steady);
    }
    return aledg_agree_on_pool(grid->comm, &grid->pool, error) ? NULL : steady;
}

double aledg_steady_footprint(const aledg_grid *grid)
{
    const aledg_space *space = &grid->space;
    const int d = space->dimension, scalars = grid->problem->scalar_count;
    const double unknowns = (d + scalars) * space->points + grid->pressure_space.points;
    return (aledg_steady_restart(d) + 9) * unknowns + aledg_metric_entries(d) * space->points +
           aledg_system_inverse_bytes(space, scalars) / sizeof(double);
}

void aledg_steady_free(aledg_steady *steady)
{
    if (steady) aledg_inverse_free(steady);
}

static void archive_steady(void *self, aledg_archive *archive)
{
    aledg_steady *steady = self;
    archive->exchange(archive, "steady_steps", "the state of the steps in pseudo-time",
                      (double *)&steady->time, sizeof steady->time / sizeof(double));
    archive->exchange(archive, "steady_sizes", "the largest size that each field has had",
                      steady->largest, steady->count);
}

aledg_component aledg_steady_component(aledg_steady *steady)
{
    return (aledg_component){.self = steady, .archive = archive_steady};
}

bool aledg_steady_is_reached(const aledg_steady *steady)
{
    return steady->time.is_reached > 0;
}

const char *aledg_steady_doubt(const aledg_steady *steady, int index)
{
    return index < steady->doubt_count ? steady->doubts[index].message : NULL;
}
