/* Gmsh's types of element, and the order of their nodes. */
#ifndef ALEDG_MESH_GMSH_ELEMENT_H
#define ALEDG_MESH_GMSH_ELEMENT_H

#include <stdbool.h>

typedef enum {
    GMSH_POINT,
    GMSH_LINE,
    GMSH_TRIANGLE,
    GMSH_QUADRILATERAL,
    GMSH_TETRAHEDRON,
    GMSH_PYRAMID,
    GMSH_PRISM,
    GMSH_HEXAHEDRON,
    GMSH_SHAPES
} gmsh_shape;

enum { GMSH_MAX_ORDER = 10, GMSH_MAX_NODES = 1331 };

typedef struct {
    gmsh_shape shape;
    int dimension, order, corners;
    int nodes; /* 0 if the type is unknown. An incomplete element has nodes on its edges only. */
    bool is_complete;
} gmsh_type;

gmsh_type aledg_gmsh_type(int number);

/* Of the complete element; 0 if there is none. */
int aledg_gmsh_number(gmsh_shape shape, int order);

/* For each node of a complete quadrilateral or hexahedron, its index in the lattice of
 * (order + 1)^d points, first direction fastest. An incomplete element has the first of them. */
void aledg_gmsh_lattice(int dimension, int order, int *index);

#endif
