#include "flow/stages.h"

#include "space/field.h"

/* The paper extrapolates the term. The term of the extrapolated velocity has the same order, and
 * takes one evaluation. */
static void add_convection(aledg_flow *flow)
{
    aledg_stencil stencil = flow->clock->explicit;
    const aledg_doubles *velocities[ALEDG_MAX_LEVELS];
    for (int i = 0; i < stencil.count; i++)
        velocities[i] = flow->history.level[i].field[ALEDG_LEVEL_VELOCITY];
    if (flow->problem->convects_once) {
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, stencil, 1, NULL, flow->grid->work[0]);
        velocities[0] = flow->grid->work[0];
        stencil = (aledg_stencil){1, {1}};
    }
    aledg_add_convection(flow, stencil, velocities);
}

int aledg_predict(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_CONVECTION);
    if (flow->step.is_carried) {
        if (aledg_carry_history(flow, error)) return -1;
    } else {
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->clock->bdf, 1, NULL,
                           aledg_predicted(flow));
        if (flow->step.convection == ALEDG_EXPLICIT) add_convection(flow);
    }
    return aledg_add_force(flow, error);
}

/* Where viscosity is stiff it wipes out the noise in the predicted velocity, and a guess built on
 * that velocity would bring the noise back faster than inexact solves remove it. From then on the
 * solution itself is extrapolated. The solves for a viscosity that varies are the less exact. */
static void keep_whole_momentum(aledg_flow *flow)
{
    for (int i = 0; i < flow->clock->solved; i++) {
        aledg_doubles *const *field = flow->history.level[i].field;
        aledg_copy(flow->grid->size, field[ALEDG_LEVEL_VELOCITY],
                   field[ALEDG_LEVEL_MOMENTUM_CHANGE]);
    }
    flow->history.momentum_is_whole = true;
}

static void guess_momentum(aledg_flow *flow, aledg_doubles *velocity)
{
    if (!flow->history.momentum_is_whole &&
        aledg_viscous_condition(flow) > (flow->problem->viscosity_formula ? 2 : 10))
        keep_whole_momentum(flow);
    if (!flow->history.momentum_is_whole)
        aledg_from_history(flow, ALEDG_LEVEL_MOMENTUM_CHANGE, flow->clock->guess,
                           1 / flow->clock->rate, aledg_predicted(flow), velocity);
    else if (flow->clock->guess.count > 0)
        aledg_from_history(flow, ALEDG_LEVEL_MOMENTUM_CHANGE, flow->clock->guess, 1, NULL,
                           velocity);
    else
        aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, flow->clock->explicit, 1, NULL, velocity);
}

int aledg_solve_momentum(aledg_flow *flow, aledg_error *error)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_MOMENTUM);
    aledg_doubles *predicted = aledg_predicted(flow), *velocity = aledg_intermediate(flow);
    guess_momentum(flow, velocity);
    if (flow->step.convection != ALEDG_EXPLICIT) {
        if (aledg_solve_implicit(flow, false, velocity, error)) return -1;
    } else if (flow->problem->viscosity_formula) {
        if (aledg_solve_stress(flow, velocity, error)) return -1;
    } else if (flow->problem->viscosity > 0 && aledg_solve_viscous(flow, velocity, error)) {
        return -1;
    }
    aledg_watch_leak(flow, velocity);
    if (flow->history.momentum_is_whole)
        aledg_copy(flow->grid->size, velocity, predicted);
    else
        aledg_update(flow->grid->size, flow->clock->rate, velocity, -flow->clock->rate, predicted);
    return 0;
}
