/* What the case's data will make of a flow, from a few solves. */
#ifndef ALEDG_FLOW_PREVIEW_H
#define ALEDG_FLOW_PREVIEW_H

#include "flow/signals.h"

typedef struct {
    /* The largest speed at the start or on a boundary; where none is given, in the flow. */
    double speed;
    /* The diameter of the smallest obstacle, or the walls' hydraulic diameter if that is less. */
    double length;
    double stable_step;
} aledg_preview;

/* Local. What the initial state shows. */
aledg_preview aledg_flow_first_view(const aledg_flow *flow);

/* Collective. Completes that. It spoils the flow, which can then only be freed. */
int aledg_flow_preview(aledg_flow *flow, const aledg_signals *signals, aledg_preview *preview,
                       aledg_error *error);

#endif
