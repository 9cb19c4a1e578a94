/* The solve of (v, u) + (div v, tau div u) = (v, in) within each cell.
 *
 * With D for the divergence, u = in - M^-1 D^T l, where (M / tau + D M^-1 D^T) l = D in. On a box
 * that scalar operator is diagonal in a tensor product of modes, and the solve is exact. Any other
 * cell takes the box's l, times the factor that is best for its own operator. */
#ifndef ALEDG_SOLVER_CELL_PROJECTION_H
#define ALEDG_SOLVER_CELL_PROJECTION_H

#include "operator/penalty.h"

/* Along each axis of a batch's cells. */
typedef struct {
    aledg_doubles metric[3];  /* the integral of |grad xi|^2 */
    aledg_doubles bend[3];    /* the variance of det J grad xi over its mean square */
    aledg_doubles overlap[3]; /* the sum over the axes of |cos| of the angle between the two */
} aledg_cell_shape;

typedef struct {
    const aledg_geometry *geometry;
    aledg_matrix to_modes, from_modes;
    double eigenvalue[ALEDG_MAX_DEGREE + 1];
    int top_mode;             /* the Legendre polynomial of full degree, which is no derivative */
    aledg_cell_shape *shapes; /* [batch] */
    int64_t revision;         /* of their geometry */
} aledg_cell_projection;

/* The geometry has ALEDG_TRANSPORT. The caller checks the pool. */
void aledg_cell_projection_init(aledg_cell_projection *projection, const aledg_geometry *geometry,
                                aledg_pool *pool);

/* Brings the shapes up to date. */
void aledg_cell_projection_follow(aledg_cell_projection *projection);

/* For the velocity of one batch, with tau = factor tau_D. Uses the space's scratch. */
void aledg_project_cells(const aledg_cell_projection *projection, const aledg_penalty *penalty,
                         int batch, const aledg_doubles *in, aledg_doubles *out);

#endif
