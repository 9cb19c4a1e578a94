/* Mending by moving inner nodes. */
#ifndef ALEDG_MESH_MEND_NODES_H
#define ALEDG_MESH_MEND_NODES_H

#include "mesh/quality.h"

/* 0 for a tangled cell, 1 for one that is nearly so, and 2 for any other. */
static inline int aledg_rank_of(double rating)
{
    return (rating > ALEDG_TANGLED) + (rating >= ALEDG_POOR);
}

/* `ratings` has each cell's in turn, and is kept up to date. No cell falls in rank. */
int aledg_mend_nodes(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error);

#endif
