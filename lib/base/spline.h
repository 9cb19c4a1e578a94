/* A function through the rows of a table.
 *
 * Between rows it is a line or a cubic. The cubics are those of the C2 spline, except round a step,
 * a plateau or a spike, where that would overshoot: there they are only C1, and monotone. */
#ifndef ALEDG_BASE_SPLINE_H
#define ALEDG_BASE_SPLINE_H

#include "base/rows.h"

#include <stdint.h>

typedef struct {
    double low, high;
    double bend; /* bounds the distance from the chord */
} aledg_extent;

/* Starts with the first group of members, and `start`. */
typedef struct aledg_spline {
    aledg_rows rows; /* the first and the last y are equal if it is periodic */
    bool is_periodic, is_linear;

    double *slope;      /* [row], unless linear */
    uint32_t *guide;    /* [rows]: for equal parts of the range, a piece at or before their start */
    double guide_scale; /* parts per unit of x */
    aledg_extent *tree; /* of all pieces, then of their halves, and so on */
    size_t corners;
    double *corner; /* the x of a linear one's sharp kinks */

    double start; /* of the run; formulas may leave the rows before that time */
} aledg_spline;

/* The arrays live in the pool. */
int aledg_spline_fit(aledg_spline *spline, aledg_pool *pool, aledg_error *error);

static inline double aledg_spline_first(const aledg_spline *spline)
{
    return spline->rows.row[0].x;
}

static inline double aledg_spline_last(const aledg_spline *spline)
{
    return spline->rows.row[spline->rows.count - 1].x;
}

/* Whether x is within the rows, or as near as their printed digits may fall short. */
bool aledg_spline_covers(const aledg_spline *spline, double x);

/* NaN where x is not covered. */
void aledg_spline_values(const aledg_spline *spline, size_t count, const double *x, double *values);

/* For any x: the value at the nearer end, and a continuation with an error of order 5. */
double aledg_spline_held(const aledg_spline *spline, double x);
double aledg_spline_continued(const aledg_spline *spline, double x);

/* Of the held values between two x, up to round-off. */
aledg_extent aledg_spline_extent(const aledg_spline *spline, double from, double to);

/* A count that goes up by one at each corner. */
double aledg_spline_corners_to(const aledg_spline *spline, double x);

/* ---- For its own files ---- */

/* The polynomial from one row to the next, as y + s (rise + (1 - s)(early + s late)). */
typedef struct {
    double x, width, y, rise, early, late;
} aledg_piece;

static inline aledg_piece aledg_spline_piece(const aledg_spline *spline, size_t i)
{
    const aledg_row *row = spline->rows.row + i;
    aledg_piece piece = {row->x, row[1].x - row->x, row->y, row[1].y - row->y, 0, 0};
    if (spline->is_linear) return piece;
    piece.early = piece.width * spline->slope[i] - piece.rise;
    piece.late = piece.rise - piece.width * spline->slope[i + 1] - piece.early;
    return piece;
}

static inline double aledg_piece_value(const aledg_piece *piece, double s)
{
    return piece->y + s * (piece->rise + (1 - s) * (piece->early + s * piece->late));
}

/* The x within the rows that stands for this one, and the whole periods between the two. */
double aledg_spline_within(const aledg_spline *spline, double x, double *periods);

/* Each fills its members; check the pool afterwards. */
void aledg_spline_find_slopes(aledg_spline *spline, aledg_pool *pool);
void aledg_spline_find_guide(aledg_spline *spline, aledg_pool *pool);
void aledg_spline_find_extents(aledg_spline *spline, aledg_pool *pool);

#endif
