/* Subcommands that make a mesh. */
#include "aledg-mesh/commands.h"

int box_command(int argc, char **argv)
{
    static const char *const axes[] = {"x", "y", "z", NULL};
    const char *output = NULL;
    tool_numbers counts = {0}, low = {0}, high = {0};
    tool_texts lists = {0};
    const tool_option options[] = {
        {"cells", 'n', "NX,NY[,NZ]", "cells along each axis", .numbers = &counts, .required = true},
        {"lower", 0, "V", "lower corner: one value, or one per axis (0)", .numbers = &low},
        {"upper", 0, "V", "upper corner (1)", .numbers = &high},
        {"periodic", 0, "AXES", "periodic axes, such as x,y,z", .texts = &lists},
        output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh box",
        .summary = "Make a box of equal cells, with boundaries xmin, xmax, ... zmax.",
        .example = "aledg-mesh box -n 8,8,8 --lower -pi --upper pi --periodic x,y,z -o cube.nc"};
    tool_parse(&usage, options, argc, argv);
    aledg_global cells[3] = {0};
    double lower[3] = {0, 0, 0}, upper[3] = {1, 1, 1};
    bool periodic[3] = {false};
    const int dimension = take_cells(&counts, 2, 3, cells);
    take_vector("--lower", &low, dimension, lower);
    take_vector("--upper", &high, dimension, upper);
    for (int i = 0; i < lists.count; i++) {
        const tool_texts words = tool_split(lists.text[i]);
        for (int j = 0; j < words.count; j++)
            periodic[tool_read_choice("--periodic", words.text[j], axes)] = true;
    }
    if (dimension == 2 && periodic[2]) tool_usage_error("--periodic: a 2D box has no axis z");
    aledg_error error;
    aledg_mesh *mesh = aledg_mesh_box(dimension, cells, lower, upper, periodic, &error);
    return deliver(mesh, output, NULL, &error);
}
