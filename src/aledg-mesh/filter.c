/* Subcommands that take a mesh and give a mesh. */
#include "aledg-mesh/commands.h"
#include "mesh/transform.h"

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

int extrude_command(int argc, char **argv)
{
    static const char *const axes[] = {"z", NULL};
    filter job = {0};
    int layers = 1, periodic = -1;
    double lower = 0, upper = 1;
    const tool_option options[] = {
        {"layers", 'n', "LAYERS", "cells along z (1)", .integer = &layers, .least = 1},
        {"lower", 0, "Z", "lower end (0)", .number = &lower},
        {"upper", 0, "Z", "upper end (1)", .number = &upper},
        {"periodic", 0, "z", "join the ends", .choice = &periodic, .choices = axes},
        output_option(&job.output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh extrude",
        .summary = "Turn a 2D mesh into equal layers along z, with new boundaries zmin and zmax.",
        .example = "aledg-mesh cylinder | aledg-mesh extrude -n 4 --upper 0.41 -o duct.nc"};
    if (!load(&job, parse_filter(usage, options, argc, argv))) return finish(&job, NULL);
    return finish(&job,
                  aledg_mesh_extrude(job.mesh, layers, lower, upper, periodic == 0, &job.error));
}

static int apply_map(aledg_mesh *mesh, const char *const texts[3], aledg_error *error)
{
    static const char *const origins[3] = {"-x", "-y", "-z"};
    aledg_formula *formulas[3] = {0};
    int status = 0;
    for (int axis = 0; axis < 3 && !status; axis++) {
        if (!texts[axis]) continue;
        formulas[axis] =
            aledg_formula_compile(texts[axis], origins[axis], NULL, 0, ALEDG_USES_POSITION, error);
        if (!formulas[axis]) status = -1;
    }
    if (!status) status = aledg_mesh_map(mesh, formulas, error);
    for (int axis = 0; axis < 3; axis++) aledg_formula_free(formulas[axis]);
    return status;
}

int map_command(int argc, char **argv)
{
    filter job = {0};
    const char *texts[3] = {0};
    int order = 0;
    const tool_option options[] = {
        {"x", 'x', "FORMULA", "the new x, from the old x, y and z", .text = &texts[0]},
        {"y", 'y', "FORMULA", "the new y", .text = &texts[1]},
        {"z", 'z', "FORMULA", "the new z", .text = &texts[2]},
        order_option(&order, "first give the cells this order, so that they can bend"),
        output_option(&job.output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mesh map",
        .summary = "Move the nodes by formulas, to grade or bend a mesh.",
        .example =
            "aledg-mesh box -n 8,8 | aledg-mesh map -y '(1-cos(pi*y))/2' -o graded.nc\n"
            "aledg-mesh box -n 8,2 | aledg-mesh map --order 4 -y 'y+sin(pi*x)/5' -o bent.nc"};
    const char *input = parse_filter(usage, options, argc, argv);
    if (!texts[0] && !texts[1] && !texts[2] && !order)
        tool_usage_error("give at least one of -x, -y, -z and --order");
    if (!load(&job, input)) return finish(&job, NULL);
    aledg_mesh *mesh = aledg_mesh_with_order(job.mesh, order ? order : job.mesh->order, &job.error);
    if (mesh) mesh = aledg_mesh_unless_failed(mesh, apply_map(mesh, texts, &job.error));
    return finish(&job, mesh);
}
