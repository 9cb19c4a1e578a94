/* Mending a boundary layer. A mesher that curves only the wall leaves it bulging through the thin,
 * straight cells above. Those are bent with the wall, and so keep most of their thickness. */
#ifndef ALEDG_MESH_MEND_COLUMNS_H
#define ALEDG_MESH_MEND_COLUMNS_H

#include "mesh/quality.h"

/* `ratings` has each cell's in turn, and is kept up to date. The mesh changes only if that leaves
 * fewer cells tangled, or as many and fewer nearly so. */
int aledg_mend_columns(aledg_mesh *mesh, aledg_rating *ratings, aledg_error *error);

#endif
