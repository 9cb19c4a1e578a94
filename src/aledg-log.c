#include "post/series.h"
#include "report.h"

static int write_log(const aledg_run_file *run, const void *request, FILE *stream,
                     aledg_error *error)
{
    (void)request;
    return aledg_write_log(run, stream, error);
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    const tool_option options[] = {report_output_option(&output), {0}};
    const tool_usage usage = {
        .name = "aledg-log",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Print a row per step: its size, Courant number, iterations and wall time.",
        .example = "aledg-log run.nc | aledg-plot table -x time -y dt"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    return report_write(tool_operand(operands, 0), output, write_log, NULL);
}
