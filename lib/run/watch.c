#include "run/watch.h"

#include <math.h>

aledg_verdict aledg_watch_step(aledg_watch *watch, double now)
{
    watch->step_cost = fmax(watch->step_cost, now - watch->stepped);
    watch->stepped = now;
    if (now + 2 * (watch->step_cost + watch->save_cost) >= watch->deadline) return ALEDG_STOP;
    return watch->period > 0 && now - watch->saved >= watch->period ? ALEDG_SAVE : ALEDG_GO_ON;
}

void aledg_watch_saved(aledg_watch *watch, double now)
{
    watch->save_cost = fmax(watch->save_cost, now - watch->stepped);
    watch->saved = watch->stepped = now;
}
