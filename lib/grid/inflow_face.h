/* Vector fields of the grid on one face of an inlet. Calls are local. */
#ifndef ALEDG_GRID_INFLOW_FACE_H
#define ALEDG_GRID_INFLOW_FACE_H

#include "grid/conditions.h"
#include "grid/developed.h"

/* As [component][node]. In 2D the third is 0. */
typedef struct {
    double at[3][ALEDG_MOST_FACE_NODES];
} aledg_face_vectors;

/* `room` holds a vector at the nodes of a cell. */
void aledg_face_vectors_get(const aledg_space *space, const aledg_doubles *field,
                            const aledg_boundary_face *face, double *room, aledg_face_vectors *out);

/* The metric and the outward unit normal at the Gauss points of face `side` of a cell. */
void aledg_face_vectors_measure(const aledg_inlet_basis *basis, const aledg_face_vectors *position,
                                int side, aledg_inlet_metric *metric, double (*normal)[3]);

#endif
