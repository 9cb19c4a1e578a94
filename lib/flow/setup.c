/* Making and freeing a flow. */
#include "flow/private.h"

#include "base/memory.h"

static void allocate_level(aledg_flow *flow, aledg_time_level *level)
{
    aledg_doubles *both =
        aledg_grid_allocate(flow->grid, flow->grid->size + flow->grid->pressure_size);
    level->field[ALEDG_LEVEL_VELOCITY] = both;
    level->field[ALEDG_LEVEL_PRESSURE] = both ? both + flow->grid->size : NULL;
    level->field[ALEDG_LEVEL_MOMENTUM_CHANGE] = aledg_grid_allocate(flow->grid, flow->grid->size);
    level->field[ALEDG_LEVEL_PENALTY_CHANGE] = aledg_grid_allocate(flow->grid, flow->grid->size);
    if (flow->problem->scheme == ALEDG_PRESSURE_CORRECTION)
        level->field[ALEDG_LEVEL_PRESSURE_CHANGE] =
            aledg_grid_allocate(flow->grid, flow->grid->pressure_size);
}

static void allocate_fields(aledg_flow *flow)
{
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++) allocate_level(flow, &flow->history.level[i]);
    allocate_level(flow, &flow->step.level);
    flow->loads = aledg_pool_get(&flow->grid->pool,
                                 flow->grid->conditions.surfaces + flow->problem->condition_count,
                                 ALEDG_LOAD_VALUES * sizeof(double));
    flow->measures->loads = flow->loads;
    if (flow->problem->scheme == ALEDG_PRESSURE_CORRECTION && aledg_is_viscous(flow->problem) &&
        flow->grid->conditions.has_boundary) {
        flow->exchanged.velocity = aledg_grid_allocate(flow->grid, flow->grid->size);
        flow->exchanged.pressure = aledg_grid_allocate(flow->grid, flow->grid->pressure_size);
    }
    flow->exchanged.strain = aledg_grid_allocate(flow->grid, (size_t)flow->grid->space.dimension *
                                                                 flow->grid->space.surface_points);
    flow->force.buoyancy =
        aledg_pool_get(&flow->grid->pool, flow->problem->scalar_count, sizeof(double));
    flow->history.splitting.scheme = flow->problem->scheme;
}

static void init_operators(aledg_flow *flow)
{
    static const aledg_linearization linearization[] = {[ALEDG_EXPLICIT] = ALEDG_NO_LINEARIZATION,
                                                        [ALEDG_IMPLICIT] = ALEDG_EXACT_JACOBIAN,
                                                        [ALEDG_LINEARIZED] =
                                                            ALEDG_FROZEN_TRANSPORT};
    const aledg_problem *problem = flow->problem;
    const aledg_mirrors *mirrors = &flow->grid->conditions.mirrors;
    aledg_convection_init(&flow->convection, &flow->grid->space, mirrors,
                          linearization[problem->convection], &flow->grid->pool);
    flow->convection.grid_velocity = flow->grid->velocity;
    aledg_coupling_init(&flow->coupling, &flow->grid->geometry, &flow->grid->pressure_space,
                        mirrors);
    flow->coupling.strong_gradient = problem->strong_gradient;
    flow->coupling.strong_divergence = problem->strong_divergence;
    aledg_penalty_init(&flow->penalty, &flow->grid->geometry, mirrors, &flow->grid->pool);
    aledg_split_penalty_init(&flow->split_penalty, &flow->grid->geometry, &flow->grid->pool);
    aledg_single_convection_init(&flow->single_convection, &flow->convection, &flow->grid->narrowed,
                                 &flow->grid->pool);
}

static double memory_per_cell(const aledg_domain *domain)
{
    const double together = aledg_sum_on_machine(domain->comm, domain->cells);
    return 1 / aledg_max(domain->comm, fmax(together / aledg_machine_memory(),
                                            domain->cells / aledg_process_memory()));
}

static int set_up(aledg_flow *flow, aledg_error *error)
{
    aledg_grid *grid = flow->grid;
    flow->memory_per_cell = memory_per_cell(&grid->domain);
    allocate_fields(flow);
    init_operators(flow);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error) ||
        aledg_constraints_init(flow, error) || aledg_boundary_init(flow, error) ||
        aledg_substeps_init(flow, error) || aledg_force_init(flow, error) ||
        aledg_viscosity_init(flow, error) || aledg_use_scheme(flow, flow->problem->scheme, error) ||
        aledg_start(flow, error) || aledg_estimator_init(flow, error))
        return -1;
    aledg_responses_init(flow);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    flow->pressure_multigrid =
        aledg_multigrid_create(&grid->pressure_geometry, &grid->float_layout,
                               grid->conditions.mirrors.pressure_sign, error);
    return flow->pressure_multigrid ? 0 : -1;
}

aledg_flow *aledg_flow_create(aledg_path *path, aledg_measures *measures, aledg_error *error)
{
    aledg_grid *grid = path->grid;
    aledg_flow *flow = aledg_pool_get(&grid->pool, 1, sizeof *flow);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error) || !flow) return NULL;
    *flow = (aledg_flow){.problem = grid->problem,
                         .clock = path->clock,
                         .grid = grid,
                         .path = path,
                         .measures = measures};
    if (set_up(flow, error) == 0) return flow;
    aledg_flow_free(flow);
    return NULL;
}

void aledg_flow_free(aledg_flow *flow)
{
    if (!flow) return;
    aledg_multigrid_free(flow->pressure_multigrid);
    for (int c = 0; c < 3; c++) aledg_multigrid_free(flow->viscous_multigrid[c]);
    aledg_system_inverse_free(flow->coupled.inverse);
    aledg_force_free(flow);
    aledg_cloud_free(&flow->viscosity.cloud);
    aledg_boundary_free(flow);
    aledg_boundary_values_free(&flow->substeps.earlier);
    aledg_pool_free(&flow->substeps.passing);
}
