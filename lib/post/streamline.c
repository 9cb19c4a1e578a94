#include "post/streamline.h"

#include "base/polynomial.h"

#include <math.h>

enum { FREE, NO_SEED, NO_LINE };
enum { SQUARES = 12 }; /* per spacing */
enum { GLANCE = 4 };   /* points between those at which a line looks out for itself */

/* How near to a line another may start, and how near it may come, in spacings. */
static const double seed_gap = 0.9, line_gap = 0.3;

aledg_tracer aledg_tracer_of(const aledg_stream_field *field, double spacing, aledg_pool *pool)
{
    const aledg_canvas *canvas = field->component;
    aledg_tracer tracer = {field, spacing, .most = 6 * (canvas->width + canvas->height),
                           .columns = (int)(canvas->width * SQUARES / spacing) + 1,
                           .rows = (int)(canvas->height * SQUARES / spacing) + 1};
    aledg_line_point *room = aledg_pool_get(pool, 2 * tracer.most + 3, sizeof *room);
    tracer.seed = room ? room + tracer.most + 1 : NULL;
    tracer.crowding = aledg_pool_get(pool, tracer.rows, tracer.columns);
    return tracer;
}

static int square_of(const aledg_tracer *tracer, double coordinate)
{
    return (int)floor(coordinate * SQUARES / tracer->spacing);
}

static unsigned char *crowding_at(const aledg_tracer *tracer, int column, int row)
{
    if (column < 0 || column >= tracer->columns || row < 0 || row >= tracer->rows) return NULL;
    return tracer->crowding + (size_t)row * tracer->columns + column;
}

static int crowding_of(const aledg_tracer *tracer, aledg_spot at)
{
    const unsigned char *mark =
        crowding_at(tracer, square_of(tracer, at.x), square_of(tracer, at.y));
    return mark ? *mark : NO_LINE;
}

bool aledg_tracer_has_room(const aledg_tracer *tracer, aledg_spot seed)
{
    return crowding_of(tracer, seed) == FREE;
}

static double distance(aledg_spot a, aledg_spot b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Whether a spiral runs closely beside its last turn. A loop that nears its seed does not. */
static bool meets_itself(const aledg_tracer *tracer, const aledg_line_point *end)
{
    const aledg_line_point *point = tracer->point;
    for (int i = GLANCE; i + GLANCE < tracer->count; i += GLANCE) {
        if (fabs(point[i].turn - end->turn) < 1.5 * ALEDG_PI) continue;
        const double gap = distance(point[i].spot, end->spot);
        if (gap < line_gap * tracer->spacing &&
            gap <= distance(point[i - GLANCE].spot, end->spot) &&
            gap <= distance(point[i + GLANCE].spot, end->spot))
            return true;
    }
    return false;
}

static void follow(aledg_tracer *tracer, int sense)
{
    aledg_spot before, after;
    if (!aledg_stream_direction(tracer->field, tracer->seed->spot, &before)) return;
    for (int i = 1; i <= tracer->most && !tracer->is_closed; i++, before = after) {
        aledg_line_point *end = tracer->seed + sense * i;
        *end = end[-sense];
        if (!aledg_stream_step(tracer->field, sense, &end->spot) ||
            !aledg_stream_direction(tracer->field, end->spot, &after))
            return;
        end->turn += aledg_turn_between(before, after);
        if (crowding_of(tracer, end->spot) == NO_LINE) return;
        if (i % GLANCE == 0 && meets_itself(tracer, end)) return;
        tracer->is_closed =
            fabs(end->turn) > 1.5 * ALEDG_PI && distance(end->spot, tracer->seed->spot) < 1.5;
        if (tracer->is_closed) end->spot = tracer->seed->spot;
        if (sense < 0) tracer->point = end;
        tracer->count++;
    }
}

void aledg_trace_line(aledg_tracer *tracer, aledg_spot seed)
{
    *tracer->seed = (aledg_line_point){seed, 0};
    tracer->point = tracer->seed;
    tracer->count = 1;
    tracer->is_closed = false;
    follow(tracer, 1);
    follow(tracer, -1);
}

static void crowd_round(const aledg_tracer *tracer, aledg_spot spot)
{
    const int column = square_of(tracer, spot.x), row = square_of(tracer, spot.y);
    const double side = tracer->spacing / SQUARES;
    for (int j = row - SQUARES; j <= row + SQUARES; j++)
        for (int i = column - SQUARES; i <= column + SQUARES; i++) {
            unsigned char *mark = crowding_at(tracer, i, j);
            if (!mark || *mark == NO_LINE) continue;
            const aledg_spot middle = {(i + 0.5) * side, (j + 0.5) * side};
            const double gap = distance(spot, middle) / tracer->spacing;
            if (gap < seed_gap) *mark = gap < line_gap ? NO_LINE : NO_SEED;
        }
}

void aledg_keep_line(aledg_tracer *tracer)
{
    const int stride = 1 + (int)(tracer->spacing / SQUARES);
    for (int i = 0; i < tracer->count; i += stride) crowd_round(tracer, tracer->point[i].spot);
}
