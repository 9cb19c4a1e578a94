#include "post/chart.h"

#include <math.h>
#include <string.h>

enum { FEW_POINTS = 30 };

/* Ranges are kept in the coordinates of the picture: as logarithms on a logarithmic axis. */
typedef struct {
    const aledg_chart *chart;
    const aledg_curves *curves;
    double range[2][2];
} layout;

static double on_axis(const aledg_chart *chart, int axis, double value)
{
    return chart->logarithmic[axis] ? log10(value) : value;
}

static double from_axis(const aledg_chart *chart, int axis, double place)
{
    return chart->logarithmic[axis] ? pow(10, place) : place;
}

static bool can_show(const aledg_chart *chart, const double point[2])
{
    return isfinite(on_axis(chart, 0, point[0])) && isfinite(on_axis(chart, 1, point[1]));
}

static bool is_in_view(const aledg_chart *chart, const double point[2])
{
    for (int axis = 0; axis < 2; axis++)
        if (point[axis] < chart->range[axis][0] || point[axis] > chart->range[axis][1])
            return false;
    return can_show(chart, point);
}

static bool has_points(const aledg_chart *chart, const aledg_curve *curve)
{
    if (chart->marks == ALEDG_MARK_FEW || curve->is_reference) return curve->count <= FEW_POINTS;
    return chart->marks != ALEDG_MARK_LINES;
}

static void widen(double range[2], double place)
{
    range[0] = fmin(range[0], place);
    range[1] = fmax(range[1], place);
}

/* Returns whether any curve shows its points. */
static bool find_extent(layout *plan)
{
    bool marked = false;
    for (int axis = 0; axis < 2; axis++) {
        plan->range[axis][0] = INFINITY;
        plan->range[axis][1] = -INFINITY;
    }
    for (int c = 0; c < plan->curves->count; c++) {
        const aledg_curve *curve = &plan->curves->curve[c];
        marked |= has_points(plan->chart, curve);
        for (size_t i = 0; i < curve->count; i++)
            for (int axis = 0; axis < 2 && is_in_view(plan->chart, curve->point[i]); axis++)
                widen(plan->range[axis], on_axis(plan->chart, axis, curve->point[i][axis]));
    }
    return marked;
}

/* The line of a slope that touches a stretch of a curve from below, in logarithms. */
typedef struct {
    double x[2];
    double offset; /* its height at x = 0 */
    double misfit; /* the most that the curve rises above it, over its length */
} guide;

static guide fit_guide(const layout *plan, const aledg_curve *curve, size_t first, double slope)
{
    const double length = 0.3 * (plan->range[0][1] - plan->range[0][0]);
    double x[2] = {INFINITY, -INFINITY}, offsets[2] = {INFINITY, -INFINITY};
    for (size_t i = first; i < curve->count && x[1] - x[0] < length; i++) {
        if (!is_in_view(plan->chart, curve->point[i])) continue;
        widen(x, log10(curve->point[i][0]));
        widen(offsets, log10(curve->point[i][1]) - slope * log10(curve->point[i][0]));
    }
    const bool fits = x[1] > x[0] && (first == 0 || x[1] - x[0] >= length);
    return (guide){
        {x[0], x[1]}, offsets[0], fits ? (offsets[1] - offsets[0]) / (x[1] - x[0]) : INFINITY};
}

/* A guide lies just under the stretch of a curve that is most like it, if there is any. */
static bool place_guide(const layout *plan, double slope, double ends[2][2])
{
    enum { EVERY_START = 20 }; /* Later starts are spaced ever wider, as logarithms suggest. */
    guide best = {.misfit = INFINITY};
    for (int c = 0; c < plan->curves->count; c++) {
        const aledg_curve *curve = &plan->curves->curve[c];
        for (size_t first = 0; first < curve->count; first += first / EVERY_START + 1) {
            const guide tried = fit_guide(plan, curve, first, slope);
            if (tried.misfit < best.misfit) best = tried;
        }
    }
    const double gap = 0.04 * (plan->range[1][1] - plan->range[1][0]);
    for (int end = 0; end < 2; end++) {
        ends[end][0] = best.x[end];
        ends[end][1] = best.offset - gap + slope * best.x[end];
    }
    return isfinite(best.misfit);
}

static void add_guides(layout *plan, FILE *script)
{
    const layout data = *plan;
    for (int i = 0; i < plan->chart->slopes; i++) {
        double ends[2][2];
        const double slope = plan->chart->slope[i];
        if (!place_guide(&data, slope, ends)) continue;
        for (int end = 0; end < 2; end++) widen(plan->range[1], ends[end][1]);
        fprintf(script, "set arrow from %e,%e to %e,%e nohead lc rgb '#404040' dt 2 lw 1.2\n",
                pow(10, ends[0][0]), pow(10, ends[0][1]), pow(10, ends[1][0]), pow(10, ends[1][1]));
        fprintf(script, "set label '%.3g' at %e,%e center offset %d,-0.6 tc rgb '#404040'\n", slope,
                pow(10, (ends[0][0] + ends[1][0]) / 2), pow(10, (ends[0][1] + ends[1][1]) / 2),
                slope > 0 ? 1 : -2);
    }
}

/* Powers of ten alone would leave a short logarithmic axis almost without numbers. */
static void set_logarithmic_tics(char name, const double range[2], FILE *script)
{
    fprintf(script, "set logscale %c\n", name);
    if (range[1] - range[0] > 3) {
        if (range[0] < -4 || range[1] > 6) fprintf(script, "set format %c '1e%%T'\n", name);
        return;
    }
    fprintf(script, "set %ctics (", name);
    const int first = (int)floor(range[0]);
    for (int power = first; power <= first + 4; power++)
        for (int digit = 1; digit < 10; digit++) {
            const bool major = digit == 1 || digit == 2 || digit == 5 || range[1] - range[0] < 0.8;
            fprintf(script, "%s%s%d.0e%d %d", power == first && digit == 1 ? "" : ", ",
                    major ? "" : "'' ", digit, power, !major);
        }
    fputs(")\n", script);
}

static void set_axis(layout *plan, int axis, double padding, FILE *script)
{
    const aledg_chart *chart = plan->chart;
    double *range = plan->range[axis];
    const double span = range[1] - range[0], size = fmax(fabs(range[0]), fabs(range[1]));
    const double margin = span > 1e-12 * size ? padding * span : 0.1 * size + (size == 0);
    double limit[2];
    for (int end = 0; end < 2; end++) {
        limit[end] = from_axis(chart, axis, range[end] + (end ? margin : -margin));
        if (!isnan(chart->range[axis][end])) limit[end] = chart->range[axis][end];
        range[end] = on_axis(chart, axis, limit[end]);
    }
    fprintf(script, "set %crange [%.17e:%.17e]\n", "xy"[axis], limit[0], limit[1]);
    if (chart->logarithmic[axis])
        set_logarithmic_tics("xy"[axis], range, script);
    else if (range[1] - range[0] < 1e-4 * size)
        fprintf(script, "set format %c '%%.13g'\n", "xy"[axis]);
}

/* How much of the curves runs through a corner of the picture, given as shares of its sides. */
static double crowding(const layout *plan, int corner, const double share[2])
{
    double count = 0;
    for (int c = 0; c < plan->curves->count; c++) {
        const aledg_curve *curve = &plan->curves->curve[c];
        const int between = curve->count <= FEW_POINTS ? 16 : 1;
        for (size_t i = 0; i + 1 < curve->count; i++)
            for (int j = 0; j <= between; j++) {
                bool inside = true;
                for (int axis = 0; axis < 2; axis++) {
                    const double a = on_axis(plan->chart, axis, curve->point[i][axis]);
                    const double b = on_axis(plan->chart, axis, curve->point[i + 1][axis]);
                    const double *range = plan->range[axis];
                    const double place =
                        (a + (b - a) * j / between - range[0]) / (range[1] - range[0]);
                    const double depth = corner >> axis & 1 ? place : 1 - place;
                    inside &= depth >= 0 && depth < share[axis];
                }
                count += inside;
            }
    }
    return count;
}

/* The key takes the first free corner, or else a place of its own. */
static void set_key(const layout *plan, const aledg_figure *figure, FILE *script)
{
    static const char *const corners[] = {"top right", "top left", "bottom right", "bottom left"};
    double share[2] = {0, 25.0 / figure->height};
    for (int c = 0; c < plan->curves->count; c++) {
        const double length = (double)strlen(plan->curves->curve[c].label);
        share[0] = fmax(share[0], (9 * length + 70) / (figure->width - 130));
        share[1] += 21.0 / (figure->height - 90);
    }
    int corner = figure->format == ALEDG_TEXT ? 4 : 0;
    while (corner < 4 && (share[1] > 0.8 || crowding(plan, corner, share) > 0)) corner++;
    fprintf(script, "set key %s Left reverse samplen 2.5 spacing 1.1\n",
            corner < 4 ? corners[corner] : "below");
}

static void write_style(const aledg_chart *chart, const aledg_curve *curve, int index, FILE *script)
{
    static const int symbols[] = {7, 5, 9, 13, 11, 6, 4, 8};
    const bool points = has_points(chart, curve);
    const bool lines = curve->is_reference ? !points : chart->marks != ALEDG_MARK_POINTS;
    fprintf(script, "'-' with %s%s ", lines ? "lines" : "", points ? "points" : "");
    if (chart->figure.format != ALEDG_TEXT) {
        const int dashes = curve->is_reference ? 2 + index % 4 : 1 + index / ALEDG_COLOURS % 5;
        fprintf(script, "lc rgb '#%06x' ", curve->is_reference ? 0 : aledg_gnuplot_colour(index));
        if (lines) fprintf(script, "lw %s dt %d ", curve->is_reference ? "1.5" : "2", dashes);
        if (points)
            fprintf(script, "pt %d ps %s ", symbols[(index + 5 * curve->is_reference) % 8],
                    chart->figure.format == ALEDG_PNG ? "1.2" : "0.6");
    }
    fputs("title ", script);
    aledg_gnuplot_quote(script, curve->label);
}

static void plot_curves(const aledg_chart *chart, const aledg_curves *curves, FILE *script)
{
    int drawn[2] = {0, 0};
    for (int c = 0; c < curves->count; c++) {
        fputs(c == 0 ? "plot " : ", ", script);
        write_style(chart, &curves->curve[c], drawn[curves->curve[c].is_reference]++, script);
    }
    fputc('\n', script);
    for (int c = 0; c < curves->count; c++) {
        for (size_t i = 0; i < curves->curve[c].count; i++) {
            const double *point = curves->curve[c].point[i];
            if (can_show(chart, point)) fprintf(script, "%.15g %.15g", point[0], point[1]);
            fputc('\n', script); /* An empty line breaks the curve. */
        }
        fputs("e\n", script);
    }
}

int aledg_draw_chart(const aledg_chart *chart, const aledg_curves *curves, FILE *stream,
                     aledg_error *error)
{
    layout plan = {.chart = chart, .curves = curves};
    const bool marked = find_extent(&plan);
    if (plan.range[0][0] > plan.range[0][1])
        return aledg_fail(error, "nothing to draw: no point is finite%s and within the ranges",
                          chart->logarithmic[0] || chart->logarithmic[1] ? ", positive" : "");
    aledg_figure figure = chart->figure;
    const bool is_text = figure.format == ALEDG_TEXT;
    if (!figure.width) figure.width = is_text ? 79 : 860;
    if (!figure.height) figure.height = is_text ? 24 : 560;
    FILE *script = aledg_gnuplot_begin(&figure, error);
    if (!script) return -1;
    add_guides(&plan, script);
    set_axis(&plan, 0, marked ? 0.04 : 0, script);
    set_axis(&plan, 1, 0.05, script);
    set_key(&plan, &figure, script);
    aledg_gnuplot_set(script, "xlabel", figure.xlabel ? figure.xlabel : curves->xlabel);
    aledg_gnuplot_set(script, "ylabel", figure.ylabel ? figure.ylabel : curves->ylabel);
    if (figure.title) aledg_gnuplot_set(script, "title", figure.title);
    if (is_text && !figure.title) /* Text cannot be turned. */
        aledg_gnuplot_set(script, "title", figure.ylabel ? figure.ylabel : curves->ylabel);
    fputs(is_text ? "unset ylabel\n"
                  : "set grid lt 1 lc rgb '#e2e2e2'\nset border lc rgb '#606060'\n",
          script);
    fputs("set clip two\n", script);
    plot_curves(chart, curves, script);
    return aledg_gnuplot_finish(&figure, script, 0, stream, error);
}
