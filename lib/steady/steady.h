/* The steady state of a flow with its scalars and free bodies, by Newton's method on all of them at
 * once. Calls are collective and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_STEADY_STEADY_H
#define ALEDG_STEADY_STEADY_H

#include "scalar/scalars.h"

typedef struct aledg_steady aledg_steady;

/* The scalars may be NULL. It sets the clock's step and the measures' residual. The arguments must
 * outlive it. */
aledg_steady *aledg_steady_create(aledg_path *path, aledg_clock *clock, aledg_flow *flow,
                                  aledg_scalars *scalars, aledg_measures *measures,
                                  aledg_error *error);
void aledg_steady_free(aledg_steady *steady);

/* Local. About the doubles per cell that it takes. */
double aledg_steady_footprint(const aledg_grid *grid);

/* Local. It only archives itself. */
aledg_component aledg_steady_component(aledg_steady *steady);

/* Gives the flow, the scalars and the path a tried level, which is nearer to the steady state than
 * the accepted one, and must be accepted before the next call. */
int aledg_steady_iterate(aledg_steady *steady, aledg_error *error);

/* Local. Whether that level is the answer. */
bool aledg_steady_is_reached(const aledg_steady *steady);

/* Local. The warnings about the answer, from 0 on, and NULL after the last. */
const char *aledg_steady_doubt(const aledg_steady *steady, int index);

#endif
