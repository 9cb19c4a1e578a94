/* How far a cell falls short of a sound one:
 *
 *     sum over points of (1 - det J / (a V))_+^2 + (1 - det J / (b |J_1| ... |J_d|))_+^2,
 *
 * where V is the volume that it aims at, and J_k are the columns of J. It is 0 for a cell that is
 * merely long or skewed, so such a cell is left alone, and finite for a tangled one. */
#ifndef ALEDG_MESH_SHORTFALL_H
#define ALEDG_MESH_SHORTFALL_H

#include "mesh/mesh.h"

/* From the nodes of one rule to the points of another, and its transpose. */
typedef struct {
    int rows, columns;
    double forth[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS], back[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
} aledg_transfer;

/* Between two numbers of Gauss-Lobatto points: the values, or their derivatives. */
void aledg_transfer_init(aledg_transfer *transfer, int from, int to, bool derivatives);

typedef struct {
    int dimension, size, points;
    double density, sine; /* a and b */
    aledg_rule rule;
    aledg_transfer value, slope;
    double *jacobian; /* [direction][axis][point], and then the derivative by it */
    double *part, *work;
} aledg_shortfall;

/* With more Gauss-Lobatto points per direction than the mesh has nodes. */
int aledg_shortfall_init(aledg_shortfall *s, const aledg_mesh *mesh, int points, aledg_pool *pool,
                         aledg_error *error);

/* The integral of |det J| over a cell with these nodes, [axis][node]. */
double aledg_shortfall_volume(const aledg_shortfall *s, const double *nodes);

/* Unless the result is 0, `gradient` gets its derivative by the nodes.
 */
double aledg_shortfall_of(const aledg_shortfall *s, const double *nodes, double volume,
                          double *gradient);

#endif
