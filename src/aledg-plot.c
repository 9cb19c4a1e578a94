#include "aledg-plot/plot.h"

int main(int argc, char **argv)
{
    const tool_command commands[] = {{"field", plot_field, "a field of a run, on the moved mesh"},
                                     {"mesh", plot_mesh, "a mesh, or the moved mesh of a run"},
                                     {"table", plot_table, "columns of tables, as curves"},
                                     {0}};
    const tool_usage usage = {
        .name = "aledg-plot",
        .summary =
            "Draw fields, meshes and tables with gnuplot: as png, svg, pdf or animated gif,\n"
            "or as text on a terminal.",
        .example = "aledg-plot field run.nc -f vorticity -o vorticity.png\n"
                   "aledg-energy run.nc | aledg-plot table -x time -y dissipation"};
    return tool_dispatch(&usage, commands, argc, argv);
}
