/* A cell that is about to fold first outgrows its interior penalty, so the flow fails before the
 * mesh does. Playing the motion on shows the cause. */
#include "flow/state.h"

int aledg_flow_foresee_inversion(aledg_flow *flow, aledg_error *error)
{
    enum { SAMPLES = 200 };
    const aledg_time_level *now = &flow->history.level[0];
    aledg_doubles *position = flow->step.level.field[ALEDG_LEVEL_POSITION];
    if (!flow->problem->has_motion || !flow->placement.moves) return 0;
    aledg_error other;
    int status = 0;
    for (int i = 1; i <= SAMPLES && status == 0; i++) {
        /* Closer together at first, since the fold may be near and the run long. */
        const double part = (double)i / SAMPLES;
        const double time = now->time + part * part * (flow->problem->end - now->time);
        if (aledg_motion_place(&flow->motion, time, position, &other)) break;
        status = aledg_take_positions(flow, time, position, error);
    }
    (void)aledg_take_positions(flow, now->time, now->field[ALEDG_LEVEL_POSITION], &other);
    return status;
}
