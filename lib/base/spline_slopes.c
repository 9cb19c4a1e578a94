/* The slopes at the rows. Those of a C2 spline solve
 *
 *     h[i] s[i-1] + 2 (h[i-1] + h[i]) s[i] + h[i-1] s[i+1] = 3 (h[i] d[i-1] + h[i-1] d[i])
 *
 * with the widths h and the secants d of the pieces. A slope that would make a piece overshoot is
 * pinned to a local estimate, which also keeps the ringing from the rest, and those are solved for
 * again. */
#include "base/spline.h"

#include <math.h>
#include <stddef.h>

enum { MOST_ROUNDS = 4, WINDOW = 4 };

typedef struct {
    double low, high;
} range;

typedef struct {
    ptrdiff_t pieces;
    bool is_periodic;
    const aledg_row *row;
    double *slope, *secant, *factor; /* the last is room for the elimination */
    range *allowed;
    bool *is_pinned;
} fit;

static ptrdiff_t wrapped(const fit *f, ptrdiff_t i)
{
    return i >= 0 && i < f->pieces ? i : (i % f->pieces + f->pieces) % f->pieces;
}

static double width(const fit *f, ptrdiff_t i)
{
    const aledg_row *row = f->row + wrapped(f, i);
    return row[1].x - row->x;
}

static double secant(const fit *f, ptrdiff_t i)
{
    return f->secant[wrapped(f, i)];
}

/* The divided second difference at a row. */
static double curvature(const fit *f, ptrdiff_t i)
{
    return (secant(f, i) - secant(f, i - 1)) / (width(f, i - 1) + width(f, i));
}

/* The least curvature round a piece, if the rows show a smooth bend there, in which a crest may lie
 * between two of them; otherwise 0. */
static double even_curvature(const fit *f, ptrdiff_t piece)
{
    if (f->pieces <= WINDOW) return 0;
    ptrdiff_t first = piece - 1;
    if (!f->is_periodic && first < 1) first = 1;
    if (!f->is_periodic && first > f->pieces - WINDOW) first = f->pieces - WINDOW;
    const double own = curvature(f, first);
    double least = fabs(own), most = least;
    for (int i = 1; i < WINDOW && least > 0; i++) {
        const double next = curvature(f, first + i) * (own > 0 ? 1 : -1);
        if (next < least) least = next;
        if (next > most) most = next;
    }
    return most <= 4.1 * least ? least : 0;
}

/* A piece whose end slopes lie between 0 and three times its secant is monotone. */
static range allowed_by(const fit *f, ptrdiff_t piece)
{
    const double d = secant(f, piece), leeway = 2 * width(f, piece) * even_curvature(f, piece);
    return d > 0 ? (range){fmin(0, d - leeway), fmax(3 * d, d + leeway)}
                 : (range){fmin(3 * d, d - leeway), fmax(0, d + leeway)};
}

static void find_allowed(const fit *f)
{
    range before = allowed_by(f, f->is_periodic ? -1 : 0);
    for (ptrdiff_t i = 0; i <= f->pieces; i++) {
        const range after = i < f->pieces || f->is_periodic ? allowed_by(f, i) : before;
        f->allowed[i] = (range){fmax(before.low, after.low), fmin(before.high, after.high)};
        before = after;
    }
}

/* Of the parabola through a row and its neighbours, or of the cubic through the rows at an end. */
static double local_slope(const fit *f, ptrdiff_t i)
{
    if (f->is_periodic || (i > 0 && i < f->pieces))
        return secant(f, i) - width(f, i) * curvature(f, i);
    const ptrdiff_t inward = i == 0 ? 1 : -1;
    double slope = secant(f, i == 0 ? 0 : i - 1), reach[4] = {0};
    for (int k = 1; k < 4 && k <= f->pieces; k++) reach[k] = f->row[i + k * inward].x - f->row[i].x;
    if (f->pieces > 1) slope -= reach[1] * curvature(f, i + inward);
    if (f->pieces > 2)
        slope += reach[1] * (reach[2] / reach[3]) *
                 (curvature(f, i + 2 * inward) - curvature(f, i + inward));
    return slope;
}

/* Solves for the inner slopes, and returns what the equation of the seam asks of the ends'. */
static double solve_between(const fit *f, double first, double last)
{
    double *s = f->slope;
    s[0] = first;
    s[f->pieces] = last;
    for (ptrdiff_t i = 1; i < f->pieces; i++) {
        f->factor[i] = 0;
        if (f->is_pinned[i]) continue;
        const double a = width(f, i), c = width(f, i - 1);
        const double inverse = 1 / (2 * (a + c) - a * f->factor[i - 1]);
        f->factor[i] = c * inverse;
        s[i] = (3 * (a * secant(f, i - 1) + c * secant(f, i)) - a * s[i - 1]) * inverse;
    }
    for (ptrdiff_t i = f->pieces - 1; i > 0; i--) s[i] -= f->factor[i] * s[i + 1];
    const double a = width(f, 0), c = width(f, -1);
    return (a * (3 * secant(f, -1) - s[f->pieces - 1]) + c * (3 * secant(f, 0) - s[1])) /
           (2 * (a + c));
}

/* What the seam asks is an affine function of the slope there, so two tries give its fixed point.
 */
static void solve(const fit *f)
{
    if (f->is_periodic && !f->is_pinned[0]) {
        const double asked = solve_between(f, 0, 0), again = solve_between(f, asked, asked);
        f->slope[0] = f->slope[f->pieces] = asked == 0 ? 0 : asked / (2 - again / asked);
    }
    (void)solve_between(f, f->slope[0], f->slope[f->pieces]);
}

static double clamped(double value, range to)
{
    if (value < to.low) return to.low;
    return value > to.high ? to.high : value;
}

static bool pin_overshoots(const fit *f)
{
    bool found = false;
    for (ptrdiff_t i = 0; i <= f->pieces; i++) {
        const range allowed = f->allowed[i];
        const double slope = f->slope[i];
        f->slope[i] = clamped(slope, allowed);
        if (fabs(f->slope[i] - slope) <= 1e-6 * (allowed.high - allowed.low)) continue;
        f->slope[i] = clamped(local_slope(f, i), allowed);
        found = f->is_pinned[i] = true;
    }
    return found;
}

static void find_slopes(const fit *f)
{
    for (ptrdiff_t i = 0; i < f->pieces; i++)
        f->secant[i] = (f->row[i + 1].y - f->row[i].y) / width(f, i);
    find_allowed(f);
    f->slope[0] = local_slope(f, 0);
    f->slope[f->pieces] = local_slope(f, f->pieces);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        solve(f);
        if (!pin_overshoots(f)) return;
    }
}

void aledg_spline_find_slopes(aledg_spline *spline, aledg_pool *pool)
{
    const size_t count = spline->rows.count;
    aledg_pool work = {0};
    spline->slope = aledg_pool_get(pool, count, sizeof *spline->slope);
    const fit f = {.pieces = (ptrdiff_t)count - 1,
                   .is_periodic = spline->is_periodic,
                   .row = spline->rows.row,
                   .slope = spline->slope,
                   .secant = aledg_pool_get(&work, count, sizeof(double)),
                   .factor = aledg_pool_get(&work, count, sizeof(double)),
                   .allowed = aledg_pool_get(&work, count, sizeof(range)),
                   .is_pinned = aledg_pool_get(&work, count, sizeof(bool))};
    if (work.refused > 0) pool->refused = work.refused;
    if (pool->refused == 0) find_slopes(&f);
    aledg_pool_free(&work);
}
