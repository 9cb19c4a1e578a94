/* Rigid bodies. Their velocity is the same backward difference as the mesh's, so it is the wall's.
 * Calls are collective unless marked. */
#ifndef ALEDG_FLOW_BODIES_H
#define ALEDG_FLOW_BODIES_H

#include "flow/flow.h"

/* A coordinate that the flow moves. */
typedef struct {
    int body, coordinate;
    double inertia; /* the mass, or the moment of inertia */
    double reach;   /* how far a unit of it moves the wall */
} aledg_freedom;

/* What a time level holds of each freedom. */
enum { ALEDG_ACCELERATION, ALEDG_FLUID_LOAD, ALEDG_FREEDOM_VALUES };

typedef struct {
    int count;
    aledg_freedom *freedoms;
    double *radius; /* [body]: of a sphere about its centre that holds it */
    double *work;
} aledg_free_bodies;

/* What the coupling has learnt from earlier steps. It changes the effort, not the solution. */
typedef struct {
    double *added_mass; /* [freedom][freedom]: minus the fluid's load per unit of acceleration */
    bool measured;
    double rate;        /* gamma_0 / dt, when it was */
    double usual_error; /* of the predictor, lately */
} aledg_coupling_memory;

/* bodies.c */
int aledg_bodies_init(aledg_flow *flow, aledg_error *error);

/* Local, but fails on all ranks alike. Sets the prescribed coordinates in bodies[body][value]. */
int aledg_prescribe_bodies(const aledg_problem *problem, double time, double *bodies,
                           aledg_error *error);

/* Local. Sets the step's velocities from its coordinates. */
void aledg_differentiate_bodies(aledg_flow *flow);

/* structure.c, all local. Places the step's free bodies for these accelerations, and gives the load
 * that each freedom then needs from the fluid. */
int aledg_accelerate_bodies(aledg_flow *flow, const double *acceleration, double *needed,
                            aledg_error *error);

/* Solves the bodies' equations, with the fluid's load taken as
 * load - added_mass (new acceleration - acceleration). `work` holds count (count + 4) values. */
int aledg_solve_structure(aledg_flow *flow, const double *load, double *acceleration, double *work,
                          aledg_error *error);

/* The fastest rate at which the bodies' own loads make them swing or slow down, after a try. */
double aledg_structure_rate(const aledg_flow *flow);

/* free_bodies.c: solves the step's fluid and free bodies together. */
int aledg_couple_bodies(aledg_flow *flow, aledg_error *error);

#endif
