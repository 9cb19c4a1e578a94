/* The systems that are not symmetric positive: the momentum equation with implicit convection,
 *
 *     A u = a M predicted,    A = a M + nu L + C (+ penalty),
 *
 * and the coupled one, [A G; -D 0] [u; p] = [a M predicted; 0].
 *
 * The preconditioner is the upper block triangle. Its Schur complement is Cahouet and Chabard's,
 * -(a L_p^-1 + nu M_p^-1), which is right both for small steps and for large ones. The divergence
 * penalty acts on gradients as a viscosity does, and adds tau_D to nu. In a long, narrow gap the
 * walls' drag acts on long waves as inertia does, and adds to a. */
#include "flow/stages.h"

#include "solver/gmres.h"
#include "space/field.h"

#include <float.h>

typedef struct {
    aledg_flow *flow;
    bool with_pressure, with_penalty, stiff;
    double pressure_weight; /* makes the continuity residual an acceleration too */
} implicit_system;

static aledg_penalty penalty_terms(const aledg_flow *flow, double mass_factor, bool given)
{
    return aledg_penalty_of(&flow->penalty, mass_factor, 1, given ? flow->boundary.flux : NULL);
}

/* out = (a M + nu L + penalty) in */
static void apply_symmetric_part(const implicit_system *system, bool given, const aledg_doubles *in,
                                 aledg_doubles *out)
{
    aledg_flow *flow = system->flow;
    const aledg_penalty penalty = penalty_terms(flow, 0, given);
    aledg_apply_viscous(flow, flow->clock->rate, given, in, out);
    if (system->with_penalty) aledg_apply_and_add(aledg_penalty_operator(&penalty), 1, in, out);
}

static void apply_coupling(const implicit_system *system, bool given, const aledg_doubles *in,
                           aledg_doubles *out)
{
    const aledg_flow *flow = system->flow;
    const aledg_boundary_data *boundary = &flow->boundary;
    if (!system->with_pressure) return;
    aledg_add_pressure_gradient(&flow->coupling, 1, false, in + flow->grid->size,
                                given ? boundary->at_velocity.pressure : NULL, out);
    aledg_velocity_divergence(&flow->coupling, -1, in, given ? boundary->flux : NULL,
                              out + flow->grid->size);
    if (!flow->grid->conditions.pressure_fixed)
        aledg_balance(&flow->grid->pressure_geometry, out + flow->grid->size);
}

static void apply(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const implicit_system *system = self;
    apply_symmetric_part(system, false, in, out);
    if (system->flow->step.convection != ALEDG_EXPLICIT)
        aledg_add_linear_convection(&system->flow->convection, 1, false, in, out);
    apply_coupling(system, false, in, out);
}

static void compute_residual(void *self, const aledg_doubles *x, aledg_doubles *out)
{
    const implicit_system *system = self;
    const aledg_flow *flow = system->flow;
    apply_symmetric_part(system, true, x, out);
    if (flow->step.convection == ALEDG_LINEARIZED) {
        aledg_add_linear_convection(&flow->convection, 1, true, x, out);
    } else if (flow->step.convection == ALEDG_IMPLICIT) {
        aledg_convect(&flow->convection, 1, &(double){1}, &x, flow->grid->work[0]);
        aledg_update(flow->grid->size, 1, flow->grid->work[0], 1, out);
    }
    apply_coupling(system, true, x, out);
    aledg_weigh(&flow->grid->layout, flow->grid->space.dimension, flow->grid->space.points,
                flow->clock->rate, flow->grid->geometry.mass, aledg_predicted(flow), -1, out);
    if (system->with_pressure)
        aledg_update(flow->grid->pressure_size, -1, out + flow->grid->size, 0,
                     out + flow->grid->size);
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const implicit_system *system = self;
    const aledg_flow *flow = system->flow;
    aledg_weigh(&flow->grid->layout, flow->grid->space.dimension, flow->grid->space.points, 1,
                flow->grid->geometry.inverse_mass, in, 0, out);
    if (system->with_pressure)
        aledg_weigh(&flow->grid->layout, 1, flow->grid->pressure_space.points,
                    system->pressure_weight * system->pressure_weight,
                    flow->grid->pressure_geometry.inverse_mass, in + flow->grid->size, 0,
                    out + flow->grid->size);
}

static void invert_schur(const implicit_system *system, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_flow *flow = system->flow;
    const int points = flow->grid->pressure_space.points;
    const double size = sqrt(flow->grid->geometry.total_volume) / system->pressure_weight;
    aledg_multigrid_cycle(flow->pressure_multigrid, points, in, size,
                          -flow->clock->rate - aledg_wall_drag(flow), out);
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        aledg_doubles viscosity = aledg_cell_viscosity(flow, batch);
        if (system->with_penalty) viscosity += flow->penalty.divergence[batch];
        for (size_t q = (size_t)batch * points; q < (size_t)(batch + 1) * points; q++)
            out[q] -= viscosity * flow->grid->pressure_geometry.inverse_mass[q] * in[q];
    }
    aledg_remove_mean_pressure(flow, out);
}

/* Destroys flow->grid->residual, the right side. */
static int invert_momentum(const implicit_system *system, aledg_doubles *out, aledg_error *error)
{
    aledg_flow *flow = system->flow;
    if (system->stiff) {
        aledg_viscous_cycle(flow, flow->grid->residual, sqrt(flow->grid->geometry.total_volume),
                            out);
        return 0;
    }
    if (!system->with_penalty) {
        aledg_weigh(&flow->grid->layout, flow->grid->space.dimension, flow->grid->space.points,
                    1 / flow->clock->rate, flow->grid->geometry.inverse_mass, flow->grid->residual,
                    0, out);
        return 0;
    }
    const aledg_penalty penalty = penalty_terms(flow, flow->clock->rate, false);
    const aledg_cg_system inner = {aledg_penalty_operator(&penalty),
                                   &flow->grid->geometry,
                                   false,
                                   {flow->grid->work[0], flow->grid->work[1]}};
    const aledg_tolerance goal = {"penalty", 0.15, 0, 10000};
    aledg_zero(flow->grid->size, out);
    const int iterations = aledg_cg_by_mass(&inner, &goal, flow->grid->residual, out, error);
    flow->step.iterations.penalty += iterations;
    return iterations < 0 ? -1 : 0;
}

/* `in` has a norm of 1. */
static int precondition(void *self, const aledg_doubles *in, aledg_doubles *out, aledg_error *error)
{
    const implicit_system *system = self;
    const aledg_flow *flow = system->flow;
    aledg_copy(flow->grid->size, in, flow->grid->residual);
    if (system->with_pressure) {
        invert_schur(system, in + flow->grid->size, out + flow->grid->size);
        aledg_add_pressure_gradient(&flow->coupling, -1, false, out + flow->grid->size, NULL,
                                    flow->grid->residual);
    }
    return invert_momentum(system, out, error);
}

static void freeze_transport(aledg_flow *flow)
{
    const aledg_doubles *extrapolated = flow->grid->work[0];
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->clock->explicit, 1, NULL,
                       flow->grid->work[0]);
    aledg_convect(&flow->convection, 1, &(double){1}, &extrapolated, flow->grid->work[1]);
}

/* The size of the term a u. A fluid that starts from rest has only its prediction to go by. */
static double inertia_scale(const aledg_flow *flow)
{
    const double square = aledg_weighted_square(&flow->grid->space, flow->grid->space.dimension,
                                                flow->grid->geometry.mass, aledg_predicted(flow));
    return flow->clock->rate *
           fmax(aledg_velocity_norm(flow), sqrt(aledg_sum(flow->grid->comm, square)));
}

/* The round-off of the viscous term and the pressure's gradient, which in a thin gap are far larger
 * than their sum. */
static double least_residual(const aledg_flow *flow)
{
    const double square =
        aledg_weighted_square(&flow->grid->pressure_space, 1, flow->grid->pressure_geometry.mass,
                              flow->step.level.field[ALEDG_LEVEL_PRESSURE]);
    const double gradient =
        flow->grid->space.size * flow->grid->space.size *
        sqrt(flow->grid->inverse_square_width * aledg_sum(flow->grid->comm, square));
    return DBL_EPSILON * (aledg_viscous_rate(flow) * aledg_velocity_norm(flow) + gradient);
}

static int solve_linear(const aledg_gmres_system *solver, const aledg_tolerance *goal,
                        aledg_flow *flow, aledg_doubles *x, aledg_error *error)
{
    solver->residual(solver->self, x, flow->system_residual);
    return aledg_gmres(solver, goal, flow->system_residual, x, error);
}

static int solve_by_newton(const aledg_gmres_system *solver, const aledg_tolerance *goal,
                           aledg_flow *flow, aledg_doubles *x, aledg_error *error)
{
    int iterations = 0;
    const int steps = aledg_newton(solver, goal, inertia_scale(flow), flow->system_residual, x,
                                   &iterations, error);
    if (steps < 0) return -1;
    flow->step.iterations.newton += steps;
    return iterations;
}

int aledg_solve_implicit(aledg_flow *flow, bool with_pressure, aledg_doubles *x, aledg_error *error)
{
    const aledg_problem *problem = flow->problem;
    const int stiff = aledg_step_is_implicit(flow) ? 1 : aledg_prepare_viscous(flow, error);
    if (stiff < 0) return -1;
    /* A divergence s on the scale of the nodes is a velocity of s times their spacing. */
    const double spacing = aledg_mean_cell_width(flow->grid) / flow->grid->space.size;
    implicit_system system = {flow, with_pressure,
                              with_pressure && problem->penalty_within && problem->penalty > 0,
                              stiff, flow->clock->rate * spacing + flow->grid->viscosity / spacing};
    if (system.with_penalty) aledg_refresh_penalty(flow);
    if (flow->step.convection == ALEDG_LINEARIZED) freeze_transport(flow);

    const aledg_gmres_system solver = {
        flow->grid->comm, flow->grid->size + (with_pressure ? flow->grid->pressure_size : 0),
        &system,          apply,
        precondition,     weigh,
        compute_residual, .work = flow->krylov};
    /* Steps of the third order that follow their error have a guess within the accuracy. */
    const bool is_near = problem->controls_error && problem->order == 3;
    aledg_tolerance goal =
        aledg_stage_tolerance(flow, with_pressure ? "coupled" : "momentum", flow->clock->rate,
                              aledg_step_is_implicit(flow) ? 0 : 1 + (with_pressure && !is_near));
    goal.limit *= 5;
    if (with_pressure && stiff) goal.floor = fmax(goal.floor, least_residual(flow));
    /* A flow that has settled leaves residuals far below its accuracy. Where it may be unstable,
     * they are what grows. */
    if (problem->controls_error && problem->tolerance == 0 && !aledg_step_is_implicit(flow))
        goal.floor = fmax(goal.floor, 1e-6 * problem->accuracy *
                                          (flow->clock->rate + aledg_wall_drag(flow)) *
                                          aledg_velocity_norm(flow));
    const aledg_implicit_solve solve =
        flow->step.convection == ALEDG_IMPLICIT ? solve_by_newton : solve_linear;
    const int iterations = with_pressure ? aledg_solve_coupled(flow, &solver, goal, solve, x, error)
                                         : solve(&solver, &goal, flow, x, error);
    if (iterations < 0) return -1;
    *(with_pressure ? &flow->step.iterations.coupled : &flow->step.iterations.viscous) +=
        iterations;
    return 0;
}
