/* What callers may know of a flow. */
#include "flow/state.h"

#include "space/field.h"

const aledg_measures *aledg_flow_measures(const aledg_flow *flow)
{
    return &flow->measures;
}

double aledg_flow_courant_rate(const aledg_flow *flow)
{
    return flow->courant_rate;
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

static void export_field(const aledg_space *space, int components, const aledg_doubles *field,
                         aledg_local cell, double *out)
{
    const double *const matrices[3] = {space->to_nodes, space->to_nodes, space->to_nodes};
    double *values = space->scratch, *work = values + components * space->points;
    aledg_get_cell(field, components * space->points, cell, values);
    for (int c = 0; c < components; c++)
        aledg_tensor_product(space->dimension, space->size, space->size, matrices,
                             values + c * space->points, out + c * space->points, work);
}

void aledg_flow_export_cell(aledg_flow *flow, aledg_global cell, double *position, double *velocity,
                            double *pressure)
{
    const aledg_time_level *level = &flow->history.level[0];
    const aledg_local local = flow->domain.local[cell];
    const int d = flow->space.dimension;
    export_field(&flow->space, d, level->field[ALEDG_LEVEL_POSITION], local, position);
    export_field(&flow->space, d, level->field[ALEDG_LEVEL_VELOCITY], local, velocity);
    export_field(&flow->pressure_space, 1, level->field[ALEDG_LEVEL_PRESSURE], local, pressure);
    double origin[3];
    aledg_get_cell(flow->placement.origin, d, local, origin);
    for (int at = 0; at < d * flow->space.points; at++)
        position[at] += origin[at / flow->space.points];
}
