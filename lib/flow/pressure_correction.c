/* The pressure-correction scheme. With a = gamma_0 / dt and p* extrapolated with order J_p:
 *
 *     a u1 + (w . grad) u1 - nu div grad u1 = BDF history + f - grad p*
 *     -div grad phi = -a div u1
 *     p = p* + phi - nu div u1        (the last term in rotational form only)
 *     u2 = u1 - grad phi / a
 *     u + dt penalty(u) = u2
 *
 * Where the pressure is given, p* takes the extrapolation of the given values at fixed points of
 * the mesh, and phi the rest of the new value. */
#include "flow/stages.h"

#include "space/field.h"

enum { AT_VELOCITY, AT_PRESSURE };

/* The extrapolated boundary pressure at both sets of points. The earlier values are those at the
 * pressure's nodes, and are evaluated anew rather than kept. */
static int extrapolate_given_pressure(aledg_flow *flow, aledg_error *error)
{
    aledg_boundary_data *boundary = &flow->boundary;
    const aledg_space *spaces[2] = {&flow->grid->space, &flow->grid->pressure_space};
    const int faces = flow->grid->layout.faces;
    for (int s = 0; s < 2; s++)
        aledg_zero((size_t)flow->grid->layout.boundary_batches * spaces[s]->surface_points,
                   boundary->work[s]);
    for (int i = 0; i < flow->step.pressure.count; i++) {
        const aledg_time_level *level = &flow->history.level[i];
        if (aledg_boundary_values_update(&boundary->at_nodes, flow->clock->past[i],
                                         flow->path->past[i].position, NULL, error))
            return -1;
        aledg_boundary_values_refer(&boundary->at_nodes,
                                    aledg_reference_of(flow, level->field[ALEDG_LEVEL_PRESSURE]));
        aledg_add_outlet_pressures(flow, level->constraints, &boundary->at_nodes);
        for (int rim = 0; rim < flow->grid->layout.boundary_batches; rim++)
            for (int s = 0; s < 2; s++) {
                aledg_doubles *value = flow->grid->space.scratch;
                const size_t size = spaces[s]->surface_points;
                aledg_contract_all(&boundary->from_pressure_nodes[s],
                                   flow->grid->space.dimension - 1, faces,
                                   boundary->at_nodes.pressure +
                                       (size_t)rim * flow->grid->pressure_space.surface_points,
                                   value, false, value + size);
                aledg_update(size, flow->step.pressure.weight[i], value, 1,
                             boundary->work[s] + rim * size);
            }
    }
    return 0;
}

/* Turns an extrapolated boundary pressure into that of phi. */
static const aledg_doubles *given_correction(const aledg_flow *flow,
                                             const aledg_boundary_values *given, int set)
{
    if (!flow->grid->conditions.pressure_fixed) return NULL;
    aledg_update((size_t)flow->grid->layout.boundary_batches * given->to.surface_points, 1,
                 given->pressure, -1, flow->boundary.work[set]);
    return flow->boundary.work[set];
}

static int subtract_old_pressure(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLING);
    const bool fixed = flow->grid->conditions.pressure_fixed;
    aledg_doubles *pressure = flow->step.level.field[ALEDG_LEVEL_PRESSURE];
    if (fixed && aledg_agree(flow->grid->comm, extrapolate_given_pressure(flow, error), error))
        return -1;
    aledg_from_history(flow, ALEDG_LEVEL_PRESSURE, flow->step.pressure, 1, NULL, pressure);
    if (flow->step.pressure.count > 0)
        aledg_add_pressure_gradient(&flow->coupling, -1 / flow->clock->rate, true, pressure,
                                    fixed ? flow->boundary.work[AT_VELOCITY] : NULL,
                                    aledg_predicted(flow));
    return 0;
}

/* The pressure that is kept holds p* so far. */
static void keep_for_loads(aledg_flow *flow, const aledg_doubles *phi)
{
    aledg_copy(flow->grid->size, aledg_intermediate(flow), flow->exchanged.velocity);
    aledg_update(flow->grid->pressure_size, 1, phi, 1, flow->exchanged.pressure);
    aledg_remove_mean_pressure(flow, flow->exchanged.pressure);
    flow->exchanged.is_known = true;
}

/* The grid's residual holds -a M div u1. More than the viscosity itself would be unstable. */
static void add_rotational_term(const aledg_flow *flow, aledg_doubles *pressure)
{
    const aledg_grid *grid = flow->grid;
    const aledg_doubles *least = flow->viscosity.cells.least;
    for (size_t batch = 0, at = 0; batch < (size_t)grid->layout.batches; batch++) {
        const aledg_doubles factor =
            (least ? 0.5 * least[batch] : aledg_splat(grid->viscosity)) / flow->clock->rate;
        for (int q = 0; q < grid->pressure_space.points; q++, at++)
            pressure[at] += factor * grid->pressure_geometry.inverse_mass[at] * grid->residual[at];
    }
}

static int correct_pressure(aledg_flow *flow, bool rotational, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLING);
    aledg_doubles *pressure = flow->step.level.field[ALEDG_LEVEL_PRESSURE];
    aledg_doubles *phi = flow->step.level.field[ALEDG_LEVEL_PRESSURE_CHANGE];
    const double rate = flow->clock->rate;
    aledg_velocity_divergence(&flow->coupling, -rate, aledg_intermediate(flow), flow->boundary.flux,
                              flow->grid->residual);
    if (flow->exchanged.pressure)
        aledg_copy(flow->grid->pressure_size, pressure, flow->exchanged.pressure);
    if (rotational) add_rotational_term(flow, pressure);
    aledg_from_history(flow, ALEDG_LEVEL_PRESSURE_CHANGE, flow->clock->guess, 1, NULL, phi);
    if (aledg_solve_pressure(flow, given_correction(flow, &flow->boundary.at_pressure, AT_PRESSURE),
                             phi, error))
        return -1;
    aledg_update(flow->grid->pressure_size, 1, phi, 1, pressure);
    aledg_remove_mean_pressure(flow, pressure);
    if (flow->exchanged.pressure) keep_for_loads(flow, phi);
    return 0;
}

static void project_velocity(aledg_flow *flow)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLING);
    aledg_add_pressure_gradient(&flow->coupling, -1 / flow->clock->rate, true,
                                flow->step.level.field[ALEDG_LEVEL_PRESSURE_CHANGE],
                                given_correction(flow, &flow->boundary.at_velocity, AT_VELOCITY),
                                aledg_intermediate(flow));
}

static int solve_and_correct(aledg_flow *flow, aledg_error *error)
{
    if (aledg_solve_momentum(flow, error)) return -1;
    return correct_pressure(flow, flow->problem->rotational, error);
}

/* Takes the step's own pressure as p*. It has the new boundary values, so phi has none. */
static int correct_again(aledg_flow *flow, aledg_error *error)
{
    aledg_boundary_data *boundary = &flow->boundary;
    const aledg_boundary_values *given[2] = {&boundary->at_velocity, &boundary->at_pressure};
    const bool fixed = flow->grid->conditions.pressure_fixed;
    if (aledg_predict(flow, error)) return -1;
    for (int s = 0; fixed && s < 2; s++)
        aledg_copy((size_t)flow->grid->layout.boundary_batches * given[s]->to.surface_points,
                   given[s]->pressure, boundary->work[s]);
    aledg_add_pressure_gradient(&flow->coupling, -1 / flow->clock->rate, true,
                                flow->step.level.field[ALEDG_LEVEL_PRESSURE],
                                fixed ? boundary->work[AT_VELOCITY] : NULL, aledg_predicted(flow));
    return solve_and_correct(flow, error);
}

/* With p* = 0 the first step would leave a slip of dt grad p at the walls, which kicks a free body.
 * So p* starts as the pressure of the step without viscosity, and the step is then repeated. */
static int start_without_pressure(aledg_flow *flow, aledg_error *error)
{
    aledg_copy(flow->grid->size, aledg_predicted(flow), aledg_intermediate(flow));
    if (correct_pressure(flow, false, error)) return -1;
    for (int repeat = 0; repeat < 4; repeat++)
        if (correct_again(flow, error)) return -1;
    return 0;
}

int aledg_pressure_correction_step(aledg_flow *flow, aledg_error *error)
{
    const bool lacks_pressure = flow->problem->pressure_order > 0 && flow->step.pressure.count == 0;
    if (aledg_predict(flow, error) || subtract_old_pressure(flow, error) ||
        (lacks_pressure ? start_without_pressure(flow, error) : solve_and_correct(flow, error)))
        return -1;
    project_velocity(flow);
    return aledg_penalize(flow, error);
}
