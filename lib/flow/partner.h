/* What something that the fluid moves needs of the flow. Calls are local unless marked. */
#ifndef ALEDG_FLOW_PARTNER_H
#define ALEDG_FLOW_PARTNER_H

#include "flow/flow.h"

/* It takes over each solve of a try, and calls aledg_flow_solve_for_loads until they agree. */
typedef struct {
    void *self;
    int (*solve)(void *self, aledg_error *error);
} aledg_partner;

void aledg_flow_set_partner(aledg_flow *flow, aledg_partner partner);

/* Collective. Solves the fluid for the path's tried pose, and integrates its loads. */
int aledg_flow_solve_for_loads(aledg_flow *flow, aledg_error *error);

/* Collective. Integrates the loads of the last try. */
void aledg_flow_integrate_loads(aledg_flow *flow);

/* A condition's ALEDG_LOAD_VALUES as last integrated, and the same without the reference pressure.
 * Torques on a body are about its moved centre, and others about the origin. */
const double *aledg_flow_loads(const aledg_flow *flow, int condition);
const double *aledg_flow_departure_loads(const aledg_flow *flow, int condition);

/* Asks a digit more of the step's solves, where their noise hinders the coupling. */
void aledg_flow_tighten_solves(aledg_flow *flow);

/* Whether the step will be solved again by another scheme, and whether its scheme is not the last
 * step's. */
bool aledg_flow_rejects_scheme(const aledg_flow *flow);
bool aledg_flow_has_new_scheme(const aledg_flow *flow);

/* Local. Whether the step passes the Courant limit by sub-steps that aledg has chosen. */
bool aledg_flow_takes_long_step(const aledg_flow *flow);

/* The least speed that matters beside the flow's, at the level just estimated. */
double aledg_flow_noticeable_speed(const aledg_flow *flow);

/* The shares of a face's quadrature points in its force and its area. */
typedef struct {
    double force[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)][3];
    double area[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)];
} aledg_face_forces;

/* Of the last try or, without `pending`, of the accepted level. */
void aledg_flow_face_forces(const aledg_flow *flow, bool pending, const aledg_boundary_face *face,
                            aledg_face_forces *forces);

#endif
