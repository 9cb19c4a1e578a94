#include "post/sheet.h"

#include <math.h>
#include <string.h>

enum { MAX_LEGEND = 2 * ALEDG_COLOURS, LEGEND_CHARACTERS = 40 };
enum { LEAST_BAR = 84 }; /* pixels of the colour bar, which are enough for a scale */

static const char shades[] = ".:-=+*#%@";

static bool has_legend(const aledg_section *section)
{
    return !section->field && section->mesh->boundaries > 0 &&
           section->mesh->boundaries <= MAX_LEGEND;
}

static double right_margin(const aledg_section *section)
{
    if (section->field) return 125;
    if (!has_legend(section)) return 35;
    size_t longest = 0;
    for (int b = 0; b < section->mesh->boundaries; b++)
        if (strlen(section->mesh->boundary_names[b]) > longest)
            longest = strlen(section->mesh->boundary_names[b]);
    return 80 + 10 * fmin((double)longest, LEGEND_CHARACTERS);
}

void aledg_sheet_lay_out(aledg_sheet *sheet, const aledg_section *section)
{
    aledg_figure *figure = &sheet->figure;
    aledg_canvas *canvas = section->canvas;
    const bool is_text = figure->format == ALEDG_TEXT; /* A character is twice as high as wide. */
    const double aspect = (canvas->upper[0] - canvas->lower[0]) /
                          (canvas->upper[1] - canvas->lower[1]) * (is_text ? 2 : 1);
    const double left = is_text ? 9 : 90, right = is_text ? 3 : right_margin(section);
    const double bottom = is_text ? 3 : 65, top = is_text ? 2 : 45, least = is_text ? 3 : 40;
    const double width = figure->width ? figure->width - left - right : (is_text ? 67 : 1000);
    const double height = figure->height ? figure->height - bottom - top : (is_text ? 24 : 620);
    sheet->width = round(fmax(least, fmin(width, height * aspect)));
    sheet->height = round(fmax(least, fmin(height, width / aspect)));
    if (!figure->width) figure->width = (int)fmax(sheet->width + left + right, is_text ? 79 : 400);
    if (!figure->height) figure->height = (int)(sheet->height + bottom + top);
    sheet->left = left + floor(fmax(0, figure->width - left - right - sheet->width) / 2);
    sheet->bottom = bottom + floor(fmax(0, figure->height - bottom - top - sheet->height) / 2);
    const int fineness = figure->format == ALEDG_PNG || figure->format == ALEDG_GIF ? 1 : 2;
    canvas->width = fineness * (int)sheet->width;
    canvas->height = fineness * (int)sheet->height;
}

/* A step of 1, 2 or 5 times a power of ten, for at most so many intervals. */
static double tic_step(double span, double intervals)
{
    const double least = span / fmax(1.5, intervals), power = pow(10, floor(log10(least)));
    if (least <= 2 * power) return least <= power ? power : 2 * power;
    return least <= 5 * power ? 5 * power : 10 * power;
}

static void set_axes(const aledg_sheet *sheet, const aledg_section *section, FILE *script)
{
    static const char *const names[] = {"x", "y", "z"};
    const aledg_canvas *canvas = section->canvas;
    const aledg_figure *figure = &sheet->figure;
    const bool is_text = figure->format == ALEDG_TEXT;
    const double intervals[2] = {sheet->width / (is_text ? 9 : 70),
                                 sheet->height / (is_text ? 3 : 45)};
    for (int side = 0; side < 2; side++)
        fprintf(script, "set %srange [%.17e:%.17e]\nset %stics %e\n", names[side],
                canvas->lower[side], canvas->upper[side], names[side],
                tic_step(canvas->upper[side] - canvas->lower[side], fmin(10, intervals[side])));
    fprintf(script, "set margins at screen %f, at screen %f, at screen %f, at screen %f\n",
            sheet->left / figure->width, (sheet->left + sheet->width) / figure->width,
            sheet->bottom / figure->height, (sheet->bottom + sheet->height) / figure->height);
    const char *across = names[aledg_plane_axis(&section->plane, 0)];
    const char *up = names[aledg_plane_axis(&section->plane, 1)];
    aledg_gnuplot_set(script, "xlabel", figure->xlabel ? figure->xlabel : across);
    aledg_gnuplot_set(script, "ylabel", figure->ylabel ? figure->ylabel : up);
    if (!figure->ylabel) fputs("set ylabel norotate\n", script);
    if (!is_text) fputs("set title offset 0,-0.5\nset border lc rgb '#606060'\n", script);
}

static bool is_symmetric(const aledg_sheet *sheet)
{
    return sheet->range[0] == -sheet->range[1];
}

/* Blue, white and red for a range that is symmetric about 0; else points of the viridis map. */
static void set_colours(const aledg_sheet *sheet, FILE *script)
{
    const double width = sheet->figure.width, height = sheet->figure.height;
    const double *range = sheet->range;
    const double bar = fmax(sheet->height, LEAST_BAR);
    fputs(is_symmetric(sheet)
              ? "set palette defined (0 '#1c4a8f', 1 '#3f8cc4', 2 '#a3cce3', 3 '#f8f7f5', "
                "4 '#f5b597', 5 '#d5604c', 6 '#8f1127')\n"
              : "set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', "
                "4 '#21918c', 5 '#28ae80', 6 '#5ec962', 7 '#addc30', 8 '#fde725')\n",
          script);
    if (sheet->figure.format == ALEDG_GIF) fputs("set palette maxcolors 161\n", script);
    fprintf(script, "set cbrange [%.17e:%.17e]\n", range[0], range[1]);
    if (sheet->is_logarithmic)
        fputs("set logscale cb\n", script);
    else
        fprintf(script, "set cbtics %e\n",
                tic_step(range[1] - range[0], fmin(10, fmax(bar / 35, 4))));
    fprintf(script, "set colorbox user origin screen %f,%f size screen %f,%f\n",
            (sheet->left + sheet->width + 18) / width,
            (sheet->bottom - (bar - sheet->height) / 2) / height, 18 / width, bar / height);
}

void aledg_sheet_set_up(const aledg_sheet *sheet, const aledg_section *section, FILE *script)
{
    const aledg_figure *figure = &sheet->figure;
    set_axes(sheet, section, script);
    fputs("unset key\nset clip two\n", script);
    if (figure->format == ALEDG_TEXT && section->field) {
        char scale[128];
        snprintf(scale, sizeof scale, "%.4g %s %.4g", sheet->range[0], shades, sheet->range[1]);
        aledg_gnuplot_set(script, "xlabel", scale);
    } else if (section->field) {
        set_colours(sheet, script);
    } else if (figure->format != ALEDG_TEXT && has_legend(section)) {
        fprintf(script, "set key at screen %f,%f left top Left reverse samplen 2\n",
                (sheet->left + sheet->width + 5) / figure->width,
                (sheet->bottom + sheet->height) / figure->height);
    }
}

/* The layers are the streamlines, the inner edges, and then each boundary, or all boundaries as
 * one. */
static bool is_in_layer(const aledg_section *section, const aledg_segment *segment, int layer)
{
    if (layer < 0 || has_legend(section)) return segment->boundary == layer;
    return segment->boundary >= 0;
}

static bool shows_layer(const aledg_sheet *sheet, const aledg_section *section, int layer)
{
    if (sheet->figure.format == ALEDG_TEXT && section->field) return false;
    if (layer == ALEDG_INNER_EDGE && !sheet->edges) return false;
    for (size_t i = 0; i < section->canvas->segments; i++)
        if (is_in_layer(section, &section->canvas->segment[i], layer)) return true;
    return false;
}

static void write_layer_style(const aledg_sheet *sheet, const aledg_section *section, int layer,
                              FILE *script)
{
    fputs(", '-' with lines ", script);
    if (sheet->figure.format == ALEDG_TEXT) {
        fprintf(script, "lt %d notitle", layer == ALEDG_INNER_EDGE ? 0 : 1);
    } else if (layer == ALEDG_STREAMLINE) {
        fprintf(script, "lc rgb '%s' lw 1 notitle", is_symmetric(sheet) ? "#303030" : "white");
    } else if (layer == ALEDG_INNER_EDGE && !section->field) {
        fputs("lc rgb '#505050' lw 0.6 notitle", script);
    } else if (layer == ALEDG_INNER_EDGE) { /* A gif has no transparency. */
        fprintf(script, "lc rgb '%s' lw 0.5 notitle",
                sheet->figure.format == ALEDG_GIF ? "#707070" : "#70000000");
    } else if (has_legend(section)) {
        fprintf(script, "lc rgb '#%06x' lw %d title ", aledg_gnuplot_colour(layer),
                layer < ALEDG_COLOURS ? 3 : 5);
        aledg_gnuplot_quote(script, section->mesh->boundary_names[layer]);
    } else {
        fputs("lc rgb 'black' lw 1.3 notitle", script);
    }
}

static void write_layer(const aledg_section *section, int layer, FILE *script)
{
    const aledg_segment *last = NULL;
    for (size_t i = 0; i < section->canvas->segments; i++) {
        const aledg_segment *s = &section->canvas->segment[i];
        if (!is_in_layer(section, s, layer)) continue;
        if (!last || last->x[1] != s->x[0] || last->y[1] != s->y[0])
            fprintf(script, "%s%.10g %.10g\n", last ? "\n" : "", s->x[0], s->y[0]);
        fprintf(script, "%.10g %.10g\n", s->x[1], s->y[1]);
        last = s;
    }
    fputs("e\n", script);
}

static double pixel_size(const aledg_canvas *canvas, int side)
{
    return (canvas->upper[side] - canvas->lower[side]) / (side ? canvas->height : canvas->width);
}

static void write_shades(const aledg_sheet *sheet, const aledg_canvas *canvas, FILE *script)
{
    enum { SHADES = sizeof shades - 1 };
    const double *range = sheet->range;
    for (int row = 0; row < canvas->height; row++)
        for (int column = 0; column < canvas->width; column++) {
            const double value = canvas->pixel[(size_t)row * canvas->width + column];
            if (!isfinite(value)) continue;
            const double share = sheet->is_logarithmic
                                     ? log(value / range[0]) / log(range[1] / range[0])
                                     : (value - range[0]) / (range[1] - range[0]);
            fprintf(script, "%.10g %.10g \"%c\"\n",
                    canvas->lower[0] + (column + 0.5) * pixel_size(canvas, 0),
                    canvas->lower[1] + (row + 0.5) * pixel_size(canvas, 1),
                    shades[(int)fmin(SHADES - 1, fmax(0, share * SHADES))]);
        }
    fputs("e\n", script);
}

static void write_image_style(const aledg_canvas *canvas, FILE *script)
{
    const double dx = pixel_size(canvas, 0), dy = pixel_size(canvas, 1);
    fprintf(script,
            ", '-' binary array=(%d,%d) format='%%float64' dx=%.17e dy=%.17e "
            "origin=(%.17e,%.17e) with image notitle",
            canvas->width, canvas->height, dx, dy, canvas->lower[0] + dx / 2,
            canvas->lower[1] + dy / 2);
}

void aledg_sheet_plot(const aledg_sheet *sheet, const aledg_section *section, FILE *script)
{
    const aledg_canvas *canvas = section->canvas;
    const bool has_field = section->field;
    const bool is_text = sheet->figure.format == ALEDG_TEXT;
    const int layers = has_legend(section) ? section->mesh->boundaries : 1;
    fputs("plot NaN notitle", script);
    if (has_field && is_text) fputs(", '-' using 1:2:3 with labels", script);
    if (has_field && !is_text) write_image_style(canvas, script);
    for (int layer = ALEDG_STREAMLINE; layer < layers; layer++)
        if (shows_layer(sheet, section, layer)) write_layer_style(sheet, section, layer, script);
    fputc('\n', script);
    if (has_field && is_text) write_shades(sheet, canvas, script);
    if (has_field && !is_text)
        fwrite(canvas->pixel, sizeof *canvas->pixel, (size_t)canvas->width * canvas->height,
               script);
    for (int layer = ALEDG_STREAMLINE; layer < layers; layer++)
        if (shows_layer(sheet, section, layer)) write_layer(section, layer, script);
}
