#include "post/stream_field.h"

#include "base/polynomial.h"

#include <math.h>

static const double resting = 1e-7; /* of the largest speed in view */

static void erase_under(aledg_canvas *canvas, const aledg_segment *segment)
{
    const aledg_vertex a = aledg_canvas_place(canvas,
                                              (aledg_vertex){segment->x[0], segment->y[0], 0}),
                       b = aledg_canvas_place(canvas,
                                              (aledg_vertex){segment->x[1], segment->y[1], 0});
    const double start[2] = {a.x, a.y}, way[2] = {b.x - a.x, b.y - a.y};
    const int size[2] = {canvas->width, canvas->height};
    const int along = fabs(way[1]) > fabs(way[0]), across = !along;
    const double end = start[along] + way[along];
    const int first = (int)fmin(size[along], fmax(0, ceil(fmin(start[along], end)))),
              last = (int)fmax(-1, fmin(size[along] - 1, floor(fmax(start[along], end))));
    for (int i = first; i <= last; i++) {
        const double j = round(start[across] + (i - start[along]) * way[across] / way[along]);
        if (!(j >= 0 && j < size[across])) continue;
        canvas->pixel[along ? (size_t)i * size[0] + (size_t)j : (size_t)j * size[0] + i] = NAN;
    }
}

aledg_stream_field aledg_stream_field_of(aledg_canvas component[2], const aledg_canvas *outlined)
{
    aledg_stream_field field = {.component = component};
    for (size_t i = 0; i < outlined->segments; i++)
        if (outlined->segment[i].boundary >= 0) erase_under(component, &outlined->segment[i]);
    for (size_t i = 0; i < (size_t)component->width * component->height; i++) {
        const double speed = fabs(component[0].pixel[i]) + fabs(component[1].pixel[i]);
        if (!isfinite(speed)) continue;
        field.area++;
        field.least = fmax(field.least, resting * speed);
    }
    return field;
}

/* In pixels per time, but for a common factor. */
static double speed_at(const aledg_stream_field *field, int side, int x, int y)
{
    const aledg_canvas *c = &field->component[side];
    const double squareness =
        (c->upper[0] - c->lower[0]) * c->height / ((c->upper[1] - c->lower[1]) * c->width);
    return c->pixel[(size_t)y * c->width + x] * (side ? squareness : 1);
}

bool aledg_stream_direction(const aledg_stream_field *field, aledg_spot at, aledg_spot *direction)
{
    if (!(at.x >= 0 && at.x < field->component->width - 1 && at.y >= 0 &&
          at.y < field->component->height - 1))
        return false;
    const int x = (int)at.x, y = (int)at.y;
    const double s = at.x - x, t = at.y - y;
    double u[2];
    for (int i = 0; i < 2; i++)
        u[i] = (1 - t) * ((1 - s) * speed_at(field, i, x, y) + s * speed_at(field, i, x + 1, y)) +
               t * ((1 - s) * speed_at(field, i, x, y + 1) + s * speed_at(field, i, x + 1, y + 1));
    const double speed = hypot(u[0], u[1]);
    if (!(speed > field->least)) return false;
    *direction = (aledg_spot){u[0] / speed, u[1] / speed};
    return true;
}

/* The midpoint rule. A direction that swings round within a step marks a point of stagnation. */
bool aledg_stream_step(const aledg_stream_field *field, double length, aledg_spot *at)
{
    aledg_spot first, middle, last;
    if (!aledg_stream_direction(field, *at, &first) ||
        !aledg_stream_direction(
            field, (aledg_spot){at->x + length / 2 * first.x, at->y + length / 2 * first.y},
            &middle))
        return false;
    const aledg_spot next = {at->x + length * middle.x, at->y + length * middle.y};
    if (!aledg_stream_direction(field, next, &last) ||
        first.x * middle.x + first.y * middle.y < 0 || middle.x * last.x + middle.y * last.y < 0)
        return false;
    *at = next;
    return true;
}

double aledg_turn_between(aledg_spot from, aledg_spot to)
{
    return atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y);
}

/* Round a centre the direction makes one turn in the same sense, and round a saddle in the other.
 */
bool aledg_stream_has_centre(const aledg_stream_field *field, int x, int y)
{
    aledg_spot u[4];
    int rightwards = 0, upwards = 0;
    for (int i = 0; i < 4; i++) {
        const int column = x + (i == 1 || i == 2), row = y + i / 2;
        u[i] = (aledg_spot){speed_at(field, 0, column, row), speed_at(field, 1, column, row)};
        rightwards += u[i].x > 0;
        upwards += u[i].y > 0;
    }
    if (rightwards % 4 == 0 || upwards % 4 == 0) return false;
    double turn = 0;
    for (int i = 0; i < 4; i++) turn += aledg_turn_between(u[i], u[(i + 1) % 4]);
    return turn > ALEDG_PI;
}
