/* The viscous solve of a split step, for a viscosity that varies.
 *
 * One solve with the Laplacian corrects the guess. What that leaves of the error acts as an
 * explicit term, which is stable while it is small. So now and then it is measured; and where it is
 * more, GMRES goes on, with the viscosity linearized in the shear. */
#include "flow/stages.h"

#include "solver/gmres.h"
#include "space/field.h"

enum { STEPS_PER_LOOK = 16 };

static bool is_due(const aledg_flow *flow)
{
    const aledg_viscosity_numbers *last = &flow->viscosity.numbers;
    return (double)flow->clock->steps >= last->step + STEPS_PER_LOOK ||
           aledg_viscous_condition(flow) > 1.3 * last->condition;
}

/* An error that alternates is 2^J times as far from its extrapolation. A guess that builds on the
 * predicted velocity also has that of the backward difference, 40/11 times it at most, which counts
 * as far as viscosity is stiff. */
static double stable_contraction(const aledg_flow *flow)
{
    const double condition = aledg_viscous_condition(flow), history = 40.0 / 11;
    const double whole = 1.0 / (1 << flow->problem->order);
    return flow->history.momentum_is_whole ? whole
                                           : whole * (1 + condition / history) / (1 + condition);
}

static bool one_solve_serves(const aledg_flow *flow)
{
    return flow->step.splitting.scheme != ALEDG_COUPLED &&
           flow->step.convection == ALEDG_EXPLICIT && flow->problem->tolerance == 0 &&
           flow->step.more_digits == 0 && flow->clock->solved == ALEDG_MAX_LEVELS &&
           !is_due(flow) && flow->viscosity.numbers.contraction < 0.7 * stable_contraction(flow);
}

/* The linearization squares the error of an extrapolation, so the second order is enough, and is
 * the more stable. The split schemes have the viscosity in their pressure's equation, where it is
 * explicit. */
int aledg_prepare_viscosity(aledg_flow *flow, aledg_error *error)
{
    const aledg_clock *clock = flow->clock;
    const bool linearizes = !one_solve_serves(flow);
    const int order = aledg_at_most(clock->explicit.count, linearizes ? 2 : ALEDG_MAX_ORDER);
    aledg_doubles *extrapolated = flow->grid->work[0];
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_MOMENTUM);
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY,
                       aledg_extrapolation(order, clock->time, clock->past), 1, NULL, extrapolated);
    flow->viscosity.damping = flow->step.splitting.scheme == ALEDG_COUPLED ? 0 : 1.1 * (1 << order);
    if (aledg_update_viscosity(flow, clock->time, extrapolated, linearizes, error)) return -1;
    if (!linearizes || !flow->viscosity.tangent) return 0;
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, aledg_one_level(0), -1, extrapolated,
                       extrapolated);
    aledg_temper_tangent(flow, extrapolated);
    return 0;
}

typedef struct {
    aledg_flow *flow;
    aledg_tolerance goal; /* of the Laplacian's solves */
    bool by_multigrid;
    const aledg_doubles *measured; /* the residual whose contraction is wanted, or NULL */
    bool wants_measure;
} stress_system;

/* Adds to x what the Laplacian makes of the grid's residual. */
static int correct(const stress_system *system, aledg_doubles *x, aledg_error *error)
{
    aledg_flow *flow = system->flow;
    const aledg_grid *grid = flow->grid;
    const double condition = aledg_viscous_condition(flow);
    const bool is_slight = condition < 0.1; /* then any viscosity of that size serves */
    aledg_helmholtz laplacian =
        is_slight ? aledg_viscous_operator(flow, false) : aledg_weighted_laplacian(flow);
    if (is_slight)
        laplacian.diffusivity = fmax(flow->viscosity.numbers.stiffest / 2, grid->viscosity * 1e-6);
    const aledg_diffusion_work work = {
        grid->residual, {grid->work[0], grid->work[1], grid->work[2]}, 0};
    const int iterations =
        aledg_diffuse(is_slight ? grid->diffusion : flow->viscosity.solver, &laplacian, condition,
                      &work, &system->goal, NULL, x, error);
    flow->step.iterations.viscous += iterations;
    return iterations < 0 ? -1 : 0;
}

static int precondition(void *self, const aledg_doubles *in, aledg_doubles *out, aledg_error *error)
{
    stress_system *system = self;
    const aledg_grid *grid = system->flow->grid;
    system->measured = system->wants_measure ? in : NULL;
    system->wants_measure = false;
    if (system->by_multigrid) {
        aledg_viscous_cycle(system->flow, in, sqrt(grid->geometry.total_volume), out);
        system->flow->step.iterations.viscous++;
        return 0;
    }
    aledg_copy(grid->size, in, grid->residual);
    aledg_zero(grid->size, out);
    return correct(system, out, error);
}

/* The measured residual has a norm of 1. */
static void apply(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    stress_system *system = self;
    aledg_flow *flow = system->flow;
    const aledg_grid *grid = flow->grid;
    const aledg_stress stress = aledg_stress_operator(flow, flow->clock->rate, false);
    aledg_apply_stress(&stress, in, out);
    if (!system->measured) return;
    aledg_combine(grid->size, 2, (const double[]){1, -1},
                  (const aledg_doubles *[]){system->measured, out}, grid->residual);
    const double square = aledg_weighted_square(&grid->space, grid->space.dimension,
                                                grid->geometry.inverse_mass, grid->residual);
    flow->viscosity.numbers.contraction =
        system->by_multigrid ? 1 : sqrt(aledg_sum(grid->comm, square));
    flow->viscosity.numbers.step = (double)flow->clock->steps;
    flow->viscosity.numbers.condition = aledg_viscous_condition(flow);
    system->measured = NULL;
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_grid *grid = ((const stress_system *)self)->flow->grid;
    aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, 1,
                grid->geometry.inverse_mass, in, 0, out);
}

static void take_residual(const aledg_flow *flow, const aledg_doubles *velocity, aledg_doubles *out)
{
    aledg_stress stress = aledg_stress_operator(flow, flow->clock->rate, true);
    stress.source = aledg_predicted(flow);
    aledg_apply_stress(&stress, velocity, out);
}

int aledg_solve_stress(aledg_flow *flow, aledg_doubles *velocity, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const aledg_tolerance goal =
        aledg_stage_tolerance(flow, "viscous", flow->clock->rate, flow->history.momentum_is_whole);
    stress_system system = {flow, goal,
                            aledg_viscous_condition(flow) >= ALEDG_MOST_DIFFUSION_CONDITION,
                            .wants_measure = is_due(flow)};
    if (!flow->viscosity.is_linearized) {
        /* Digits far beyond the Laplacian's fit would be lost. */
        system.goal.reduction = fmax(goal.reduction, 0.2 * flow->viscosity.numbers.contraction);
        take_residual(flow, velocity, grid->residual);
        return correct(&system, velocity, error);
    }
    if (system.by_multigrid && aledg_prepare_viscous(flow, error) < 0) return -1;
    system.goal = (aledg_tolerance){
        "viscous",
        system.wants_measure ? 0.02 : fmax(0.02, fmin(flow->viscosity.numbers.contraction, 0.3)), 0,
        goal.limit};
    const aledg_gmres_system solver = {
        grid->comm, grid->size, &system, apply, precondition, weigh, .work = flow->krylov};
    take_residual(flow, velocity, flow->system_residual);
    return aledg_gmres(&solver, &goal, flow->system_residual, velocity, error) < 0 ? -1 : 0;
}
