#include "flow/stages.h"

#include "space/field.h"

int aledg_force_init(aledg_flow *flow, aledg_error *error)
{
    bool acts = false;
    for (int i = 0; i < 3; i++) acts |= !aledg_formula_is_zero(flow->problem->force[i]);
    const int status =
        acts && aledg_cloud_init(&flow->force.cloud, &flow->placement, &flow->space.rule,
                                 flow->space.dimension, flow->problem->force, &flow->pool, error);
    return aledg_agree(flow->comm, status, error);
}

void aledg_force_free(aledg_flow *flow)
{
    aledg_cloud_free(&flow->force.cloud);
}

int aledg_add_force(aledg_flow *flow, aledg_error *error)
{
    if (!flow->force.cloud.components) return 0;
    const aledg_time_level *level = &flow->step.level;
    const int status =
        aledg_cloud_sample(&flow->force.cloud, level->time, level->field[ALEDG_LEVEL_POSITION],
                           &flow->force.cloud.to.transfer.forward, flow->residual, error);
    if (aledg_agree(flow->comm, status, error)) return -1;
    aledg_clear_spare_lanes(&flow->layout, flow->space.dimension * flow->space.points,
                            flow->residual);
    aledg_update(flow->size, 1 / flow->step.rate, flow->residual, 1, aledg_predicted(flow));
    return 0;
}
