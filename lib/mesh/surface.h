/* The faces of a mesh that have no neighbour, searchable by position. */
#ifndef ALEDG_MESH_SURFACE_H
#define ALEDG_MESH_SURFACE_H

#include "mesh/isometry.h"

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

/* The same for any rigid motion. */
const aledg_open_face *aledg_surface_image(const aledg_surface *surface,
                                           const aledg_open_face *face,
                                           const aledg_isometry *motion, int *orientation);

/* That orientation for any two faces, or -1 if their corners do not meet so. */
int aledg_surface_orientation(const aledg_mesh *mesh, const aledg_open_face *face,
                              const aledg_open_face *other, const double shift[3]);

/* The middle of the small face lies on the large one: at a hanging node, where nodes were not
 * merged, or on a thin wall. */
typedef struct {
    const aledg_open_face *large, *small;
    bool hangs;    /* the faces differ */
    bool is_named; /* both of them */
    aledg_place place;
} aledg_contact;

typedef void aledg_contact_visitor(void *context, const aledg_contact *contact);

/* Faces of the boundary `unnamed` (an index, or -1) are suspect, and touch across a wider gap. */
int aledg_surface_visit_contacts(const aledg_surface *surface, int unnamed,
                                 aledg_contact_visitor *visit, void *context, aledg_error *error);

/* Sets the text to the place, the fault and its cure. */
void aledg_contact_describe(const aledg_contact *contact, aledg_error *text);

#endif
