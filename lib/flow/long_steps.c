#include "flow/stages.h"

#include "solver/cg.h"
#include "space/field.h"

/* Of what changes: long steps end below the first, and from the second on it is no linear wave. */
static const double least_change = 1e-3, strong_change = 0.02;

enum { STEPS_PER_LOOK = 8 };

/* The velocity, its change and its gap; and the last two along the paths. */
enum { VALUE, CHANGE, GAP, PATH_CHANGE, PATH_GAP, NORMS };

/* A mesh is fine where the flow matters, so each cell counts alike. */
static void measure(const aledg_flow *flow, double norms[NORMS])
{
    const aledg_grid *grid = flow->grid;
    const aledg_doubles *now = flow->step.level.field[ALEDG_LEVEL_VELOCITY],
                        *past[ALEDG_MAX_LEVELS], *carried = now, *expected = now;
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        past[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    if (flow->step.is_carried) {
        aledg_sum_carried(flow, &flow->clock->explicit, grid->work[0]);
        aledg_sum_carried(flow, &(aledg_stencil){1, {1}}, grid->work[1]);
        carried = grid->work[1];
        expected = grid->work[0];
    }
    const double *e = flow->clock->explicit.weight;
    aledg_doubles sums[NORMS] = {0};
    for (size_t at = 0; at < grid->size;)
        for (int q = 0; q < grid->space.points; q++, at++) {
            const aledg_doubles parts[NORMS] = {now[at], now[at] - past[0][at],
                                                now[at] - e[0] * past[0][at] - e[1] * past[1][at] -
                                                    e[2] * past[2][at],
                                                now[at] - carried[at], now[at] - expected[at]};
            ALEDG_UNROLL
            for (int i = 0; i < NORMS; i++)
                sums[i] += grid->geometry.to.weight[q] * parts[i] * parts[i];
        }
    for (int i = 0; i < NORMS; i++) norms[i] = aledg_lane_sum(sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, norms, NORMS, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    for (int i = 0; i < NORMS; i++) norms[i] = sqrt(norms[i]);
}

/* Viscosity forgets an error, and so does a flow that passes through. */
static double forgetting_rate(const aledg_flow *flow)
{
    const aledg_level_measures *level = &flow->step.measured;
    const double passing = flow->grid->conditions.pressure_fixed ? flow->step.flow_rate : 0;
    return level->viscous / (2 * level->energy) + passing / flow->grid->geometry.total_volume;
}

/* nu |grad c|^2 / |c|^2 for the step's change c: the rate at which viscosity alone would damp it.
 */
static double decay_of_change(const aledg_flow *flow)
{
    const aledg_grid *grid = flow->grid;
    const size_t d = grid->space.dimension, points = grid->space.points;
    aledg_doubles *change = grid->work[0], *gradient = grid->work[1], slopes = {0};
    aledg_combine(grid->size, 2, (double[]){1, -1},
                  (const aledg_doubles *[]){flow->step.level.field[ALEDG_LEVEL_VELOCITY],
                                            flow->history.level[0].field[ALEDG_LEVEL_VELOCITY]},
                  change);
    for (size_t row = 0; row < grid->layout.batches * d; row++) {
        const aledg_doubles *mass = grid->geometry.mass + row / d * points;
        aledg_physical_gradient(&grid->geometry, (int)(row / d), 1, change + row * points,
                                gradient);
        for (const aledg_doubles *slope = gradient; slope < gradient + d * points; slope += points)
            for (size_t q = 0; q < points; q++) slopes += mass[q] * slope[q] * slope[q];
    }
    const double square = aledg_weighted_square(&grid->space, (int)d, grid->geometry.mass, change);
    return grid->viscosity * aledg_sum(grid->comm, aledg_lane_sum(slopes)) /
           aledg_sum(grid->comm, square);
}

/* Turbulence has its errors in eddies that die long before the stream would. The change of a smooth
 * flow has finer scales than the flow too, but by less than the margin. */
static void forget_in_eddies(aledg_flow *flow)
{
    const double margin = 4;
    aledg_long_steps *self = &flow->step.long_steps;
    if (flow->grid->space.dimension < 3 || self->changing < strong_change ||
        flow->clock->steps % STEPS_PER_LOOK != 0)
        return;
    const double rate = fmax(decay_of_change(flow) / margin - forgetting_rate(flow), 0);
    self->turned /= 1 + STEPS_PER_LOOK * flow->clock->dt * rate;
}

/* The factor on an error that has added up, after a step that turns by this much more. */
static double memory(const aledg_flow *flow, double *radians, double turn)
{
    *radians = (*radians + turn) / (1 + flow->clock->dt * forgetting_rate(flow));
    return fmin(1 + *radians, 100);
}

/* The gap that the changing part can bear. A weak one is a linear wave, whose errors never mix. */
static double bearable_gap(const aledg_flow *flow, double changing)
{
    return 50 * flow->problem->accuracy * changing * fmin(changing / strong_change, 1);
}

/* The extrapolated flow only carries the fluid. Its gap becomes an error at the rate at which the
 * fluid turns, and changes sign at the rate of the flow in place. */
static double share_of_gap(const aledg_flow *flow, const double gap[NORMS])
{
    return flow->step.is_carried ? fmin(fmax(cbrt(gap[PATH_GAP] / gap[GAP]), 0.2), 1) : 1;
}

static void follow_sizes(aledg_flow *flow, const double size[NORMS])
{
    aledg_long_steps *self = &flow->step.long_steps;
    const double dt = flow->clock->dt, turn = fmin(sqrt(size[GAP] / size[CHANGE]), 1);
    aledg_fade(0.97, &self->changing, size[CHANGE] / turn);
    if (!flow->step.is_carried) {
        self->path_step *= 1.05; /* so that sub-steps are tried again */
        return;
    }
    const double accuracy = flow->problem->accuracy;
    self->path_step = dt / cbrt(size[PATH_GAP]);
    /* The Runge-Kutta method is wrong by a 48th of a sub-step's gap in each radian. */
    self->longest_substep =
        dt * cbrt(24 * accuracy / (size[GAP] * memory(flow, &self->passed, turn)));
    (void)memory(flow, &self->turned, size[PATH_CHANGE]);
}

/* The step that the last leak allows. Shorter steps may show none, and would soon grow into it
 * again, so one that was far too large is remembered for some hundred steps. */
static double leakless_step(aledg_flow *flow)
{
    aledg_long_steps *self = &flow->step.long_steps;
    const aledg_splitting *splitting = &flow->step.splitting;
    const double dt = flow->clock->dt;
    const double allowed =
        splitting->leak > 0 ? splitting->dt * sqrt(0.15 * flow->problem->accuracy / splitting->leak)
                            : INFINITY;
    self->leaky_step *= pow(1.001, flow->step.is_carried ? 1 : STEPS_PER_LOOK);
    if (self->leaky_step > 100 * dt) self->leaky_step = 0;
    if (flow->step.is_carried && allowed < 0.7 * dt) self->leaky_step = 0.8 * dt;
    return self->leaky_step > 0 ? fmin(allowed, self->leaky_step) : allowed;
}

static double longest_step(const aledg_flow *flow, const double size[NORMS])
{
    const aledg_long_steps *self = &flow->step.long_steps;
    if (self->changing < (flow->step.is_carried ? 1 : 3) * least_change) return 0;
    const double accuracy = flow->problem->accuracy, bearable = bearable_gap(flow, self->changing);
    double dt = flow->clock->dt * cbrt(bearable / (share_of_gap(flow, size) * size[GAP]));
    if (self->path_step > 0)
        dt = fmin(dt, self->path_step *
                          cbrt(fmin(2 * accuracy / fmin(1 + self->turned, 100), bearable)));
    return dt;
}

double aledg_review_long_steps(aledg_flow *flow, bool is_driven)
{
    aledg_step *step = &flow->step;
    const aledg_clock *clock = flow->clock;
    const bool is_due = step->is_carried || step->implicit_steps.longest > 0 ||
                        clock->steps % STEPS_PER_LOOK == 0 ||
                        aledg_steps_since_start(clock) < STEPS_PER_LOOK;
    if (!flow->substeps.source[0] || !is_due) return 1;
    step->long_steps.longest = 0;
    if (clock->explicit.count < ALEDG_MAX_LEVELS || !isnormal(step->measured.energy)) return 1;
    double size[NORMS];
    measure(flow, size);
    for (int i = NORMS - 1; i >= 0; i--) size[i] = fmax(size[i] / size[VALUE], 1e-14);
    follow_sizes(flow, size);
    forget_in_eddies(flow);
    step->long_steps.longest = fmin(longest_step(flow, size), leakless_step(flow));
    aledg_review_implicit_steps(flow,
                                &(aledg_change){size[CHANGE], size[GAP], step->long_steps.changing,
                                                forgetting_rate(flow), is_driven});
    return share_of_gap(flow, size);
}

/* A step with sub-steps costs about two without. */
double aledg_long_step(const aledg_flow *flow, double explicit_step, double courant_rate)
{
    const aledg_clock *clock = flow->clock;
    const aledg_history *history = &flow->history;
    if (history->splitting.scheme == ALEDG_COUPLED || clock->known < ALEDG_MAX_LEVELS ||
        flow->problem->order < ALEDG_MAX_ORDER)
        return explicit_step;
    const double longest = fmin(history->long_steps.longest, ALEDG_MOST_COURANT / courant_rate);
    const double accurate =
        (clock->past[0] - clock->past[1]) * cbrt(flow->problem->accuracy / (2 * clock->error));
    const double break_even = flow->substeps.kept_count ? 1.5 : 2;
    return fmin(fmin(longest, accurate), flow->problem->dt_max) > break_even * explicit_step
               ? longest
               : explicit_step;
}
