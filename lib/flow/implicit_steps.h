/* When aledg leaves explicit convection: where a few small cells, or a flow that has settled, would
 * hold the steps far below what their error allows.
 *
 * A long implicit step damps what it does not resolve, and so could keep an unstable flow steady.
 * So it also follows whatever still changes, against that change's own size, and stays well within
 * the time in which the flow passes its smallest body or inlet. */
#ifndef ALEDG_FLOW_IMPLICIT_STEPS_H
#define ALEDG_FLOW_IMPLICIT_STEPS_H

#include "flow/flow.h"

typedef struct {
    double longest; /* implicit step; 0 while they are explicit */
    double credit;  /* explicit steps' worth of work that the other kind would have saved */
    double regrets; /* grows each time that they have not paid, and delays the next */
    double looked;  /* the time of the last review */
    double rate;    /* of the change then */
    double radians; /* that the error of what changes has added up over */
} aledg_implicit_steps;

/* What a try shows of the flow's change. Sizes are parts of the velocity. */
typedef struct {
    double size, gap;  /* by the step, and to its extrapolation */
    double changing;   /* the size of what changes */
    double forgetting; /* the rate at which the flow loses an error */
    bool is_driven;    /* by data that changes in time */
} aledg_change;

/* Local. Follows a try. */
void aledg_review_implicit_steps(aledg_flow *flow, const aledg_change *found);

/* Local, and alike on all ranks. Whether there is the memory for flow/coupled_inverse.h. */
bool aledg_inverse_fits(const aledg_flow *flow);

#endif
