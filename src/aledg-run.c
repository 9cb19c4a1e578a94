/* aledg-run: solves a case on a mesh. */
#include "aledg-run/forecast.h"
#include "aledg-run/launch.h"
#include "aledg-run/progress.h"
#include "tool.h"

#include "base/parallel.h"
#include "run/run.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const tool_usage usage = {
    .name = "aledg-run",
    .operands = "CASE [MESH]",
    .most = 2,
    .summary = "Solve the flow that CASE describes on MESH, or on the mesh from standard input.\n"
               "CASE is a case file or the name of a bundled case. Start it by mpirun for\n"
               "several ranks.",
    .example = "aledg-mesh box -n 8,8 --lower -0.5 --upper 0.5 -o square.nc\n"
               "aledg-run vortex square.nc -s space.degree=5 | aledg-err"};

static bool is_stream(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

/* The list of the bundled cases for a NULL name, else the text of one. */
static int print_bundled(const char *name, const char *output, aledg_error *error)
{
    char *text = name ? aledg_case_load_bundled(name, error) : aledg_case_list_bundled(error);
    FILE *stream = text ? tool_output_open(output, error) : NULL;
    if (stream) (void)fputs(text, stream);
    free(text);
    return stream ? tool_output_close(stream, 0, error) : -1;
}

static int prepare_input(const aledg_run_request *request, aledg_error *error)
{
    if (launch_is_parallel() && is_stream(request->inputs.mesh_path) &&
        launch_is_terminal(STDIN_FILENO))
        return aledg_fail(error, "standard input is a terminal; name a mesh file or pipe one in");
    return 0;
}

static int prepare_streams(const aledg_run_request *request, aledg_error *error)
{
    if (prepare_input(request, error)) return -1;
    if (is_stream(request->output)) return launch_take_output(error);
    return tool_check_output(request->output, error);
}

static void print_remark(void *context, const char *line)
{
    (void)context;
    tool_message("%s", line);
}

static int solve(aledg_run_request *request, bool quiet, aledg_error *error)
{
    const int status = launch_start() == 0 ? prepare_streams(request, error) : 0;
    if (aledg_agree(MPI_COMM_WORLD, status, error)) return -1;
    progress_meter meter = {.on_terminal = launch_is_terminal(STDERR_FILENO)};
    request->observer = (aledg_run_observer){print_remark, quiet ? NULL : progress_show, &meter};
    const int result = aledg_run(request, MPI_COMM_WORLD, error);
    progress_clear(&meter);
    return result;
}

static int check(aledg_run_request *request, aledg_error *error)
{
    const bool is_first = launch_start() == 0;
    aledg_forecast forecast;
    request->observer.remark = print_remark;
    if (aledg_agree(MPI_COMM_WORLD, is_first && prepare_input(request, error), error) ||
        aledg_run_check(request, MPI_COMM_WORLD, &forecast, error))
        return -1;
    return aledg_agree(MPI_COMM_WORLD, is_first && forecast_print(&forecast, error), error);
}

int main(int argc, char **argv)
{
    const bool is_first = !launch_is_parallel() || launch_start() == 0;
    if (!is_first) tool_mute();
    tool_texts settings = {0};
    const char *output = NULL, *shown = NULL;
    bool quiet = false, list = false, checks = false;
    const tool_option options[] = {
        {"set", 's', "SECTION.KEY=VALUE", "override a key of the case; may be repeated",
         .texts = &settings},
        {"output", 'o', "FILE", "write the run to FILE, not standard output", .text = &output},
        {"quiet", 'q', NULL, "show no progress", .flag = &quiet},
        {"check", 0, NULL, "solve nothing: report size, memory and the worst cell",
         .flag = &checks},
        {"list", 0, NULL, "list the bundled cases", .flag = &list},
        {"show", 0, "NAME", "print a bundled case", .text = &shown},
        {0}};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    aledg_error error;
    if (list || shown) {
        if (operands.count || settings.count || checks || (list && shown))
            tool_usage_error("--list and --show each stand alone, with no operand or -s");
        return tool_finish(is_first ? print_bundled(shown, output, &error) : 0, &error);
    }
    if (!operands.count) tool_usage_error("missing CASE; --list names the bundled ones");
    aledg_run_request request = {
        .inputs = {operands.text[0], settings.text, settings.count, tool_operand(operands, 1)},
        .output = output,
        .command = tool_command_line()};
    if (is_stream(request.inputs.case_name) && is_stream(request.inputs.mesh_path))
        tool_usage_error("the case and the mesh cannot both come from standard input");
    return tool_finish(checks ? check(&request, &error) : solve(&request, quiet, &error), &error);
}
