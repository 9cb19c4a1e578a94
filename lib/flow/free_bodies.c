/* Strong coupling of free bodies with the fluid.
 *
 * Within a step the fluid's load is nearly linear in the bodies' accelerations, and the slope is
 * the added mass. That is measured once by differences, and then follows the flow by Broyden's
 * updates. The bodies are solved with this model, first about the extrapolated load and then about
 * that of the last try, until the fluid confirms it. Two tries are the rule, however light the
 * body. */
#include "flow/state.h"

#include <float.h>
#include <string.h>

enum { TRIES_BEFORE_MEASURING = 8, MOST_TRIES = 40 };

typedef struct {
    aledg_flow *flow;
    int count;
    const aledg_freedom *freedoms;
    aledg_coupling_memory *memory;
    double *acceleration, *load;           /* of the step's level */
    double *last_acceleration, *last_load; /* of the try before */
    double *needed, *scratch, *work;
} coupling;

static int condition_of(const aledg_flow *flow, int body)
{
    int condition = 0;
    while (flow->conditions.body_of_condition[condition] != body) condition++;
    return condition;
}

static double fluid_load(const aledg_flow *flow, const aledg_freedom *freedom)
{
    const double *pressure = aledg_condition_loads(flow, condition_of(flow, freedom->body)),
                 *viscous = pressure + ALEDG_LOAD_VALUES / 2;
    if (freedom->coordinate != ALEDG_TURN)
        return pressure[freedom->coordinate] + viscous[freedom->coordinate];
    double torque = 0;
    for (int i = 0; i < 3; i++)
        torque += flow->problem->bodies[freedom->body].axis[i] * (pressure[3 + i] + viscous[3 + i]);
    return torque;
}

static int try_acceleration(const coupling *c, aledg_error *error)
{
    aledg_flow *flow = c->flow;
    flow->step.iterations.body++;
    if (aledg_accelerate_bodies(flow, c->acceleration, c->needed, error) ||
        aledg_solve_level(flow, error))
        return -1;
    aledg_integrate_loads(flow, &flow->step.level);
    flow->step.has_loads = true;
    for (int f = 0; f < c->count; f++) c->load[f] = fluid_load(flow, &c->freedoms[f]);
    return 0;
}

static void remember_try(const coupling *c)
{
    memcpy(c->last_acceleration, c->acceleration, c->count * sizeof(double));
    memcpy(c->last_load, c->load, c->count * sizeof(double));
}

/* Follows a try. Each freedom in turn moves its wall by a small part of the thinnest cell. */
static int measure_added_mass(const coupling *c, aledg_error *error)
{
    const double rate = c->flow->step.rate;
    const double nudge = 1e-3 * rate * rate / sqrt(c->flow->inverse_square_width);
    for (int j = 0; j < c->count; j++) {
        const double change = nudge / c->freedoms[j].reach;
        remember_try(c);
        c->acceleration[j] += change;
        if (try_acceleration(c, error)) return -1;
        for (int i = 0; i < c->count; i++)
            c->memory->added_mass[i * c->count + j] = (c->last_load[i] - c->load[i]) / change;
    }
    c->memory->measured = true;
    c->memory->rate = rate;
    return 0;
}

static double total_inertia(const coupling *c, int f)
{
    return c->freedoms[f].inertia + fabs(c->memory->added_mass[f * c->count + f]) + DBL_MIN;
}

/* The norm in which forces and torques compare: that of the kinetic energy that they would give. */
static double load_norm(const coupling *c, const double *loads)
{
    double norm = 0;
    for (int f = 0; f < c->count; f++) norm = hypot(norm, loads[f] / sqrt(total_inertia(c, f)));
    return norm;
}

/* A surprise as large as the expected answer is the solvers' noise, and teaches nothing. */
static void update_added_mass(const coupling *c)
{
    double *added_mass = c->memory->added_mass, *surprise = c->scratch, square = 0;
    const int n = c->count;
    for (int i = 0; i < n; i++) {
        const double change = c->acceleration[i] - c->last_acceleration[i];
        c->work[i] = total_inertia(c, i) * change;
        square += c->work[i] * change;
        surprise[i] = c->last_load[i] - c->load[i];
        for (int j = 0; j < n; j++)
            surprise[i] -= added_mass[i * n + j] * (c->acceleration[j] - c->last_acceleration[j]);
    }
    if (!(load_norm(c, surprise) < 0.5 * sqrt(square))) return;
    for (int at = 0; at < n * n; at++)
        added_mass[at] += surprise[at / n] * c->work[at % n] / square;
}

static double imbalance(const coupling *c)
{
    for (int f = 0; f < c->count; f++) c->scratch[f] = c->load[f] - c->needed[f];
    return load_norm(c, c->scratch);
}

/* A fraction of the loads that act, in any direction, plus what the positions' round-off causes. */
static double small_load(const coupling *c, double fraction)
{
    const aledg_flow *flow = c->flow;
    for (int f = 0; f < c->count; f++) {
        const aledg_freedom *freedom = &c->freedoms[f];
        const double *loads = aledg_departure_loads(flow, condition_of(flow, freedom->body));
        const double place =
            flow->step.level.bodies[freedom->body * ALEDG_BODY_VALUES + freedom->coordinate];
        const double extent =
            flow->free_bodies.radius[freedom->body] / freedom->reach + fabs(place);
        double size = fabs(c->needed[f]) + fabs(freedom->inertia * c->acceleration[f]);
        for (int i = 0; i < 3; i++)
            size += freedom->reach * (fabs(loads[i]) + fabs(loads[ALEDG_LOAD_VALUES / 2 + i]));
        c->scratch[f] = fraction * size + 10 * DBL_EPSILON * extent * flow->step.rate *
                                              flow->step.rate * total_inertia(c, f);
    }
    return load_norm(c, c->scratch);
}

static int predict(const coupling *c, aledg_error *error)
{
    const aledg_flow *flow = c->flow;
    /* The loads of the first steps hold the impulse of the start. */
    const int64_t steps = aledg_steps_since_start(flow);
    const int levels = steps < 2 * ALEDG_MAX_LEVELS ? steps > 2 : ALEDG_MAX_LEVELS;
    double past[ALEDG_MAX_LEVELS];
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++) past[i] = flow->history.level[i].time;
    const aledg_stencil stencil = aledg_extrapolation(levels, flow->step.level.time, past);
    for (int v = 0; v < ALEDG_FREEDOM_VALUES; v++)
        for (int f = 0; f < c->count; f++) {
            double *value = &flow->step.level.freedoms[v][f];
            *value = 0;
            for (int i = 0; i < levels; i++)
                *value += stencil.weight[i] * flow->history.level[i].freedoms[v][f];
        }
    return c->memory->measured
               ? aledg_solve_structure(c->flow, c->load, c->acceleration, c->work, error)
               : 0;
}

/* As in the fluid's solves, the goal is a fraction of the predictor's error, which is of the size
 * of the step's own. That error passes through zero, so its recent size counts. */
static double choose_goal(const coupling *c, double first_error)
{
    const double tolerance = c->flow->problem->tolerance > 0 ? c->flow->problem->tolerance : 0.05;
    const bool starting = aledg_steps_since_start(c->flow) < 2 * ALEDG_MAX_LEVELS;
    c->memory->usual_error = starting ? 0 : fmax(first_error, 0.9 * c->memory->usual_error);
    const double goal = starting ? 1e-3 * tolerance * first_error
                                 : fmin(tolerance * c->memory->usual_error, 0.5 * first_error);
    const aledg_problem *problem = c->flow->problem;
    const double accurate =
        problem->controls_error ? small_load(c, 1e-2 * problem->accuracy) : INFINITY;
    return fmax(fmin(goal, accurate), small_load(c, 1e-7 * tolerance));
}

static int iterate(const coupling *c, aledg_error *error)
{
    double left = imbalance(c);
    const double goal = choose_goal(c, left);
    for (int tries = 1; left > goal; tries++) {
        if (tries == MOST_TRIES)
            return aledg_fail(error,
                              "at t = %g the free bodies and the flow did not agree after %d "
                              "tries; reduce the step, or smooth the bodies' loads",
                              c->flow->step.level.time, tries);
        if (tries % TRIES_BEFORE_MEASURING == 0 && measure_added_mass(c, error)) return -1;
        remember_try(c);
        if (aledg_solve_structure(c->flow, c->load, c->acceleration, c->work, error) ||
            try_acceleration(c, error))
            return -1;
        const double before = left;
        left = imbalance(c);
        /* A try that gains little has met the noise of the fluid's solves. */
        const bool stalled = left > before / 2;
        if (stalled && left < small_load(c, 1e-5)) break;
        if (stalled && tries > 1 && c->flow->step.more_digits < 6) c->flow->step.more_digits++;
        update_added_mass(c);
    }
    return 0;
}

int aledg_couple_bodies(aledg_flow *flow, aledg_error *error)
{
    const int n = flow->free_bodies.count;
    double *work = flow->free_bodies.work;
    const coupling c = {.flow = flow,
                        .count = n,
                        .freedoms = flow->free_bodies.freedoms,
                        .memory = &flow->history.coupling,
                        .acceleration = flow->step.level.freedoms[ALEDG_ACCELERATION],
                        .load = flow->step.level.freedoms[ALEDG_FLUID_LOAD],
                        .last_acceleration = work,
                        .last_load = work + n,
                        .needed = work + 2 * n,
                        .scratch = work + 3 * n,
                        .work = work + 4 * n};
    /* The viscous part of the added mass grows with the step. */
    if (c.memory->rate > 0 && fabs(log(flow->step.rate / c.memory->rate)) > log(5))
        c.memory->measured = false;
    if (predict(&c, error) || try_acceleration(&c, error)) return -1;
    if (aledg_should_couple(flow)) return 0; /* and this scheme's loads would only mislead */
    const bool is_new_scheme = flow->step.splitting.scheme != flow->history.splitting.scheme;
    if ((is_new_scheme || !c.memory->measured) && measure_added_mass(&c, error)) return -1;
    return iterate(&c, error);
}
