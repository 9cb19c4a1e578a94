/* aledg-mesh gmsh and exodus. */
#include "aledg-mesh/commands.h"
#include "file/exodus.h"
#include "mesh/gmsh.h"

#include <stdlib.h>
#include <string.h>

static void warn(const char *message)
{
    tool_message("warning: %s", message);
}

static void note(const char *message)
{
    tool_message("note: %s", message);
}

typedef aledg_mesh *loader(const char *path, const aledg_gmsh_options *options, aledg_error *error);

static int import(const tool_usage *usage, loader *load, int argc, char **argv)
{
    const char *output = NULL;
    tool_texts pairs = {0}, walls = {0};
    aledg_buffer losses = {0};
    aledg_gmsh_options choices = {.warn = warn, .note = note, .losses = &losses};
    const tool_option own_pairs = {"ignore-periodic", 0, NULL,
                                   "leave the file's own periodic pairs as boundaries",
                                   .flag = &choices.ignore_periodic};
    const tool_option options[] = {
        {"periodic", 0, "NAME:NAME", "join two boundaries, shifted or turned; repeatable",
         .texts = &pairs},
        {"thin-wall", 0, "NAME", "make a group of inner faces a boundary on both sides; repeatable",
         .texts = &walls},
        {"no-mend", 0, NULL, "move no nodes to mend tangled cells", .flag = &choices.keep_nodes},
        output_option(&output),
        load == aledg_gmsh_load ? own_pairs : (tool_option){0},
        {0}};
    const char *input = tool_operand(tool_parse(usage, options, argc, argv), 0);
    for (int i = 0; i < pairs.count; i++)
        if (!strchr(pairs.text[i], ':'))
            tool_usage_error("--periodic takes two boundaries as NAME:NAME, not '%s'",
                             pairs.text[i]);
    choices.periodic = pairs.text;
    choices.periodic_count = pairs.count;
    choices.thin_walls = walls.text;
    choices.thin_wall_count = walls.count;
    aledg_error error;
    if (output && tool_check_output(output, &error)) return tool_finish(-1, &error);
    aledg_mesh *mesh = load(input, &choices, &error);
    if (mesh) mesh = aledg_mesh_unless_failed(mesh, aledg_buffer_check(&losses, &error));
    const int status = deliver(mesh, output, losses.text, &error);
    free(losses.text);
    return status;
}

int gmsh_command(int argc, char **argv)
{
    const tool_usage usage = {
        .name = "aledg-mesh gmsh",
        .operands = "[FILE]",
        .most = 1,
        .summary = "Import a mesh from Gmsh. Physical groups become boundaries and regions.",
        .example = "aledg-mesh gmsh channel.msh --periodic inlet:outlet -o channel.nc"};
    return import(&usage, aledg_gmsh_load, argc, argv);
}

int exodus_command(int argc, char **argv)
{
    const tool_usage usage = {
        .name = "aledg-mesh exodus",
        .operands = "[FILE]",
        .most = 1,
        .summary = "Import an Exodus II mesh. Side sets become boundaries, and blocks regions.",
        .example = "aledg-mesh exodus pipe.exo --periodic inlet:outlet -o pipe.nc"};
    return import(&usage, aledg_exodus_load, argc, argv);
}
