/* Plane meshes round a disc. */
#ifndef ALEDG_MESH_ROUND_H
#define ALEDG_MESH_ROUND_H

#include "mesh/mesh.h"

/* A ring about the origin with cells[0] equal layers of cells[1] cells; boundaries inner, outer. */
aledg_mesh *aledg_mesh_annulus(const aledg_global cells[2], const double radii[2], int order,
                               aledg_error *error);

/* A disc in a rectangle, with the flow along x. A size of 0 is chosen to suit the rest. */
typedef struct {
    double centre[2], radius, lower[2], upper[2];
    int order;
    int around;         /* cells round the disc, a multiple of 4 */
    double growth;      /* ratio of neighbouring cells' sizes, away from the disc */
    double wall_size;   /* thickness of the cells on the disc */
    double wake_size;   /* cells in the wake grow to this length */
    double wake_length; /* this far behind the centre they grow on */
} aledg_cylinder;

/* The channel of Schaefer and Turek. */
aledg_cylinder aledg_cylinder_defaults(void);

/* Rings from the disc to a square of twice its size, and graded rectangles outside. The boundaries
 * are inlet, outlet, walls and cylinder. */
aledg_mesh *aledg_mesh_cylinder(const aledg_cylinder *cylinder, aledg_error *error);

#endif
