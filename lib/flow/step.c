/* Trying a step, and accepting it. */
#include "flow/stages.h"

#include <string.h>

static int run_scheme(aledg_flow *flow, aledg_error *error)
{
    const aledg_scheme scheme = flow->step.splitting.scheme;
    const aledg_problem *problem = flow->problem;
    const bool goes_back = scheme == ALEDG_DUAL_SPLITTING && aledg_is_viscous(problem) &&
                           (problem->relaxes_cfl || problem->substeps > 0);
    flow->step.level.penalized_for = goes_back ? flow->clock->dt : 0;
    if (scheme == ALEDG_COUPLED) return aledg_coupled_step(flow, error);
    if (scheme == ALEDG_DUAL_SPLITTING ? aledg_dual_splitting_step(flow, error)
                                       : aledg_pressure_correction_step(flow, error))
        return -1;
    /* A resistance would turn what splitting lets leak into a pressure. */
    if (flow->constraints.outlets > 0)
        aledg_close_net_flux(flow, flow->step.level.field[ALEDG_LEVEL_VELOCITY]);
    return 0;
}

static int report_blow_up(const aledg_flow *flow, aledg_error *error)
{
    return aledg_fail(error, "the solution blew up, at a Courant number of %.3g; %s",
                      flow->courant_rate * flow->clock->dt,
                      flow->step.convection == ALEDG_EXPLICIT
                          ? "reduce time.dt or time.cfl, or refine the mesh"
                          : "refine the mesh, or check the boundary conditions");
}

/* Past the stability limit the convective term squares the velocity in each step. A strong
 * viscosity can keep a far larger Courant number stable, so only growth gives it away. */
static bool has_blown_up(const aledg_flow *flow)
{
    const aledg_doubles *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    const double square = aledg_sum(
        flow->grid->comm, aledg_weighted_square(&flow->grid->space, flow->grid->space.dimension,
                                                flow->grid->geometry.mass, velocity));
    const bool past_limit = !flow->problem->relaxes_cfl &&
                            flow->step.convection == ALEDG_EXPLICIT &&
                            flow->courant_rate * flow->clock->dt > 10;
    return !isfinite(square) ||
           (past_limit && flow->clock->steps > 0 && sqrt(square) > 3 * aledg_velocity_norm(flow));
}

static int solve_level(aledg_flow *flow, aledg_error *error)
{
    const aledg_doubles *position = flow->path->tried.position;
    const double time = flow->clock->time;
    flow->convection.position = position;
    flow->step.measured.is_known = flow->step.has_loads = false;
    aledg_guess_multipliers(flow);
    if ((flow->grid->placement.moves &&
         aledg_path_move_grid(flow->path, aledg_steps_are_slow(flow), error)) ||
        aledg_boundary_update(flow, time, position, error) || aledg_check_balance(flow, error) ||
        (flow->problem->viscosity_formula && aledg_prepare_viscosity(flow, error)))
        return -1;
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_MULTIGRID_SETUP);
    const bool stale = flow->grid->placement.moves || !flow->multigrid_ready;
    if (stale && aledg_multigrid_follow(flow->pressure_multigrid, position, 0, error)) return -1;
    if (flow->constraints.count ? aledg_solve_constrained(flow, run_scheme, error)
                                : run_scheme(flow, error))
        return aledg_fail_in(error, "at a Courant number of %.3g",
                             flow->courant_rate * flow->clock->dt);
    flow->multigrid_ready = true;
    return has_blown_up(flow) ? report_blow_up(flow, error) : 0;
}

int aledg_flow_solve_for_loads(aledg_flow *flow, aledg_error *error)
{
    flow->step.iterations.body++;
    if (solve_level(flow, error)) return -1;
    aledg_integrate_loads(flow, true);
    flow->step.has_loads = true;
    return 0;
}

static void prepare_step(aledg_flow *flow)
{
    const aledg_problem *problem = flow->problem;
    const aledg_clock *clock = flow->clock;
    const bool lacks_pressure =
        problem->scheme == ALEDG_PRESSURE_CORRECTION && !aledg_initial_state(problem)->pressure;
    const int order =
        aledg_at_most(problem->pressure_order, lacks_pressure ? clock->solved : clock->known);
    flow->step.pressure = aledg_extrapolation(order, clock->time, clock->past);
    flow->step.more_digits = 0;
    flow->step.is_estimated = false;
    flow->step.splitting = flow->history.splitting;
    flow->step.long_steps = flow->history.long_steps;
    flow->step.implicit_steps = flow->history.implicit_steps;
}

static int solve_with(aledg_flow *flow, aledg_scheme scheme, aledg_error *error)
{
    if (aledg_use_scheme(flow, scheme, error)) return -1;
    return flow->partner.solve ? flow->partner.solve(flow->partner.self, error)
                               : solve_level(flow, error);
}

static int begin(void *self, aledg_error *error)
{
    const aledg_flow *flow = self;
    (void)error;
    aledg_offer_velocity(flow, flow->clock->explicit);
    return 0;
}

static int try_step(void *self, aledg_error *error)
{
    aledg_flow *flow = self;
    prepare_step(flow);
    if (flow->keeps_scheme) return solve_with(flow, flow->problem->scheme, error);
    if (solve_with(flow, aledg_first_scheme(flow), error)) return -1;
    return aledg_flow_rejects_scheme(flow) ? solve_with(flow, ALEDG_COUPLED, error) : 0;
}

static void accept(void *self)
{
    aledg_flow *flow = self;
    aledg_history *history = &flow->history;
    const aledg_time_level oldest = history->level[ALEDG_MAX_LEVELS - 1];
    for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) history->level[i] = history->level[i - 1];
    history->level[0] = flow->step.level;
    flow->step.level = oldest;
    history->boundary_speed = flow->step.boundary_speed;
    history->flow_rate = fmax(history->flow_rate, flow->step.flow_rate);
    history->splitting = flow->step.splitting;
    history->long_steps = flow->step.long_steps;
    const bool turns_implicit =
        history->implicit_steps.longest == 0 && flow->step.implicit_steps.longest > 0;
    history->implicit_steps = flow->step.implicit_steps;
    aledg_substeps_accept(flow);
    aledg_accept_constraints(flow);
    if (flow->step.is_estimated) {
        history->velocity_error = flow->step.velocity_error;
        memcpy(flow->estimator.accepted, flow->estimator.tried,
               flow->estimator.count * sizeof(double));
    }
    flow->measures->courant = flow->courant_rate * flow->clock->dt;
    flow->measures->iterations = flow->step.iterations;
    flow->step.iterations = (aledg_iterations){0};
    aledg_measure(flow);
    /* The coupled scheme would take what splitting has left of the divergence for an impulse. */
    if (turns_implicit && history->splitting.scheme != ALEDG_COUPLED) aledg_project_history(flow);
}

static void restart(void *self)
{
    aledg_flow *flow = self;
    flow->substeps.has_source = false;
    if (flow->history.splitting.scheme == ALEDG_DUAL_SPLITTING) aledg_project_history(flow);
}

static int fill_level(void *self, int level, aledg_error *error)
{
    return aledg_fill_level(self, level, error);
}

aledg_component aledg_flow_component(aledg_flow *flow)
{
    return (aledg_component){.self = flow,
                             .fill_level = fill_level,
                             .begin = begin,
                             .try_step = try_step,
                             .estimate = aledg_flow_estimate,
                             .accept = accept,
                             .restart = restart,
                             .stable_step = aledg_flow_stable_step,
                             .fastest_rate = aledg_flow_fastest_rate,
                             .archive = aledg_flow_archive};
}
