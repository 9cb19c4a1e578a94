/* The viscous solve of a split step, for a viscosity that varies.
 *
 * One solve with the Laplacian corrects the guess. What that leaves of the error acts as an
 * explicit term, which is stable while it is below 1 / (2^J - 1) of the error. So now and then it
 * is measured; and where it is more, GMRES goes on, with the viscosity linearized in the shear. */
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

static bool one_solve_serves(const aledg_flow *flow)
{
    return flow->step.splitting.scheme != ALEDG_COUPLED &&
           flow->step.convection == ALEDG_EXPLICIT && flow->problem->tolerance == 0 &&
           flow->step.more_digits == 0 && flow->clock->solved == ALEDG_MAX_LEVELS &&
           !is_due(flow) &&
           flow->viscosity.numbers.contraction < 0.8 / ((1 << flow->problem->order) - 1);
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
    const aledg_helmholtz laplacian = aledg_weighted_laplacian(flow);
    const aledg_diffusion_work work = {
        grid->residual, {grid->work[0], grid->work[1], grid->work[2]}, 0};
    const int iterations =
        aledg_diffuse(flow->viscosity.solver, &laplacian, aledg_viscous_condition(flow), &work,
                      &system->goal, NULL, x, error);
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
    const aledg_grid *grid = flow->grid;
    const aledg_stress stress = aledg_stress_operator(flow, flow->clock->rate, true);
    aledg_apply_stress(&stress, velocity, out);
    aledg_weigh(&grid->layout, grid->space.dimension, grid->space.points, flow->clock->rate,
                grid->geometry.mass, aledg_predicted(flow), -1, out);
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
