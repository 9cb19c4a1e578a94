#include "post/canvas.h"

#include <math.h>
#include <stdlib.h>

static size_t pixel_count(const aledg_canvas *canvas)
{
    return (size_t)canvas->width * canvas->height;
}

int aledg_canvas_allocate(aledg_canvas *canvas, aledg_error *error)
{
    canvas->pixel = malloc(pixel_count(canvas) * sizeof *canvas->pixel);
    if (!canvas->pixel) return aledg_fail(error, "out of memory for the picture");
    aledg_canvas_clear(canvas);
    return 0;
}

void aledg_canvas_free(aledg_canvas *canvas)
{
    free(canvas->pixel);
    free(canvas->segment);
}

void aledg_canvas_clear(aledg_canvas *canvas)
{
    for (size_t i = 0; i < pixel_count(canvas); i++) canvas->pixel[i] = NAN;
    canvas->segments = 0;
}

aledg_vertex aledg_canvas_place(const aledg_canvas *canvas, aledg_vertex v)
{
    v.x = (v.x - canvas->lower[0]) / (canvas->upper[0] - canvas->lower[0]) * canvas->width - 0.5;
    v.y = (v.y - canvas->lower[1]) / (canvas->upper[1] - canvas->lower[1]) * canvas->height - 0.5;
    return v;
}

aledg_vertex aledg_canvas_point(const aledg_canvas *canvas, aledg_vertex v)
{
    v.x = canvas->lower[0] + (v.x + 0.5) / canvas->width * (canvas->upper[0] - canvas->lower[0]);
    v.y = canvas->lower[1] + (v.y + 0.5) / canvas->height * (canvas->upper[1] - canvas->lower[1]);
    return v;
}

static bool covered(double a, double b, double c, int size, int span[2])
{
    const double first = fmax(0, ceil(fmin(a, fmin(b, c)) - 1e-9));
    const double last = fmin(size - 1, floor(fmax(a, fmax(b, c)) + 1e-9));
    if (!(first <= last)) return false;
    span[0] = (int)first;
    span[1] = (int)last;
    return true;
}

void aledg_canvas_triangle(aledg_canvas *canvas, aledg_vertex a, aledg_vertex b, aledg_vertex c)
{
    a = aledg_canvas_place(canvas, a);
    b = aledg_canvas_place(canvas, b);
    c = aledg_canvas_place(canvas, c);
    const double area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    int columns[2], rows[2];
    if (!isnormal(area) || !covered(a.x, b.x, c.x, canvas->width, columns) ||
        !covered(a.y, b.y, c.y, canvas->height, rows))
        return;
    for (int y = rows[0]; y <= rows[1]; y++)
        for (int x = columns[0]; x <= columns[1]; x++) {
            const double of_b = ((x - a.x) * (c.y - a.y) - (c.x - a.x) * (y - a.y)) / area;
            const double of_c = ((b.x - a.x) * (y - a.y) - (x - a.x) * (b.y - a.y)) / area;
            if (of_b < -1e-9 || of_c < -1e-9 || of_b + of_c > 1 + 1e-9) continue;
            canvas->pixel[(size_t)y * canvas->width + x] =
                a.value + of_b * (b.value - a.value) + of_c * (c.value - a.value);
        }
}

void aledg_canvas_segment(aledg_canvas *canvas, aledg_vertex a, aledg_vertex b, int boundary)
{
    if (canvas->segments == canvas->capacity) {
        const size_t capacity = 2 * canvas->capacity + 1024;
        aledg_segment *grown = realloc(canvas->segment, capacity * sizeof *grown);
        canvas->failed |= !grown;
        if (!grown) return;
        canvas->segment = grown;
        canvas->capacity = capacity;
    }
    canvas->segment[canvas->segments++] = (aledg_segment){{a.x, b.x}, {a.y, b.y}, boundary};
}

void aledg_canvas_raise(aledg_canvas *canvas, double least)
{
    for (size_t i = 0; i < pixel_count(canvas); i++)
        if (canvas->pixel[i] < least) canvas->pixel[i] = least;
}

static int compare(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

int aledg_canvas_widen_range(const aledg_canvas *canvas, double outliers, double range[2],
                             aledg_error *error)
{
    enum { SAMPLE = 20000 }; /* enough to place a quantile */
    double *values = malloc((SAMPLE + 1) * sizeof *values);
    if (!values) return aledg_fail(error, "out of memory for the picture");
    size_t painted = 0, count = 0;
    for (size_t i = 0; i < pixel_count(canvas); i++) painted += isfinite(canvas->pixel[i]) != 0;
    for (size_t i = 0, seen = 0; i < pixel_count(canvas); i++) {
        if (!isfinite(canvas->pixel[i])) continue;
        if (outliers == 0) {
            range[0] = fmin(range[0], canvas->pixel[i]);
            range[1] = fmax(range[1], canvas->pixel[i]);
        } else if (seen++ % (painted / SAMPLE + 1) == 0) {
            values[count++] = canvas->pixel[i];
        }
    }
    if (count > 0) {
        qsort(values, count, sizeof *values, compare);
        const size_t dropped = (size_t)(outliers * (double)count);
        range[0] = fmin(range[0], values[dropped]);
        range[1] = fmax(range[1], values[count - 1 - dropped]);
    }
    free(values);
    return 0;
}
