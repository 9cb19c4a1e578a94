/* Mending cells that are tangled, or nearly so, by moving inner nodes or adding cells near them. */
#ifndef ALEDG_MESH_MEND_H
#define ALEDG_MESH_MEND_H

#include "mesh/mesh.h"

typedef struct {
    aledg_global found;  /* cells that were tangled or nearly so */
    aledg_global mended; /* those that are now neither, or at least no longer tangled */
    aledg_global added;
    aledg_global worst; /* the mended one that was worst */
} aledg_mending;

/* The mesh must be valid and curved, without a partition. New cells come last. Its boundaries,
 * periodic faces and borders between regions stay as they are, and so does all of it if no cell is
 * found. */
int aledg_mesh_mend(aledg_mesh *mesh, aledg_mending *result, aledg_error *error);

#endif
