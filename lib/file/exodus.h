/* Meshes from Exodus II files, in any netCDF format. Blocks become regions and side sets
 * boundaries; all else is as for a mesh from Gmsh. */
#ifndef ALEDG_FILE_EXODUS_H
#define ALEDG_FILE_EXODUS_H

#include "mesh/gmsh.h"

/* From standard input if the path is NULL or "-". Cells keep the file's order. */
aledg_mesh *aledg_exodus_load(const char *path, const aledg_gmsh_options *options,
                              aledg_error *error);

#endif
