/* What the stages that join periodic faces share. A period takes a copy to its original. */
#ifndef ALEDG_MESH_GMSH_PERIODIC_H
#define ALEDG_MESH_GMSH_PERIODIC_H

#include "mesh/gmsh_file.h"
#include "mesh/periods.h"
#include "mesh/surface.h"

/* gmsh_shift.c. Whether a link is a translation or a rotation, and if so its period. */
bool aledg_gmsh_find_period(const gmsh_file *file, const gmsh_link *link, aledg_isometry *period);

/* Whether a link's transform is more than a translation. */
bool aledg_gmsh_link_turns(const gmsh_link *link);

/* gmsh_join.c. The file's node at a point of a face, or -1. */
int32_t aledg_gmsh_face_node(const gmsh_import *job, const aledg_open_face *face, int index);

/* The open face a period away, with its cell on the other side. It must lie on the boundary given
 * unless that is -1. Without one, the pair's neighbour is -1. */
aledg_face_pair aledg_gmsh_partner(const aledg_surface *surface, const aledg_open_face *face,
                                   const aledg_isometry *period, int boundary);

/* Joins a face to that one, if there is any. */
bool aledg_gmsh_join(const gmsh_import *job, const aledg_surface *surface,
                     const aledg_open_face *face, const aledg_isometry *period, int boundary);

/* gmsh_sides.c. Joins the boundaries "NAME:NAME". */
int aledg_gmsh_join_sides(const gmsh_import *job, const aledg_surface *surface, const char *names,
                          aledg_error *error);

#endif
