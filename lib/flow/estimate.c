/* The flow's part in the error of a step: its velocity, its pressure and its loads. */
#include "flow/stages.h"

#include "grid/survey.h"

#include <string.h>

enum { VECTOR = 3, LOAD = 2 * VECTOR }; /* a force and a torque */

/* The head of the estimator's numbers. The conditions' follow. */
typedef struct {
    double speed, largest_speed, negligible_speed, pressure;
    double strain; /* the integral of |grad u|, as far back as viscosity lets it count */
} flow_sizes;

typedef struct {
    double size[2], past[ALEDG_MAX_LEVELS][LOAD];
} load_sizes;

typedef struct {
    aledg_flow *flow;
    aledg_estimate *estimate;
    flow_sizes *sizes;
    load_sizes *loads;
    double velocity_error;
    double share;  /* of the gaps, that counts in a long step */
    double stress; /* below which pressures and loads do not matter */
} survey;

int aledg_estimator_init(aledg_flow *flow, aledg_error *error)
{
    aledg_estimator *self = &flow->estimator;
    const int conditions = flow->problem->condition_count;
    const size_t bytes = sizeof(flow_sizes) + conditions * sizeof(load_sizes);
    *self = (aledg_estimator){(int)(bytes / sizeof(double)),
                              aledg_pool_get(&flow->grid->pool, 1, bytes),
                              aledg_pool_get(&flow->grid->pool, 1, bytes),
                              aledg_pool_get(&flow->grid->pool, conditions, sizeof(double))};
    if (aledg_agree_on_pool(flow->grid->comm, &flow->grid->pool, error)) return -1;
    for (int c = 0; c < conditions; c++) {
        self->area[c] = aledg_grid_condition_area(flow->grid, c);
        if (aledg_gives_velocity(flow->problem->conditions[c].type))
            flow->no_slip_area += self->area[c];
    }
    flow->smallest_length = aledg_measure_smallest_length(flow, error);
    return flow->smallest_length < 0 ? -1 : 0;
}

double aledg_negligible_speed(const aledg_flow *flow)
{
    return ((const flow_sizes *)flow->estimator.accepted)->negligible_speed;
}

enum { VALUE, GAP, CHANGE, NORMS };

/* This rank's integrals of the squares of a field, its gap and its change over the step. */
static void integrate_squares(const aledg_flow *flow, aledg_level_field field,
                              const aledg_geometry *geometry, int components, double sums[NORMS])
{
    const aledg_stencil *stencil = &flow->clock->explicit;
    const int points = geometry->space->points;
    const aledg_doubles *now = flow->step.level.field[field], *past[ALEDG_MAX_LEVELS];
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++)
        past[i] = flow->history.level[i < stencil->count ? i : 0].field[field];
    const double first = stencil->weight[0], second = stencil->weight[1],
                 third = stencil->weight[2];
    aledg_doubles value = {0}, gap = {0}, change = {0};
    for (size_t line = 0, at = 0; line < (size_t)flow->grid->layout.batches * components; line++) {
        const aledg_doubles *mass = geometry->mass + line / components * points;
        for (int q = 0; q < points; q++, at++) {
            const aledg_doubles moved = now[at] - past[0][at],
                                missed = now[at] - first * past[0][at] - second * past[1][at] -
                                         third * past[2][at];
            value += mass[q] * now[at] * now[at];
            gap += mass[q] * missed * missed;
            change += mass[q] * moved * moved;
        }
    }
    sums[VALUE] = aledg_lane_sum(value);
    sums[GAP] = aledg_lane_sum(gap);
    sums[CHANGE] = aledg_lane_sum(change);
}

/* Pressures and loads hold the impulse of a start, or of a change of scheme, until that has passed
 * through the backward difference and then through the extrapolation. */
static bool is_smooth(const aledg_flow *flow)
{
    const int order = flow->clock->explicit.count;
    return aledg_steps_since_start(flow->clock) > order + 1 &&
           flow->clock->steps - flow->step.splitting.switched > 2 * order;
}

/* The pressure of a split scheme answers each change of dt, by as much as the mesh's own error. The
 * velocity hardly feels that, whereas a true error of the step shows in both. */
static void add_stress_error(const survey *s, double gap, double size, const char *source)
{
    const double most = s->flow->step.splitting.scheme == ALEDG_COUPLED ? 100 : 3;
    aledg_estimate_add(s->estimate,
                       fmin(aledg_gap_error(s->estimate, s->share * gap, size),
                            fmax(most * s->share, 1) * s->velocity_error),
                       source);
}

/* The speed that does not matter: a small part of what the flow has had or will have, and the noise
 * that the mesh's motion and a balance of force and pressure leave in a fluid at rest. Steps that
 * cannot be shortened need not follow the first stirring of a flow. */
static double negligible_speed(const survey *s, const aledg_drive *drive, double pressure)
{
    const aledg_flow *flow = s->flow;
    const double width = aledg_mean_cell_width(flow->grid), dt = flow->clock->dt;
    const double driven = (flow->problem->controls_error ? 1e-4 : 0.3) * drive->speed;
    const double pushed = pressure / (width * (1 / dt + aledg_viscous_rate(flow)));
    const double noise = fmax(1e-4 * flow->step.measured.speed, 1e-6 * pushed);
    const double round_off = flow->grid->placement.moves ? 1e-10 * width / dt : 0;
    return fmax(fmax(1e-3 * s->sizes->largest_speed, driven), fmax(noise, round_off));
}

/* The error of the convective term adds up at the rate |grad u|. The Courant limit keeps it small,
 * unless the mesh moves with the fluid. */
static double fluid_memory(const survey *s)
{
    const aledg_flow *flow = s->flow;
    const aledg_level_measures *level = &flow->step.measured;
    const double dt = flow->clock->dt,
                 decay = level->energy > 0 ? level->viscous / (2 * level->energy) : 0;
    s->sizes->strain = (s->sizes->strain + dt * sqrt(2 * level->enstrophy)) / (1 + dt * decay);
    const bool counts = aledg_steps_are_slow(flow) && !s->estimate->is_starting;
    return aledg_estimate_memory(s->estimate, counts ? 2 * s->sizes->strain : 0,
                                 sqrt(2 * level->enstrophy));
}

static void estimate_fields(survey *s, const aledg_drive *drive)
{
    const aledg_flow *flow = s->flow;
    double norms[2][NORMS], *u = norms[0], *p = norms[1];
    integrate_squares(flow, ALEDG_LEVEL_VELOCITY, &flow->grid->geometry,
                      flow->grid->space.dimension, u);
    integrate_squares(flow, ALEDG_LEVEL_PRESSURE, &flow->grid->pressure_geometry, 1, p);
    MPI_Allreduce(MPI_IN_PLACE, norms, 2 * NORMS, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    for (int i = 0; i < 2 * NORMS; i++)
        norms[i / NORMS][i % NORMS] =
            sqrt(norms[i / NORMS][i % NORMS] / flow->grid->geometry.total_volume);

    const double present = fmax(u[VALUE], sqrt(2 * flow->measures->energy));
    s->sizes->largest_speed = fmax(s->sizes->largest_speed, present);
    const double small = s->sizes->negligible_speed = negligible_speed(s, drive, p[VALUE]);
    const double speed = fmax(aledg_fade(s->estimate->fading, &s->sizes->speed, present), small);
    s->share = aledg_review_long_steps(s->flow, drive->rate > 0);
    s->velocity_error = aledg_gap_error(s->estimate, s->share * u[GAP], speed);
    s->flow->step.velocity_error = aledg_gap_error(s->estimate, s->share * u[GAP], present);
    /* Where the case insists on dual splitting, its leak changes with dt, and no step helps. */
    if (flow->step.splitting.scheme == ALEDG_DUAL_SPLITTING && !flow->problem->chooses_scheme)
        s->velocity_error = fmax(s->velocity_error - 2 * flow->step.splitting.leak, 0);
    aledg_estimate_add(s->estimate, fluid_memory(s) * s->velocity_error, "the velocity");
    if (!is_smooth(flow)) return;

    const double width = aledg_mean_cell_width(flow->grid);
    const double change = 0.3 * u[CHANGE] + 10 * aledg_accurate_turn(flow->problem) * small;
    s->stress = 0.03 * speed * speed + 0.1 * flow->grid->viscosity * speed / width +
                change * width / flow->clock->dt;
    add_stress_error(
        s, p[GAP], aledg_fade(sqrt(s->estimate->fading), &s->sizes->pressure, p[VALUE]) + s->stress,
        "the pressure");
}

static void estimate_load(const survey *s, int condition)
{
    const aledg_flow *flow = s->flow;
    const aledg_stencil *stencil = &flow->clock->explicit;
    const double *parts = aledg_flow_departure_loads(flow, condition);
    const double area = flow->estimator.area[condition];
    const double force = flow->problem->density * area * (s->stress + 0.1 * s->sizes->pressure),
                 arm = pow(area, 1.0 / (flow->grid->space.dimension - 1)) / M_PI;
    load_sizes *load = &s->loads[condition];
    double now[LOAD], size[2] = {0}, gap[2] = {0};
    for (int i = 0; i < LOAD; i++) {
        double missed = now[i] = parts[i] + parts[LOAD + i];
        for (int level = 0; level < stencil->count; level++)
            missed -= stencil->weight[level] * load->past[level][i];
        size[i / VECTOR] = hypot(size[i / VECTOR], now[i]);
        gap[i / VECTOR] = hypot(gap[i / VECTOR], missed);
    }
    memmove(load->past[1], load->past[0], (ALEDG_MAX_LEVELS - 1) * sizeof now);
    memcpy(load->past[0], now, sizeof now);
    for (int i = 0; i < 2 && is_smooth(flow); i++)
        add_stress_error(s, gap[i],
                         aledg_fade(sqrt(s->estimate->fading), &load->size[i], size[i]) +
                             force * (i ? arm : 1),
                         "a boundary's load");
}

/* A Windkessel fills and drains even where the flow stays as it is. */
static void estimate_reservoir(const survey *s, int outlet)
{
    const aledg_flow *flow = s->flow;
    const aledg_constraint *own = &flow->constraints.list[outlet];
    const aledg_condition *b = &flow->problem->conditions[own->condition];
    const aledg_stencil *stencil = &flow->clock->explicit;
    aledg_constraint_level *now = &flow->step.level.constraints[outlet];
    if (b->capacitance == 0) return;
    double gap = now->reservoir;
    for (int i = 0; i < stencil->count; i++)
        gap -= stencil->weight[i] * flow->history.level[i].constraints[outlet].reservoir;
    const double size =
        aledg_fade(sqrt(s->estimate->fading), &now->size, fabs(now->reservoir - own->far));
    const double small =
        b->distal_resistance * own->area * (1e-2 * s->sizes->speed + s->sizes->negligible_speed);
    aledg_estimate_add(
        s->estimate, aledg_gap_error(s->estimate, fabs(gap), size + small + 1e-8 * fabs(own->far)),
        "a Windkessel's pressure");
}

double aledg_flow_fastest_rate(const void *self, const aledg_drive *drive)
{
    const aledg_flow *flow = self;
    const double size = flow->grid->space.size, viscous = aledg_viscous_rate(flow) / (size * size);
    const double own = fmax(fmax(flow->courant_rate, fmax(drive->rate, flow->force.rate)),
                            viscous / (1 + viscous * drive->instant));
    double rate = own;
    for (int i = 0; i < flow->constraints.outlets; i++)
        rate = fmax(rate, aledg_outlet_rate(flow, i, own));
    return rate;
}

void aledg_flow_estimate(void *self, const aledg_drive *drive, aledg_estimate *estimate)
{
    aledg_flow *flow = self;
    const aledg_estimator *sizes = &flow->estimator;
    aledg_measure_tried(flow);
    memcpy(sizes->tried, sizes->accepted, sizes->count * sizeof *sizes->tried);
    survey s = {.flow = flow, .estimate = estimate, .sizes = (flow_sizes *)sizes->tried};
    s.loads = (load_sizes *)(s.sizes + 1);
    estimate->rate = fmax(estimate->rate, fmax(aledg_flow_fastest_rate(flow, drive),
                                               flow->step.measured.courant_rate));
    estimate->is_long = aledg_step_is_long(flow);
    estimate_fields(&s, drive);
    for (int c = 0; c < flow->problem->condition_count; c++) estimate_load(&s, c);
    for (int i = 0; i < flow->constraints.outlets; i++) estimate_reservoir(&s, i);
    flow->step.is_estimated = true;
}

double aledg_flow_noticeable_speed(const aledg_flow *flow)
{
    const flow_sizes *sizes = (const flow_sizes *)flow->estimator.tried;
    return fmax(1e-2 * sizes->speed, sizes->negligible_speed);
}
