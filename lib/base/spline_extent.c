/* Bounds on a spline between two x, at a cost that grows with the logarithm of its rows. A cubic
 * lies within the hull of its Bezier points, and a tree holds the bounds of runs of whole pieces.
 */
#include "base/spline.h"

#include <math.h>

enum { LEAF = 8 };

/* Of the height, by which a row must stand off its neighbours' chord to be a corner. */
static const double sharp = 0.05;

typedef struct {
    size_t index, first, end; /* in the tree, and its pieces */
} node;

typedef struct {
    const aledg_spline *spline;
    double from, to;
    aledg_row anchor; /* of the chord */
    double slope;
    aledg_extent extent;
} query;

static node child(node parent, int side)
{
    const size_t middle = (parent.first + parent.end) / 2;
    return side ? (node){2 * parent.index + 2, middle, parent.end}
                : (node){2 * parent.index + 1, parent.first, middle};
}

static void add_point(query *q, double x, double y, double bend)
{
    const double off = fabs(y - q->anchor.y - q->slope * (x - q->anchor.x)) + bend;
    if (y < q->extent.low) q->extent.low = y;
    if (y > q->extent.high) q->extent.high = y;
    if (off > q->extent.bend) q->extent.bend = off;
}

static void add_piece(query *q, size_t i)
{
    const aledg_piece p = aledg_spline_piece(q->spline, i);
    const double ends[2] = {q->from > p.x ? (q->from - p.x) / p.width : 0,
                            q->to < p.x + p.width ? (q->to - p.x) / p.width : 1};
    for (int side = 0; side < 2 && ends[0] <= ends[1]; side++) {
        const double s = ends[side], third = (ends[!side] - s) / 3, y = aledg_piece_value(&p, s);
        const double slope = p.rise + p.early * (1 - 2 * s) + p.late * s * (2 - 3 * s);
        add_point(q, p.x + s * p.width, y, 0);
        add_point(q, p.x + (s + third) * p.width, y + third * slope, 0);
    }
}

static void add_whole(query *q, node n)
{
    const aledg_extent known = q->spline->tree[n.index];
    const aledg_row *first = q->spline->rows.row + n.first, *last = q->spline->rows.row + n.end;
    add_point(q, first->x, first->y, known.bend);
    add_point(q, last->x, last->y, known.bend);
    q->extent.low = fmin(q->extent.low, known.low);
    q->extent.high = fmax(q->extent.high, known.high);
}

static void add_parts(query *q, node n)
{
    const aledg_row *row = q->spline->rows.row;
    if (n.end - n.first <= LEAF) {
        for (size_t i = n.first; i < n.end; i++)
            if (row[i].x <= q->to && row[i + 1].x >= q->from) add_piece(q, i);
        return;
    }
    for (int side = 0; side < 2; side++) {
        const node part = child(n, side);
        if (row[part.first].x >= q->from && row[part.end].x <= q->to)
            add_whole(q, part);
        else if (row[part.first].x <= q->to && row[part.end].x >= q->from)
            add_parts(q, part);
    }
}

static query along_chord(const aledg_spline *spline, aledg_row from, aledg_row to)
{
    const double slope = (to.y - from.y) / (to.x - from.x);
    return (query){spline, from.x, to.x, from, slope, {fmin(from.y, to.y), fmax(from.y, to.y), 0}};
}

static void fill_tree(aledg_spline *spline, node n)
{
    for (int side = 0; side < 2 && n.end - n.first > LEAF; side++)
        fill_tree(spline, child(n, side));
    query q = along_chord(spline, spline->rows.row[n.first], spline->rows.row[n.end]);
    add_parts(&q, n);
    spline->tree[n.index] = q.extent;
}

static bool is_corner(const aledg_spline *spline, size_t i)
{
    const aledg_piece before = aledg_spline_piece(spline, (i ? i : spline->rows.count - 1) - 1),
                      after = aledg_spline_piece(spline, i);
    const double off =
        (before.rise * after.width - after.rise * before.width) / (before.width + after.width);
    return fabs(off) > sharp * (spline->tree->high - spline->tree->low);
}

void aledg_spline_find_extents(aledg_spline *spline, aledg_pool *pool)
{
    const size_t pieces = spline->rows.count - 1;
    spline->tree = aledg_pool_get(pool, 4 * (pieces / LEAF + 1), sizeof *spline->tree);
    spline->corner = aledg_pool_get_sparse(pool, spline->is_linear ? pieces : 0, sizeof(double));
    if (!spline->tree || !spline->corner) return;
    fill_tree(spline, (node){0, 0, pieces});
    for (size_t i = !spline->is_periodic; spline->is_linear && i < pieces; i++)
        if (is_corner(spline, i)) spline->corner[spline->corners++] = spline->rows.row[i].x;
}

aledg_extent aledg_spline_extent(const aledg_spline *spline, double from, double to)
{
    const double period = aledg_spline_last(spline) - aledg_spline_first(spline);
    const aledg_extent whole = {spline->tree->low, spline->tree->high,
                                spline->tree->high - spline->tree->low};
    if (spline->is_periodic && !(to - from < period)) return whole;
    double before = 0, after = 0;
    const aledg_row start = {aledg_spline_within(spline, from, &before),
                             aledg_spline_held(spline, from)};
    const double end = aledg_spline_within(spline, to, &after);
    if (start.x == end && before == after) return (aledg_extent){start.y, start.y, 0};
    query q = along_chord(
        spline, start, (aledg_row){end + (after - before) * period, aledg_spline_held(spline, to)});
    const node root = {0, 0, spline->rows.count - 1};
    add_parts(&q, root);
    if (after == before) return q.extent;
    q.from -= period;
    q.anchor.x -= period;
    q.to = end;
    add_parts(&q, root);
    return q.extent;
}

double aledg_spline_corners_to(const aledg_spline *spline, double x)
{
    double periods = 0;
    if (spline->corners == 0) return 0;
    x = aledg_spline_within(spline, x, &periods);
    size_t low = 0;
    for (size_t high = spline->corners; low < high;) {
        const size_t middle = (low + high) / 2;
        if (spline->corner[middle] <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return periods * (double)spline->corners + (double)low;
}
