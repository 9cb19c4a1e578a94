#include "report.h"

void report_unfinished(const aledg_run_file *run)
{
    if (run->complete) return;
    aledg_error ignored;
    double time = 0;
    if (run->records > 0 &&
        aledg_run_read_series(run, ALEDG_SERIES_TIME, run->records - 1, 1, &time, &ignored) == 0)
        tool_message("%s: warning: the run is unfinished; its steps reach t = %g", run->name, time);
    else
        tool_message("%s: warning: the run is unfinished or cut short", run->name);
}

aledg_run_file *report_open(const char *path, aledg_error *error)
{
    aledg_run_file *run = aledg_run_open(path, error);
    if (run) report_unfinished(run);
    return run;
}

aledg_case *report_case(const aledg_run_file *run, aledg_error *error)
{
    aledg_case *flow_case =
        aledg_case_parse_stored(run->header.case_text, "case", run->header.tables, error);
    if (!flow_case) aledg_error_locate(error, "%s", run->name);
    return flow_case;
}

int report_write(const char *path, const char *output, report_writer *write, const void *request)
{
    aledg_error error;
    aledg_run_file *run = report_open(path, &error);
    FILE *stream = run ? tool_output_open(output, &error) : NULL;
    int status = -1;
    if (stream) status = tool_output_close(stream, write(run, request, stream, &error), &error);
    aledg_run_close(run);
    return tool_finish(status, &error);
}
