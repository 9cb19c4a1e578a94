#include "mesh/isometry.h"

#include <string.h>

aledg_isometry aledg_translation(const double shift[3])
{
    return (aledg_isometry){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {shift[0], shift[1], shift[2]}};
}

void aledg_turn_vector(const aledg_isometry *isometry, const double in[3], double out[3])
{
    const double vector[3] = {in[0], in[1], in[2]};
    for (int i = 0; i < 3; i++) out[i] = aledg_scalar_product(isometry->matrix[i], vector);
}

void aledg_move_point(const aledg_isometry *isometry, const double in[3], double out[3])
{
    aledg_turn_vector(isometry, in, out);
    for (int i = 0; i < 3; i++) out[i] += isometry->shift[i];
}

/* Sets the shift that takes one point to the other. */
static void anchor(aledg_isometry *isometry, const double from[3], const double to[3])
{
    double turned[3];
    aledg_turn_vector(isometry, from, turned);
    for (int i = 0; i < 3; i++) isometry->shift[i] = to[i] - turned[i];
}

/* Rodrigues' formula. */
aledg_isometry aledg_rotation(const aledg_axis *axis, double angle)
{
    const double *e = axis->direction, cosine = cos(angle), sine = sin(angle);
    aledg_isometry rotation;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        rotation.matrix[i][i] = cosine + (1 - cosine) * e[i] * e[i];
        rotation.matrix[i][j] = (1 - cosine) * e[i] * e[j] - sine * e[k];
        rotation.matrix[i][k] = (1 - cosine) * e[i] * e[k] + sine * e[j];
    }
    anchor(&rotation, axis->origin, axis->origin);
    return rotation;
}

aledg_isometry aledg_inverse_isometry(const aledg_isometry *isometry)
{
    aledg_isometry inverse;
    for (int e = 0; e < 9; e++) inverse.matrix[e / 3][e % 3] = isometry->matrix[e % 3][e / 3];
    anchor(&inverse, isometry->shift, (const double[3]){0});
    return inverse;
}

static void normalize(double vector[3])
{
    const double length = aledg_length(vector);
    for (int i = 0; i < 3; i++) vector[i] /= length;
}

/* The rows are the first side, the normal, and the third direction. */
static void frame_of(const aledg_triangle *triangle, double frame[3][3])
{
    double second[3];
    for (int i = 0; i < 3; i++) {
        frame[0][i] = triangle->corner[1][i] - triangle->corner[0][i];
        second[i] = triangle->corner[2][i] - triangle->corner[0][i];
    }
    normalize(frame[0]);
    aledg_vector_product(frame[0], second, frame[1]);
    normalize(frame[1]);
    aledg_vector_product(frame[0], frame[1], frame[2]);
}

aledg_isometry aledg_isometry_between(const aledg_triangle *from, const aledg_triangle *to)
{
    double before[3][3], after[3][3];
    frame_of(from, before);
    frame_of(to, after);
    aledg_isometry isometry = {0};
    for (int row = 0; row < 3; row++)
        for (int e = 0; e < 9; e++)
            isometry.matrix[e / 3][e % 3] += after[row][e / 3] * before[row][e % 3];
    anchor(&isometry, from->corner[0], to->corner[0]);
    return isometry;
}

/* The direction that the matrix keeps is normal to the rows of matrix - I. */
static void kept_direction(const aledg_isometry *isometry, double direction[3])
{
    double rows[3][3], products[3][3];
    for (int e = 0; e < 9; e++)
        rows[e / 3][e % 3] = isometry->matrix[e / 3][e % 3] - (e / 3 == e % 3);
    int best = 0;
    for (int i = 0; i < 3; i++) {
        aledg_vector_product(rows[(i + 1) % 3], rows[(i + 2) % 3], products[i]);
        if (aledg_length(products[i]) > aledg_length(products[best])) best = i;
    }
    memcpy(direction, products[best], sizeof products[best]);
    normalize(direction);
}

/* The origin is the apex of the isosceles triangle over the shift's part across the axis. */
double aledg_screw_axis(const aledg_isometry *isometry, aledg_axis *axis)
{
    *axis = (aledg_axis){0};
    kept_direction(isometry, axis->direction);
    double twice_sine = 0, twice_cosine = -1, across[3], normal[3];
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        twice_sine += axis->direction[i] * (isometry->matrix[k][j] - isometry->matrix[j][k]);
        twice_cosine += isometry->matrix[i][i];
    }
    const double angle = atan2(twice_sine, twice_cosine);
    aledg_axis_arm(axis, isometry->shift, across);
    aledg_vector_product(axis->direction, across, normal);
    for (int i = 0; i < 3; i++) axis->origin[i] = (across[i] + normal[i] / tan(angle / 2)) / 2;
    return angle;
}

double aledg_axis_arm(const aledg_axis *axis, const double point[3], double arm[3])
{
    for (int i = 0; i < 3; i++) arm[i] = point[i] - axis->origin[i];
    const double along = aledg_scalar_product(arm, axis->direction);
    for (int i = 0; i < 3; i++) arm[i] -= along * axis->direction[i];
    return aledg_length(arm);
}
