#include "post/frame.h"
#include "post/mean_profile.h"
#include "post/mean_run.h"
#include "report.h"

#include <math.h>

enum { NO_PROFILE = -1, MAX_PLANES = 1000000 };

typedef struct {
    const char *output;
    double start, time;
    int axis, planes;
} mean_request;

static int write_profile(aledg_mean_reader *reader, const mean_request *request, aledg_error *error)
{
    FILE *stream = tool_output_open(request->output, error);
    if (!stream) return -1;
    const int status =
        aledg_write_mean_profile(reader, request->axis, request->planes, stream, error);
    return tool_output_close(stream, status, error);
}

static int write_means(aledg_mean_reader *reader, const mean_request *request, aledg_error *error)
{
    const aledg_mean_window *window = &reader->window;
    const double slack = 1e-6 * window->duration;
    if (fabs(window->start - request->start) > slack || fabs(window->end - request->time) > slack)
        tool_message("note: the means go from t = %g to %g", window->start, window->end);
    if (!reader->has_mean_position)
        tool_message("%s: warning: the mesh has turned too far to have a mean position; the means "
                     "follow its points, and are shown where those are at t = %g",
                     reader->run->name, window->end);
    if (request->axis != NO_PROFILE) return write_profile(reader, request, error);
    return aledg_write_mean_run(reader, request->output, tool_command_line(), error);
}

/* The choice of steps knows the flow's error only. What aledg-mean has written has just one step.
 */
static int check_steps(const aledg_run_file *run, const aledg_problem *problem,
                       const aledg_mean_window *window, aledg_error *error)
{
    const double excess = run->frames > 1 ? aledg_drift_error(run, window, error) : 0;
    if (excess > 3 * aledg_wanted_accuracy(problem))
        tool_message("%s: warning: the means span so few steps that covariances can be too large "
                     "by %.2g %%; lower time.dt_max or time.dt",
                     run->name, 100 * excess);
    return excess < 0 ? -1 : 0;
}

static int average(const aledg_run_file *run, const mean_request *request, aledg_error *error)
{
    const int64_t frame = aledg_choose_frame(run, request->time, error);
    aledg_case *flow_case = frame < 0 ? NULL : report_case(run, error);
    if (!flow_case) return -1;
    const aledg_problem *problem = aledg_case_problem(flow_case);
    aledg_pool pool = {0};
    aledg_mean_window window;
    aledg_mean_reader reader;
    const bool failed =
        aledg_choose_mean_window(run, problem, frame, request->start, &window, error) ||
        check_steps(run, problem, &window, error) ||
        aledg_mean_reader_init(&reader, run, problem, &window, &pool, error) ||
        write_means(&reader, request, error);
    aledg_pool_free(&pool);
    aledg_case_free(flow_case);
    return failed ? -1 : 0;
}

int main(int argc, char **argv)
{
    static const char *const axes[] = {"x", "y", "z", NULL};
    mean_request request = {.start = NAN, .time = NAN, .axis = NO_PROFILE};
    const tool_option options[] = {
        {"profile", 'p', "AXIS", "a table along x, y or z, averaged over the others",
         .choice = &request.axis, .choices = axes},
        {"points", 'n', "N", "evenly spaced rows in that table", .integer = &request.planes,
         .least = 2, .most = MAX_PLANES},
        {"start", 0, "T", "leave out the time before the frame nearest to T",
         .number = &request.start},
        {"time", 't', "T", "end at the frame nearest to T, not the last", .number = &request.time},
        report_output_option(&request.output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-mean",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Write the means and covariances of a run with [mean], as a run with one frame\n"
                   "that every tool reads, or as a profile.",
        .example = "aledg-mean run.nc -o mean.nc\n"
                   "aledg-mean run.nc --profile y | aledg-plot table -x y -y u"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    if (request.planes && request.axis == NO_PROFILE) tool_usage_error("--points needs --profile");
    aledg_error error;
    if (tool_check_output(request.output, &error)) return tool_finish(-1, &error);
    aledg_run_file *run = report_open(tool_operand(operands, 0), &error);
    const int status = run ? average(run, &request, &error) : -1;
    aledg_run_close(run);
    return tool_finish(status, &error);
}
