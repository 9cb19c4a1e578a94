/* Pictures of curves. */
#ifndef ALEDG_POST_CHART_H
#define ALEDG_POST_CHART_H

#include "post/curves.h"
#include "post/gnuplot.h"

typedef enum {
    ALEDG_MARK_FEW, /* lines, with points too on a curve that has few */
    ALEDG_MARK_LINES,
    ALEDG_MARK_POINTS,
    ALEDG_MARK_BOTH
} aledg_marks;

typedef struct {
    aledg_figure figure;
    bool logarithmic[2]; /* x and y */
    double range[2][2];  /* NaN: from the data */
    aledg_marks marks;
    int slopes; /* guides, on logarithmic axes */
    const double *slope;
} aledg_chart;

/* A write error stays in the stream. */
int aledg_draw_chart(const aledg_chart *chart, const aledg_curves *curves, FILE *stream,
                     aledg_error *error);

#endif
