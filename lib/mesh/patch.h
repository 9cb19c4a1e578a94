/* Some cells of a mesh, and the nodes of a continuous displacement that moves only them. It is 0 on
 * held faces. */
#ifndef ALEDG_MESH_PATCH_H
#define ALEDG_MESH_PATCH_H

#include "mesh/copies.h"

typedef struct {
    const aledg_mesh *mesh;
    int32_t *slot;       /* [mesh's cell]: its place in `cells`, from 1; 0 outside the patch */
    aledg_global *cells; /* the core, and then the cells that share its free nodes */
    int *distance;       /* [cell of the core]: faces between it and a marked cell */
    int32_t *label;      /* [cell][node]: the free node, from 1; 0 for one that stays */
    int room, count, core;
    int degree, size; /* of the displacement, and its nodes in a cell */
    int32_t free_nodes;
} aledg_patch;

/* An empty patch that can hold `room` cells, on a mesh that may come to have `cells`. */
int aledg_patch_init(aledg_patch *patch, const aledg_mesh *mesh, aledg_global cells, int room,
                     aledg_pool *pool, aledg_error *error);

/* Starts anew. The core is the seed, the marked cells that it reaches, and so many rings of cells
 * round those, as far as there is room. The degree is at most the mesh's order; 0 frees no node. */
void aledg_patch_grow(aledg_patch *patch, aledg_global seed, const bool *is_marked, int rings,
                      int degree);

/* Starts anew with all of the mesh for a core, in its order. There must be room. */
void aledg_patch_take_all(aledg_patch *patch, int degree);

/* Adds the cells that share a corner with one of the patch's, or only a corner that must stay. */
void aledg_patch_surround(aledg_patch *patch, int index, bool only_held);

#endif
