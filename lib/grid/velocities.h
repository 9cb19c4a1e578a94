/* The given velocities that are no mere samples of a formula: projections, and inflows. All sets of
 * boundary values share them. Calls are collective unless marked. */
#ifndef ALEDG_GRID_VELOCITIES_H
#define ALEDG_GRID_VELOCITIES_H

#include "grid/inflow.h"
#include "grid/projection.h"

typedef struct {
    aledg_projection projection;
    int count;
    aledg_inflow **inflows; /* [condition]; NULL for other types */
} aledg_velocities;

int aledg_velocities_init(aledg_velocities *velocities, aledg_grid *grid, aledg_error *error);

/* Local. A structure of all zeros may be freed too. */
void aledg_velocities_free(aledg_velocities *velocities);

/* The grid velocity may be NULL for 0. */
int aledg_velocities_update(const aledg_velocities *velocities, double time,
                            const aledg_doubles *position, const aledg_doubles *grid_velocity,
                            aledg_error *error);

/* Local. Sets values[face of the condition][point] to a component of an inflow's velocity, relative
 * to the mesh. The matrix interpolates from the Gauss points to `size` points per direction. */
void aledg_velocities_of_inflow(const aledg_velocities *velocities, int condition, int component,
                                const double *matrix, int size, double *values);

#endif
