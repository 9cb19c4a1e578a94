#include "post/frame.h"
#include "post/series.h"
#include "report.h"

static int write_flux(const aledg_run_file *run, const void *name, FILE *stream, aledg_error *error)
{
    const int surface = aledg_choose_name(run, &run->header.surfaces, "boundary", name, error);
    return surface < 0 ? -1 : aledg_write_flux(run, surface, stream, error);
}

int main(int argc, char **argv)
{
    const char *output = NULL, *boundary = NULL;
    const tool_option options[] = {
        {"boundary", 'b', "NAME", "the boundary", .text = &boundary, .required = true},
        report_output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-flux",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Print a row per step with a boundary's area, outward flow rate and mean\n"
                   "pressure, and each scalar's mean and diffusive flux.",
        .example = "aledg-flux run.nc -b xmax | aledg-plot table -x time -y rate"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    return report_write(tool_operand(operands, 0), output, write_flux, boundary);
}
