/* What passes through each surface of the boundary, relative to its own motion. */
#ifndef ALEDG_MONITOR_FLUXES_H
#define ALEDG_MONITOR_FLUXES_H

#include "scalar/scalars.h"

typedef struct {
    const aledg_grid *grid;
    const aledg_scalars *scalars; /* may be NULL */
    int integrals, columns;       /* of a surface */
    double *sums, *values;        /* [surface][integral], [surface][column] */
    aledg_doubles *work;
} aledg_fluxes;

/* Local. Registers the columns of aledg-flux. The caller checks the pool. */
void aledg_fluxes_init(aledg_fluxes *fluxes, aledg_grid *grid, const aledg_scalars *scalars,
                       aledg_registry *registry);

/* Collective. For the accepted level, while the grid is at its time. */
void aledg_fluxes_measure(const aledg_fluxes *fluxes, const aledg_flow_view *flow);

#endif
