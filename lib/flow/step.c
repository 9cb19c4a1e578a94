/* Trying a step, and accepting it. */
#include "flow/stages.h"

#include <string.h>

static int at_most(int order, int levels)
{
    return order < levels ? order : levels;
}

/* Without earlier levels the orders rise from 1. */
static void choose_stencils(aledg_flow *flow, double time)
{
    const aledg_problem *problem = flow->problem;
    const aledg_history *history = &flow->history;
    aledg_step *step = &flow->step;
    double past[ALEDG_MAX_LEVELS];
    for (int i = 0; i < ALEDG_MAX_LEVELS; i++) past[i] = history->level[i].time;
    const int order = at_most(problem->order, history->known);
    const bool lacks_pressure =
        problem->scheme == ALEDG_PRESSURE_CORRECTION && !aledg_initial_state(problem)->pressure;
    step->level.time = time;
    step->more_digits = 0;
    step->dt = time - past[0];
    step->bdf = aledg_backward_difference(order, time, past, &step->rate);
    step->explicit = aledg_extrapolation(order, time, past);
    step->pressure = aledg_extrapolation(
        at_most(problem->pressure_order, lacks_pressure ? history->solved : history->known), time,
        past);
    step->guess = aledg_extrapolation(history->solved, time, past);
}

static int run_scheme(aledg_flow *flow, aledg_error *error)
{
    const aledg_scheme scheme = flow->step.splitting.scheme;
    if (scheme == ALEDG_DUAL_SPLITTING) return aledg_dual_splitting_step(flow, error);
    if (scheme == ALEDG_COUPLED) return aledg_coupled_step(flow, error);
    return aledg_pressure_correction_step(flow, error);
}

static int report_blow_up(const aledg_flow *flow, aledg_error *error)
{
    return aledg_fail(error, "the solution blew up, at a Courant number of %.3g; %s",
                      flow->courant_rate * flow->step.dt,
                      flow->step.convection == ALEDG_EXPLICIT
                          ? "reduce time.dt or time.cfl, or refine the mesh"
                          : "refine the mesh, or check the boundary conditions");
}

/* Past the stability limit the convective term squares the velocity in each step. A strong
 * viscosity can keep a far larger Courant number stable, so only growth gives it away. */
static bool has_blown_up(const aledg_flow *flow)
{
    const aledg_doubles *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    const double square =
        aledg_sum(flow->comm, aledg_weighted_square(&flow->space, flow->space.dimension,
                                                    flow->geometry.mass, velocity));
    const bool past_limit = !flow->problem->relaxes_cfl &&
                            flow->step.convection == ALEDG_EXPLICIT &&
                            flow->courant_rate * flow->step.dt > 10;
    return !isfinite(square) ||
           (past_limit && flow->measures.step > 0 && sqrt(square) > 3 * aledg_velocity_norm(flow));
}

int aledg_solve_level(aledg_flow *flow, aledg_error *error)
{
    const aledg_doubles *position = flow->step.level.field[ALEDG_LEVEL_POSITION];
    const double time = flow->step.level.time;
    flow->step.measured.is_known = flow->step.has_loads = false;
    if ((flow->placement.moves && aledg_move_mesh(flow, error)) ||
        aledg_boundary_update(flow, time, position, error) || aledg_check_balance(flow, error))
        return -1;
    aledg_profile_enter(flow->profile, ALEDG_IN_MULTIGRID_SETUP);
    const bool stale = flow->placement.moves || !flow->multigrid_ready;
    if (stale && aledg_multigrid_follow(flow->pressure_multigrid, position, 0, error)) return -1;
    if (run_scheme(flow, error))
        return aledg_fail_in(error, "at a Courant number of %.3g",
                             flow->courant_rate * flow->step.dt);
    flow->multigrid_ready = true;
    return has_blown_up(flow) ? report_blow_up(flow, error) : 0;
}

/* Steps that follow their error start short enough to need no exact past. */
static int prepare_step(aledg_flow *flow, double time, aledg_error *error)
{
    aledg_step *step = &flow->step;
    if (flow->measures.step == 0 && !flow->problem->controls_error &&
        aledg_fill_earlier_levels(flow, time, error))
        return -1;
    choose_stencils(flow, time);
    step->time_error = NAN;
    step->splitting = flow->history.splitting;
    if (aledg_prescribe_bodies(flow->problem, time, step->level.bodies, error)) return -1;
    aledg_differentiate_bodies(flow);
    return 0;
}

static int solve_with(aledg_flow *flow, aledg_scheme scheme, aledg_error *error)
{
    if (aledg_use_scheme(flow, scheme, error)) return -1;
    return flow->free_bodies.count ? aledg_couple_bodies(flow, error)
                                   : aledg_solve_level(flow, error);
}

int aledg_try_with(aledg_flow *flow, double time, aledg_scheme scheme, aledg_error *error)
{
    return prepare_step(flow, time, error) ? -1 : solve_with(flow, scheme, error);
}

int aledg_flow_try(aledg_flow *flow, double time, aledg_error *error)
{
    if (prepare_step(flow, time, error) || solve_with(flow, aledg_first_scheme(flow), error))
        return -1;
    return aledg_should_couple(flow) ? solve_with(flow, ALEDG_COUPLED, error) : 0;
}

static void keep_newest_level(aledg_history *history)
{
    history->known = 1;
    history->solved = at_most(history->solved, 1);
}

void aledg_flow_restart(aledg_flow *flow)
{
    keep_newest_level(&flow->history);
    if (flow->history.splitting.scheme == ALEDG_DUAL_SPLITTING) aledg_project_history(flow);
    flow->history.started = flow->measures.step;
}

bool aledg_flow_is_starting(const aledg_flow *flow)
{
    return aledg_steps_since_start(flow) == 0;
}

void aledg_flow_accept_at(aledg_flow *flow, double time)
{
    flow->step.level.time = time;
    aledg_flow_accept(flow);
}

void aledg_flow_accept(aledg_flow *flow)
{
    aledg_history *history = &flow->history;
    const aledg_time_level oldest = history->level[ALEDG_MAX_LEVELS - 1];
    for (int i = ALEDG_MAX_LEVELS - 1; i > 0; i--) history->level[i] = history->level[i - 1];
    history->level[0] = flow->step.level;
    flow->step.level = oldest;
    const int placed = aledg_placed_levels(flow->problem);
    if (placed < ALEDG_MAX_LEVELS) {
        aledg_doubles **spare = &history->level[placed].field[ALEDG_LEVEL_POSITION];
        flow->step.level.field[ALEDG_LEVEL_POSITION] = *spare;
        *spare = NULL;
    }
    history->known = at_most(history->known + 1, ALEDG_MAX_LEVELS);
    history->solved = at_most(history->solved + 1, ALEDG_MAX_LEVELS);
    history->boundary_speed = flow->step.boundary_speed;
    history->splitting = flow->step.splitting;
    /* The level before a start need not fit the boundary values after it. */
    if (flow->problem->controls_error && aledg_flow_is_starting(flow)) keep_newest_level(history);
    if (!isnan(flow->step.time_error))
        memcpy(flow->estimator.accepted, flow->estimator.tried,
               flow->estimator.count * sizeof(double));

    flow->measures.step++;
    flow->measures.time_error = flow->step.time_error;
    flow->measures.dt = flow->step.dt;
    flow->measures.courant = flow->courant_rate * flow->step.dt;
    flow->measures.iterations = flow->step.iterations;
    flow->step.iterations = (aledg_iterations){0};
    aledg_measure(flow);
}

void aledg_flow_archive_control(aledg_flow *flow, aledg_archive *archive)
{
    aledg_history *history = &flow->history;
    aledg_splitting *splitting = &history->splitting;
    const int64_t step = flow->measures.step;
    history->started = aledg_archive_count(
        archive, "control_start", "step after which the data last broke", history->started, step);
    double time_error = fmin(flow->measures.time_error, 1);
    aledg_archive_number(archive, "control_error", "of the last step; 1 if unknown", &time_error);
    flow->measures.time_error = time_error;
    aledg_archive_number(archive, "control_speed", "largest speed past the mesh",
                         &flow->largest_speed);
    archive->exchange(archive, "control_sizes",
                      "sizes that errors are measured against, and the last loads",
                      flow->estimator.accepted, flow->estimator.count);
    aledg_archive_number(archive, "control_rate", "1 / dt at which the added mass was measured",
                         &history->coupling.rate);
    const bool is_coupled =
        aledg_archive_count(archive, "control_coupled", "1 while the scheme is the coupled one",
                            splitting->scheme == ALEDG_COUPLED, 1);
    if (flow->problem->chooses_scheme)
        splitting->scheme = is_coupled ? ALEDG_COUPLED : ALEDG_DUAL_SPLITTING;
    aledg_archive_number(archive, "control_leak", "error of splitting, as last measured",
                         &splitting->leak);
    aledg_archive_number(archive, "control_leak_dt", "the size of the step then", &splitting->dt);
    splitting->switched =
        aledg_archive_count(archive, "control_switch", "step after which the scheme last changed",
                            splitting->switched, step);
    splitting->step =
        aledg_archive_count(archive, "control_leak_step", "the step then", splitting->step, step);
}
