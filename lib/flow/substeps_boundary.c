/* What the sub-steps meet on the boundary.
 *
 * Where the velocity is given, the carried u_i enters with its given value at t_i, which drifts by
 * -(w . grad) u. A constant value would cost order, and the whole drift is an unstable
 * extrapolation, so this takes its part of low degree.
 *
 * On open faces fluid enters as in backflow.h. The mean along a line of points follows the
 * sub-steps, and what a skewed cell adds to that stays as it was at their start. */
#include "flow/stages.h"

#include "operator/backflow.h"
#include "space/field.h"

/* The projection of values at the rule's points onto the polynomials of a lower degree. */
static aledg_matrix projection(const aledg_rule *rule, int degree)
{
    const aledg_rule low = aledg_gauss(degree + 1);
    const int n = rule->size, m = low.size;
    double basis[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS],
        entries[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS] = {0};
    aledg_lagrange_matrices(&low, rule, basis, NULL);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int a = 0; a < m; a++)
                entries[i * n + j] +=
                    basis[i * m + a] * basis[j * m + a] * rule->weight[j] / low.weight[a];
    return aledg_matrix_make(ALEDG_DOUBLE, ALEDG_EVEN, n, n, entries);
}

static size_t given_size(const aledg_grid *grid)
{
    return (size_t)grid->layout.boundary_batches * grid->space.dimension *
           grid->space.surface_points;
}

int aledg_substeps_boundary_init(aledg_flow *flow, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    aledg_grid *grid = flow->grid;
    self->smoothing = projection(&grid->space.rule, flow->problem->degree < 4 ? 1 : 2);
    self->is_steady = aledg_max(grid->comm, !flow->boundary.at_velocity.steady) == 0;
    if (self->is_steady) return aledg_agree_on_pool(grid->comm, &grid->pool, error);
    for (int i = 0; i <= ALEDG_MAX_LEVELS; i++)
        self->given[i].velocity = aledg_grid_allocate(grid, given_size(grid));
    const int status =
        aledg_pool_check(&grid->pool, error) ||
        aledg_boundary_values_init(&self->earlier, &grid->conditions, &flow->boundary.velocities,
                                   &grid->space.rule, ALEDG_GIVE_VELOCITY, &grid->pool, error);
    aledg_boundary_values_drop_shape(&self->earlier);
    return aledg_agree(grid->comm, status, error);
}

static aledg_given_level *given_at(aledg_substeps *self, double time)
{
    for (int i = 0; i <= ALEDG_MAX_LEVELS; i++)
        if (self->given[i].is_known && self->given[i].time == time) return &self->given[i];
    return NULL;
}

static const aledg_doubles *keep_given(aledg_flow *flow, double time, const aledg_doubles *values)
{
    aledg_given_level *spare = flow->substeps.given;
    for (int i = 0; i < flow->clock->bdf.count; i++)
        if (spare->is_known && spare->time == flow->clock->past[i]) {
            spare++;
            i = -1;
        }
    spare->is_known = true;
    spare->time = time;
    aledg_copy(given_size(flow->grid), values, spare->velocity);
    return spare->velocity;
}

/* The slope at an earlier level of the polynomial through the step's positions. */
static const aledg_doubles *earlier_grid_velocity(const aledg_flow *flow, int level,
                                                  aledg_doubles *out)
{
    if (!flow->grid->placement.moves) return NULL;
    aledg_rule times = {.size = flow->clock->bdf.count + 1};
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1];
    double slopes[ALEDG_MAX_LEVELS + 1];
    for (int i = 0; i < times.size; i++) {
        times.point[i] = i ? flow->clock->past[i - 1] : flow->clock->time;
        positions[i] = i ? flow->path->past[i - 1].position : flow->path->tried.position;
    }
    aledg_lagrange(&times, flow->clock->past[level], NULL, slopes);
    aledg_combine(flow->grid->size, times.size, slopes, positions, out);
    return out;
}

static int sample_level(aledg_flow *flow, int level, aledg_error *error)
{
    const double time = flow->clock->past[level];
    const aledg_doubles *position = flow->path->past[level].position;
    const aledg_doubles *grid_velocity = earlier_grid_velocity(flow, level, flow->grid->work[0]);
    if (aledg_velocities_update(&flow->boundary.velocities, time, position, grid_velocity, error))
        return -1;
    const int status =
        aledg_boundary_values_update(&flow->substeps.earlier, time, position, grid_velocity, error);
    return aledg_agree(flow->grid->comm, status, error);
}

int aledg_find_given_levels(aledg_flow *flow, aledg_carrier_source *source, aledg_error *error)
{
    aledg_substeps *self = &flow->substeps;
    if (!flow->grid->conditions.has_boundary) return 0;
    for (int i = 0; i <= ALEDG_MAX_LEVELS; i++)
        source->given[i] = flow->boundary.at_velocity.velocity;
    if (self->is_steady) return 0;
    for (int i = 0; flow->grid->placement.moves && i <= ALEDG_MAX_LEVELS; i++)
        self->given[i].is_known = false;
    for (int i = 0; i < flow->clock->bdf.count; i++) {
        const aledg_given_level *known = given_at(self, flow->clock->past[i]);
        if (!known && sample_level(flow, i, error)) return -1;
        source->given[i + 1] = known
                                   ? known->velocity
                                   : keep_given(flow, flow->clock->past[i], self->earlier.velocity);
    }
    source->given[0] = keep_given(flow, flow->clock->time, flow->boundary.at_velocity.velocity);
    return 0;
}

static bool is_at_rest(const aledg_flow *flow, int batch)
{
    const int size = flow->grid->space.dimension * flow->grid->space.surface_points;
    const aledg_doubles *given =
        aledg_given(&flow->grid->layout, batch, size, flow->boundary.at_velocity.velocity);
    return !given || (!flow->grid->velocity && aledg_dot(size, given, given) == 0);
}

/* drift[component][face][point], from the newest level. */
static void measure_drift(const aledg_flow *flow, int batch, aledg_doubles *drift,
                          aledg_doubles *work)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension, points = space->points;
    const size_t first = (size_t)batch * d * points;
    const aledg_doubles *u = flow->history.level[0].field[ALEDG_LEVEL_VELOCITY] + first;
    const aledg_substeps *self = &flow->substeps;
    aledg_doubles *force = work, *gradient = force + d * points;
    if (self->source[0])
        aledg_unload_velocity(flow, aledg_carried_share(flow, self->source[0], 1, batch), 1, 0,
                              self->unit / self->time_unit, force);
    aledg_doubles *rough = gradient + d * points, *smooth = rough + points;
    for (int c = 0; c < d; c++) {
        aledg_physical_gradient(&flow->grid->geometry, batch, 1, u + c * points, gradient);
        aledg_zero(points, rough);
        for (int i = 0, at = 0; i < d; i++)
            for (int q = 0; q < points; q++, at++)
                rough[q] -=
                    gradient[at] *
                    (flow->grid->velocity ? u[at] - flow->grid->velocity[first + at] : u[at]);
        aledg_contract_all(&flow->substeps.smoothing, d, 1, rough, smooth, false, smooth + points);
        if (self->source[0]) aledg_update(points, 1, force + c * points, 1, smooth);
        aledg_trace(space, smooth, drift + c * space->surface_points, NULL);
    }
}

static aledg_doubles open_share(const aledg_flow *flow, int at)
{
    const aledg_doubles *open = flow->grid->conditions.mirrors.open;
    return open ? (1 - flow->convection.damping) * open[at] : aledg_splat(0);
}

/* Adds the outside state of backflow.h, less the means along the lines. */
static void add_skew_part(const aledg_flow *flow, int batch, int face, const aledg_doubles *field,
                          aledg_doubles *work, aledg_doubles *value)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension, n = space->size, stride = aledg_power(n, face / 2);
    const aledg_doubles share = open_share(flow, batch * 2 * d + face);
    const double *end = flow->substeps.carrier.ends + face % 2 * n;
    aledg_doubles *jump = work;
    aledg_open_jump(&flow->grid->geometry, batch, face, share, field, jump + d * space->face_points,
                    jump);
    for (int c = 0; c < d; c++, field += space->points)
        for (int q = 0; q < space->face_points; q++) {
            const aledg_doubles *line = field + q % stride + stride * n * (q / stride);
            aledg_doubles *out = value + (c * 2 * d + face) * space->face_points + q;
            for (int i = 0; i < n; i++)
                *out += (end[i] - space->rule.weight[i]) * share * line[i * stride];
            *out -= *jump++;
        }
}

static bool may_enter(const aledg_flow *flow, int batch, int face)
{
    const aledg_carrier *carrier = &flow->substeps.carrier;
    const aledg_space *space = carrier->space;
    const aledg_doubles share = open_share(flow, batch * space->layout->faces + face);
    if (aledg_lane_max(share) == 0) return false;
    const aledg_share flux =
        aledg_share_of(space->layout, batch, carrier->flux, aledg_carrier_size(space));
    aledg_doubles most = {0};
    for (int q = 0; q < space->face_points; q++) {
        const int end =
            (face / 2 * space->face_points + q) * (space->size + 2) + space->size + face % 2;
        for (int time = 0; time < ALEDG_CARRIER_TIMES; time++)
            most = aledg_larger(most, -aledg_share_get(flux, end * ALEDG_CARRIER_TIMES + time));
    }
    return aledg_lane_max(share * most) > 0;
}

static void set_face_factors(const aledg_flow *flow, int batch)
{
    const aledg_substeps *self = &flow->substeps;
    const aledg_layout *layout = self->carrier.space->layout;
    const aledg_mirrors *mirrors = &flow->grid->conditions.mirrors;
    const aledg_share own = aledg_boundary_share_of(layout, batch, self->cargo.own, layout->faces),
                      mean =
                          aledg_boundary_share_of(layout, batch, self->cargo.mean, layout->faces);
    for (int face = 0, at = batch * layout->faces; face < layout->faces; face++, at++) {
        const aledg_doubles free = (1 + mirrors->velocity_sign[at]) / 2;
        aledg_share_set(own, face, mirrors->open ? free - mirrors->open[at] : free);
        aledg_share_set(mean, face, open_share(flow, at));
    }
}

static void set_batch(const aledg_flow *flow, const aledg_carrier_source *source, int level,
                      int batch)
{
    const aledg_substeps *self = &flow->substeps;
    const aledg_space *space = &flow->grid->space;
    const aledg_layout *layout = self->carrier.space->layout;
    const int d = space->dimension, size = d * space->surface_points,
              count = self->cargo.fields / d;
    const double start = flow->clock->past[level],
                 length = aledg_interval_length(flow->clock, level), scale = 1 / self->unit;
    const aledg_share values =
                          aledg_boundary_share_of(layout, batch, self->cargo.value, count * size),
                      drifts =
                          aledg_boundary_share_of(layout, batch, self->cargo.drift, count * size);
    aledg_doubles *drift = space->scratch, *value = drift + size, *work = value + size;
    aledg_zero(size, drift);
    if (!is_at_rest(flow, batch)) measure_drift(flow, batch, drift, work);
    const aledg_doubles *sign = flow->grid->conditions.mirrors.velocity_sign + batch * 2 * d;
    for (int at = 0, face = 0; at < size; face++)
        for (int q = 0; q < space->face_points; q++) drift[at++] *= (1 - sign[face % (2 * d)]) / 2;
    for (int i = 0; i < count; i++) {
        const aledg_doubles *given =
            aledg_given(space->layout, batch, size, source->given[level + i + 1]);
        aledg_update(size, start - flow->clock->past[level + i], drift, 0, value);
        if (given) aledg_update(size, 1, given, 1, value);
        for (int face = 0; face < 2 * d; face++) {
            if (!may_enter(flow, batch, face)) continue;
            aledg_unload_velocity(flow, aledg_carried_share(flow, self->cargo.values, count, batch),
                                  count, i, self->unit, work);
            add_skew_part(flow, batch, face, work, work + d * space->points, value);
        }
        for (int at = 0; at < size; at++) {
            aledg_share_set(values, i * size + at, scale * value[at]);
            aledg_share_set(drifts, i * size + at, scale * length * drift[at]);
        }
    }
}

void aledg_set_inflow(const aledg_flow *flow, const aledg_carrier_source *source, int level)
{
    const aledg_layout *layout = flow->substeps.carrier.space->layout;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        if (layout->boundary_index[aledg_holding_batch(layout, batch)] < 0) continue;
        set_face_factors(flow, batch);
        set_batch(flow, source, level, batch);
    }
}
