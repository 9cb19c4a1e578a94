/* The iteration between the fluid and free bodies.
 *
 * Within a step the fluid's load is nearly linear in the bodies' accelerations, and the slope is
 * the added mass. That is measured once by differences, and then follows the flow by Broyden's
 * updates. The bodies are solved with this model, first about the extrapolated load and then about
 * that of the last try, until the fluid confirms it. That takes one or two tries, however light the
 * body. */
#include "coupling/private.h"

#include <float.h>
#include <string.h>

typedef aledg_body_coupling coupling;

enum { TRIES_BEFORE_MEASURING = 8, MOST_TRIES = 40 };

static double fluid_load(const coupling *c, const aledg_freedom *freedom)
{
    const int condition = aledg_body_condition(c->path, freedom->body);
    return aledg_load_on_freedom(c->path, freedom, aledg_flow_loads(c->flow, condition));
}

static int try_acceleration(const coupling *c, aledg_error *error)
{
    if (aledg_accelerate_bodies(c->path, c->tried.acceleration, c->needed, error) ||
        aledg_flow_solve_for_loads(c->flow, error))
        return -1;
    for (int f = 0; f < c->count; f++) c->tried.load[f] = fluid_load(c, &c->freedoms[f]);
    return 0;
}

static void remember_try(const coupling *c)
{
    memcpy(c->before.acceleration, c->tried.acceleration, c->count * sizeof(double));
    memcpy(c->before.load, c->tried.load, c->count * sizeof(double));
}

/* Follows a try. Each freedom in turn moves its wall by a small part of the thinnest cell. */
static int measure_added_mass(coupling *c, aledg_error *error)
{
    const double rate = c->clock->rate;
    const double nudge = 1e-3 * rate * rate / sqrt(c->path->grid->inverse_square_width);
    for (int j = 0; j < c->count; j++) {
        const double change = nudge / c->freedoms[j].reach;
        remember_try(c);
        c->tried.acceleration[j] += change;
        if (try_acceleration(c, error)) return -1;
        for (int i = 0; i < c->count; i++)
            c->added_mass[i * c->count + j] = (c->before.load[i] - c->tried.load[i]) / change;
    }
    c->is_measured = true;
    c->measured_rate = rate;
    return 0;
}

static double total_inertia(const coupling *c, int f)
{
    return c->freedoms[f].inertia + fabs(c->added_mass[f * c->count + f]) + DBL_MIN;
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
    double *added_mass = c->added_mass, *surprise = c->scratch, square = 0;
    const int n = c->count;
    for (int i = 0; i < n; i++) {
        const double change = c->tried.acceleration[i] - c->before.acceleration[i];
        c->work[i] = total_inertia(c, i) * change;
        square += c->work[i] * change;
        surprise[i] = c->before.load[i] - c->tried.load[i];
        for (int j = 0; j < n; j++)
            surprise[i] -=
                added_mass[i * n + j] * (c->tried.acceleration[j] - c->before.acceleration[j]);
    }
    if (!(load_norm(c, surprise) < 0.5 * sqrt(square))) return;
    for (int at = 0; at < n * n; at++)
        added_mass[at] += surprise[at / n] * c->work[at % n] / square;
}

static double imbalance(const coupling *c)
{
    for (int f = 0; f < c->count; f++) c->scratch[f] = c->tried.load[f] - c->needed[f];
    return load_norm(c, c->scratch);
}

/* A fraction of the loads that act, in any direction, plus what the positions' round-off causes. */
static double small_load(const coupling *c, double fraction)
{
    for (int f = 0; f < c->count; f++) {
        const aledg_freedom *freedom = &c->freedoms[f];
        const double *loads =
            aledg_flow_departure_loads(c->flow, aledg_body_condition(c->path, freedom->body));
        const double place =
            c->path->tried.bodies[freedom->body * ALEDG_BODY_VALUES + freedom->coordinate];
        const double extent = c->path->free.radius[freedom->body] / freedom->reach + fabs(place);
        double size = fabs(c->needed[f]) + fabs(freedom->inertia * c->tried.acceleration[f]);
        for (int i = 0; i < 3; i++)
            size += freedom->reach * (fabs(loads[i]) + fabs(loads[ALEDG_LOAD_VALUES / 2 + i]));
        c->scratch[f] = fraction * size + 10 * DBL_EPSILON * extent * c->clock->rate *
                                              c->clock->rate * total_inertia(c, f);
    }
    return load_norm(c, c->scratch);
}

static int solve_structure(const coupling *c, aledg_error *error)
{
    return aledg_solve_structure(c->path, aledg_response(c), c->tried.acceleration, c->work, error);
}

/* The loads of the first steps hold the impulse of the start. */
static bool is_starting(const coupling *c)
{
    return aledg_steps_since_start(c->clock) < 2 * ALEDG_MAX_LEVELS;
}

static int predict(const coupling *c, aledg_error *error)
{
    const int levels = is_starting(c) ? aledg_steps_since_start(c->clock) > 2 : ALEDG_MAX_LEVELS;
    const aledg_stencil stencil = aledg_extrapolation(levels, c->clock->time, c->clock->past);
    for (int f = 0; f < c->count; f++) {
        c->tried.acceleration[f] = c->tried.load[f] = 0;
        for (int i = 0; i < levels; i++) {
            c->tried.acceleration[f] += stencil.weight[i] * c->past[i].acceleration[f];
            c->tried.load[f] += stencil.weight[i] * c->past[i].load[f];
        }
    }
    return c->is_measured ? solve_structure(c, error) : 0;
}

/* As in the fluid's solves, the goal is a fraction of the predictor's error, which is of the size
 * of the step's own. That error passes through zero, so its recent size counts. */
static double choose_goal(coupling *c, double first_error)
{
    const double tolerance = c->problem->tolerance > 0 ? c->problem->tolerance : 0.05;
    c->usual_error = is_starting(c) ? 0 : fmax(first_error, 0.9 * c->usual_error);
    const double goal = is_starting(c) ? 1e-3 * tolerance * first_error
                                       : fmin(tolerance * c->usual_error, 0.5 * first_error);
    const aledg_problem *problem = c->problem;
    const double accurate =
        problem->controls_error ? small_load(c, 1e-2 * problem->accuracy) : INFINITY;
    return fmax(fmin(goal, accurate), small_load(c, 1e-7 * tolerance));
}

/* The first try is a step of the full order by itself, with the load's gap as its error. It is
 * stable while the model's error is under a seventh of the inertia, so for heavy bodies. Should its
 * noise grow all the same, it soon passes this bound. */
static bool first_try_suffices(coupling *c, double first_error)
{
    bool is_heavy = true;
    for (int f = 0; f < c->count; f++) {
        c->scratch[f] = total_inertia(c, f) * c->tried.acceleration[f];
        is_heavy &= total_inertia(c, f) < 2 * c->freedoms[f].inertia;
    }
    c->usual_load = is_starting(c) ? 0 : fmax(load_norm(c, c->scratch), 0.99 * c->usual_load);
    return is_heavy && aledg_flow_takes_long_step(c->flow) && c->problem->tolerance == 0 &&
           first_error < 0.3 * c->problem->accuracy * c->usual_load;
}

static int iterate(coupling *c, aledg_error *error)
{
    double left = imbalance(c);
    const double goal = choose_goal(c, left);
    if (first_try_suffices(c, left)) return 0;
    for (int tries = 1; left > goal; tries++) {
        if (tries == MOST_TRIES)
            return aledg_fail(error,
                              "at t = %g the free bodies and the flow did not agree after %d "
                              "tries; reduce the step, or smooth the bodies' loads",
                              c->clock->time, tries);
        if (tries % TRIES_BEFORE_MEASURING == 0 && measure_added_mass(c, error)) return -1;
        remember_try(c);
        if (solve_structure(c, error) || try_acceleration(c, error)) return -1;
        const double before = left;
        left = imbalance(c);
        /* A try that gains little has met the noise of the fluid's solves. */
        const bool stalled = left > before / 2;
        if (stalled && left < small_load(c, 1e-5)) break;
        if (stalled && tries > 1) aledg_flow_tighten_solves(c->flow);
        update_added_mass(c);
    }
    return 0;
}

int aledg_iterate_bodies(void *self, aledg_error *error)
{
    coupling *c = self;
    /* The viscous part of the added mass grows with the step. */
    if (c->measured_rate > 0 && fabs(log(c->clock->rate / c->measured_rate)) > log(5))
        c->is_measured = false;
    if (predict(c, error) || try_acceleration(c, error)) return -1;
    if (aledg_flow_rejects_scheme(c->flow)) return 0; /* and its loads would only mislead */
    if ((aledg_flow_has_new_scheme(c->flow) || !c->is_measured) && measure_added_mass(c, error))
        return -1;
    return iterate(c, error);
}
