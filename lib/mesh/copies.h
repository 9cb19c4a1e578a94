/* Cells share no nodes, so one node of the mesh is all its copies. Mending leaves in place the
 * boundaries, the periodic faces and the borders between regions: those faces are held. */
#ifndef ALEDG_MESH_COPIES_H
#define ALEDG_MESH_COPIES_H

#include "mesh/mesh.h"

enum { ALEDG_MOST_COPIES = 128 };

typedef struct {
    int count;
    aledg_global cell[ALEDG_MOST_COPIES];
    int node[ALEDG_MOST_COPIES];
} aledg_copies;

bool aledg_face_is_held(const aledg_mesh *mesh, aledg_global cell, int face);

/* Walks from the first copy, of a node among n per direction, through the faces that are not held.
 * Returns whether the node is free: on no held face, and with room for all its copies. */
bool aledg_find_copies(const aledg_mesh *mesh, int n, aledg_copies *all);

#endif
