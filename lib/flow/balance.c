#include "flow/private.h"

#include "space/field.h"
#include "space/jacobian.h"

/* Integrals over the boundary, for the given velocity g and w = g - u_G. */
enum {
    NET,              /* g . n */
    THROUGH,          /* |g . n|: a lid adds nothing to it */
    WAVERING,         /* what of that cancels within faces, as when they only approximate a curve */
    RELATIVE,         /* w . n */
    RELATIVE_THROUGH, /* |w . n| */
    SPEED,            /* |g| summed over the components, for the round-off */
    VOLUME,           /* of the domain */
    RATES
};

static aledg_doubles magnitude(aledg_doubles value)
{
    return aledg_larger(value, -value);
}

ALEDG_KERNEL void add_face(int d, const aledg_flow *flow, int batch, int face, aledg_doubles *sums)
{
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    const int surface = given->to.surface_points, points = given->to.face_points;
    const size_t rim = (size_t)flow->grid->layout.boundary_index[batch] * surface,
                 first = d * rim + face * points;
    const aledg_doubles on_rim = flow->grid->pressure_geometry.boundary[batch * 2 * d + face] *
                                 aledg_layout_in_use(&flow->grid->layout, batch);
    aledg_doubles net = {0}, through = {0};
    if (aledg_lane_max(on_rim) == 0) return;
    for (int q = 0; q < points; q++) {
        const aledg_doubles area = on_rim * given->area[rim + face * points + q];
        aledg_doubles flux = {0}, swept = {0};
        ALEDG_FOR_AXES (i, d) {
            const size_t at = first + i * surface + q;
            const aledg_doubles normal = area * given->normal[at];
            flux += normal * given->velocity[at];
            swept += normal * given->grid_velocity[at];
            sums[SPEED] += area * magnitude(given->velocity[at]);
        }
        net += flux;
        through += magnitude(flux);
        sums[RELATIVE] += flux - swept;
        sums[RELATIVE_THROUGH] += magnitude(flux - swept);
    }
    sums[NET] += net;
    sums[THROUGH] += through;
    sums[WAVERING] += through - magnitude(net);
}

static void measure_rates(const aledg_flow *flow, double volume, double rates[RATES])
{
    aledg_doubles sums[RATES] = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++)
        for (int face = 0;
             flow->grid->layout.boundary_index[batch] >= 0 && face < flow->grid->layout.faces;
             face++)
            ALEDG_IN_DIMENSION(flow->grid->space.dimension, add_face, flow, batch, face, sums);
    for (int i = 0; i < RATES; i++) rates[i] = aledg_lane_sum(sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, rates, RATES, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    rates[VOLUME] = volume;
}

static double volume_at(const aledg_flow *flow, const aledg_doubles *position)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    aledg_doubles *jacobian = flow->grid->space.scratch, sum = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++, position += d * points) {
        const aledg_doubles in_use = aledg_layout_in_use(&flow->grid->layout, batch);
        aledg_gradient(&flow->grid->space, d, position, jacobian);
        for (int q = 0; q < points; q++) {
            aledg_mapping map;
            ALEDG_IN_DIMENSION(d, aledg_invert, jacobian + q, points, &map);
            sum += in_use * flow->grid->geometry.to.weight[q] * map.determinant;
        }
    }
    return aledg_sum(flow->grid->comm, aledg_lane_sum(sum));
}

/* The rates at `time`, with the grid velocity from a central difference over two instants. */
static int sample_rates(aledg_flow *flow, double time, double instant, double rates[RATES],
                        aledg_error *error)
{
    const bool moves = flow->grid->placement.moves;
    const aledg_doubles *position = moves ? flow->grid->work[1] : flow->grid->placement.unmoved;
    for (int i = 0; moves && i < 3; i++)
        if (aledg_path_place(flow->path, time + (i - 1) * instant,
                             &(aledg_pose){flow->grid->work[i], flow->boundary.balance.bodies},
                             error))
            return -1;
    if (moves)
        aledg_update(flow->grid->size, 0.5 / instant, flow->grid->work[2], -0.5 / instant,
                     flow->grid->work[0]);
    const aledg_doubles *grid_velocity = moves ? flow->grid->work[0] : NULL;
    if (aledg_velocities_update(&flow->boundary.velocities, time, position, grid_velocity, error))
        return -1;
    const int status = aledg_boundary_values_update(&flow->boundary.at_velocity, time, position,
                                                    grid_velocity, error);
    if (aledg_agree(flow->grid->comm, status, error)) return -1;
    measure_rates(flow, moves ? volume_at(flow, position) : flow->grid->geometry.total_volume,
                  rates);
    return 0;
}

static double instant_of(const aledg_flow *flow)
{
    return 1e-8 * aledg_time_scale(flow->problem);
}

/* On a moving mesh, a flow that would take 10^4 runs to fill the domain may be round-off. */
static bool is_small(const aledg_flow *flow, double net, double share, const double rates[RATES],
                     double fastest)
{
    const double noise =
        flow->grid->placement.moves ? 1e-4 * rates[VOLUME] / aledg_time_scale(flow->problem) : 0;
    return fabs(net) <= share * fastest + 0.25 * rates[WAVERING] + 1e-6 * rates[SPEED] + noise;
}

static int refuse_rate(double time, double net, aledg_error *error)
{
    return aledg_fail(error,
                      "at t = %g the given velocities do not balance: the domain is closed, but a "
                      "net volume of %g per unit of time flows %s; correct them, or make one "
                      "boundary an outflow",
                      time, fabs(net), net > 0 ? "out" : "in");
}

static int refuse_free_bodies(double time, aledg_error *error)
{
    return aledg_fail(
        error,
        "at t = %g the flows do not balance: the domain is closed, and a free body "
        "or a given velocity changes its volume. The pressure that would hold such a "
        "body is not solved for; prescribe its motion, or make one boundary an outflow",
        time);
}

static double smaller_of(double a, double b)
{
    return fabs(a) < fabs(b) ? a : b;
}

/* A grid velocity has an error in time, which a wall's velocity shares and a given one does not. So
 * the loss is counted both from g . n, and from w . n and the true volume; the smaller one holds.
 */
static int book(aledg_ledger *ledger, double time, const double rates[RATES], aledg_error *error)
{
    const double dt = time - ledger->time;
    ledger->time = time;
    ledger->net += dt * rates[NET];
    ledger->relative += dt * rates[RELATIVE];
    ledger->through += dt * rates[RELATIVE_THROUGH];
    ledger->slack = fmax(ledger->slack, dt * fabs(rates[RELATIVE]));
    const double by_volume = ledger->relative + rates[VOLUME] - ledger->volume;
    const double lost =
        ledger->through > 1e-6 * ledger->volume ? smaller_of(ledger->net, by_volume) : by_volume;
    if (fabs(lost) <= 0.02 * ledger->volume + 0.0025 * ledger->through + ledger->slack) return 0;
    return aledg_fail(
        error,
        "at t = %g the given velocities do not balance: the domain is closed, but a "
        "net %.2g %% of its volume has flowed %s; correct them or the motion, or make "
        "one boundary an outflow",
        time, 100 * fabs(lost) / ledger->volume, lost > 0 ? "out" : "in");
}

static bool is_closed(const aledg_flow *flow)
{
    return flow->grid->conditions.has_boundary && !flow->grid->conditions.pressure_fixed;
}

bool aledg_can_preview_balance(const aledg_flow *flow)
{
    bool driven = false;
    for (int c = 0; c < flow->problem->condition_count; c++)
        driven |= flow->problem->conditions[c].driven;
    return is_closed(flow) && !driven;
}

int aledg_preview_balance(aledg_flow *flow, double time, aledg_ledger *ledger, aledg_error *error)
{
    const double instant = instant_of(flow);
    double rates[RATES];
    const double latest = flow->problem->is_steady ? INFINITY : flow->problem->end - instant;
    if (sample_rates(flow, fmin(time + instant, latest), instant, rates, error)) return -1;
    if (ledger->volume == 0) *ledger = (aledg_ledger){.time = time, .volume = rates[VOLUME]};
    ledger->fastest = fmax(ledger->fastest, rates[THROUGH]);
    if (!is_small(flow, rates[NET], 0.02, rates, ledger->fastest))
        return refuse_rate(time, rates[NET], error);
    return book(ledger, time, rates, error);
}

/* The step's own grid velocity may have raised the alarm, so the true one decides. */
static int look_again(aledg_flow *flow, aledg_error *error)
{
    const double time = flow->clock->time;
    const double instant = fmin(instant_of(flow), flow->clock->dt / 2);
    double rates[RATES];
    if (sample_rates(flow, time - instant, instant, rates, error)) return -1;
    if (!is_small(flow, rates[NET], 0.02, rates, fmax(flow->step.boundary_speed, rates[THROUGH])))
        return refuse_rate(time, rates[NET], error);
    return aledg_boundary_update(flow, time, flow->path->tried.position, error);
}

/* The ledger of the accepted level. A resumed run opens a new one. */
static aledg_ledger accepted_ledger(aledg_flow *flow)
{
    aledg_balance_state *state = &flow->boundary.balance;
    const double time = flow->clock->past[0];
    if (state->tried.time == time) state->accepted = state->tried;
    if (state->accepted.time == time && state->accepted.volume > 0) return state->accepted;
    const double volume = volume_at(flow, flow->path->past[0].position);
    return state->accepted = (aledg_ledger){.time = time, .volume = volume, .latest = volume};
}

int aledg_check_balance(aledg_flow *flow, aledg_error *error)
{
    if (!is_closed(flow)) return 0;
    aledg_ledger *ledger = &flow->boundary.balance.tried;
    const double time = flow->clock->time;
    double rates[RATES];
    *ledger = accepted_ledger(flow);
    measure_rates(flow, flow->grid->geometry.total_volume, rates);
    flow->step.boundary_speed = fmax(flow->history.boundary_speed, rates[THROUGH]);
    const double swept =
        flow->grid->placement.moves ? (rates[VOLUME] - ledger->latest) / flow->clock->dt : 0;
    const double net = smaller_of(rates[NET], rates[RELATIVE] + swept);
    const bool is_known = aledg_can_preview_balance(flow) && flow->path->free.count == 0;
    const double noise =
        flow->grid->placement.moves ? 1e-10 * rates[VOLUME] * flow->clock->rate : 0;
    ledger->latest = rates[VOLUME];
    if (fabs(net) > noise &&
        !is_small(flow, net, is_known ? 0.02 : 0.1, rates, flow->step.boundary_speed)) {
        if (flow->path->free.count) return refuse_free_bodies(time, error);
        if (!is_known || !flow->grid->placement.moves) return refuse_rate(time, net, error);
        if (look_again(flow, error)) return -1;
    }
    return book(ledger, time, rates, error);
}
