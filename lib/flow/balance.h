/* Whether the given velocities of a closed domain leave room for an incompressible flow. They never
 * balance exactly, and the solves project a small remainder out. Calls are collective. */
#ifndef ALEDG_FLOW_BALANCE_H
#define ALEDG_FLOW_BALANCE_H

#include "flow/flow.h"

/* What has crossed the boundary up to a time, as volumes. */
typedef struct {
    double time;
    double net;            /* by the given velocities */
    double relative;       /* the same relative to the moving boundary */
    double through;        /* the latter in either direction */
    double slack;          /* the largest part of `relative` in one interval */
    double volume, latest; /* of the domain, when the count began and now */
    double fastest;        /* the largest flow rate through the boundary so far */
} aledg_ledger;

typedef struct {
    aledg_ledger accepted, tried;
    double *bodies; /* room for their state */
} aledg_balance_state;

/* Of the step, whose boundary values are in place. */
int aledg_check_balance(aledg_flow *flow, aledg_error *error);

/* Whether the domain is closed, and the case itself gives all the motion of its boundary. */
bool aledg_can_preview_balance(const aledg_flow *flow);

/* Checks the prescribed data just after a time, and solves nothing. Times must rise from call to
 * call, from a ledger of zeros. It overwrites boundary values and work vectors. */
int aledg_preview_balance(aledg_flow *flow, double time, aledg_ledger *ledger, aledg_error *error);

#endif
