/* The high-order dual splitting scheme. With a = gamma_0 / dt and w = u - u_G:
 *
 *     a u1 = BDF history + f - extrapolated (w . grad) u
 *     -div grad p = -a div u1
 *     u2 = u1 - grad p / a
 *     a u3 - nu div grad u3 = a u2
 *     u + dt penalty(u) = u3
 *
 * Where the velocity g is given, the boundary values of u1 and of dp/dn follow from the momentum
 * equation. Their histories of g and their body forces cancel, and what is left acts like the
 * boundary value
 *
 *     g + (nu curl curl u* - (extrapolation of order J - that of order J_p) (w . grad) u) / a
 *
 * in the divergence, where u* is extrapolated with order J_p. Where the
 * convective term is taken once, the boundary has it at the full order too.
 *
 * A viscosity that varies goes between the two curls. The rest of its stress is not free of
 * divergence, and joins u1 in the pressure's equation alone.
 *
 * A curl has no net flux through the whole boundary, but the vorticity jumps between cells, most of
 * all beside a jump in g. The net flux that is left would add to the flow rate, so it is taken off
 * again, mainly where the term is largest. */
#include "flow/stages.h"

#include "space/field.h"
#include "space/jacobian.h"

/* The curl from gradient[component][axis][point]. In 2D that of a vector is the scalar, and that of
 * the scalar the vector. */
static void take_curl(int d, int components, int points, const aledg_doubles *gradient,
                      aledg_doubles *curl)
{
    for (int q = 0; q < points; q++) {
        const aledg_doubles *g = gradient + q;
        if (components == 1) {
            curl[q] = g[points];
            curl[points + q] = -g[0];
        } else if (d == 2) {
            curl[q] = g[2 * points] - g[points];
        } else {
            for (int i = 0; i < 3; i++) {
                const int j = (i + 1) % 3, k = (i + 2) % 3;
                curl[i * points + q] = g[(3 * k + j) * points] - g[(3 * j + k) * points];
            }
        }
    }
}

/* Returns curl (nu curl u*) / a on the faces of a batch, within `work`. */
static const aledg_doubles *rotational_term(const aledg_flow *flow, int batch, aledg_doubles *work)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points,
              surface = flow->grid->space.surface_points;
    const int components = d == 2 ? 1 : 3, room = points > surface ? points : surface;
    aledg_doubles *field = work, *trace = field + d * room, *gradient = trace + d * room;
    aledg_batch_from_history(flow, &flow->step.pressure, batch, field);
    aledg_physical_gradient(&flow->grid->geometry, batch, d, field, gradient);
    take_curl(d, d, points, gradient, field);
    for (int at = 0; flow->viscosity.values && at < components * points; at++)
        field[at] *= flow->viscosity.values[(size_t)batch * points + at % points];
    aledg_physical_trace(&flow->grid->geometry, batch, components, field, trace, gradient);
    take_curl(d, components, surface, gradient, trace);
    aledg_update(d * surface, aledg_viscous_factor(flow) / flow->clock->rate, trace, 0, trace);
    return trace;
}

static void add_convective_term(const aledg_flow *flow, int batch, int level, double factor,
                                aledg_doubles *value, aledg_doubles *work)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_doubles *velocity = flow->history.level[level].field[ALEDG_LEVEL_VELOCITY];
    const aledg_doubles *grid = aledg_given(&flow->grid->layout, batch, d * surface,
                                            flow->boundary.at_velocity.grid_velocity);
    aledg_doubles *relative = work, *gradient = relative + d * surface;
    aledg_physical_trace(&flow->grid->geometry, batch, d,
                         velocity + (size_t)batch * d * flow->grid->space.points, relative,
                         gradient);
    aledg_update(d * surface, -1, grid, 1, relative);
    for (int c = 0; c < d; c++)
        for (int i = 0; i < d; i++)
            for (int q = 0; q < surface; q++)
                value[c * surface + q] +=
                    factor * relative[i * surface + q] * gradient[(c * d + i) * surface + q];
}

/* The rotational term's net flux, the weights by which that is taken off, and the given |flux|. */
enum { LEAK, WEIGHT, FLOW_RATE, SUMS };

static aledg_doubles held_faces(const aledg_flow *flow, int at)
{
    return flow->grid->pressure_geometry.boundary[at] *
           (1 + flow->grid->conditions.mirrors.pressure_sign[at]) / 2;
}

static void given_flux_of_batch(const aledg_flow *flow, int batch, aledg_doubles *flux)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension, surface = space->surface_points, faces = 2 * d;
    aledg_doubles *value = space->scratch, *work = value + d * surface;
    aledg_contract_all(
        &flow->grid->placement.from_nodes.forward, d - 1, d * faces,
        aledg_given(&flow->grid->layout, batch, d * surface, flow->boundary.at_nodes.velocity),
        value, false, work);
    const bool lags = flow->clock->explicit.count != flow->step.pressure.count &&
                      !flow->problem->convects_once && !flow->step.is_carried;
    for (int i = 0; lags && i < ALEDG_MAX_LEVELS; i++) {
        const double difference = flow->clock->explicit.weight[i] - flow->step.pressure.weight[i];
        if (difference != 0)
            add_convective_term(flow, batch, i, -difference / flow->clock->rate, value, work);
    }
    const aledg_doubles *normal = flow->grid->geometry.normal + (size_t)batch * surface * (d + 1);
    for (int face = 0, q = 0; face < faces; face++)
        for (const aledg_doubles held = held_faces(flow, batch * faces + face);
             q < (face + 1) * space->face_points; q++)
            flux[q] = held * aledg_inner_strided(d, normal + q * (d + 1), value + q, surface);
}

static void add_rotational_flux(const aledg_flow *flow, int batch, aledg_doubles *flux,
                                aledg_doubles *weight, aledg_doubles sums[SUMS])
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points,
              faces = 2 * d;
    const aledg_doubles *given =
        aledg_given(&flow->grid->layout, batch, surface, flow->boundary.flux);
    const aledg_doubles *term = rotational_term(flow, batch, flow->grid->space.scratch);
    const aledg_doubles *normal = flow->grid->geometry.normal + (size_t)batch * surface * (d + 1);
    for (int face = 0, q = 0; face < faces; face++)
        for (const aledg_doubles held = held_faces(flow, batch * faces + face);
             q < (face + 1) * flow->grid->space.face_points; q++, normal += d + 1) {
            const aledg_doubles part = aledg_inner_strided(d, normal, term + q, surface);
            sums[FLOW_RATE] += aledg_larger(given[q], -given[q]);
            flux[q] += held * part;
            weight[q] = held * part * part * normal[d];
            sums[LEAK] += flow->grid->pressure_geometry.boundary[batch * faces + face] * part;
            sums[WEIGHT] += weight[q];
        }
}

/* A leak far below the flow rate is the scheme's ordinary error on smooth data, and stays. So does
 * one between mere walls, where there has never been a flow rate to deliver. */
static void stop_leak(aledg_flow *flow, const aledg_doubles sums[SUMS], const aledg_doubles *weight,
                      aledg_doubles *flux)
{
    double totals[SUMS];
    for (int i = 0; i < SUMS; i++) totals[i] = aledg_lane_sum(sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, totals, SUMS, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    const double ordinary = 5e-4 * totals[FLOW_RATE], leak = fabs(totals[LEAK]);
    flow->step.flow_rate = totals[FLOW_RATE];
    const double largest = fmax(flow->history.flow_rate, totals[FLOW_RATE]);
    if (!isnormal(totals[WEIGHT]) || leak <= ordinary || largest < 1e-6 * leak) return;
    const double share = leak < 2 * ordinary ? leak / ordinary - 1 : 1;
    aledg_update((size_t)flow->grid->layout.boundary_batches * flow->grid->space.surface_points,
                 -share * totals[LEAK] / totals[WEIGHT], weight, 1, flux);
}

static const aledg_doubles *boundary_flux(aledg_flow *flow)
{
    const size_t surface = flow->grid->space.surface_points;
    const bool rotational = aledg_is_viscous(flow->problem) && flow->step.pressure.count > 0;
    aledg_doubles *flux = flow->boundary.work[0], *weight = flow->boundary.work[1],
                  sums[SUMS] = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        if (flow->grid->layout.boundary_index[batch] < 0) continue;
        const size_t first = flow->grid->layout.boundary_index[batch] * surface;
        given_flux_of_batch(flow, batch, flux + first);
        if (rotational) add_rotational_flux(flow, batch, flux + first, weight + first, sums);
    }
    if (!rotational || !flow->grid->conditions.has_boundary) return flux;
    stop_leak(flow, sums, weight, flux);
    return flux;
}

static const aledg_doubles *divergent_part(const aledg_flow *flow)
{
    const aledg_grid *grid = flow->grid;
    if (!flow->problem->viscosity_formula) return aledg_predicted(flow);
    aledg_add_viscosity_gradient(flow, &flow->step.pressure, grid->work[0]);
    return grid->work[0];
}

static int solve_pressure(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLING);
    const aledg_doubles *flux = boundary_flux(flow);
    aledg_doubles *pressure = flow->step.level.field[ALEDG_LEVEL_PRESSURE];
    aledg_velocity_divergence(&flow->coupling, -flow->clock->rate, divergent_part(flow), flux,
                              flow->grid->residual);
    aledg_from_history(flow, ALEDG_LEVEL_PRESSURE, flow->clock->guess, 1, NULL, pressure);
    return aledg_solve_pressure(flow, flow->boundary.at_pressure.pressure, pressure, error);
}

static void project_velocity(aledg_flow *flow)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLING);
    aledg_add_pressure_gradient(&flow->coupling, -1 / flow->clock->rate, true,
                                flow->step.level.field[ALEDG_LEVEL_PRESSURE],
                                flow->boundary.at_velocity.pressure, aledg_predicted(flow));
}

int aledg_dual_splitting_step(aledg_flow *flow, aledg_error *error)
{
    if (aledg_predict(flow, error) || solve_pressure(flow, error)) return -1;
    project_velocity(flow);
    if (aledg_solve_momentum(flow, error)) return -1;
    return aledg_penalize(flow, error);
}
