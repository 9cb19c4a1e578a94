/* How far the steps may pass the Courant limit, where the case leaves that to aledg.
 *
 * Short steps keep four things right that the estimate of state/estimate.h does not see, so long
 * ones must answer for them. None ever makes a step shorter than the Courant limit.
 *
 * - Sub-steps take the backward difference along the paths of the fluid. Its error is the gap to
 *   the extrapolation along those paths, and adds up as the fluid turns, for as long as the eddies
 *   that bear it live.
 * - A weak wave on a strong stream is far below the accuracy, and must still grow at its rate. So
 *   both gaps are also compared with the size of what changes. A flow that hardly changes takes
 *   short steps, which have no noise from floats and no error in a steady state.
 * - The error of the sub-steps themselves adds up as waves pass through the mesh.
 * - The error of splitting grows with the step. */
#ifndef ALEDG_FLOW_LONG_STEPS_H
#define ALEDG_FLOW_LONG_STEPS_H

#include "flow/flow.h"

/* Sizes are parts of the velocity. */
typedef struct {
    double longest;         /* step that those errors allow, or 0 */
    double longest_substep; /* or 0 for any */
    double changing;        /* the size of what has changed lately */
    double path_step;       /* at which the gap along the paths would be 1; 0 if unknown */
    double leaky_step;      /* below the last that leaked far too much; or 0 */
    double turned, passed;  /* radians that errors have added up over: along paths, and in place */
} aledg_long_steps;

/* Collective. Follows a try, whose data may change in time. Returns the share of the velocity's gap
 * that counts as an error. */
double aledg_review_long_steps(aledg_flow *flow, bool is_driven);

/* Local. The longest step that is worth its sub-steps, or else the explicit one. */
double aledg_long_step(const aledg_flow *flow, double explicit_step, double courant_rate);

#endif
