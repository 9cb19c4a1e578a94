/* Subcommands that take a mesh and give a mesh. */
#include "aledg-mesh/commands.h"

typedef struct {
    const char *output, *history;
    aledg_mesh *mesh; /* NULL if it could not be read */
    aledg_error error;
} filter;

static const char *parse_filter(tool_usage usage, const tool_option *options, int argc, char **argv)
{
    usage.operands = "[MESH]";
    usage.most = 1;
    return tool_operand(tool_parse(&usage, options, argc, argv), 0);
}

static bool load(filter *job, const char *input)
{
    job->mesh = aledg_mesh_load(input, &job->history, &job->error);
    return job->mesh != NULL;
}

static int finish(filter *job, aledg_mesh *result)
{
    const int status = deliver(result, job->output, job->history, &job->error);
    aledg_mesh_free(job->mesh);
    return status;
}

int refine_command(int argc, char **argv)
{
    filter job = {0};
    int times = 1;
    const tool_option options[] = {
        {"times", 'n', "TIMES", "how often to halve the cells (1)", .integer = &times},
        output_option(&job.output),
        {0}};
    const tool_usage usage = {.name = "aledg-mesh refine",
                              .summary = "Halve each cell along each axis, on its curved shape.",
                              .example =
                                  "aledg-mesh box -n 2,2 | aledg-mesh refine -n 3 -o fine.nc"};
    if (!load(&job, parse_filter(usage, options, argc, argv))) return finish(&job, NULL);
    return finish(&job, aledg_mesh_refine(job.mesh, times, &job.error));
}

int shuffle_command(int argc, char **argv)
{
    filter job = {0};
    int seed = 1;
    const tool_option options[] = {
        {"seed", 0, "N", "seed of the random numbers (1)", .integer = &seed},
        output_option(&job.output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh shuffle",
        .summary = "Put the cells in random order and turn each one's axes at random.\n"
                   "No result should depend on either.",
        .example = "aledg-mesh box -n 4,4 | aledg-mesh shuffle --seed 7 -o shuffled.nc"};
    if (!load(&job, parse_filter(usage, options, argc, argv))) return finish(&job, NULL);
    return finish(&job, aledg_mesh_shuffle(job.mesh, (uint64_t)seed, &job.error));
}
