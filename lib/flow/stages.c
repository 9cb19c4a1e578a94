#include "flow/stages.h"

#include "space/field.h"

#include <float.h>

void aledg_from_history(const aledg_flow *flow, aledg_level_field field, aledg_stencil stencil,
                        double factor, const aledg_doubles *base, aledg_doubles *out)
{
    const bool scalar = field == ALEDG_LEVEL_PRESSURE || field == ALEDG_LEVEL_PRESSURE_CHANGE;
    const size_t size = scalar ? flow->pressure_size : flow->size;
    const aledg_doubles *terms[ALEDG_MAX_LEVELS + 1];
    double factors[ALEDG_MAX_LEVELS + 1];
    int count = 0;
    for (; count < stencil.count; count++) {
        terms[count] = flow->history.level[count].field[field];
        factors[count] = factor * stencil.weight[count];
    }
    if (base) {
        terms[count] = base;
        factors[count++] = 1;
    }
    if (count > 0)
        aledg_combine(size, count, factors, terms, out);
    else
        aledg_zero(size, out);
}

double aledg_velocity_norm(const aledg_flow *flow)
{
    return sqrt(2 * flow->measures.energy * flow->geometry.total_volume);
}

double aledg_mean_cell_width(const aledg_flow *flow)
{
    return pow(flow->geometry.total_volume / (double)flow->domain.mesh->cells,
               1.0 / flow->space.dimension);
}

/* Steps that stability keeps far shorter than their accuracy would can spare digits. */
static bool needs_third_order(const aledg_flow *flow)
{
    const aledg_problem *problem = flow->problem;
    const bool is_ample = problem->controls_error &&
                          flow->measures.time_error < 0.2 * problem->accuracy &&
                          !aledg_steps_are_slow(flow);
    return problem->order == 3 && !is_ample;
}

/* The guess of a solve is an extrapolation, so its residual is of the size of the step's own error,
 * and a fixed fraction of it serves smooth and turbulent flows alike. That fraction must stay well
 * below 1/7, the inverse of the factor by which the extrapolation amplifies noise. The third order
 * has a smaller error of its own, and the first steps have a poor guess: both go further. */
aledg_goal aledg_stage_goal(const aledg_flow *flow, const char *name, double factor,
                            int more_digits)
{
    const double tolerance = flow->problem->tolerance > 0 ? flow->problem->tolerance : 0.03;
    const int digits = more_digits + flow->step.more_digits + needs_third_order(flow) +
                       2 * (ALEDG_MAX_LEVELS - flow->history.solved);
    return (aledg_goal){.name = name,
                        .reduction = fmax(tolerance * pow(10, -digits), 1e-14),
                        .floor = fmax(3e-12 * tolerance, DBL_EPSILON / 2) * factor *
                                 aledg_velocity_norm(flow),
                        .limit = 1000};
}

/* The paper extrapolates the term. The term of the extrapolated velocity has the same order, and
 * takes one evaluation. */
static void add_convection(aledg_flow *flow)
{
    aledg_stencil stencil = flow->step.explicit;
    const aledg_doubles *velocities[ALEDG_MAX_LEVELS];
    for (int i = 0; i < stencil.count; i++)
        velocities[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    if (flow->problem->convects_once) {
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, stencil, 1, NULL, flow->work[0]);
        velocities[0] = flow->work[0];
        stencil = (aledg_stencil){1, {1}};
    }
    aledg_convect(&flow->convection, stencil.count, stencil.weight, velocities, flow->residual);
    aledg_weigh(&flow->layout, flow->space.dimension, flow->space.points, -1 / flow->step.rate,
                flow->geometry.inverse_mass, flow->residual, 1, aledg_predicted(flow));
}

int aledg_predict(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_CONVECTION);
    if (flow->problem->substeps > 0) {
        if (aledg_carry_history(flow, error)) return -1;
    } else {
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->step.bdf, 1, NULL,
                           aledg_predicted(flow));
        if (flow->step.convection == ALEDG_EXPLICIT) add_convection(flow);
    }
    return aledg_add_force(flow, error);
}

typedef struct {
    size_t batch_size;
    const aledg_geometry *geometry;
    double factor;
    const aledg_doubles *source;
    aledg_doubles *residual;
} residual_terms;

static void subtract_product(void *context, int batch, void *result)
{
    const residual_terms *terms = context;
    const aledg_doubles *product = result;
    aledg_doubles *residual = terms->residual + batch * terms->batch_size;
    if (!terms->geometry) {
        aledg_update(terms->batch_size, -1, product, 1, residual);
        return;
    }
    const size_t points = terms->geometry->space->points;
    const aledg_doubles *mass = terms->geometry->mass + batch * points;
    const aledg_doubles *source = terms->source + batch * terms->batch_size;
    const double factor = terms->factor;
    for (size_t first = 0; first < terms->batch_size; first += points)
        for (size_t q = 0; q < points; q++)
            residual[first + q] = factor * mass[q] * source[first + q] - product[first + q];
}

void aledg_stage_residual(aledg_operator matrix, const aledg_geometry *geometry, double factor,
                          const aledg_doubles *source, const aledg_doubles *x,
                          aledg_doubles *residual)
{
    residual_terms terms = {matrix.batch_size, geometry, factor, source, residual};
    matrix.apply(matrix.self, x, NULL,
                 &(aledg_hooks){.after = subtract_product, .context = &terms});
}

/* Where viscosity is stiff it wipes out the noise in the predicted velocity, and a guess built on
 * that velocity would bring the noise back faster than inexact solves remove it. From then on the
 * solution itself is extrapolated. */
static void keep_whole_momentum(aledg_flow *flow)
{
    for (int i = 0; i < flow->history.solved; i++) {
        aledg_doubles *const *field = flow->history.level[i].field;
        aledg_copy(flow->size, field[ALEDG_LEVEL_VELOCITY], field[ALEDG_LEVEL_MOMENTUM_CHANGE]);
    }
    flow->history.momentum_is_whole = true;
}

static void guess_momentum(aledg_flow *flow, aledg_doubles *velocity)
{
    const aledg_step *step = &flow->step;
    if (!flow->history.momentum_is_whole && aledg_viscous_condition(flow) > 10)
        keep_whole_momentum(flow);
    if (!flow->history.momentum_is_whole)
        aledg_from_history(flow, ALEDG_LEVEL_MOMENTUM_CHANGE, step->guess, 1 / step->rate,
                           aledg_predicted(flow), velocity);
    else if (step->guess.count > 0)
        aledg_from_history(flow, ALEDG_LEVEL_MOMENTUM_CHANGE, step->guess, 1, NULL, velocity);
    else
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, step->explicit, 1, NULL, velocity);
}

int aledg_solve_momentum(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_MOMENTUM);
    aledg_doubles *predicted = aledg_predicted(flow), *velocity = aledg_intermediate(flow);
    guess_momentum(flow, velocity);
    if (flow->step.convection != ALEDG_EXPLICIT) {
        if (aledg_solve_implicit(flow, false, velocity, error)) return -1;
    } else if (flow->problem->viscosity > 0 && aledg_solve_viscous(flow, velocity, error)) {
        return -1;
    }
    aledg_watch_leak(flow, velocity);
    if (flow->history.momentum_is_whole)
        aledg_copy(flow->size, velocity, predicted);
    else
        aledg_update(flow->size, flow->step.rate, velocity, -flow->step.rate, predicted);
    return 0;
}

void aledg_refresh_penalty(aledg_flow *flow)
{
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->step.explicit, 1, NULL, flow->work[0]);
    aledg_penalty_refresh(&flow->penalty, flow->problem->penalty, flow->work[0]);
}

int aledg_penalize(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_PENALTY);
    aledg_doubles *source = aledg_intermediate(flow),
                  *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    const double dt = flow->step.dt;
    aledg_from_history(flow, ALEDG_LEVEL_PENALTY_CHANGE, flow->step.guess, dt, source, velocity);
    if (flow->problem->penalty > 0) {
        aledg_refresh_penalty(flow);
        aledg_penalty penalty = flow->penalty;
        penalty.mass_factor = 1;
        penalty.factor = dt;
        penalty.given = flow->boundary.flux;
        const aledg_cg_system system = {aledg_penalty_operator(&penalty),
                                        &flow->geometry,
                                        false,
                                        {flow->work[0], flow->work[1]}};
        aledg_stage_residual(system.matrix, system.geometry, 1, source, velocity, flow->residual);
        penalty.given = NULL;
        aledg_goal goal = aledg_stage_goal(flow, "penalty", 1, 0);
        goal.limit *= 10; /* These iterations are cheap, and grow with the Courant number. */
        const int iterations = aledg_cg_by_mass(&system, &goal, flow->residual, velocity, error);
        if (iterations < 0) return -1;
        flow->step.iterations.penalty += iterations;
    }
    aledg_update(flow->size, 1 / dt, velocity, -1 / dt, source);
    return 0;
}
