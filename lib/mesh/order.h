/* An order of cells that keeps neighbours close in memory. */
#ifndef ALEDG_MESH_ORDER_H
#define ALEDG_MESH_ORDER_H

#include "mesh/mesh.h"

/* Reorders the list so that each aligned run of 2, 4, 8, ... cells is a compact block. Where the
 * cells fill a box with even sides, each run of 2^d is a block of 2 x 2 (x 2), x fastest.
 * Fails only for lack of memory, and then leaves the list as it was. */
int aledg_mesh_order_cells(const aledg_mesh *mesh, aledg_global *cells, size_t count);

#endif
