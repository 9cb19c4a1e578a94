/* The faces of a mesh that have no neighbour, searchable by position. */
#ifndef ALEDG_MESH_SURFACE_H
#define ALEDG_MESH_SURFACE_H

#include "mesh/mesh.h"

typedef struct {
    aledg_global cell;
    int face;
    double centre[3]; /* of the corners */
    double size;      /* the shortest edge */
    double key;       /* the faces are sorted by it */
} aledg_open_face;

typedef struct {
    const aledg_mesh *mesh;
    size_t count;
    aledg_open_face *faces;
} aledg_surface;

/* Lists the faces that are open now. The list lives in the pool. */
int aledg_surface_create(aledg_surface *surface, const aledg_mesh *mesh, aledg_pool *pool,
                         aledg_error *error);

/* The nearest other face, still open, whose corners are those of this one plus the shift, to a
 * thousandth of its size; or NULL. The orientation is that for aledg_mesh_join. */
const aledg_open_face *aledg_surface_partner(const aledg_surface *surface,
                                             const aledg_open_face *face, const double shift[3],
                                             int *orientation);

/* Fails, with a position, where open faces lie on each other: at hanging nodes, and where nodes
 * were not merged. Faces of the boundary `unnamed` (an index, or -1) are suspect; two equal faces
 * that both have a name are the sides of a thin wall, and pass. */
int aledg_surface_check(const aledg_surface *surface, int unnamed, aledg_error *error);

#endif
