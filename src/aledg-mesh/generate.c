/* Subcommands that make a mesh. */
#include "aledg-mesh/commands.h"
#include "mesh/round.h"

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

int annulus_command(int argc, char **argv)
{
    const char *output = NULL;
    tool_numbers counts = {0}, given_radii = {0};
    int order = 6;
    const tool_option options[] = {
        {"cells", 'n', "NR,NTHETA", "cells across and round the ring", .numbers = &counts,
         .required = true},
        {"radii", 0, "A,B", "inner and outer radius", .numbers = &given_radii, .required = true},
        order_option(&order, "degree of the cells' shape (6)"),
        output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh annulus",
        .summary = "Make a curved ring about the origin, with boundaries inner and outer.",
        .example = "aledg-mesh annulus -n 3,12 --radii 1,2 -o ring.nc"};
    tool_parse(&usage, options, argc, argv);
    aledg_global cells[2] = {0};
    double radii[2] = {0};
    take_cells(&counts, 2, 2, cells);
    take_exactly("--radii", &given_radii, 2, radii);
    aledg_error error;
    return deliver(aledg_mesh_annulus(cells, radii, order, &error), output, NULL, &error);
}

int cylinder_command(int argc, char **argv)
{
    const char *output = NULL;
    aledg_cylinder shape = aledg_cylinder_defaults();
    tool_numbers centre = {0}, low = {0}, high = {0};
    const tool_option options[] = {
        {"centre", 0, "X,Y", "centre of the disc (0.2,0.2)", .numbers = &centre},
        {"radius", 0, "R", "its radius (0.05)", .number = &shape.radius},
        {"lower", 0, "V", "lower corner of the rectangle (0,0)", .numbers = &low},
        {"upper", 0, "V", "upper corner (2.2,0.41)", .numbers = &high},
        {"cells", 'n', "N", "cells round the disc, a multiple of 4; scales all sizes (12)",
         .integer = &shape.around, .least = 4},
        {"growth", 0, "G", "ratio of neighbouring cells' sizes (1.3)", .number = &shape.growth},
        {"wall-size", 0, "H", "thickness of the cells on the disc (their length)",
         .number = &shape.wall_size},
        {"wake-size", 0, "H", "length of the cells in the wake (32 R / N)",
         .number = &shape.wake_size},
        {"wake-length", 0, "L", "how far behind the centre that holds (40 R)",
         .number = &shape.wake_length},
        order_option(&shape.order, "degree of the cells' shape (6)"),
        output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh cylinder",
        .summary =
            "Make a curved, graded mesh round a disc in a rectangle, with boundaries inlet,\n"
            "outlet, walls and cylinder. The defaults give the Schaefer-Turek channel.",
        .example = "aledg-mesh cylinder -o channel.nc\n"
                   "aledg-mesh cylinder --centre 0,0 --radius 0.5 --lower -15 --upper 30,15 -n 16 "
                   "-o open.nc"};
    tool_parse(&usage, options, argc, argv);
    take_vector("--centre", &centre, 2, shape.centre);
    take_vector("--lower", &low, 2, shape.lower);
    take_vector("--upper", &high, 2, shape.upper);
    aledg_error error;
    return deliver(aledg_mesh_cylinder(&shape, &error), output, NULL, &error);
}
