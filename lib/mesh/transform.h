/* New meshes from old ones. */
#ifndef ALEDG_MESH_TRANSFORM_H
#define ALEDG_MESH_TRANSFORM_H

#include "base/formula.h"
#include "mesh/mesh.h"

/* The mesh interpolated at the nodes of another order. A face's new shape depends on that face
 * alone, so the mesh stays watertight. */
aledg_mesh *aledg_mesh_with_order(const aledg_mesh *mesh, int order, aledg_error *error);

/* Equal layers of a 2D mesh along z, one layer after the other, without a partition. Unless they
 * are periodic, the ends become the boundaries zmin and zmax. */
aledg_mesh *aledg_mesh_extrude(const aledg_mesh *mesh, int layers, double lower, double upper,
                               bool periodic, aledg_error *error);

/* Moves the nodes to the values of formulas of x, y and z; NULL keeps a coordinate. It fails, with
 * the nodes moved, if cells tangle or periodic faces no longer fit. */
int aledg_mesh_map(aledg_mesh *mesh, aledg_formula *const formulas[3], aledg_error *error);

#endif
