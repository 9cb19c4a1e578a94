#include "post/probe.h"
#include "post/series.h"
#include "report.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_LINE_POINTS = 101, MAX_LINE_POINTS = 10000000 };

typedef struct {
    aledg_probe_point *points;
    size_t count;
    int dimension; /* as the points were given; 0 without any */
    double time;
    const char *name;
} probe_request;

static void take_point(probe_request *request, const char *option, const double *values, int count,
                       double point[3])
{
    if (count != 2 && count != 3) tool_usage_error("%s: a point is X,Y or X,Y,Z", option);
    if (request->dimension && request->dimension != count)
        tool_usage_error("%s: all points need the same number of coordinates", option);
    request->dimension = count;
    memcpy(point, values, count * sizeof *point);
}

static void add_point(probe_request *request, const char *text)
{
    const tool_numbers numbers = tool_read_numbers("--point", text);
    take_point(request, "--point", numbers.value, numbers.count,
               request->points[request->count++].point);
}

static void add_line(probe_request *request, char *text, int count)
{
    char *colon = strchr(text, ':');
    if (!colon) tool_usage_error("--line: give its ends as X,Y[,Z]:X,Y[,Z]");
    *colon = '\0';
    double ends[2][3] = {{0}};
    for (int end = 0; end < 2; end++) {
        const tool_numbers numbers = tool_read_numbers("--line", end ? colon + 1 : text);
        take_point(request, "--line", numbers.value, numbers.count, ends[end]);
    }
    aledg_probe_line(ends[0], ends[1], request->points + request->count, count);
    request->count += count;
}

static int gather(probe_request *request, tool_texts points, tool_texts lines, int per_line,
                  aledg_pool *pool, aledg_error *error)
{
    const size_t count = points.count + (size_t)lines.count * per_line;
    request->points = aledg_pool_get(pool, count, sizeof *request->points);
    if (aledg_pool_check(pool, error)) return -1;
    for (int i = 0; i < points.count; i++) add_point(request, points.text[i]);
    for (int i = 0; i < lines.count; i++) {
        char *text = aledg_pool_string(pool, lines.text[i]);
        if (aledg_pool_check(pool, error)) return -1;
        add_line(request, text, per_line);
    }
    return 0;
}

static int write_series(const aledg_run_file *run, const char *name, FILE *stream,
                        aledg_error *error)
{
    const aledg_names *probes = &run->header.probes;
    if (probes->count == 0)
        return aledg_fail(error, "%s: its case has no [probe] section; give --point or --line",
                          run->name);
    const int only = name ? aledg_choose_name(run, probes, "probe", name, error) : -1;
    aledg_case *flow_case = !name || only >= 0 ? report_case(run, error) : NULL;
    if (!flow_case) return -1;
    const int status =
        aledg_write_probe_series(run, aledg_case_problem(flow_case), only, stream, error);
    aledg_case_free(flow_case);
    return status;
}

static int write_table(const aledg_run_file *run, const void *context, FILE *stream,
                       aledg_error *error)
{
    const probe_request *request = context;
    if (request->count == 0) return write_series(run, request->name, stream, error);
    for (size_t i = 0; i < request->count; i++)
        if (run->dimension == 3 ? request->dimension == 2 : request->points[i].point[2] != 0)
            return aledg_fail(error, "%s: the run is %dD; give points as %s", run->name,
                              run->dimension, run->dimension == 3 ? "X,Y,Z" : "X,Y");
    aledg_frames frames;
    if (aledg_choose_frames(run, request->time, &frames, error)) return -1;
    return aledg_write_probes(run, frames, request->points, request->count, stream, error);
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    tool_texts points = {0}, lines = {0};
    int per_line = DEFAULT_LINE_POINTS;
    probe_request request = {.time = NAN};
    const tool_option options[] = {
        {"point", 'p', "X,Y[,Z]", "a point; may be repeated", .texts = &points},
        {"line", 'l', "FROM:TO", "points on a line between two; may be repeated", .texts = &lines},
        {"points", 'n', "N", "points on each line (101)", .integer = &per_line, .least = 2,
         .most = MAX_LINE_POINTS},
        {"time", 't', "T", "only the frame nearest to T", .number = &request.time},
        {"probe", 0, "NAME", "only this [probe] of the case", .text = &request.name},
        report_output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-probe",
        .operands = "[RUN]",
        .most = 1,
        .summary =
            "Print velocity, pressure and scalars at points, with a row per frame and point.\n"
            "Without --point and --line, print the case's [probe] points at every step.",
        .example = "aledg-probe run.nc --point 0.1,0.2\n"
                   "aledg-probe run.nc --line 0,-0.5:0,0.5 -t 1 | aledg-plot table -x y -y u"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    const bool has_points = points.count + lines.count > 0;
    if (has_points && request.name) tool_usage_error("--probe excludes --point and --line");
    if (!has_points && !isnan(request.time)) tool_usage_error("--time needs --point or --line");
    aledg_pool pool = {0};
    aledg_error error;
    const int status = gather(&request, points, lines, per_line, &pool, &error)
                           ? tool_finish(-1, &error)
                           : report_write(tool_operand(operands, 0), output, write_table, &request);
    aledg_pool_free(&pool);
    return status;
}
