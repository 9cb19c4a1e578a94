/* The stage that damps the divergence and the jumps of the normal velocity. */
#include "flow/stages.h"

#include "space/field.h"

void aledg_refresh_penalty(aledg_flow *flow)
{
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->clock->explicit, 1, NULL,
                       flow->grid->work[0]);
    aledg_penalty_refresh(&flow->penalty, flow->problem->penalty, flow->grid->work[0]);
}

int aledg_penalize(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_PENALTY);
    aledg_doubles *source = aledg_intermediate(flow),
                  *velocity = flow->step.level.field[ALEDG_LEVEL_VELOCITY];
    const double dt = flow->clock->dt;
    aledg_from_history(flow, ALEDG_LEVEL_PENALTY_CHANGE, flow->clock->guess, dt, source, velocity);
    if (flow->problem->penalty > 0) {
        aledg_refresh_penalty(flow);
        aledg_penalty penalty = flow->penalty;
        penalty.mass_factor = 1;
        penalty.factor = dt;
        penalty.given = flow->boundary.flux;
        const aledg_cg_system system = {aledg_penalty_operator(&penalty),
                                        &flow->grid->geometry,
                                        false,
                                        {flow->grid->work[0], flow->grid->work[1]}};
        aledg_residual(system.matrix, system.geometry, 1, source, velocity, flow->grid->residual);
        penalty.given = NULL;
        aledg_tolerance goal = aledg_stage_tolerance(flow, "penalty", 1, 0);
        goal.limit *= 10; /* These iterations are cheap, and grow with the Courant number. */
        const int iterations =
            aledg_cg_by_mass(&system, &goal, flow->grid->residual, velocity, error);
        if (iterations < 0) return -1;
        flow->step.iterations.penalty += iterations;
    }
    aledg_update(flow->grid->size, 1 / dt, velocity, -1 / dt, source);
    return 0;
}
