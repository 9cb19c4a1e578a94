/* Finding a point in a curved cell. A cell is given by its nodes, [axis][size^d], at the points of
 * a rule with `size` points, usually aledg_lobatto(degree + 1). Nothing here allocates. */
#ifndef ALEDG_MESH_LOCATE_H
#define ALEDG_MESH_LOCATE_H

#include "base/polynomial.h"

#include <stdbool.h>

/* A polynomial only approximates a curved wall, so a point on the true wall may miss the mesh.
 * It counts as found up to this distance, relative to the cell's diagonal. */
#define ALEDG_LOCATE_TOLERANCE 1e-3

typedef struct {
    double lower[3], upper[3];
} aledg_bounds;

/* A box that holds the cell, with room for its bulges between nodes and for the tolerance. */
aledg_bounds aledg_cell_bounds(int dimension, int size, const double *nodes);

bool aledg_bounds_hold(const aledg_bounds *bounds, int dimension, const double *point);

/* Sets xi, in [0,1]^d, to the point's place in the cell, or to a place next to it on the surface.
 * Returns how far the point is from there, relative to the cell's diagonal: exactly 0 inside, and
 * INFINITY beyond the tolerance. Among several cells, take the one with the least. Points outside
 * the cell's bounds cost only one pass over the nodes. */
double aledg_locate(int dimension, const aledg_rule *rule, const double *nodes, const double *point,
                    double xi[3]);

/* The same without the tolerance: INFINITY only outside the cell's bounds. */
double aledg_approach(int dimension, const aledg_rule *rule, const double *nodes,
                      const double *point, double xi[3]);

/* The Lagrange polynomials of a rule at one place, along each axis. */
typedef struct {
    int dimension, size;
    double value[3][ALEDG_MAX_POINTS], slope[3][ALEDG_MAX_POINTS];
} aledg_point_basis;

void aledg_point_basis_set(aledg_point_basis *basis, int dimension, const aledg_rule *rule,
                           const double xi[3]);

/* The value there of the polynomial with these nodal values, and its derivatives by xi. */
double aledg_point_value(const aledg_point_basis *basis, const double *values, double slope[3]);

/* Inverts a Jacobian, whose third row and column are ignored in 2D. Returns its determinant. */
double aledg_invert_jacobian(int dimension, double jacobian[3][3], double inverse[3][3]);

#endif
