/* What callers may know of a flow. */
#include "flow/private.h"

static aledg_flow_view view(const aledg_flow *flow, const aledg_time_level *level,
                            double courant_rate, double speed)
{
    return (aledg_flow_view){.velocity = level->field[ALEDG_LEVEL_VELOCITY],
                             .pressure = level->field[ALEDG_LEVEL_PRESSURE],
                             .reference = &flow->boundary.reference.now,
                             .given = &flow->boundary.at_velocity,
                             .given_flux = flow->boundary.flux,
                             .buoyancy = flow->force.buoyancy,
                             .courant_rate = courant_rate,
                             .speed = speed};
}

aledg_flow_view aledg_flow_accepted(const aledg_flow *flow)
{
    return view(flow, &flow->history.level[0], flow->courant_rate, flow->largest_speed);
}

aledg_flow_view aledg_flow_tried(aledg_flow *flow)
{
    aledg_measure_tried(flow);
    return view(flow, &flow->step.level, flow->step.measured.courant_rate,
                flow->step.measured.speed);
}

void aledg_flow_set_partner(aledg_flow *flow, aledg_partner partner)
{
    flow->partner = partner;
}

void aledg_flow_tighten_solves(aledg_flow *flow)
{
    if (flow->step.more_digits < 6) flow->step.more_digits++;
}

bool aledg_flow_has_new_scheme(const aledg_flow *flow)
{
    return flow->step.splitting.scheme != flow->history.splitting.scheme;
}

bool aledg_flow_takes_long_step(const aledg_flow *flow)
{
    return aledg_step_is_long(flow);
}
