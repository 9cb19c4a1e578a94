#include "mesh/periods.h"

#include <string.h>

static int count_nodes(aledg_face_pair pair)
{
    return aledg_power(pair.mesh->order + 1, pair.mesh->dimension - 1);
}

void aledg_pair_nodes(aledg_face_pair pair, int index, double own[3], double image[3])
{
    const int size = pair.mesh->order + 1;
    aledg_mesh_face_node(pair.mesh, pair.cell, pair.face, index, own);
    aledg_mesh_face_node(pair.mesh, pair.other.neighbour, pair.other.neighbour_face,
                         aledg_face_point(pair.other.orientation, size, index % size, index / size),
                         image);
}

/* Against the normal of its own coordinates, a face's outward normal changes sign with its side,
 * with axis 1, and with each flip or swap. */
bool aledg_pair_opposes(aledg_face_pair pair)
{
    const int other = (uint8_t)pair.other.neighbour_face, turn = (uint8_t)pair.other.orientation;
    const int changes =
        pair.face + (pair.face / 2 == 1) + other + (other / 2 == 1) + turn + turn / 2 + turn / 4;
    return changes % 2 == 1;
}

/* Three corners of each face. In 2D the third lies above the first. */
static void take_corners(aledg_face_pair pair, aledg_triangle *own, aledg_triangle *image)
{
    const int order = pair.mesh->order, is_flat = pair.mesh->dimension == 2;
    const int corners[3] = {0, order, is_flat ? 0 : order * (order + 1)};
    for (int i = 0; i < 3; i++)
        aledg_pair_nodes(pair, corners[i], own->corner[i], image->corner[i]);
    if (is_flat) own->corner[2][2] = image->corner[2][2] = 1;
}

aledg_isometry aledg_pair_isometry(aledg_face_pair pair)
{
    aledg_triangle own, image;
    take_corners(pair, &own, &image);
    return aledg_isometry_between(&own, &image);
}

/* Whether the nodes, after the motion unless that is NULL, are one shift away from their images;
 * which must be along the axis unless that is NULL. */
static bool fits(aledg_face_pair pair, const aledg_isometry *motion, const aledg_axis *axis)
{
    double start[3] = {0}, shift[3] = {0}, gap = 0, extent = 0;
    for (int i = 0; i < count_nodes(pair); i++) {
        double own[3], step[3];
        aledg_pair_nodes(pair, i, own, step);
        if (motion) aledg_move_point(motion, own, own);
        for (int c = 0; c < 3; c++) step[c] -= own[c];
        if (i == 0) {
            memcpy(start, own, sizeof start);
            memcpy(shift, step, sizeof shift);
        }
        gap = fmax(gap, aledg_distance(step, shift));
        extent = fmax(extent, aledg_distance(own, start));
    }
    const double tolerance = 1e-6 * extent + 1e-13 * (aledg_length(start) + aledg_length(shift));
    double across[3] = {0};
    if (axis) aledg_vector_product(axis->direction, shift, across);
    return gap <= tolerance && aledg_length(across) <= tolerance + 1e-9 * aledg_length(shift);
}

bool aledg_pair_is_translated(aledg_face_pair pair)
{
    return fits(pair, NULL, NULL);
}

bool aledg_pair_is_congruent(aledg_face_pair pair)
{
    const aledg_isometry motion = aledg_pair_isometry(pair);
    return fits(pair, &motion, NULL);
}

bool aledg_pair_is_screwed(aledg_face_pair pair, const aledg_axis *axis)
{
    const aledg_isometry rotation = aledg_rotation(axis, aledg_pair_angle(pair, axis));
    return fits(pair, &rotation, axis);
}

/* The angle of least squares. Its levers are the nodes' distances from the axis, so a thin face
 * gives it as well as any. */
double aledg_pair_angle(aledg_face_pair pair, const aledg_axis *axis)
{
    if (fits(pair, NULL, axis)) return 0;
    double sine = 0, cosine = 0;
    for (int i = 0; i < count_nodes(pair); i++) {
        double own[3], image[3], normal[3];
        aledg_pair_nodes(pair, i, own, image);
        aledg_axis_arm(axis, own, own);
        aledg_axis_arm(axis, image, image);
        aledg_vector_product(own, image, normal);
        sine += aledg_scalar_product(normal, axis->direction);
        cosine += aledg_scalar_product(own, image);
    }
    return atan2(sine, cosine);
}

static double shorter_side(aledg_face_pair pair)
{
    aledg_triangle own, image;
    take_corners(pair, &own, &image);
    const double first = aledg_distance(own.corner[0], own.corner[1]);
    return pair.mesh->dimension == 2 ? first
                                     : fmin(first, aledg_distance(own.corner[0], own.corner[2]));
}

/* The widest face tells it best. */
bool aledg_mesh_find_axis(const aledg_mesh *mesh, aledg_axis *axis)
{
    const int faces = 2 * mesh->dimension;
    double widest = 0;
    for (aledg_global at = 0; at < mesh->cells * faces; at++) {
        const aledg_face_pair pair = aledg_mesh_pair(mesh, at / faces, (int)(at % faces));
        if (pair.other.neighbour < pair.cell || aledg_pair_is_translated(pair) ||
            !(shorter_side(pair) > widest) || !aledg_pair_is_congruent(pair))
            continue;
        widest = shorter_side(pair);
        const aledg_isometry motion = aledg_pair_isometry(pair);
        (void)aledg_screw_axis(&motion, axis);
    }
    return widest > 0;
}
