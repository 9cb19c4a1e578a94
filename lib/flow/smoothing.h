/* Smoothing of scalar fields over a length l: out - l^2 div grad out = in, with out = 0 on the
 * boundary. The result is periodic as the mesh is, whatever came in. Calls are collective. */
#ifndef ALEDG_FLOW_SMOOTHING_H
#define ALEDG_FLOW_SMOOTHING_H

#include "grid/grid.h"
#include "operator/helmholtz.h"
#include "solver/multigrid.h"

typedef struct {
    const aledg_grid *grid;
    aledg_geometry geometry; /* the grid's own has no Laplacian in an inviscid flow */
    aledg_helmholtz helmholtz;
    aledg_multigrid *multigrid;
} aledg_smoothing;

/* On the grid as it stands. Free it after a failure too, and before the pool. */
int aledg_smoothing_init(aledg_smoothing *smoothing, const aledg_grid *grid, double length,
                         aledg_pool *pool, aledg_error *error);
void aledg_smoothing_free(aledg_smoothing *smoothing);

/* In place, on a field [batch][point]. It overwrites the grid's work vectors. */
void aledg_smooth(aledg_smoothing *smoothing, aledg_doubles *field);

#endif
