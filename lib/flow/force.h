/* The body force. Calls are collective. */
#ifndef ALEDG_FLOW_FORCE_H
#define ALEDG_FLOW_FORCE_H

#include "flow/cloud.h"
#include "flow/flow.h"

typedef struct {
    aledg_cloud cloud; /* without components if no force acts */
} aledg_force;

int aledg_force_init(aledg_flow *flow, aledg_error *error);
void aledg_force_free(aledg_flow *flow);

/* Adds the force over the step to the predicted velocity. */
int aledg_add_force(aledg_flow *flow, aledg_error *error);

#endif
