/* Measures of a mesh. J is the derivative of the map from [0,1]^d to a cell. Extremes are taken
 * over 2 order + 1 Gauss-Lobatto points per direction, the corners among them. */
#ifndef ALEDG_MESH_QUALITY_H
#define ALEDG_MESH_QUALITY_H

#include "mesh/mesh.h"

typedef struct {
    double volume;
    double lower[3], upper[3];  /* of the nodes */
    double min_size;            /* distance between opposite faces, which limits an explicit step */
    double max_aspect_ratio;    /* longest column of J over the shortest */
    double min_jacobian_ratio;  /* least det J over the greatest within a cell; 1 if affine */
    double min_scaled_jacobian; /* det J over the lengths of its columns; 1 at right angles */
    aledg_global worst_cell;    /* by the Jacobian ratio */
    aledg_global periodic_pairs;
} aledg_quality;

typedef struct {
    aledg_global faces;
    double area;
} aledg_boundary_size;

/* `boundaries` has an entry for each of the mesh's, or is NULL. */
int aledg_mesh_measure(const aledg_mesh *mesh, aledg_quality *quality,
                       aledg_boundary_size *boundaries, aledg_error *error);

typedef struct {
    aledg_global cells;
    double volume;
} aledg_region_size;

/* `regions` has an entry for each of the mesh's. */
int aledg_mesh_measure_regions(const aledg_mesh *mesh, aledg_region_size *regions,
                               aledg_error *error);

/* Sets left_handed[cell] to whether the cell has a negative volume. */
int aledg_mesh_handedness(const aledg_mesh *mesh, bool *left_handed, aledg_error *error);

/* Fails, with the count and a position, if det J is not positive everywhere. */
int aledg_mesh_check_cells(const aledg_mesh *mesh, aledg_error *error);

/* Gives each listed cell the lesser of its Jacobian ratio and its scaled
 * Jacobian: 1 for a box, and 0 where it folds. */
typedef struct {
    aledg_global cell;
    double value;
} aledg_rating;
int aledg_mesh_rate(const aledg_mesh *mesh, aledg_rating *ratings, size_t count,
                    aledg_error *error);

/* The same over twice as many points as well, for a shape that was fitted to the usual ones. */
int aledg_mesh_rate_closely(const aledg_mesh *mesh, aledg_rating *ratings, size_t count,
                            aledg_error *error);

/* A cell is tangled at or below the first rating, and nearly so below the second. */
#define ALEDG_TANGLED 1e-10
#define ALEDG_POOR 0.01

/* The box round the nodes. */
void aledg_mesh_bounds(const aledg_mesh *mesh, double lower[3], double upper[3]);

/* Whether an inner face lies apart from its neighbour. */
bool aledg_mesh_is_periodic(const aledg_mesh *mesh, aledg_global cell, int face);

typedef struct {
    aledg_global smallest, largest; /* cells of a part */
    aledg_global cut;               /* faces between parts */
} aledg_balance;

int aledg_mesh_balance(const aledg_mesh *mesh, aledg_balance *balance, aledg_error *error);

#endif
