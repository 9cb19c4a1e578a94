/* aledg-mesh: makes, changes and describes meshes. */
#include "aledg-mesh/commands.h"

int main(int argc, char **argv)
{
    static const tool_command commands[] = {
        {"box", box_command, "a rectangle or box of equal cells"},
        {"annulus", annulus_command, "a curved ring"},
        {"cylinder", cylinder_command, "a curved, graded mesh round a disc in a rectangle"},
        {"gmsh", gmsh_command, "import a mesh from Gmsh"},
        {"exodus", exodus_command, "import an Exodus II mesh, as from Cubit"},
        {"refine", refine_command, "split the cells on their curved shape"},
        {"extrude", extrude_command, "turn a 2D mesh into layers along z"},
        {"map", map_command, "move the nodes by formulas, to grade or bend"},
        {"shuffle", shuffle_command, "renumber and turn the cells at random"},
        {"info", info_command, "print size, quality and boundaries"},
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh",
        .summary = "Make, change and describe meshes of curved quadrilaterals or hexahedra.",
        .example = "aledg-mesh box -n 4,4 | aledg-mesh refine | aledg-mesh info"};
    return tool_dispatch(&usage, commands, argc, argv);
}
