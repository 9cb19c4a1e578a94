/* Each line is seeded one spacing beside an earlier one, as Jobard and Lefer do. The first ones are
 * loops round the centres of the flow, so that a bubble is shown even if it is thinner than that.
 */
#include "post/streamlines.h"

#include "post/streamline.h"

#include <math.h>

enum { STRIDE = 2 }; /* points of a line per segment */

typedef struct {
    aledg_canvas *canvas;
    aledg_tracer tracer;
    double dot;
    size_t next; /* of the canvas's segments, to be seeded beside */
    int lines;
} drawing;

static void draw_segment(const drawing *d, aledg_spot from, aledg_spot to)
{
    const aledg_canvas *fine = d->tracer.field->component;
    aledg_canvas_segment(d->canvas, aledg_canvas_point(fine, (aledg_vertex){from.x, from.y, 0}),
                         aledg_canvas_point(fine, (aledg_vertex){to.x, to.y, 0}), ALEDG_STREAMLINE);
}

static void draw_arrow(const drawing *d, aledg_spot tip)
{
    aledg_spot along;
    if (!aledg_stream_direction(d->tracer.field, tip, &along)) return;
    const double length = fmin(7 * d->dot, 0.45 * d->tracer.spacing), half = 0.4 * length;
    const aledg_spot back = {tip.x - length * along.x, tip.y - length * along.y};
    draw_segment(d, (aledg_spot){back.x - half * along.y, back.y + half * along.x}, tip);
    draw_segment(d, tip, (aledg_spot){back.x + half * along.y, back.y - half * along.x});
}

/* The golden ratio keeps the arrows of neighbours from standing in a row. */
static void keep(drawing *d)
{
    const aledg_line_point *point = d->tracer.point;
    const int last = d->tracer.count - 1, arrows = 1 + (int)(last / (400 * d->dot));
    for (int i = 0; i < last; i += STRIDE)
        draw_segment(d, point[i].spot, point[i + STRIDE < last ? i + STRIDE : last].spot);
    const double phase = 0.25 + fmod(0.618034 * d->lines++, 1) / 2;
    for (int i = 0; last > 40 * d->dot && i < arrows; i++)
        draw_arrow(d, point[(int)((i + phase) * last / arrows)].spot);
    aledg_keep_line(&d->tracer);
}

/* Whether the closed line goes round the point. */
static bool encloses(const aledg_tracer *tracer, aledg_spot centre)
{
    bool is_inside = false;
    for (int i = 1; i < tracer->count; i++) {
        const aledg_spot a = tracer->point[i - 1].spot, b = tracer->point[i].spot;
        if ((a.y > centre.y) != (b.y > centre.y))
            is_inside ^= a.x + (centre.y - a.y) / (b.y - a.y) * (b.x - a.x) > centre.x;
    }
    return is_inside;
}

/* Keeps the widest loop that closes within half a spacing of the centre. */
static void circle_centre(drawing *d, aledg_spot centre)
{
    enum { WAYS = 4, SIZES = 8 };
    static const aledg_spot ways[WAYS] = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}};
    for (int i = 0; i < WAYS * SIZES; i++) {
        const int size = i / WAYS;
        const double radius = d->tracer.spacing / 2 * pow(0.7, size);
        if (radius < d->dot) return;
        const aledg_spot way = ways[i % WAYS];
        aledg_trace_line(&d->tracer,
                         (aledg_spot){centre.x + radius * way.x, centre.y + radius * way.y});
        if (!d->tracer.is_closed || !encloses(&d->tracer, centre)) continue;
        keep(d);
        return;
    }
}

static void sow(drawing *d, aledg_spot seed)
{
    if (!aledg_tracer_has_room(&d->tracer, seed)) return;
    aledg_trace_line(&d->tracer, seed);
    if (d->tracer.count > 2 * d->tracer.spacing) keep(d);
}

static void spread(drawing *d)
{
    const aledg_canvas *fine = d->tracer.field->component;
    for (; d->next < d->canvas->segments; d->next++) {
        const aledg_segment s = d->canvas->segment[d->next];
        const aledg_vertex v = aledg_canvas_place(fine, (aledg_vertex){s.x[0], s.y[0], 0});
        aledg_spot along;
        if (!aledg_stream_direction(d->tracer.field, (aledg_spot){v.x, v.y}, &along)) continue;
        const double x = -d->tracer.spacing * along.y, y = d->tracer.spacing * along.x;
        sow(d, (aledg_spot){v.x + x, v.y + y});
        sow(d, (aledg_spot){v.x - x, v.y - y});
    }
}

static void draw(drawing *d)
{
    const aledg_canvas *fine = d->tracer.field->component;
    for (int y = 0; y + 1 < fine->height; y++)
        for (int x = 0; x + 1 < fine->width; x++)
            if (aledg_stream_has_centre(d->tracer.field, x, y))
                circle_centre(d, (aledg_spot){x + 0.5, y + 0.5});
    const int stride = 1 + (int)(d->tracer.spacing / 3);
    for (int x = stride; x < fine->width; x += stride)
        for (int y = stride; y < fine->height; y += stride) {
            spread(d);
            sow(d, (aledg_spot){x, y});
        }
}

int aledg_add_streamlines(aledg_canvas *canvas, aledg_canvas velocity[2], double dot,
                          aledg_error *error)
{
    const aledg_stream_field field = aledg_stream_field_of(velocity, canvas);
    const double spacing = fmax(6 * dot, sqrt((double)field.area) / 36);
    aledg_pool pool = {0};
    drawing d = {canvas, aledg_tracer_of(&field, spacing, &pool), dot, .next = canvas->segments};
    const int status = aledg_pool_check(&pool, error);
    if (status == 0) draw(&d);
    aledg_pool_free(&pool);
    return canvas->failed ? aledg_fail(error, "out of memory for the streamlines") : status;
}
