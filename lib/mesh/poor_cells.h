/* Cells that are nearly tangled. */
#ifndef ALEDG_MESH_POOR_CELLS_H
#define ALEDG_MESH_POOR_CELLS_H

#include "mesh/mesh.h"

/* Sets `doubt` to their count and a position, or to nothing. */
int aledg_mesh_find_poor_cells(const aledg_mesh *mesh, aledg_error *doubt, aledg_error *error);

#endif
