/* Where rigid bodies are. Their velocity is the same backward difference as the mesh's, so it is
 * the wall's. */
#ifndef ALEDG_MOTION_BODIES_H
#define ALEDG_MOTION_BODIES_H

#include "grid/grid.h"
#include "state/measures.h"

/* A coordinate that the flow moves. */
typedef struct {
    int body, coordinate;
    double inertia; /* the mass, or the moment of inertia */
    double reach;   /* how far a unit of it moves the wall */
} aledg_freedom;

typedef struct {
    int count;
    aledg_freedom *freedoms;
    double *radius; /* [body]: of a sphere about its centre that holds it */
} aledg_free_coordinates;

/* Collective. */
int aledg_find_free_coordinates(aledg_free_coordinates *list, aledg_grid *grid, aledg_error *error);

/* Local, but fails on all ranks alike. Sets the prescribed coordinates in bodies[body][value]. */
int aledg_prescribe_bodies(const aledg_problem *problem, double time, double *bodies,
                           aledg_error *error);

/* Local. Lets the free coordinates move on steadily from those in `from`, which may be NULL for 0.
 */
void aledg_coast_bodies(const aledg_free_coordinates *list, const double *from, double duration,
                        double *bodies);

#endif
