#include "base/rows.h"

#include <math.h>
#include <string.h>

const aledg_rows *aledg_tables_find(aledg_tables tables, const char *name)
{
    for (int i = 0; i < tables.count; i++)
        if (strcmp(tables.table[i].name, name) == 0) return &tables.table[i];
    return NULL;
}

bool aledg_rows_are_sound(const aledg_rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        if (!isfinite(rows->row[i].x) || !isfinite(rows->row[i].y) ||
            (i > 0 && rows->row[i].x <= rows->row[i - 1].x))
            return false;
    return rows->count >= 2;
}

double aledg_rows_height(const aledg_rows *rows)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < rows->count; i++) {
        if (rows->row[i].y < low) low = rows->row[i].y;
        if (rows->row[i].y > high) high = rows->row[i].y;
    }
    return high - low;
}

static double line_at(const aledg_row *from, const aledg_row *to, double x)
{
    return from->y + (to->y - from->y) * ((x - from->x) / (to->x - from->x));
}

/* White noise puts 3 in 4 rows on the other side of their neighbours' chord than the row before,
 * and sqrt(3 / pi) of its deviation away from that chord in the mean. */
double aledg_rows_noise(const aledg_rows *rows)
{
    size_t turns = 0;
    double sum = 0, before = 0;
    for (const aledg_row *row = rows->row + 1; row + 1 < rows->row + rows->count; row++) {
        const double off = row->y - line_at(row - 1, row + 1, row->x);
        if (off * before < 0) {
            turns++;
            sum += fmin(fabs(off), fabs(before));
        }
        before = off;
    }
    return turns >= 100 && turns > rows->count / 2 ? 1.4 * sum / (double)turns : 0;
}

typedef struct {
    const aledg_rows *rows;
    double centre, radius; /* of the window */
    double place;          /* in it, from -1 to 1, at which the parabola is taken */
    double base;           /* of y, so that a constant stays exact */
} window;

/* The projection on the first three Legendre polynomials. */
static double kernel(const window *w, double x)
{
    const double s = (x - w->centre) / w->radius, p = w->place;
    return (1 + 3 * s * p + 1.25 * (3 * s * s - 1) * (3 * p * p - 1)) / (2 * w->radius);
}

static size_t last_row_before(const aledg_rows *rows, double x)
{
    size_t low = 0;
    for (size_t high = rows->count - 1; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(rows->row[middle].x <= x ? &low : &high) = middle;
    }
    return low;
}

/* Simpson's rule is exact for a line times a parabola. */
static double integrate(const window *w)
{
    const double start = w->centre - w->radius, end = w->centre + w->radius;
    const aledg_row *last = w->rows->row + w->rows->count - 1;
    double sum = 0;
    for (const aledg_row *row = w->rows->row + last_row_before(w->rows, start);
         row < last && row->x < end; row++) {
        const double a = fmax(row->x, start), b = fmin(row[1].x, end);
        for (int i = 0; i < 3 && a < b; i++) {
            const double x = a + (b - a) * i / 2;
            sum += (b - a) * (i == 1 ? 4 : 1) / 6 * kernel(w, x) *
                   (line_at(row, row + 1, x) - w->base);
        }
    }
    return sum;
}

/* At the ends the window stays inside, or else wraps round. */
static double smoothed(const aledg_rows *rows, double x, double radius, bool is_periodic)
{
    const double first = rows->row[0].x, last = rows->row[rows->count - 1].x;
    const double centre = is_periodic ? x : fmin(fmax(x, first + radius), last - radius);
    window w = {rows, centre, radius, (x - centre) / radius, rows->row[last_row_before(rows, x)].y};
    const double own = w.base + integrate(&w);
    if (!is_periodic) return own;
    w.centre += x - first < last - x ? last - first : first - last;
    return own + integrate(&w);
}

void aledg_rows_smooth(aledg_rows *rows, double width, bool is_periodic, aledg_pool *pool)
{
    const double first = rows->row[0].x, last = rows->row[rows->count - 1].x;
    const size_t pieces = (size_t)ceil(3 * (last - first) / width - 1e-6);
    aledg_row *row = aledg_pool_get(pool, pieces + 1, sizeof *row);
    if (!row) return;
    for (size_t i = 0; i <= pieces; i++) {
        row[i].x = i < pieces ? first + (last - first) * (double)i / (double)pieces : last;
        row[i].y = smoothed(rows, row[i].x, width / 2, is_periodic);
    }
    if (is_periodic) row[pieces].y = row[0].y;
    rows->row = row;
    rows->count = pieces + 1;
}
