/* Regions: named sets of cells. If a mesh has any, each cell lies in exactly one. */
#ifndef ALEDG_MESH_REGIONS_H
#define ALEDG_MESH_REGIONS_H

#include "mesh/mesh.h"

/* Checks that each cell's region exists, and that the names are distinct and printable. */
int aledg_mesh_check_regions(const aledg_mesh *mesh, aledg_error *error);

/* The index of a name among these, or -1. */
int aledg_name_index(const char *const *names, int count, const char *name);

#endif
