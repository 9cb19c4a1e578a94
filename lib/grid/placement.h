/* Where the unmoved mesh lies. Its mapping has the velocity's degree, and passes through the mesh's
 * shape at the Gauss-Lobatto nodes; a face depends on its own nodes only, so it stays watertight.
 */
#ifndef ALEDG_GRID_PLACEMENT_H
#define ALEDG_GRID_PLACEMENT_H

#include "space/geometry.h"

typedef struct {
    const aledg_space *space;  /* of the velocity */
    aledg_doubles *origin;     /* [batch][axis]: positions are relative to it */
    aledg_doubles *unmoved;    /* a vector field */
    aledg_rule nodes;          /* Gauss-Lobatto */
    aledg_transfer from_nodes; /* from the nodes to the space's points */
    bool moves;
} aledg_placement;

/* Local. */
int aledg_placement_init(aledg_placement *placement, const aledg_space *space, bool moves,
                         aledg_pool *pool, aledg_error *error);

/* Local. Text such as "(0.25, -0.5)" for the centre of a cell or, unless negative, of its face. */
typedef struct {
    char text[96];
} aledg_place_text;
aledg_place_text aledg_describe_place(const aledg_placement *placement,
                                      const aledg_doubles *position, aledg_local cell, int face);

/* Local. The point at a face's own coordinates, or its centre, and the outward unit normal there.
 */
void aledg_face_place(const aledg_placement *placement, const aledg_doubles *position,
                      aledg_local cell, int face, const double place[2], double point[3],
                      double normal[3]);

static inline void aledg_face_centre(const aledg_placement *placement,
                                     const aledg_doubles *position, aledg_local cell, int face,
                                     double centre[3], double normal[3])
{
    aledg_face_place(placement, position, cell, face, (const double[2]){0.5, 0.5}, centre, normal);
}

/* Local. One cell of a field, or its true position, at the Gauss-Lobatto nodes as
 * [component][node]. They use as much of the space's scratch as five fields of one cell take. */
void aledg_export_field(const aledg_space *space, int components, const aledg_doubles *field,
                        aledg_local cell, double *out);
void aledg_export_position(const aledg_placement *placement, const aledg_doubles *position,
                           aledg_local cell, double *out);

#endif
