/* Cells that lie on top of each other. */
#ifndef ALEDG_MESH_OVERLAP_H
#define ALEDG_MESH_OVERLAP_H

#include "mesh/mesh.h"

typedef enum {
    ALEDG_NO_OVERLAP,
    ALEDG_SHALLOW_OVERLAP,
    ALEDG_DEEP_OVERLAP /* the middle of one cell lies in another */
} aledg_overlap_depth;

typedef struct {
    aledg_overlap_depth depth;
    aledg_error description; /* the place and the cure, unless there is none */
} aledg_overlap;

/* The cells must be untangled. */
int aledg_mesh_find_overlap(const aledg_mesh *mesh, aledg_overlap *overlap, aledg_error *error);

#endif
