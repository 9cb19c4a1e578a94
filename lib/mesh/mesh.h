/* A conforming mesh of curved quadrilaterals or hexahedra.
 *
 * A cell is the image of [0,1]^d under the polynomial through its Gauss-Lobatto nodes, with a
 * positive Jacobian. Cells share no nodes: faces are paired instead, so a periodic face is an
 * ordinary inner face, and a cell may be its own neighbour.
 *
 * Face 2 a + s lies at coordinate s (0 or 1) of axis a. Its own coordinates are the cell's other
 * axes, in rising order. */
#ifndef ALEDG_MESH_MESH_H
#define ALEDG_MESH_MESH_H

#include "base/pool.h"

#include <stdint.h>

typedef int64_t aledg_global; /* index of a cell in the whole mesh */

/* An orientation takes a point of a face to the neighbour's coordinates: first the swap, then the
 * flips. In 2D only ALEDG_FLIP_FIRST occurs. */
enum { ALEDG_FLIP_FIRST = 1, ALEDG_FLIP_SECOND = 2, ALEDG_SWAP = 4, ALEDG_ORIENTATIONS = 8 };

typedef struct {
    aledg_global neighbour; /* -1 on a boundary */
    int32_t boundary;       /* index of its name; -1 on an inner or periodic face */
    int8_t neighbour_face;
    int8_t orientation;
} aledg_face;

typedef struct {
    int dimension;
    int order; /* polynomial degree of the cells' shape, 1 to ALEDG_MAX_DEGREE */
    aledg_global cells;
    double *nodes;     /* [cell][axis][node], first direction fastest */
    aledg_face *faces; /* [cell][face] */
    int boundaries;
    const char **boundary_names;
    int parts;     /* 0 without a partition */
    int32_t *part; /* [cell]; parts may be empty */
    aledg_pool pool;
} aledg_mesh;

/* The neighbour's index of point (first, second) on a face with `size` points per direction. */
static inline int aledg_face_point(int orientation, int size, int first, int second)
{
    const int a = orientation & ALEDG_SWAP ? second : first;
    const int b = orientation & ALEDG_SWAP ? first : second;
    return (orientation & ALEDG_FLIP_FIRST ? size - 1 - a : a) +
           size * (orientation & ALEDG_FLIP_SECOND ? size - 1 - b : b);
}

/* The cell's index of point (first, second) of a face, among size^d nodes that include the ends. */
static inline int aledg_face_node(int face, int size, int first, int second)
{
    const int end = face % 2 * (size - 1);
    if (face / 2 == 0) return end + size * (first + size * second);
    if (face / 2 == 1) return first + size * (end + size * second);
    return first + size * (second + size * end);
}

void aledg_mesh_free(aledg_mesh *mesh);

#endif
