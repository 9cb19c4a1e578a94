/* A step under constraints. A scheme is linear in the multipliers, or nearly, so its response to
 * one is the difference of two of its results. That changes slowly, and serves many steps. Calls
 * are collective unless marked. */
#ifndef ALEDG_FLOW_RESPONSES_H
#define ALEDG_FLOW_RESPONSES_H

#include "flow/flow.h"

typedef struct {
    aledg_doubles *
        *fields;         /* [constraint]: a velocity and a pressure, from the first response on */
    aledg_doubles *base; /* the same, of the result that they are taken from */
    bool is_measured;    /* the constraints' effects are those of these fields */
    struct {
        double rate; /* 0 before the first */
        double steps, scheme;
    } origin;
} aledg_responses;

/* Local. The caller checks the pool. */
void aledg_responses_init(aledg_flow *flow);
void aledg_register_responses(aledg_registry *registry, aledg_flow *flow);

/* Fills the step's level by the scheme, as often as it takes to meet the constraints. */
typedef int (*aledg_scheme_step)(aledg_flow *flow, aledg_error *error);
int aledg_solve_constrained(aledg_flow *flow, aledg_scheme_step scheme, aledg_error *error);

#endif
