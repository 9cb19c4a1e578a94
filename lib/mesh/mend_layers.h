/* Mending by new cells. Where two faces of a cell lie on one smooth wall, the cell is flat along
 * their edge wherever its inner nodes are. A layer of cells lifts it off the wall. */
#ifndef ALEDG_MESH_MEND_LAYERS_H
#define ALEDG_MESH_MEND_LAYERS_H

#include "mesh/quality.h"

/* `ratings` has each cell's in turn, and is kept up to date for those cells. None falls in rank. */
int aledg_mend_layers(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error);

#endif
