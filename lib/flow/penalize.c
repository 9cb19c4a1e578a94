/* The stage that damps the divergence and the jumps of the normal velocity. */
#include "flow/stages.h"

#include "solver/refine.h"
#include "space/field.h"

/* The terms follow the viscous solve, and in a long step would undo its boundary layers. So a cell
 * gets no more of them than removes most of its jumps, or than a step at the Courant limit gives.
 */
static void limit_strength(aledg_flow *flow)
{
    const double dt = flow->clock->dt;
    flow->penalty.resolution =
        flow->step.is_carried ? flow->grid->pressure_geometry.cell_penalty : NULL;
    flow->penalty.most_rate = 2 * flow->problem->penalty / dt;
    flow->penalty.least_share = fmin(flow->problem->cfl / (flow->courant_rate * dt), 1);
}

void aledg_refresh_penalty(aledg_flow *flow)
{
    limit_strength(flow);
    const aledg_stencil *stencil = &flow->clock->explicit;
    const aledg_doubles *velocities[ALEDG_MAX_LEVELS];
    for (int i = 0; i < stencil->count; i++)
        velocities[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    aledg_penalty_refresh(&flow->penalty, flow->problem->penalty, stencil->count, stencil->weight,
                          velocities);
}

static int solve(aledg_flow *flow, const aledg_doubles *source, aledg_doubles *velocity,
                 aledg_error *error)
{
    aledg_grid *grid = flow->grid;
    const double dt = flow->clock->dt;
    const aledg_penalty whole = aledg_penalty_of(&flow->penalty, 1, dt, flow->boundary.flux);
    const aledg_penalty homogeneous = aledg_penalty_of(&flow->penalty, 1, dt, NULL);
    const aledg_penalty narrow = aledg_narrow_penalty(&flow->penalty, &grid->narrowed, dt);
    const double size = aledg_rough_size(flow);
    const aledg_penalty terms = size > 0
                                    ? aledg_narrow_penalty_terms(&flow->penalty, &grid->narrowed,
                                                                 narrow, flow->boundary.flux, size)
                                    : narrow;
    const aledg_refinement system = {.whole = aledg_penalty_operator(&whole),
                                     .homogeneous = aledg_penalty_operator(&homogeneous),
                                     .mass_factor = 1,
                                     .narrow = {.matrix = aledg_penalty_operator(&narrow),
                                                .geometry = &grid->narrowed,
                                                .work = {grid->work[0], grid->work[1]}},
                                     .residual = grid->residual,
                                     .spare = grid->work[2],
                                     .size = size,
                                     .stiffness = aledg_penalty_operator(&terms)};
    aledg_tolerance goal = aledg_stage_tolerance(flow, "penalty", 1, 0);
    goal.limit *= 10; /* These iterations are cheap, and grow with the Courant number. */
    aledg_from_history(flow, ALEDG_LEVEL_PENALTY_CHANGE, flow->clock->guess, dt, source, velocity);
    const int iterations = aledg_refine(&system, &goal, source, velocity, error);
    if (iterations < 0) return -1;
    flow->step.iterations.penalty += iterations;
    return 0;
}

static void take_terms_in_turn(aledg_flow *flow, const aledg_doubles *source,
                               aledg_doubles *velocity)
{
    const aledg_penalty terms =
        aledg_penalty_of(&flow->penalty, 1, flow->clock->dt, flow->boundary.flux);
    aledg_penalize_in_turn(&flow->split_penalty, &terms, source, velocity);
    flow->step.iterations.penalty++;
}

int aledg_penalize(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_PENALTY);
    aledg_doubles *source = aledg_intermediate(flow),
                  *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    if (flow->problem->penalty == 0) {
        aledg_copy(flow->grid->size, source, velocity);
    } else {
        aledg_refresh_penalty(flow);
        if (flow->step.is_carried)
            take_terms_in_turn(flow, source, velocity);
        else if (solve(flow, source, velocity, error))
            return -1;
    }
    aledg_update(flow->grid->size, 1 / flow->clock->dt, velocity, -1 / flow->clock->dt, source);
    return 0;
}
