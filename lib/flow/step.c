/* Trying a step, and accepting it. */
#include "flow/stages.h"

#include "space/field.h"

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

/* The grid velocity is the same backward difference as the fluid's acceleration, which keeps the
 * order in time. */
static int move_mesh(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->profile, ALEDG_IN_MOTION);
    const aledg_step *step = &flow->step;
    aledg_doubles *position = step->level.field[ALEDG_LEVEL_POSITION];
    if (aledg_motion_place(&flow->motion, step->level.time, step->level.bodies, position, error) ||
        aledg_take_positions(flow, step->level.time, position, error))
        return -1;
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1] = {position};
    double factors[ALEDG_MAX_LEVELS + 1] = {step->rate};
    for (int i = 0; i < step->bdf.count; i++) {
        positions[i + 1] = flow->history.level[i].field[ALEDG_LEVEL_POSITION];
        factors[i + 1] = -step->rate * step->bdf.weight[i];
    }
    aledg_combine(flow->size, step->bdf.count + 1, factors, positions, flow->grid_velocity);
    return 0;
}

static int run_scheme(aledg_flow *flow, aledg_error *error)
{
    if (flow->problem->scheme == ALEDG_DUAL_SPLITTING)
        return aledg_dual_splitting_step(flow, error);
    if (flow->problem->scheme == ALEDG_COUPLED) return aledg_coupled_step(flow, error);
    return aledg_pressure_correction_step(flow, error);
}

static int report_blow_up(const aledg_flow *flow, aledg_error *error)
{
    return aledg_fail(error, "the solution blew up, at a Courant number of %.3g; %s",
                      flow->courant_rate * flow->step.dt,
                      flow->problem->convection == ALEDG_EXPLICIT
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
    const bool past_limit =
        flow->problem->convection == ALEDG_EXPLICIT && flow->courant_rate * flow->step.dt > 10;
    return !isfinite(square) ||
           (past_limit && flow->measures.step > 0 && sqrt(square) > 3 * aledg_velocity_norm(flow));
}

int aledg_solve_level(aledg_flow *flow, aledg_error *error)
{
    const aledg_doubles *position = flow->step.level.field[ALEDG_LEVEL_POSITION];
    const double time = flow->step.level.time;
    if ((flow->placement.moves && move_mesh(flow, error)) ||
        aledg_boundary_update(flow, time, position, error) || aledg_check_balance(flow, error))
        return -1;
    aledg_profile_enter(flow->profile, ALEDG_IN_MULTIGRID_SETUP);
    const bool stale = flow->placement.moves || !flow->multigrid_ready;
    if ((stale && aledg_multigrid_follow(flow->pressure_multigrid, position, 0, error)) ||
        run_scheme(flow, error))
        return aledg_fail_in(error, "at a Courant number of %.3g",
                             flow->courant_rate * flow->step.dt);
    flow->multigrid_ready = true;
    return has_blown_up(flow) ? report_blow_up(flow, error) : 0;
}

int aledg_flow_try(aledg_flow *flow, double time, aledg_error *error)
{
    if (flow->measures.step == 0 && aledg_fill_earlier_levels(flow, time, error)) return -1;
    choose_stencils(flow, time);
    if (aledg_prescribe_bodies(flow->problem, time, flow->step.level.bodies, error)) return -1;
    aledg_differentiate_bodies(flow);
    return flow->free_bodies.count ? aledg_couple_bodies(flow, error)
                                   : aledg_solve_level(flow, error);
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

    flow->measures.step++;
    flow->measures.dt = flow->step.dt;
    flow->measures.courant = flow->courant_rate * flow->step.dt;
    flow->measures.iterations = flow->step.iterations;
    flow->step.iterations = (aledg_iterations){0};
    aledg_measure(flow);
}
