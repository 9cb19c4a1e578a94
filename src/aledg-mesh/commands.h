/* The subcommands of aledg-mesh, and what they share. */
#ifndef ALEDG_MESH_COMMANDS_H
#define ALEDG_MESH_COMMANDS_H

#include "file/mesh_file.h"
#include "tool.h"

int box_command(int argc, char **argv);
int annulus_command(int argc, char **argv);
int cylinder_command(int argc, char **argv);
int gmsh_command(int argc, char **argv);
int exodus_command(int argc, char **argv);
int refine_command(int argc, char **argv);
int extrude_command(int argc, char **argv);
int map_command(int argc, char **argv);
int shuffle_command(int argc, char **argv);
int info_command(int argc, char **argv);

tool_option output_option(const char **path);
tool_option order_option(int *order, const char *help);

/* Copies an option's values, one for all axes or one for each. An absent option changes nothing. */
void take_vector(const char *option, const tool_numbers *given, int dimension, double *vector);

/* Copies an option's `count` values, likewise. */
void take_exactly(const char *option, const tool_numbers *given, int count, double *values);

/* Copies counts of cells, and returns how many there are. */
int take_cells(const tool_numbers *given, int least, int most, aledg_global *cells);

/* Saves and frees the mesh, or reports the error if it is NULL. Returns the exit status. */
int deliver(aledg_mesh *mesh, const char *path, const char *history, aledg_error *error);

#endif
