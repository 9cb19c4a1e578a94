/* What a structure outside the library needs of a flow. The points of a condition are the
 * Gauss-Lobatto nodes of its faces on this rank, face by face, and vectors at them are [point][3].
 * Calls are local unless marked. */
#ifndef ALEDG_COUPLING_OUTSIDE_H
#define ALEDG_COUPLING_OUTSIDE_H

#include "flow/flow.h"

int aledg_outside_count_points(const aledg_grid *grid, int condition);
void aledg_outside_get_points(const aledg_grid *grid, int condition, double *positions);

/* For a driven condition. */
void aledg_outside_displace(const aledg_path *path, int condition, const double *displacements);

/* These two read the level of the last try, which must have succeeded; without `pending`, that has
 * been accepted. A point's traction times its area is the integral of the traction times its shape
 * function, so both do the same work on any displacement. `areas` may be NULL. */
void aledg_outside_get_tractions(const aledg_grid *grid, const aledg_flow *flow, bool pending,
                                 int condition, double *tractions, double *areas);

/* Collective. */
void aledg_outside_get_load(aledg_flow *flow, bool pending, int condition, double load[6]);

#endif
