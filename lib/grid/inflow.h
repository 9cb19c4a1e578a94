/* The velocity that carries the flow rate Q of one inflow, relative to the mesh:
 *
 *     g - u_G = -Q phi n / integral of phi
 *
 * with a uniform or a developed phi. It is found at the Gauss points, whose rule also takes the
 * integral, and every term of a scheme gets the polynomial through those values. So they all see
 * the rate to round-off. Calls are collective unless marked. */
#ifndef ALEDG_GRID_INFLOW_H
#define ALEDG_GRID_INFLOW_H

#include "base/sampler.h"
#include "grid/developed.h"
#include "grid/grid.h"

typedef struct {
    const aledg_boundary_face *face;
    int index; /* in the inlet */
} aledg_inflow_face;

typedef struct {
    const aledg_grid *grid;
    const aledg_condition *condition;
    aledg_sampler *rate;
    aledg_inlet inlet;
    aledg_inlet_basis basis;
    aledg_developed developed; /* all zeros for a uniform profile */

    /* On the whole inlet, as [face][point], for the shape that it had when last it changed */
    bool has_shape;
    aledg_inlet_metric *metric;
    double *profile; /* with an integral of 1 */

    /* On this rank's faces, in the order of the conditions */
    int faces;
    aledg_inflow_face *list;
    aledg_inlet_metric *latest;     /* [face][point] */
    double (*normal)[3];            /* [face][point] */
    double *velocity[3], *exported; /* [face][point]; and room for a vector in a cell */
} aledg_inflow;

/* Local. `condition_of_face` covers the whole mesh. A structure of all zeros may be freed too. */
int aledg_inflow_init(aledg_inflow *inflow, aledg_grid *grid, const int *condition_of_face,
                      int condition, aledg_error *error);
void aledg_inflow_free(aledg_inflow *inflow);

/* Sets the velocity. It fails on all ranks alike. */
int aledg_inflow_update(aledg_inflow *inflow, double time, const aledg_doubles *position,
                        aledg_error *error);

#endif
