/* The faces that a boundary's name stands for, and the points on them. */
#ifndef ALEDG_POST_BOUNDARY_FACES_H
#define ALEDG_POST_BOUNDARY_FACES_H

#include "mesh/mesh.h"
#include "state/problem.h"

typedef struct {
    aledg_global cell;
    int face;
    size_t place;      /* in the order of the table */
    bool starts_curve; /* in 2D */
} aledg_listed_face;

typedef struct {
    size_t count;
    aledg_listed_face *faces; /* by cell */
} aledg_face_list;

/* For a boundary of the mesh, or else a condition with `where`; only that needs a problem. In 2D
 * the places follow each curve with the fluid on the left: an open one from its start, a closed one
 * from its least x. */
int aledg_list_boundary_faces(const aledg_mesh *mesh, const aledg_problem *problem,
                              const char *name, aledg_face_list *list, aledg_pool *pool,
                              aledg_error *error);

/* The place in the cell of a face's point (s, t). In 2D, s runs as the curves do. */
void aledg_place_on_face(int dimension, int face, double s, double t, double xi[3]);

typedef struct {
    double position[3], normal[3]; /* outward, of length 1 */
    double area;                   /* per unit of the face's own coordinates */
    double inverse[3][3];          /* dxi_i / dx_j */
} aledg_face_shape;

/* For a cell with nodes[axis][node] at the points of a rule. */
aledg_face_shape aledg_face_shape_at(int dimension, const aledg_rule *rule, const double *nodes,
                                     int face, const double xi[3]);

#endif
