#include "base/table.h"
#include "post/series.h"
#include "post/spectrum.h"
#include "report.h"

#include <math.h>

typedef struct {
    bool spectrum;
    double time;
    int points;
} energy_request;

static int write_spectrum(const aledg_run_file *run, const energy_request *request, FILE *stream,
                          aledg_error *error)
{
    const int64_t frame = aledg_choose_frame(run, request->time, error);
    if (frame < 0) return -1;
    aledg_pool pool = {0};
    aledg_spectrum spectrum;
    const int status = aledg_measure_spectrum(run, frame, request->points, &pool, &spectrum, error);
    if (status == 0) aledg_table_write_header(stream, "k E time");
    for (int shell = 0; status == 0 && shell < spectrum.shells; shell++) {
        const double row[] = {shell * spectrum.spacing, spectrum.density[shell],
                              run->frame_time[frame]};
        aledg_table_write_row(stream, row, 3, NULL);
    }
    aledg_pool_free(&pool);
    return status;
}

static int write_table(const aledg_run_file *run, const void *context, FILE *stream,
                       aledg_error *error)
{
    const energy_request *request = context;
    if (request->spectrum) return write_spectrum(run, request, stream, error);
    return aledg_write_energy(run, stream, error);
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    energy_request request = {.time = NAN};
    const tool_option options[] = {
        {"spectrum", 0, NULL, "print E(k) of one frame of a periodic box",
         .flag = &request.spectrum},
        {"time", 't', "T", "the spectrum's frame: that nearest to T (the last)",
         .number = &request.time},
        {"points", 'n', "N", "the spectrum's grid: N points on the longest side (as the nodes)",
         .integer = &request.points, .least = 2},
        report_output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-energy",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Print a row per step with the kinetic energy, its rate of decay, the viscous\n"
                   "and numerical parts of that, and the enstrophy; or print a spectrum.",
        .example = "aledg-energy run.nc | aledg-plot table -x time -y dissipation\n"
                   "aledg-energy run.nc --spectrum | aledg-plot table --log"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    if (!request.spectrum && (request.points > 0 || !isnan(request.time)))
        tool_usage_error("--time and --points need --spectrum");
    return report_write(tool_operand(operands, 0), output, write_table, &request);
}
