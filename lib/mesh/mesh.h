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

#include "base/polynomial.h"
#include "base/pool.h"
#include "mesh/locate.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef int64_t aledg_global; /* index of a cell in the whole mesh */

enum {
    ALEDG_MAX_CELLS = 250000000,
    ALEDG_MAX_PARTS = 10000000,
    ALEDG_MAX_BOUNDARIES = 10000,
    ALEDG_MAX_REGIONS = 10000,
    ALEDG_MAX_NAME = 255
};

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
    int regions; /* named sets of cells; 0 if there are none */
    const char **region_names;
    int32_t *region; /* [cell] */
    int parts;       /* 0 without a partition */
    int32_t *part;   /* [cell]; parts may be empty */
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

static inline int aledg_mesh_cell_size(const aledg_mesh *mesh)
{
    return aledg_power(mesh->order + 1, mesh->dimension);
}

/* A cell's nodes, as [axis][node]. */
static inline double *aledg_mesh_cell_nodes(const aledg_mesh *mesh, aledg_global cell)
{
    return mesh->nodes + cell * mesh->dimension * aledg_mesh_cell_size(mesh);
}

static inline aledg_face *aledg_mesh_face(const aledg_mesh *mesh, aledg_global cell, int face)
{
    return mesh->faces + cell * 2 * mesh->dimension + face;
}

/* From a mesh of the same dimension and order. */
static inline void aledg_mesh_copy_nodes(aledg_mesh *mesh, aledg_global cell,
                                         const aledg_mesh *model, aledg_global original)
{
    for (int i = 0; i < mesh->dimension * aledg_mesh_cell_size(mesh); i++)
        aledg_mesh_cell_nodes(mesh, cell)[i] = aledg_mesh_cell_nodes(model, original)[i];
}

/* A mesh with its nodes at 0 and no face joined or named. It is refused at once if it is past the
 * limits or the memory. The count is a double so that callers' products cannot overflow. */
aledg_mesh *aledg_mesh_create(int dimension, int order, double cells, aledg_error *error);
void aledg_mesh_free(aledg_mesh *mesh);

/* The same, with the dimension, order and names of another mesh, and room for its regions and
 * its partition. */
aledg_mesh *aledg_mesh_create_like(const aledg_mesh *model, double cells, aledg_error *error);

/* Gives a cell the region and the part of the model's cell, where its mesh has those. */
static inline void aledg_mesh_inherit(aledg_mesh *mesh, aledg_global cell, const aledg_mesh *model,
                                      aledg_global parent)
{
    if (mesh->regions) mesh->region[cell] = model->region[parent];
    if (mesh->parts) mesh->part[cell] = model->part[parent];
}

/* The mesh if the status is 0. Otherwise it frees the mesh and returns NULL. */
aledg_mesh *aledg_mesh_unless_failed(aledg_mesh *mesh, int status);

/* Replaces the names of the boundaries by copies of these. */
int aledg_mesh_set_names(aledg_mesh *mesh, int count, const char *const *names, aledg_error *error);

/* The same for the regions. Every cell is put in the first. */
int aledg_mesh_set_regions(aledg_mesh *mesh, int count, const char *const *names,
                           aledg_error *error);

/* Makes two faces each other's neighbours. The orientation is that of the first. */
void aledg_mesh_join(aledg_mesh *mesh, aledg_global cell, int face, aledg_global neighbour,
                     int neighbour_face, int orientation);

/* The orientation that takes each corner of a face to the neighbour's corner with the same label,
 * or -1. Corners are listed with the first coordinate fastest. */
int aledg_face_orientation(int dimension, const int64_t own[4], const int64_t other[4]);

/* Copies one node's position. Unused coordinates are 0. */
void aledg_mesh_node(const aledg_mesh *mesh, aledg_global cell, int node, double point[3]);

/* The same for point `first + (order + 1) second` of a face. */
void aledg_mesh_face_node(const aledg_mesh *mesh, aledg_global cell, int face, int index,
                          double point[3]);

/* "(x, y)" or "(x, y, z)", for messages. */
typedef struct {
    char text[64];
} aledg_place;
aledg_place aledg_mesh_place(int dimension, const double point[3]);

/* That of the middle of a cell, which lies in it however it bends. */
aledg_place aledg_mesh_cell_place(const aledg_mesh *mesh, aledg_global cell);

/* The position and its derivatives, [axis][direction], where a basis on the cell's nodes is set.
 * Unused entries are 0. */
void aledg_mesh_map_point(const aledg_mesh *mesh, aledg_global cell, const aledg_point_basis *basis,
                          double point[3], double jacobian[3][3]);

static inline double aledg_scalar_product(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double aledg_distance(const double a[3], const double b[3])
{
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    return sqrt(x * x + y * y + z * z);
}

/* The mean of the corners of a cell, or of one of its faces. Unused coordinates are 0. */
void aledg_mesh_cell_centre(const aledg_mesh *mesh, aledg_global cell, double centre[3]);
void aledg_mesh_face_centre(const aledg_mesh *mesh, aledg_global cell, int face, double centre[3]);

/* Checks every index and name, that nodes are finite, and that paired faces point at each other
 * and coincide as periods.h says. Jacobians are left to aledg_mesh_check_cells. */
int aledg_mesh_validate(const aledg_mesh *mesh, aledg_error *error);

/* A box of equal cells, x fastest. Its boundaries are xmin, xmax, ... zmax, less periodic ones. */
aledg_mesh *aledg_mesh_box(int dimension, const aledg_global cells[3], const double lower[3],
                           const double upper[3], const bool periodic[3], aledg_error *error);

/* A new mesh with each cell halved `times` times along each axis, on its curved shape. A cell's
 * children are consecutive, first axis fastest, and keep its region and its part. */
aledg_mesh *aledg_mesh_refine(const aledg_mesh *mesh, int times, aledg_error *error);

/* A new mesh of the same cells in random order, each with its axes turned at random. */
aledg_mesh *aledg_mesh_shuffle(const aledg_mesh *mesh, uint64_t seed, aledg_error *error);

/* Sets `parts` and `part`, always in the same way. The parts' sizes differ by at most one cell. */
int aledg_mesh_partition(aledg_mesh *mesh, int parts, aledg_error *error);

#endif
