#include "progress.h"

#include "tool.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    char text[32];
} duration;

static duration spell_duration(double seconds)
{
    duration result;
    const double whole = ceil(seconds), minutes = floor(whole / 60), hours = floor(minutes / 60);
    if (hours > 0)
        (void)snprintf(result.text, sizeof result.text, "%.6g h %02.0f min", hours,
                       minutes - 60 * hours);
    else if (minutes > 0)
        (void)snprintf(result.text, sizeof result.text, "%.0f min %02.0f s", minutes,
                       whole - 60 * minutes);
    else
        (void)snprintf(result.text, sizeof result.text, "%.0f s", whole);
    return result;
}

/* At the pace of the last tenth to fifth of the run so far, since steps and iterations drift. */
static double seconds_left(progress_meter *meter, progress_mark now, double end)
{
    if (now.wall - meter->newer.wall > 0.1 * (now.wall - meter->started)) {
        meter->older = meter->newer;
        meter->newer = now;
    }
    return (end - now.time) * (now.wall - meter->older.wall) / (now.time - meter->older.time);
}

/* A log's lines grow rarer: a week makes about fifty. */
static double pause_between_lines(const progress_meter *meter)
{
    return meter->on_terminal ? 0.2 : fmax(60, 0.2 * (meter->shown - meter->started));
}

static void show_line(progress_meter *meter, const char *line)
{
    if (!meter->on_terminal) {
        tool_message("%s", line);
        return;
    }
    if ((int)strlen(line) > meter->width) meter->width = (int)strlen(line);
    (void)fprintf(stderr, "\r%-*s", meter->width, line);
}

/* A steady run has few iterations, and shows each. */
static void show_iteration(progress_meter *meter, const aledg_measures *now)
{
    char line[128];
    (void)snprintf(line, sizeof line, "iteration %" PRId64 "  residual %.2g", now->step,
                   now->residual);
    show_line(meter, line);
}

void progress_show(void *context, const aledg_measures *now, double end)
{
    progress_meter *meter = context;
    const progress_mark mark = {MPI_Wtime(), now->time};
    if (!isnan(now->residual)) {
        show_iteration(meter, now);
        return;
    }
    if (!meter->has_begun) {
        meter->has_begun = true;
        meter->started = meter->shown = mark.wall;
        meter->older = meter->newer = mark;
        return;
    }
    const double left = seconds_left(meter, mark, end);
    if (now->time >= end) progress_clear(meter);
    if (now->time >= end || mark.wall - meter->shown < pause_between_lines(meter)) return;
    meter->shown = mark.wall;
    char line[128];
    (void)snprintf(line, sizeof line, "%.0f%%  t = %.5g  step %" PRId64 "  dt = %.3g  %s left",
                   floor(100 * now->time / end), now->time, now->step, now->dt,
                   spell_duration(left).text);
    show_line(meter, line);
}

void progress_clear(progress_meter *meter)
{
    if (meter->width) (void)fprintf(stderr, "\r%*s\r", meter->width, "");
    meter->width = 0;
}
