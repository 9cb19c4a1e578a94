/* The incompressible flow on a moving grid, as a component of a model.
 *
 * Calls are collective and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_FLOW_FLOW_H
#define ALEDG_FLOW_FLOW_H

#include "grid/boundary_values.h"
#include "motion/path.h"
#include "state/registry.h"

typedef struct aledg_flow aledg_flow;

/* Sets up the flow at time 0. It keeps its own part of the measures up to date. The arguments must
 * outlive it. */
aledg_flow *aledg_flow_create(aledg_path *path, aledg_measures *measures, aledg_error *error);
void aledg_flow_free(aledg_flow *flow);

/* Its try moves the grid. */
aledg_component aledg_flow_component(aledg_flow *flow);

/* Local. Its fields come first. The caller checks the pool. */
void aledg_register_flow(aledg_registry *registry, aledg_flow *flow);

/* Starts anew at the clock's one level, from the velocity and the pressure loaded into it. */
int aledg_flow_start_loaded(aledg_flow *flow, aledg_error *error);

/* Local. Puts the newest level at rest, and keeps to the first scheme whatever its error. */
void aledg_flow_bring_to_rest(aledg_flow *flow);

/* Checks the prescribed boundary values up to the end, and solves nothing. */
int aledg_flow_rehearse(aledg_flow *flow, aledg_error *error);

/* A level of the flow. */
typedef struct {
    const aledg_doubles *velocity, *pressure;
    const aledg_linear_pressure *reference; /* to add to the pressure */
    const aledg_boundary_values *given;     /* at the velocity's points */
    const aledg_doubles *given_flux;        /* dA g . n there */
    const aledg_doubles *viscosity;         /* [batch][point]; NULL if it is constant */
    const double *buoyancy;                 /* [scalar]: the steepest slope of the force in it */
    double courant_rate;                    /* k^1.5 max |J^-1 (u - u_G)| */
    double speed;                           /* max |u - u_G| */
} aledg_flow_view;

/* Local. The accepted level. The boundary values are its own until the next try. */
aledg_flow_view aledg_flow_accepted(const aledg_flow *flow);

/* The level of the last try, which must have succeeded. */
aledg_flow_view aledg_flow_tried(aledg_flow *flow);

/* The largest speed that the boundaries give, as last sampled. */
double aledg_flow_given_speed(const aledg_flow *flow);

/* Local. The part of the velocity that splitting last let leak; 0 with the coupled scheme. */
double aledg_flow_leak(const aledg_flow *flow);

/* Local. A shear rate of the flow at which the viscous stress falls with the shear; 0 if none. */
double aledg_flow_falling_shear(const aledg_flow *flow);

/* Local. About the doubles per cell that the flow takes at its peak, with its grid and its path.
 * The flow is NULL before it is made, when the grid has only been opened. */
double aledg_flow_footprint(const aledg_grid *grid, const aledg_flow *flow);

#endif
