#include "post/frame.h"
#include "post/wall_table.h"
#include "report.h"

#include <math.h>

typedef struct {
    const char *boundary;
    double time;
} surface_request;

static int write_surface(const aledg_run_file *run, const void *context, FILE *stream,
                         aledg_error *error)
{
    const surface_request *request = context;
    if (aledg_choose_name(run, &run->header.surfaces, "boundary", request->boundary, error) < 0)
        return -1;
    const int64_t frame = aledg_choose_frame(run, request->time, error);
    aledg_case *flow_case = frame < 0 ? NULL : report_case(run, error);
    if (!flow_case) return -1;
    const int status = aledg_write_wall_table(run, aledg_case_problem(flow_case), request->boundary,
                                              frame, stream, error);
    aledg_case_free(flow_case);
    return status;
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    surface_request request = {.time = NAN};
    const tool_option options[] = {
        {"boundary", 'b', "NAME", "the boundary", .text = &request.boundary, .required = true},
        {"time", 't', "T", "the frame nearest to T, not the last", .number = &request.time},
        report_output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-surface",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Print a row per point of a boundary with its pressure and shear, and each\n"
                   "scalar's value and diffusive flux.",
        .example = "aledg-surface run.nc -b cylinder | aledg-plot table -x s -y p"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    return report_write(tool_operand(operands, 0), output, write_surface, &request);
}
