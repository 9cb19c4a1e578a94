#include "grid/grid.h"

#include "solver/diffusion.h"
#include "space/field.h"

#include <string.h>

static void share_stores(aledg_grid *grid)
{
    aledg_layout *doubles = &grid->layout, *floats = &grid->float_layout;
    const size_t registers = (size_t)doubles->stores * doubles->faces * ALEDG_TRACE_FIELDS *
                             aledg_power(grid->problem->degree + 1, doubles->dimension - 1);
    doubles->shared_stores = floats->shared_stores =
        aledg_pool_get(&grid->pool, registers, ALEDG_REGISTER_BYTES);
    doubles->shared_registers = floats->shared_registers = registers;
}

int aledg_grid_open(aledg_grid *grid, const aledg_problem *problem, const aledg_mesh *mesh,
                    MPI_Comm comm, aledg_error *error)
{
    /* A steady run leaves many arrays untouched, which huge pages would bring in. */
    *grid = (aledg_grid){.pool = {.for_fields = !problem->is_steady},
                         .problem = problem,
                         .viscosity = problem->viscosity};
    aledg_pool *pool = &grid->pool;
    MPI_Comm_dup(comm, &grid->comm);
    if (aledg_domain_init(&grid->domain, mesh, grid->comm, pool, error) ||
        aledg_layout_init(&grid->layout, &grid->domain, ALEDG_DOUBLE, pool, error) ||
        aledg_layout_init(&grid->float_layout, &grid->domain, ALEDG_SINGLE, pool, error))
        return -1;
    share_stores(grid);
    aledg_space_init(&grid->space, &grid->layout, problem->degree, pool);
    aledg_space_init(&grid->pressure_space, &grid->layout, problem->degree - 1, pool);
    grid->size = (size_t)grid->layout.batches * mesh->dimension * grid->space.points;
    grid->pressure_size = (size_t)grid->layout.batches * grid->pressure_space.points;
    return 0;
}

static void allocate_unknowns(aledg_grid *grid)
{
    const aledg_problem *problem = grid->problem;
    const size_t size = grid->size / grid->space.dimension;
    unsigned uses = 0;
    for (int i = 0; i < 3; i++) uses |= aledg_formula_uses(problem->force[i]);
    aledg_doubles **scalars = grid->unknowns.scalars =
        (aledg_doubles **)aledg_pool_get(&grid->pool, problem->scalar_count, sizeof *scalars);
    for (int s = 0; scalars && s < problem->scalar_count; s++) {
        scalars[s] = aledg_grid_allocate(grid, size);
        uses |= aledg_formula_uses(problem->scalars[s].source);
    }
    for (int i = 0; i < grid->space.dimension; i++)
        if (uses >> (ALEDG_U + i) & 1U)
            grid->unknowns.velocity[i] = aledg_grid_allocate(grid, size);
}

static size_t work_size(const aledg_grid *grid)
{
    return (size_t)2 * grid->float_layout.batches * grid->space.dimension * grid->space.points;
}

/* The gap keeps the vectors out of each other's cache sets. */
static size_t work_stride(const aledg_grid *grid)
{
    return work_size(grid) + 20;
}

/* The vectors lie in one room, so that it can be lent whole; but apart where ends are watched. */
static void allocate_work(aledg_grid *grid)
{
    const bool apart = aledg_pools_watch_ends();
    grid->residual = aledg_grid_allocate(grid, apart ? work_size(grid) : 4 * work_stride(grid));
    for (size_t i = 0; grid->residual && i < 3; i++)
        grid->work[i] = apart ? aledg_grid_allocate(grid, work_size(grid))
                              : grid->residual + (i + 1) * work_stride(grid);
}

aledg_pool aledg_grid_lend_work(const aledg_grid *grid)
{
    const size_t room = aledg_pools_watch_ends() ? 0 : 4 * work_stride(grid);
    return aledg_pool_within(grid->residual, room * sizeof(aledg_doubles));
}

void aledg_grid_take_back_work(const aledg_grid *grid)
{
    enum { NOT_A_NUMBER = 0xFF };
    aledg_doubles *const vectors[] = {grid->residual, grid->work[0], grid->work[1], grid->work[2]};
    for (int i = 0; aledg_pools_watch_ends() && i < 4; i++)
        memset(vectors[i], NOT_A_NUMBER, work_size(grid) * sizeof(aledg_doubles));
}

static bool diffuses(const aledg_problem *problem)
{
    bool any = aledg_is_viscous(problem);
    for (int s = 0; s < problem->scalar_count; s++) any |= problem->scalars[s].diffusivity > 0;
    return any;
}

int aledg_grid_build(aledg_grid *grid, bool moves, aledg_error *error)
{
    const aledg_problem *problem = grid->problem;
    aledg_pool *pool = &grid->pool;
    const int status = aledg_placement_init(&grid->placement, &grid->space, moves, pool, error);
    if (aledg_agree(grid->comm, status, error) ||
        aledg_conditions_init(&grid->conditions, problem, &grid->placement, pool, error))
        return -1;
    allocate_work(grid);
    if (moves) grid->velocity = aledg_grid_allocate(grid, grid->size);
    allocate_unknowns(grid);
    aledg_geometry_init(&grid->geometry, &grid->space, &grid->space,
                        ALEDG_TRANSPORT | (diffuses(problem) ? ALEDG_DIFFUSION : 0), pool);
    aledg_geometry_init(&grid->pressure_geometry, &grid->pressure_space, &grid->space,
                        ALEDG_DIFFUSION | ALEDG_GUARDED, pool);
    aledg_narrowed_init(&grid->narrowed, &grid->geometry, &grid->float_layout, pool);
    grid->geometry.observe = aledg_narrowed_observe;
    grid->geometry.observer = &grid->narrowed;
    if (diffuses(problem)) grid->diffusion = aledg_diffusion_solver_create(&grid->narrowed, pool);
    return aledg_agree_on_pool(grid->comm, pool, error);
}

void aledg_grid_free(aledg_grid *grid)
{
    MPI_Comm_free(&grid->comm);
    aledg_pool_free(&grid->pool);
}

static const char *cure(const aledg_grid *grid, const aledg_doubles *position)
{
    if (position == grid->placement.unmoved)
        return "repair the mesh, or raise the degree to its order";
    if (grid->problem->has_motion) return "the motion is too large for this mesh";
    return "the motion is too large for this mesh, or a boundary next to a moving one needs 'slide "
           "= yes'";
}

static int report_inverted_cell(const aledg_grid *grid, const aledg_geometry *geometry, double time,
                                const aledg_doubles *position, aledg_error *error)
{
    /* The first in the mesh's order, so that the message does not depend on the partition. */
    const aledg_domain *domain = &grid->domain;
    aledg_global first = domain->mesh->cells;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        if (!(geometry->least[cell / ALEDG_LANES][cell % ALEDG_LANES] > 0) &&
            domain->global[cell] < first)
            first = domain->global[cell];
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT64_T, MPI_MIN, grid->comm);
    const bool mine = aledg_domain_owner(domain, first) == domain->rank;
    if (mine)
        aledg_error_set(
            error, "at t = %g cell %lld, near %s, is inverted; %s", time, (long long)first,
            aledg_describe_place(&grid->placement, position, domain->local[first], -1).text,
            cure(grid, position));
    (void)aledg_agree(grid->comm, mine, error);
    return -1;
}

int aledg_grid_move(aledg_grid *grid, double time, const aledg_doubles *position,
                    aledg_error *error)
{
    aledg_profile_enter(grid->profile, ALEDG_IN_GEOMETRY);
    aledg_geometry *const geometries[] = {&grid->geometry, &grid->pressure_geometry};
    for (int g = 0; g < 2; g++)
        if (!aledg_geometry_refresh(geometries[g], position))
            return report_inverted_cell(grid, geometries[g], time, position, error);
    grid->position = position;
    return 0;
}

int aledg_grid_interpolate(const aledg_grid *grid, const aledg_space *space, int components,
                           const aledg_formula *const *formulas, double time,
                           const aledg_doubles *position, aledg_doubles *out, aledg_error *error)
{
    const aledg_rule nodes = aledg_lobatto(space->size);
    const aledg_transfer transfer = aledg_transfer_make(ALEDG_DOUBLE, &nodes, &space->rule);
    aledg_pool scratch = {0};
    aledg_cloud cloud;
    const int status = aledg_cloud_init(&cloud, &grid->placement, &nodes, components, formulas,
                                        NULL, &scratch, error) ||
                       aledg_cloud_sample(&cloud, time, position, &transfer.forward, out, error);
    aledg_cloud_free(&cloud);
    aledg_pool_free(&scratch);
    aledg_clear_spare_lanes(&grid->layout, components * space->points, out);
    return aledg_agree(grid->comm, status, error);
}
