/* How long a step the convection allows. With nothing said in the case, viscosity raises the limit.
 */
#include "flow/stages.h"

/* A wave number q is carried at the rate |w| q, and damped at nu q^2 plus the walls' drag. While
 * their ratio stays moderate, the viscous preconditioner serves implicit convection at any step. */
static bool is_viscous(const aledg_flow *flow, double courant_rate, double speed)
{
    const double drag = aledg_wall_drag(flow), most_ratio = 10;
    return flow->problem->relaxes_cfl && drag > 0 &&
           fmin(speed / (2 * sqrt(flow->viscosity.numbers.least * drag)), 3 * courant_rate / drag) <
               most_ratio;
}

static double stable_step(const aledg_flow *flow, double courant_rate, double speed)
{
    const double by_force = ALEDG_EXPLICIT_TURN / flow->force.rate;
    const double limit = aledg_explicit_limit(flow, courant_rate, speed),
                 implicit = flow->history.implicit_steps.longest;
    const double split = aledg_splitting_step(flow, limit);
    if (is_viscous(flow, courant_rate, speed)) return fmin(by_force, split);
    if (implicit > 0) return fmin(by_force, fmax(implicit, limit));
    const double longest = aledg_long_step(flow, limit, courant_rate);
    return fmin(by_force, longest > limit ? longest : fmin(longest, split));
}

/* A fluid at rest has the Courant number of its boundaries, but not yet their speed. */
double aledg_flow_stable_step(const void *self, bool from_tried)
{
    const aledg_flow *flow = self;
    const aledg_level_measures *tried = &flow->step.measured;
    if (from_tried) return stable_step(flow, tried->courant_rate, tried->speed);
    return stable_step(flow, flow->courant_rate,
                       flow->clock->solved ? flow->largest_speed : INFINITY);
}

bool aledg_passes_courant_limit(const aledg_flow *flow)
{
    return flow->clock->dt > 1.001 * aledg_explicit_step(flow);
}

bool aledg_outruns_explicit_convection(const aledg_flow *flow)
{
    return (flow->history.implicit_steps.longest > 0 ||
            is_viscous(flow, flow->courant_rate, flow->largest_speed)) &&
           aledg_passes_courant_limit(flow);
}
