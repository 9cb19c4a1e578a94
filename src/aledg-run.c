/* aledg-run: solves a case on a mesh. */
#include "aledg-run/forecast.h"
#include "aledg-run/launch.h"
#include "aledg-run/progress.h"
#include "aledg-run/stop.h"
#include "tool.h"

#include "base/parallel.h"
#include "run/run.h"

#include <math.h>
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
    if (is_stream(request->inputs.mesh_path)) launch_note_piped_mesh();
    return 0;
}

static int prepare_streams(const aledg_run_request *request, aledg_error *error)
{
    if (request->resume) return 0;
    if (prepare_input(request, error)) return -1;
    if (is_stream(request->output)) return launch_take_output(error);
    if (request->from) tool_protect_file(request->from);
    return tool_check_output(request->output, error);
}

static void print_remark(void *context, const char *line)
{
    if (context) progress_clear(context);
    tool_message("%s", line);
}

static void print_profile(const aledg_profile *profile)
{
    double total = 0;
    for (int i = 0; i < ALEDG_ACTIVITIES; i++) total += profile->seconds[i];
    (void)fputs("# activity\tseconds\tpercent\n", stderr);
    for (int i = 0; i < ALEDG_ACTIVITIES; i++)
        (void)fprintf(stderr, "%s\t%.4f\t%.1f\n", aledg_activity_name((aledg_activity)i),
                      profile->seconds[i], 100 * profile->seconds[i] / total);
    (void)fprintf(stderr, "total\t%.4f\t100.0\n", total);
}

/* Returns the exit status. */
static int solve(aledg_run_request request, bool quiet, bool profiles)
{
    aledg_error error;
    const bool is_first = launch_start() == 0;
    if (aledg_agree(MPI_COMM_WORLD, is_first && prepare_streams(&request, &error), &error))
        return tool_finish(-1, &error);
    progress_meter meter = {.on_terminal = launch_is_terminal(STDERR_FILENO)};
    aledg_profile profile;
    request.observer = (aledg_run_observer){print_remark, quiet ? NULL : progress_show, &meter};
    request.profile = profiles ? &profile : NULL;
    request.listen = stop_listen;
    request.wants_stop = stop_is_requested;
    const int status = aledg_run(&request, MPI_COMM_WORLD, &error);
    progress_clear(&meter);
    if (profiles && is_first && status >= 0) print_profile(&profile);
    const int exit_status = tool_finish(status, &error);
    return status == ALEDG_RUN_STOPPED ? TOOL_RESUMABLE : exit_status;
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

static void name_inputs(aledg_run_request *request, tool_texts operands)
{
    if (!operands.count) tool_usage_error("missing CASE; --list names the bundled ones");
    request->inputs.case_name = operands.text[0];
    request->inputs.mesh_path = tool_operand(operands, 1);
    const int from_input = is_stream(request->inputs.case_name) +
                           is_stream(request->inputs.mesh_path) +
                           (request->from && is_stream(request->from));
    if (from_input > 1) tool_usage_error("only one of the inputs can come from standard input");
}

static void name_resumed(aledg_run_request *request, const char *run, bool has_others)
{
    if (has_others || request->output || request->from || request->force)
        tool_usage_error("--resume takes the case and the mesh from RUN, and writes to it; it goes "
                         "with -s, -q, --max-wall and --profile only");
    if (is_stream(run)) tool_usage_error("--resume needs a file, not standard input");
    request->output = run;
    request->resume = true;
}

int main(int argc, char **argv)
{
    stop_prepare();
    const bool is_first = !launch_is_parallel() || launch_start() == 0;
    if (!is_first) tool_mute();
    tool_texts settings = {0};
    aledg_run_request request = {.max_wall = INFINITY};
    const char *shown = NULL, *resumed = NULL;
    bool quiet = false, list = false, checks = false, profiles = false;
    const tool_option options[] = {
        {"set", 's', "SECTION.KEY=VALUE", "override a key of the case; may be repeated",
         .texts = &settings},
        {"output", 'o', "FILE", "write the run to FILE, not standard output",
         .text = &request.output},
        {"quiet", 'q', NULL, "show no progress", .flag = &quiet},
        {"resume", 0, "RUN", "continue RUN in place, from its checkpoint", .text = &resumed},
        {"max-wall", 0, "SECONDS", "save a checkpoint and stop within this time",
         .number = &request.max_wall},
        {"force", 0, NULL, "replace even an unfinished run that has a checkpoint",
         .flag = &request.force},
        {"from", 0, "RUN", "start from the last frame of RUN", .text = &request.from},
        {"profile", 0, NULL, "tell on standard error where the time went", .flag = &profiles},
        {"check", 0, NULL, "only check the case, and tell its size and cost", .flag = &checks},
        {"list", 0, NULL, "list the bundled cases", .flag = &list},
        {"show", 0, "NAME", "print a bundled case", .text = &shown},
        {0}};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    aledg_error error;
    if (list || shown) {
        if (operands.count || settings.count || checks || resumed || (list && shown))
            tool_usage_error("--list and --show each stand alone, with no operand or -s");
        return tool_finish(is_first ? print_bundled(shown, request.output, &error) : 0, &error);
    }
    if (!(request.max_wall > 0)) tool_usage_error("--max-wall must be above 0");
    request.inputs.overrides = settings.text;
    request.inputs.override_count = settings.count;
    request.command = tool_command_line();
    if (resumed)
        name_resumed(&request, resumed, operands.count || checks);
    else
        name_inputs(&request, operands);
    return checks ? tool_finish(check(&request, &error), &error) : solve(request, quiet, profiles);
}
