/* The boundary values of a step. */
#include "flow/private.h"

#include "space/jacobian.h"

static int init_samples(aledg_flow *flow, aledg_error *error)
{
    aledg_boundary_data *boundary = &flow->boundary;
    const aledg_scheme scheme = flow->problem->scheme;
    const unsigned pressure = flow->grid->conditions.pressure_fixed ? ALEDG_GIVE_PRESSURE : 0;
    const unsigned velocity = ALEDG_GIVE_VELOCITY | ALEDG_GIVE_SLIP_VELOCITY;
    const bool split = scheme == ALEDG_DUAL_SPLITTING;
    const aledg_rule nodes =
        aledg_lobatto(split ? flow->grid->space.size : flow->grid->pressure_space.size);
    const struct {
        aledg_boundary_values *given;
        const aledg_rule *rule;
        unsigned wanted;
    } sets[] = {
        {&boundary->at_velocity, &flow->grid->space.rule,
         velocity | ALEDG_GIVE_TRACTION | pressure},
        {&boundary->at_convection, &flow->convection.fine.rule, ALEDG_GIVE_VELOCITY},
        {&boundary->at_pressure, &flow->grid->pressure_space.rule,
         scheme == ALEDG_COUPLED ? 0 : pressure},
        {&boundary->at_nodes, &nodes, split ? velocity : (scheme == ALEDG_COUPLED ? 0 : pressure)}};
    for (size_t s = 0; s < sizeof sets / sizeof *sets; s++)
        if (sets[s].wanted && aledg_boundary_values_init(sets[s].given, &flow->grid->conditions,
                                                         &boundary->velocities, sets[s].rule,
                                                         sets[s].wanted, &flow->grid->pool, error))
            return -1;
    return 0;
}

int aledg_boundary_init(aledg_flow *flow, aledg_error *error)
{
    aledg_boundary_data *boundary = &flow->boundary;
    const int d = flow->grid->space.dimension, rim = flow->grid->layout.boundary_batches;
    const size_t scalar = flow->grid->space.surface_points * sizeof(aledg_doubles);
    const aledg_rule nodes = aledg_lobatto(flow->grid->pressure_space.size);
    boundary->from_pressure_nodes[0] =
        aledg_transfer_make(ALEDG_DOUBLE, &nodes, &flow->grid->space.rule).forward;
    boundary->from_pressure_nodes[1] =
        aledg_transfer_make(ALEDG_DOUBLE, &nodes, &flow->grid->pressure_space.rule).forward;
    boundary->flux = aledg_pool_get(&flow->grid->pool, rim, scalar);
    for (int i = 0; i < 2; i++) boundary->work[i] = aledg_pool_get(&flow->grid->pool, rim, scalar);
    if (flow->grid->conditions.mirrors.slip)
        boundary->curvature = aledg_pool_get(&flow->grid->pool, rim, d * d * scalar);
    boundary->balance.bodies = aledg_pool_get(&flow->grid->pool, flow->problem->body_count,
                                              ALEDG_BODY_VALUES * sizeof(double));
    flow->convection.geometry = &flow->grid->geometry;
    if (aledg_velocities_init(&boundary->velocities, flow->grid, error)) return -1;
    const int status = init_samples(flow, error);
    flow->convection.given = boundary->at_convection.velocity;
    if (aledg_agree(flow->grid->comm, status, error) || aledg_reference_init(flow, error))
        return -1;
    aledg_boundary_values_drop_shape(&boundary->at_convection);
    aledg_boundary_values_drop_shape(&boundary->at_nodes);
    return 0;
}

void aledg_boundary_free(aledg_flow *flow)
{
    aledg_boundary_values_free(&flow->boundary.at_velocity);
    aledg_boundary_values_free(&flow->boundary.at_convection);
    aledg_boundary_values_free(&flow->boundary.at_pressure);
    aledg_boundary_values_free(&flow->boundary.at_nodes);
    aledg_velocities_free(&flow->boundary.velocities);
}

static void update_flux(const aledg_flow *flow)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        if (flow->grid->layout.boundary_index[batch] < 0) continue;
        const size_t first = (size_t)flow->grid->layout.boundary_index[batch] * surface;
        const aledg_doubles *normal =
            flow->grid->geometry.normal + (size_t)batch * surface * (d + 1);
        for (int q = 0; q < surface; q++)
            flow->boundary.flux[first + q] =
                aledg_inner_strided(d, normal + q * (d + 1),
                                    flow->boundary.at_velocity.velocity + d * first + q, surface);
    }
}

static int sample_sets(aledg_flow *flow, double time, const aledg_doubles *position,
                       aledg_error *error)
{
    aledg_boundary_data *boundary = &flow->boundary;
    const bool new_shape = flow->grid->placement.moves || !boundary->has_shape;
    boundary->has_shape = true;
    aledg_boundary_values *const sets[] = {&boundary->at_velocity, &boundary->at_convection,
                                           &boundary->at_pressure, &boundary->at_nodes};
    /* The pressure correction samples its nodes at earlier times only. */
    const int count = flow->problem->scheme == ALEDG_DUAL_SPLITTING ? 4 : 3;
    int status = 0;
    for (int s = 0; s < count && status == 0; s++)
        status = aledg_boundary_values_update(sets[s], time, position, flow->grid->velocity, error);
    if (aledg_agree(flow->grid->comm, status, error)) return -1;
    update_flux(flow);
    if (boundary->curvature && new_shape) aledg_update_slip(flow);
    return 0;
}

int aledg_boundary_update(aledg_flow *flow, double time, const aledg_doubles *position,
                          aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_BOUNDARY);
    /* First, as the history's references may take the one sample of steady values. */
    if (aledg_velocities_update(&flow->boundary.velocities, time, position, flow->grid->velocity,
                                error))
        return -1;
    aledg_refer_history(flow);
    if (flow->grid->conditions.has_boundary && sample_sets(flow, time, position, error)) return -1;
    aledg_refer_step(flow, time, position);
    if (flow->grid->conditions.mirrors.open) aledg_update_outflow(flow);
    return 0;
}
