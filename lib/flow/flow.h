/* The flow solver. A step is tried, perhaps several times, and then accepted.
 *
 * Calls are collective and fail on all ranks alike, unless marked local. */
#ifndef ALEDG_FLOW_FLOW_H
#define ALEDG_FLOW_FLOW_H

#include "mesh/mesh.h"
#include "state/measures.h"
#include "state/problem.h"
#include "state/profile.h"

#include <mpi.h>

typedef struct aledg_flow aledg_flow;

/* Sets up the flow at time 0 and checks the problem against the mesh. Every rank passes the whole
 * mesh, partitioned for the communicator (one rank needs no partition). The problem and the mesh
 * must outlive the flow. */
aledg_flow *aledg_flow_create(const aledg_problem *problem, const aledg_mesh *mesh, MPI_Comm comm,
                              aledg_error *error);
void aledg_flow_free(aledg_flow *flow);

/* Computes the level at `time` from the accepted ones, which a failure leaves intact. */
int aledg_flow_try(aledg_flow *flow, double time, aledg_error *error);

/* Makes the level last tried the newest, and measures it. */
void aledg_flow_accept(aledg_flow *flow);

/* The same under a time that differs by round-off, for a try that stopped short of a jump. */
void aledg_flow_accept_at(aledg_flow *flow, double time);

/* Follows an accepted step at which the data breaks, and forgets all levels but the newest. */
void aledg_flow_restart(aledg_flow *flow);

/* Local. Whether the next step has one earlier level only. */
bool aledg_flow_is_starting(const aledg_flow *flow);

/* Local. The part of the velocity that splitting last let leak; 0 with the coupled scheme. */
double aledg_flow_leak(const aledg_flow *flow);

/* The cell whose Jacobian falls lowest, as a ratio to its value at the same point at time 0. */
typedef struct {
    double ratio, time;
    aledg_global cell; /* -1 if none falls */
} aledg_worst_cell;

/* Plays the prescribed motion to the end, or until a cell folds, and solves nothing. Free bodies
 * stay where they start. */
int aledg_flow_rehearse(aledg_flow *flow, aledg_worst_cell *worst, aledg_error *error);

/* Local. An estimate of the bytes that a run takes at its peak, over all ranks. */
double aledg_flow_memory(const aledg_flow *flow);

/* Local. The result stays valid, and follows the accepted level, until the flow is freed. */
const aledg_measures *aledg_flow_measures(const aledg_flow *flow);

/* Local. The Courant number per unit of dt at the accepted level, k^1.5 max |J^-1 (u - u_G)|. */
double aledg_flow_courant_rate(const aledg_flow *flow);

/* Local. The longest step that convection allows at the accepted level, and at the level last
 * tried, whose error must have been estimated. */
double aledg_flow_stable_step(const aledg_flow *flow);
double aledg_flow_tried_stable_step(const aledg_flow *flow);

/* Local. From now on the steps charge their time to the profile. */
void aledg_flow_set_profile(aledg_flow *flow, aledg_profile *profile);

/* Local. Whether a boundary fixes the pressure. If none does, its mean is 0. */
bool aledg_flow_pressure_is_fixed(const aledg_flow *flow);

/* Local. Surfaces that carry loads: the mesh's boundaries, then the conditions with `where`. */
int aledg_flow_surface_count(const aledg_flow *flow);
const char *aledg_flow_surface_name(const aledg_flow *flow, int surface);

/* Local. The accepted level on one of this rank's cells, at Gauss-Lobatto nodes: position and
 * velocity as [axis][(k+1)^d], pressure as [k^d]. */
void aledg_flow_export_cell(aledg_flow *flow, aledg_global cell, double *position, double *velocity,
                            double *pressure);

#endif
