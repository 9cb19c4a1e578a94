/* Rigid motions of space. In 2D the third coordinate stays as it is. */
#ifndef ALEDG_MESH_ISOMETRY_H
#define ALEDG_MESH_ISOMETRY_H

#include "mesh/mesh.h"

/* x goes to matrix x + shift. */
typedef struct {
    double matrix[3][3], shift[3];
} aledg_isometry;

/* A line, with a direction of length 1. */
typedef struct {
    double origin[3], direction[3];
} aledg_axis;

aledg_isometry aledg_translation(const double shift[3]);
aledg_isometry aledg_rotation(const aledg_axis *axis, double angle);
aledg_isometry aledg_inverse_isometry(const aledg_isometry *isometry);

/* Three points that are not on a line. */
typedef struct {
    double corner[3][3];
} aledg_triangle;

/* The motion that lays one triangle's first corner, first side and plane on the other's. */
aledg_isometry aledg_isometry_between(const aledg_triangle *from, const aledg_triangle *to);

/* A motion that turns at all is a screw: a rotation about this axis, and a shift along it. Returns
 * the angle, from -pi to pi. */
double aledg_screw_axis(const aledg_isometry *isometry, aledg_axis *axis);

/* `out` may be `in`. */
void aledg_turn_vector(const aledg_isometry *isometry, const double in[3], double out[3]);
void aledg_move_point(const aledg_isometry *isometry, const double in[3], double out[3]);

/* The perpendicular from the axis to a point. Returns its length. */
double aledg_axis_arm(const aledg_axis *axis, const double point[3], double arm[3]);

static inline double aledg_length(const double vector[3])
{
    return sqrt(aledg_scalar_product(vector, vector));
}

static inline void aledg_vector_product(const double a[3], const double b[3], double out[3])
{
    for (int i = 0; i < 3; i++)
        out[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

#endif
