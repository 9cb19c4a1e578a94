/* What callers may know of a flow. */
#include "flow/state.h"

const aledg_measures *aledg_flow_measures(const aledg_flow *flow)
{
    return &flow->measures;
}

double aledg_flow_courant_rate(const aledg_flow *flow)
{
    return flow->courant_rate;
}

void aledg_flow_set_profile(aledg_flow *flow, aledg_profile *profile)
{
    flow->profile = profile;
}

bool aledg_flow_pressure_is_fixed(const aledg_flow *flow)
{
    return flow->conditions.pressure_fixed;
}

int aledg_flow_surface_count(const aledg_flow *flow)
{
    return flow->conditions.surfaces;
}

const char *aledg_flow_surface_name(const aledg_flow *flow, int surface)
{
    return flow->conditions.surface_names[surface];
}

void aledg_flow_export_cell(aledg_flow *flow, aledg_global cell, double *position, double *velocity,
                            double *pressure)
{
    const aledg_time_level *level = &flow->history.level[0];
    const aledg_local local = flow->domain.local[cell];
    aledg_export_position(&flow->placement, level->field[ALEDG_LEVEL_POSITION], local, position);
    aledg_export_field(&flow->space, flow->space.dimension, level->field[ALEDG_LEVEL_VELOCITY],
                       local, velocity);
    aledg_export_field(&flow->pressure_space, 1, level->field[ALEDG_LEVEL_PRESSURE], local,
                       pressure);
    if (!flow->boundary.reference.in_use) return;
    const double *reference = aledg_reference_on_cell(flow, 0, local, true);
    for (int q = 0; q < flow->pressure_space.points; q++) pressure[q] += reference[q];
}
