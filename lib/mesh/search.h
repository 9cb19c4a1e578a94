/* Finding the cell of a point in a whole mesh, by a tree of bounding boxes. */
#ifndef ALEDG_MESH_SEARCH_H
#define ALEDG_MESH_SEARCH_H

#include "mesh/locate.h"
#include "mesh/mesh.h"

typedef struct {
    const aledg_mesh *mesh;
    aledg_rule nodes;
    struct aledg_search_leaf *leaves;
    aledg_bounds *branches; /* that of a range of leaves lies at its middle */
    aledg_global last;      /* the cell found last, which is tried first */
} aledg_mesh_search;

int aledg_mesh_search_init(aledg_mesh_search *search, const aledg_mesh *mesh, aledg_pool *pool,
                           aledg_error *error);

/* The cell that holds the point, or else the nearest one whose bounds do, and the place in it; -1
 * if there is none. */
aledg_global aledg_mesh_search_find(aledg_mesh_search *search, const double *point, double xi[3]);

#endif
