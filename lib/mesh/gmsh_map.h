/* The map of a Gmsh element from its reference shape. Every shape but the pyramid is a product of
 * simplices, so a point is given by its barycentric coordinates in each of them, one after another.
 */
#ifndef ALEDG_MESH_GMSH_MAP_H
#define ALEDG_MESH_GMSH_MAP_H

#include "mesh/gmsh_element.h"

enum { GMSH_COORDINATES = 6 };

/* Coordinates times an order. */
typedef struct {
    int at[GMSH_COORDINATES];
} gmsh_index;

typedef struct {
    gmsh_type type;
    gmsh_index corner[8];
    gmsh_index node[GMSH_MAX_NODES]; /* in Gmsh's order */
} gmsh_map;

void aledg_gmsh_map_init(gmsh_map *map, gmsh_type type);

/* Whether an edge joins two corners. */
bool aledg_gmsh_are_adjacent(const gmsh_map *map, int a, int b);

/* The weight of a corner at a point, in the straight element. */
double aledg_gmsh_corner_weight(const gmsh_map *map, int corner,
                                const double point[GMSH_COORDINATES]);

/* weights[node] at a point. An incomplete element is the blend of its edges. */
void aledg_gmsh_weights(const gmsh_map *map, const double point[GMSH_COORDINATES], double *weights);

#endif
