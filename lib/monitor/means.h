/* The means and covariances of [mean], over every step. They follow the points of the mesh. Calls
 * are local unless marked. */
#ifndef ALEDG_MONITOR_MEANS_H
#define ALEDG_MONITOR_MEANS_H

#include "monitor/moments.h"
#include "scalar/scalars.h"
#include "state/averaged.h"

typedef struct {
    const aledg_path *path;
    const aledg_grid *grid;
    const aledg_flow *flow;
    const aledg_scalars *scalars; /* may be NULL */
    aledg_averaged list;
    aledg_moments cells; /* of the list, and then of the position if that moves */
    aledg_moments walls; /* by boundary batch: of the shear and its magnitude on all faces */
    aledg_transfer from_pressure;
    double start;
    double duration; /* the weight of all samples */
    double pending;  /* that of the newest */
} aledg_means;

/* Collective. Registers their fields, after all others, and starts them. */
int aledg_means_init(aledg_means *means, const aledg_path *path, const aledg_flow *flow,
                     const aledg_scalars *scalars, aledg_registry *registry, aledg_error *error);

/* Follows each start of the flow and the scalars. */
void aledg_means_start(aledg_means *means);

/* It comes after those of the flow and the scalars. */
aledg_component aledg_means_component(aledg_means *means);

/* About the doubles per cell that they take. */
double aledg_means_footprint(const aledg_grid *grid);

#endif
