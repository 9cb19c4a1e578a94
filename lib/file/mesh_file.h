/* The mesh in a netCDF file, alone or as part of a run: see aledg-mesh(5).
 *
 * It takes the dimensions cell, axis, mesh_node, face, boundary, name_length, region and
 * region_name_length, the variables mesh_position, neighbour, neighbour_face, orientation,
 * face_boundary, boundary_name, part, cell_region and region_name, and the attribute `parts`. */
#ifndef ALEDG_FILE_MESH_FILE_H
#define ALEDG_FILE_MESH_FILE_H

#include "file/dataset.h"
#include "mesh/mesh.h"

/* In define mode. */
int aledg_mesh_define(aledg_dataset *dataset, const aledg_mesh *mesh, aledg_error *error);

/* After aledg_dataset_end_definitions. */
int aledg_mesh_write(aledg_dataset *dataset, const aledg_mesh *mesh, aledg_error *error);

/* Refuses a mesh that is cut short or fails aledg_mesh_validate. */
aledg_mesh *aledg_mesh_read(aledg_dataset *dataset, aledg_error *error);

/* Reads the mesh of a mesh file or a run file. Unless NULL, `history` gets the file's history,
 * which lives as long as the mesh. */
aledg_mesh *aledg_mesh_load(const char *path, const char **history, aledg_error *error);

/* Writes a mesh file whose history is the earlier one (or NULL) and the command. */
int aledg_mesh_save(const aledg_mesh *mesh, const char *path, const char *history,
                    const char *command, aledg_error *error);

#endif
