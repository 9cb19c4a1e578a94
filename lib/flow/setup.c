/* Making and freeing a flow. */
#include "flow/state.h"

static int init_spaces(aledg_flow *flow, const aledg_mesh *mesh, aledg_error *error)
{
    aledg_pool *pool = &flow->pool;
    const aledg_problem *problem = flow->problem;
    if (aledg_domain_init(&flow->domain, mesh, flow->comm, pool, error) ||
        aledg_layout_init(&flow->layout, &flow->domain, ALEDG_DOUBLE, pool, error) ||
        aledg_layout_init(&flow->float_layout, &flow->domain, ALEDG_SINGLE, pool, error))
        return -1;
    aledg_space_init(&flow->space, &flow->layout, problem->degree, pool);
    aledg_space_init(&flow->pressure_space, &flow->layout, problem->degree - 1, pool);
    flow->size = (size_t)flow->layout.batches * mesh->dimension * flow->space.points;
    flow->pressure_size = (size_t)flow->layout.batches * flow->pressure_space.points;
    if (aledg_check_footprint(flow, error)) return -1;
    const int status = aledg_placement_init(&flow->placement, &flow->space,
                                            aledg_problem_moves(problem), pool, error);
    return aledg_agree(flow->comm, status, error);
}

static aledg_doubles *new_vector(aledg_flow *flow, size_t size)
{
    return aledg_pool_get(&flow->pool, size, sizeof(aledg_doubles));
}

static void allocate_level(aledg_flow *flow, aledg_time_level *level, bool with_position)
{
    aledg_doubles *both = new_vector(flow, flow->size + flow->pressure_size);
    level->field[ALEDG_LEVEL_VELOCITY] = both;
    level->field[ALEDG_LEVEL_PRESSURE] = both ? both + flow->size : NULL;
    if (with_position)
        level->field[ALEDG_LEVEL_POSITION] =
            flow->placement.moves ? new_vector(flow, flow->size) : flow->placement.unmoved;
    level->field[ALEDG_LEVEL_MOMENTUM_CHANGE] = new_vector(flow, flow->size);
    level->field[ALEDG_LEVEL_PENALTY_CHANGE] = new_vector(flow, flow->size);
    if (flow->problem->scheme == ALEDG_PRESSURE_CORRECTION)
        level->field[ALEDG_LEVEL_PRESSURE_CHANGE] = new_vector(flow, flow->pressure_size);
}

static void allocate_fields(aledg_flow *flow)
{
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        allocate_level(flow, &flow->history.level[i], i < aledg_placed_levels(flow->problem));
    allocate_level(flow, &flow->step.level, true);
    flow->residual = new_vector(flow, flow->size);
    for (int i = 0; i < 3; i++) flow->work[i] = new_vector(flow, flow->size);
    if (flow->placement.moves) flow->grid_velocity = new_vector(flow, flow->size);
    flow->loads =
        aledg_pool_get(&flow->pool, flow->conditions.surfaces + flow->problem->condition_count,
                       ALEDG_LOAD_VALUES * sizeof(double));
    flow->measures.loads = flow->loads;
    if (flow->problem->scheme == ALEDG_PRESSURE_CORRECTION && flow->problem->viscosity > 0 &&
        flow->conditions.has_boundary) {
        flow->exchanged.velocity = new_vector(flow, flow->size);
        flow->exchanged.pressure = new_vector(flow, flow->pressure_size);
        flow->exchanged.strain =
            new_vector(flow, (size_t)flow->space.dimension * flow->space.surface_points);
    }
    aledg_probes_init(&flow->probes, flow->problem, &flow->placement, &flow->pressure_space,
                      &flow->pool);
    flow->measures.probes = flow->probes.values;
    flow->measures.time_error = NAN;
    flow->earlier_bodies = aledg_pool_get(&flow->pool, flow->problem->body_count,
                                          2 * ALEDG_BODY_VALUES * sizeof(double));
    flow->history.splitting.scheme = flow->problem->scheme;
}

static void init_operators(aledg_flow *flow)
{
    static const aledg_linearization linearization[] = {[ALEDG_EXPLICIT] = ALEDG_NO_LINEARIZATION,
                                                        [ALEDG_IMPLICIT] = ALEDG_EXACT_JACOBIAN,
                                                        [ALEDG_LINEARIZED] =
                                                            ALEDG_FROZEN_TRANSPORT};
    const aledg_problem *problem = flow->problem;
    const aledg_mirrors *mirrors = &flow->conditions.mirrors;
    aledg_geometry_init(&flow->geometry, &flow->space, &flow->space,
                        ALEDG_TRANSPORT | (problem->viscosity > 0 ? ALEDG_DIFFUSION : 0),
                        &flow->pool);
    aledg_geometry_init(&flow->pressure_geometry, &flow->pressure_space, &flow->space,
                        ALEDG_DIFFUSION | ALEDG_GUARDED, &flow->pool);
    aledg_convection_init(&flow->convection, &flow->space, mirrors,
                          linearization[problem->convection], &flow->pool);
    flow->convection.grid_velocity = flow->grid_velocity;
    aledg_substeps_init(flow);
    aledg_coupling_init(&flow->coupling, &flow->geometry, &flow->pressure_space, mirrors);
    flow->coupling.strong_gradient = problem->strong_gradient;
    flow->coupling.strong_divergence = problem->strong_divergence;
    aledg_penalty_init(&flow->penalty, &flow->geometry, mirrors, &flow->pool);
}

/* A mesh can follow its boundaries only if it is sound before it moves. */
static int init_motion(aledg_flow *flow, aledg_error *error)
{
    const bool follows = flow->placement.moves && !flow->problem->has_motion;
    if (follows && aledg_take_positions(flow, 0, flow->placement.unmoved, error)) return -1;
    return aledg_motion_init(&flow->motion, &flow->conditions, &flow->placement, &flow->pool,
                             error);
}

static int set_up(aledg_flow *flow, const aledg_mesh *mesh, aledg_error *error)
{
    if (init_spaces(flow, mesh, error) ||
        aledg_conditions_init(&flow->conditions, flow->problem, &flow->placement, &flow->pool,
                              error))
        return -1;
    allocate_fields(flow);
    init_operators(flow);
    if (aledg_agree_on_pool(flow->comm, &flow->pool, error) || aledg_bodies_init(flow, error) ||
        init_motion(flow, error) || aledg_boundary_init(flow, error) ||
        aledg_force_init(flow, error) || aledg_use_scheme(flow, flow->problem->scheme, error) ||
        aledg_start(flow, error) || aledg_estimator_init(flow, error))
        return -1;
    flow->inverse_square_width = aledg_inverse_square_width(&flow->pressure_geometry);
    flow->pressure_multigrid =
        aledg_multigrid_create(&flow->pressure_geometry, &flow->float_layout,
                               flow->conditions.mirrors.pressure_sign, error);
    return flow->pressure_multigrid ? 0 : -1;
}

aledg_flow *aledg_flow_create(const aledg_problem *problem, const aledg_mesh *mesh, MPI_Comm comm,
                              aledg_error *error)
{
    aledg_pool pool = {0};
    aledg_flow *flow = aledg_pool_get(&pool, 1, sizeof *flow);
    if (aledg_agree_on_pool(comm, &pool, error) || !flow) {
        aledg_pool_free(&pool);
        return NULL;
    }
    flow->pool = pool;
    flow->pool.for_fields = true;
    flow->problem = problem;
    MPI_Comm_dup(comm, &flow->comm);
    if (set_up(flow, mesh, error) == 0) return flow;
    aledg_flow_free(flow);
    return NULL;
}

void aledg_flow_free(aledg_flow *flow)
{
    if (!flow) return;
    aledg_multigrid_free(flow->pressure_multigrid);
    for (int c = 0; c < 3; c++) aledg_multigrid_free(flow->viscous_multigrid[c]);
    aledg_force_free(flow);
    aledg_boundary_free(flow);
    aledg_motion_free(&flow->motion);
    MPI_Comm_free(&flow->comm);
    aledg_pool pool = flow->pool;
    aledg_pool_free(&pool);
}
