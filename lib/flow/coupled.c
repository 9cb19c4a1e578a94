/* The coupled scheme. With a = gamma_0 / dt:
 *
 *     a u + (w . grad) u - nu div grad u + penalty(u) + grad p = BDF history + f
 *     div u = 0
 *
 * as one system, or with the penalty terms in a solve of their own after it. */
#include "flow/stages.h"

#include "space/field.h"

int aledg_coupled_step(aledg_flow *flow, aledg_error *error)
{
    aledg_step *step = &flow->step;
    aledg_doubles *velocity = step->level.field[ALEDG_LEVEL_VELOCITY];
    aledg_doubles *pressure = step->level.field[ALEDG_LEVEL_PRESSURE];
    const bool within = flow->problem->penalty_within;
    if (aledg_predict(flow, error)) return -1;

    aledg_profile_enter(flow->grid->profile, ALEDG_IN_COUPLED);
    const aledg_stencil guess =
        flow->clock->guess.count > 0 ? flow->clock->guess : flow->clock->explicit;
    aledg_from_history(flow, ALEDG_LEVEL_VELOCITY, guess, 1, NULL, velocity);
    aledg_from_history(flow, ALEDG_LEVEL_PRESSURE, guess, 1, NULL, pressure);
    if (!within)
        aledg_from_history(flow, ALEDG_LEVEL_PENALTY_CHANGE, flow->clock->guess, -flow->clock->dt,
                           velocity, velocity);
    aledg_remove_mean_pressure(flow, pressure);
    if (aledg_solve_implicit(flow, true, velocity, error)) return -1;
    if (within) return 0;
    aledg_copy(flow->grid->size, velocity, aledg_intermediate(flow));
    return aledg_penalize(flow, error);
}
