#include "base/spline.h"

#include <math.h>

static double width_of(const aledg_spline *spline)
{
    return aledg_spline_last(spline) - aledg_spline_first(spline);
}

static size_t part_of(const aledg_spline *spline, double x)
{
    const size_t part = (size_t)(int64_t)((x - aledg_spline_first(spline)) * spline->guide_scale);
    return part < spline->rows.count - 2 ? part : spline->rows.count - 2;
}

void aledg_spline_find_guide(aledg_spline *spline, aledg_pool *pool)
{
    const size_t pieces = spline->rows.count - 1;
    spline->guide_scale = (double)pieces / width_of(spline);
    spline->guide = aledg_pool_get(pool, pieces + 1, sizeof *spline->guide);
    if (!spline->guide) return;
    for (size_t part = 0, i = 0; part <= pieces; part++) {
        while (i + 1 < pieces && part_of(spline, spline->rows.row[i + 1].x) < part) i++;
        spline->guide[part] = (uint32_t)i;
    }
}

bool aledg_spline_covers(const aledg_spline *spline, double x)
{
    const double slack = 1e-6 * width_of(spline);
    if (spline->is_periodic) return isfinite(x);
    return x >= aledg_spline_first(spline) - slack && x <= aledg_spline_last(spline) + slack;
}

double aledg_spline_within(const aledg_spline *spline, double x, double *periods)
{
    const double first = aledg_spline_first(spline), last = aledg_spline_last(spline);
    *periods = spline->is_periodic ? floor((x - first) / (last - first)) : 0;
    x -= *periods * (last - first);
    if (x > last) return last;
    return x > first ? x : first;
}

/* For an x within the rows. */
static inline __attribute__((always_inline)) double value_at(const aledg_spline *spline, double x)
{
    const uint32_t *guide = spline->guide + part_of(spline, x);
    size_t low = guide[0], high = guide[1];
    if (high - low <= 2) { /* as with even rows, where no branch could be foreseen */
        low += (size_t)((low < high) & (spline->rows.row[low + 1].x <= x));
        low += (size_t)((low < high) & (spline->rows.row[low + 1].x <= x));
        high = low;
    }
    while (low < high) {
        const size_t middle = (low + high + 1) / 2;
        if (spline->rows.row[middle].x <= x)
            low = middle;
        else
            high = middle - 1;
    }
    const aledg_piece piece = aledg_spline_piece(spline, low);
    return aledg_piece_value(&piece, (x - piece.x) / piece.width);
}

double aledg_spline_held(const aledg_spline *spline, double x)
{
    return value_at(spline, aledg_spline_within(spline, x, &(double){0}));
}

void aledg_spline_values(const aledg_spline *spline, size_t count, const double *x, double *values)
{
    const aledg_spline own = *spline; /* which the values cannot overlap */
    const double first = aledg_spline_first(spline), last = aledg_spline_last(spline);
    for (size_t i = 0; i < count; i++) {
        if (x[i] >= first && x[i] <= last)
            values[i] = value_at(&own, x[i]);
        else
            values[i] = aledg_spline_covers(spline, x[i]) ? aledg_spline_held(spline, x[i]) : NAN;
    }
}

/* The quartic through five values as far apart as x is outside. The last piece would blow up
 * the rounding of dense rows. */
double aledg_spline_continued(const aledg_spline *spline, double x)
{
    if (aledg_spline_covers(spline, x)) return aledg_spline_held(spline, x);
    const double end = aledg_spline_within(spline, x, &(double){0});
    const double step = copysign(fmin(fabs(end - x), width_of(spline) / 4), end - x);
    double f[5];
    for (int i = 0; i < 5; i++) f[i] = aledg_spline_held(spline, end + i * step);
    return 5 * (f[0] - f[3]) + 10 * (f[2] - f[1]) + f[4];
}
