/* aledg-part: adds a partition to a mesh. */
#include "file/mesh_file.h"
#include "mesh/quality.h"
#include "tool.h"

#include <inttypes.h>

static int partition(const char *input, int parts, const char *output, bool quiet,
                     aledg_error *error)
{
    const char *history = NULL;
    aledg_mesh *mesh = aledg_mesh_load(input, &history, error);
    if (!mesh) return -1;
    aledg_balance balance = {0};
    const bool failed = aledg_mesh_partition(mesh, parts, error) ||
                        aledg_mesh_balance(mesh, &balance, error) ||
                        aledg_mesh_save(mesh, output, history, tool_command_line(), error);
    if (!failed && !quiet)
        tool_message("note: %d parts of %" PRId64 " to %" PRId64
                     " cells, balance %.3f, cut %" PRId64 " faces",
                     parts, balance.smallest, balance.largest,
                     (double)balance.largest * parts / (double)mesh->cells, balance.cut);
    aledg_mesh_free(mesh);
    return failed ? -1 : 0;
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    int parts = 0;
    bool quiet = false;
    const tool_option options[] = {
        {"parts", 'n', "PARTS", "number of parts: the ranks of the run", .integer = &parts,
         .least = 1, .most = ALEDG_MAX_PARTS, .required = true},
        {"output", 'o', "FILE", "write to FILE, not standard output", .text = &output},
        {"quiet", 'q', NULL, "do not report balance and cut", .flag = &quiet},
        {0}};
    const tool_usage usage = {.name = "aledg-part",
                              .operands = "[MESH]",
                              .most = 1,
                              .summary =
                                  "Divide a mesh into equal parts for a parallel run, by METIS.",
                              .example = "aledg-mesh box -n 8,8,8 | aledg-part -n 2 -o cube.nc"};
    const char *input = tool_operand(tool_parse(&usage, options, argc, argv), 0);
    aledg_error error;
    return tool_finish(partition(input, parts, output, quiet, &error), &error);
}
