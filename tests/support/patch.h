/* The quadrature points of a cell or of one of its faces, with the geometry taken straight from the
 * mesh's nodes. Scalar, slow, and independent of lib/space. */
#ifndef ALEDG_TESTS_PATCH_H
#define ALEDG_TESTS_PATCH_H

#include "mesh/mesh.h"
#include "support/plain.h"

/* Values at `size` Gauss points per direction, as [cell][component][point]. */
typedef struct {
    int size, components;
    double *values;
} plain_field;

/* A vector and its gradient[component][axis] at one point. Unused entries are 0. */
typedef struct {
    double value[3], gradient[3][3];
} jet;

typedef struct {
    double weight;        /* dV or dA */
    double normal[3];     /* outward, of length 1 */
    double inverse[3][3]; /* [j][i]: dxi_j / dx_i */
} patch_point;

typedef struct {
    aledg_pool pool;
    const aledg_mesh *mesh;
    aledg_global cell;
    int face, count;
    aledg_rule rule;
    patch_point *points;
} patch;

/* With `size` Gauss points per direction. `face` may be IN_CELL. */
patch patch_make(const aledg_mesh *mesh, aledg_global cell, int face, int size);
void patch_free(patch *p);

/* The volume or the area. */
double patch_measure(const patch *p);

/* The field at the points; it lasts as long as the patch. The gradient is 0 unless asked for. */
jet *patch_sample(patch *p, const plain_field *field, bool with_gradient);

/* Adds the integral of v . value + grad v : gradient, for each basis function v of the field. */
void patch_integrate(patch *p, const jet *integrand, bool with_gradient, const plain_field *out);

static inline double dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
