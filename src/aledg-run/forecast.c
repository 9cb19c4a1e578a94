#include "forecast.h"

#include "tool.h"

#include <inttypes.h>

static void print_worst_cell(FILE *out, const aledg_forecast *forecast)
{
    const aledg_worst_cell *worst = &forecast->worst;
    fprintf(out, "worst_jacobian_ratio\t%.10g\n", worst->ratio);
    if (worst->cell < 0) return;
    fprintf(out, "worst_time\t%.10g\nworst_cell\t%" PRId64 "\nworst_centre", worst->time,
            worst->cell);
    for (int i = 0; i < forecast->dimension; i++)
        fprintf(out, "\t%.10g", forecast->worst_centre[i]);
    fputc('\n', out);
}

int forecast_print(const aledg_forecast *forecast, aledg_error *error)
{
    FILE *out = tool_output_open(NULL, error);
    if (!out) return -1;
    fprintf(out, "dimension\t%d\ncells\t%" PRId64 "\ndegree\t%d\ndofs\t%" PRId64 "\n",
            forecast->dimension, forecast->cells, forecast->degree, forecast->unknowns);
    fprintf(out, "first_dt\t%.10g\nframes\t%" PRId64 "\nframe_mb\t%.10g\nmemory_mb\t%.0f\n",
            forecast->first_dt, forecast->frames, forecast->frame_size / 1e6,
            forecast->memory / 1e6);
    print_worst_cell(out, forecast);
    fprintf(out, "speed\t%.3g\nlength\t%.3g\nreynolds\t%.3g\nsteps\t%.0f\nseconds\t%.2g\n",
            forecast->preview.speed, forecast->preview.length, forecast->reynolds, forecast->steps,
            forecast->seconds);
    fprintf(out, "most_steps\t%.0f\n", forecast->most_steps);
    if (tool_output_close(out, 0, error)) return -1;
    if (forecast->worst.ratio > 0) return 0;
    return aledg_fail(error,
                      "at t = %g cell %" PRId64
                      ", which starts near %s, is inverted; the motion is too large for this mesh",
                      forecast->worst.time, forecast->worst.cell,
                      aledg_mesh_place(forecast->dimension, forecast->worst_centre).text);
}
