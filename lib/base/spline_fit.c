#include "base/spline.h"

#include <math.h>

static bool is_representable(const aledg_spline *spline)
{
    for (size_t i = 0; i + 1 < spline->rows.count; i++) {
        const aledg_piece piece = aledg_spline_piece(spline, i);
        if (!isfinite(4 * (fabs(piece.y) + fabs(piece.rise) + fabs(piece.late)))) return false;
    }
    const double width = aledg_spline_last(spline) - aledg_spline_first(spline);
    return isnormal((double)spline->rows.count / width) && isfinite(4 * width);
}

int aledg_spline_fit(aledg_spline *spline, aledg_pool *pool, aledg_error *error)
{
    if (!spline->is_linear) aledg_spline_find_slopes(spline, pool);
    if (aledg_pool_check(pool, error)) return -1;
    if (!is_representable(spline))
        return aledg_fail(error, "its numbers or their slopes are too large; change their units");
    aledg_spline_find_guide(spline, pool);
    aledg_spline_find_extents(spline, pool);
    return aledg_pool_check(pool, error);
}
