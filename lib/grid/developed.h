/* The profile of a developed laminar flow through an inlet:
 *
 *     -laplace_s phi = 1,   phi = 0 at walls,   d phi / dn = 0 on the rest of the rim
 *
 * by continuous elements of the velocity's degree on the curved faces. An inlet is small beside its
 * mesh, so each rank solves for all of it. Calls are local. */
#ifndef ALEDG_GRID_DEVELOPED_H
#define ALEDG_GRID_DEVELOPED_H

#include "grid/inlet.h"
#include "grid/inlet_basis.h"
#include "solver/band.h"

/* What a rigid motion keeps, at a Gauss point: dA, and dA times the inverse of the metric. */
typedef struct {
    double area, along[2], mixed;
} aledg_inlet_metric;

typedef struct {
    const aledg_inlet *inlet;
    const aledg_inlet_basis *basis;
    int *row; /* [face][node], in the band; -1 at a wall */
    aledg_band band;
    bool has_factors; /* that still suit the shape */
    double *solution, *residual, *direction, *product;
    aledg_floats *correction;
} aledg_developed;

/* A wall must hold every piece of the inlet. */
int aledg_developed_init(aledg_developed *developed, const aledg_inlet *inlet,
                         const aledg_inlet_basis *basis, aledg_pool *pool, aledg_error *error);

/* Both arrays are [face][point]. It starts from the last solution, and returns whether it has
 * converged. */
bool aledg_developed_solve(aledg_developed *developed, const aledg_inlet_metric *metric,
                           double *profile);

#endif
