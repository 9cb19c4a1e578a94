/* Steps that stop short of a change of scheme. */
#include "flow/stages.h"

enum { STEPS_OF_CAUTION = 200 };

/* The step at which the leak would be half of what is rejected. Harmless steps show none, so for a
 * while after the coupled scheme they stay harmless. */
static double tight_step(const aledg_flow *flow)
{
    const aledg_splitting *last = &flow->history.splitting;
    if (!flow->grid->conditions.has_boundary) return INFINITY;
    const double gamma_0 = 11.0 / 6; /* of BDF3 in even steps */
    const double harmless = 0.95 * gamma_0 * ALEDG_HARMLESS_CONDITION / aledg_viscous_rate(flow);
    if (last->leak > 0)
        return fmax(harmless, last->dt * sqrt(0.15 * flow->problem->accuracy / last->leak));
    return flow->clock->steps < last->switched + STEPS_OF_CAUTION ? harmless : INFINITY;
}

/* A run that has come back from the coupled scheme lies near the border between the two. Each
 * crossing shows as an error, which shortens the steps and so leads back. So the steps stop short
 * of the border, until their error would allow far longer ones. */
double aledg_splitting_step(const aledg_flow *flow, double explicit_step)
{
    const aledg_problem *problem = flow->problem;
    const aledg_splitting *last = &flow->history.splitting;
    const aledg_clock *clock = flow->clock;
    if (!problem->chooses_scheme || !problem->controls_error || last->scheme == ALEDG_COUPLED ||
        last->switched == 0)
        return INFINITY;
    const double longest = fmin(tight_step(flow), explicit_step);
    const double accurate =
        (clock->past[0] - clock->past[1]) * cbrt(problem->accuracy / (2 * clock->error));
    const double coupled_cost = flow->grid->space.dimension == 2 ? 4 : 10; /* in split steps */
    return accurate < coupled_cost * longest ? longest : INFINITY;
}
