/* How paired faces lie to each other, which their nodes alone tell.
 *
 * Either all pairs of a mesh are a translation apart, or the mesh has an axis, and each pair is a
 * rotation about it and a shift along it apart. Faces must have valid neighbours here. */
#ifndef ALEDG_MESH_PERIODS_H
#define ALEDG_MESH_PERIODS_H

#include "mesh/isometry.h"

/* A face and one that it is, or may be, paired with. */
typedef struct {
    const aledg_mesh *mesh;
    aledg_global cell;
    int face;
    aledg_face other;
} aledg_face_pair;

static inline aledg_face_pair aledg_mesh_pair(const aledg_mesh *mesh, aledg_global cell, int face)
{
    return (aledg_face_pair){mesh, cell, face, *aledg_mesh_face(mesh, cell, face)};
}

/* A node of the face, as in aledg_mesh_face_node, and its image on the other. */
void aledg_pair_nodes(aledg_face_pair pair, int index, double own[3], double image[3]);

/* Whether the two cells would lie on opposite sides of their face. */
bool aledg_pair_opposes(aledg_face_pair pair);

/* The rigid motion that lays the face's corners on the other's, if any does. */
aledg_isometry aledg_pair_isometry(aledg_face_pair pair);

/* These tell whether the faces fit, to 1e-6 of their size: by a translation, by any rigid motion,
 * and by a screw about the axis. */
bool aledg_pair_is_translated(aledg_face_pair pair);
bool aledg_pair_is_congruent(aledg_face_pair pair);
bool aledg_pair_is_screwed(aledg_face_pair pair, const aledg_axis *axis);

/* Of that screw, from the face to the other. It is exactly 0 where a shift does. */
double aledg_pair_angle(aledg_face_pair pair, const aledg_axis *axis);

/* Returns false if no pair needs a rotation. */
bool aledg_mesh_find_axis(const aledg_mesh *mesh, aledg_axis *axis);

#endif
