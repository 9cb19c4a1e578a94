/* What the solvers ask about the cells' shapes. The geometry has ALEDG_DIFFUSION. Calls that return
 * one number are collective. */
#ifndef ALEDG_SOLVER_SHAPE_H
#define ALEDG_SOLVER_SHAPE_H

#include "space/geometry.h"

/* A batch's integral of |grad xi|^2, for one of the cells' axes. */
aledg_doubles aledg_metric_integral(const aledg_geometry *geometry, int batch, int axis);

/* The largest metric / mass of any cell: about 1 / h^2 for the thinnest. */
double aledg_inverse_square_width(const aledg_geometry *geometry);

/* The largest length over thickness of any cell. */
double aledg_aspect_ratio(const aledg_geometry *geometry);

/* Samples of the metric in each cell. The caller checks the pool. */
aledg_doubles *aledg_shape_allocate(const aledg_geometry *geometry, aledg_pool *pool);
void aledg_shape_record(const aledg_geometry *geometry, aledg_doubles *samples);

/* The largest relative change of the metric since then. A rigid motion has none. */
double aledg_shape_drift(const aledg_geometry *geometry, const aledg_doubles *samples);

#endif
