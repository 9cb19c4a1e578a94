/* What callers may know of a flow. */
#include "flow/private.h"

#include "mesh/isometry.h"

static aledg_flow_view view(const aledg_flow *flow, const aledg_time_level *level,
                            double courant_rate, double speed)
{
    return (aledg_flow_view){.velocity = level->field[ALEDG_LEVEL_VELOCITY],
                             .pressure = level->field[ALEDG_LEVEL_PRESSURE],
                             .reference = &flow->boundary.reference.now,
                             .given = &flow->boundary.at_velocity,
                             .given_flux = flow->boundary.flux,
                             .viscosity = flow->viscosity.values,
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

double aledg_flow_given_speed(const aledg_flow *flow)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_doubles *given = flow->boundary.at_velocity.velocity;
    aledg_doubles largest = {0};
    for (int rim = 0; rim < flow->grid->layout.boundary_batches; rim++, given += d * surface)
        for (int q = 0; q < surface; q++) {
            aledg_doubles square = {0};
            for (int i = 0; i < d; i++) square += given[i * surface + q] * given[i * surface + q];
            largest = aledg_larger(largest, square);
        }
    double bulk[3];
    for (int i = 0; i < 3; i++)
        bulk[i] = aledg_formula_value(
            flow->problem->bulk[i], (const double[ALEDG_VARIABLES]){[ALEDG_T] = flow->clock->time});
    return fmax(sqrt(aledg_max(flow->grid->comm, aledg_lane_max(largest))), aledg_length(bulk));
}

double aledg_flow_falling_shear(const aledg_flow *flow)
{
    return flow->viscosity.falling_shear;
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
