/* Curved boundaries that the cells turn into polygons. */
#ifndef ALEDG_MESH_FACETS_H
#define ALEDG_MESH_FACETS_H

#include "mesh/mesh.h"

typedef struct {
    double angle; /* of the sharpest kink that was met; 0 if the boundary is not faceted */
    double point[3];
} aledg_facet;

/* Looks at the boundary faces whose label, [cell][face], is not negative, in the shape that
 * polynomials of this degree give them. Fills facets[label], which the caller has zeroed. */
void aledg_mesh_find_facets(const aledg_mesh *mesh, int degree, const int *labels,
                            aledg_facet *facets);

#endif
