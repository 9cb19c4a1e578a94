/* The error of splitting, and the choice of a scheme by it.
 *
 * Both splitting schemes find the pressure without the viscous term of the new velocity, and their
 * viscous solve then leaves a divergence. As nu dt / h^2 grows, so does that, until the walls leak
 * even in a steady state. The leak is measured as the part of the velocity that is a gradient. */
#ifndef ALEDG_FLOW_SPLITTING_H
#define ALEDG_FLOW_SPLITTING_H

#include "flow/flow.h"

/* Below this condition of the viscous solve, what is measured is the error of the mesh. */
enum { ALEDG_HARMLESS_CONDITION = 10 };

typedef struct {
    aledg_scheme scheme;
    double leak;      /* relative, as last measured */
    double dt;        /* of that step */
    int64_t step;     /* after which that was */
    int64_t switched; /* the step after which the scheme last changed */
} aledg_splitting;

/* stability.c. Local. Whether the step is too long for plain explicit convection; and whether it
 * also suits implicit convection, rather than sub-steps. */
bool aledg_passes_courant_limit(const aledg_flow *flow);
bool aledg_outruns_explicit_convection(const aledg_flow *flow);

/* Collective. Follows a viscous solve, and measures its leak if that is due. */
void aledg_watch_leak(aledg_flow *flow, const aledg_doubles *velocity);

/* Local. The scheme to try the step with. */
aledg_scheme aledg_first_scheme(const aledg_flow *flow);

/* splitting_step.c. Local. The longest step without sub-steps that keeps to dual splitting;
 * infinite if the coupled scheme would pay. */
double aledg_splitting_step(const aledg_flow *flow, double explicit_step);

/* Collective. Sets the scheme of the step. */
int aledg_use_scheme(aledg_flow *flow, aledg_scheme scheme, aledg_error *error);

#endif
