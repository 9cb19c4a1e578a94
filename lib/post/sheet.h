/* The gnuplot script that shows a canvas, with axes, colour bar and legend around it. */
#ifndef ALEDG_POST_SHEET_H
#define ALEDG_POST_SHEET_H

#include "post/gnuplot.h"
#include "post/section.h"

typedef struct {
    aledg_figure figure;
    double left, bottom, width, height; /* of the canvas, in the figure's units */
    double range[2];                    /* of the colours */
    bool is_logarithmic;                /* they are; the canvas must then have positive values */
    bool edges;
} aledg_sheet;

/* Fits the canvas's window into the figure, true to scale. Sets the canvas's size, and the
 * figure's where that is 0. */
void aledg_sheet_lay_out(aledg_sheet *sheet, const aledg_section *section);

/* Writes what all frames share. */
void aledg_sheet_set_up(const aledg_sheet *sheet, const aledg_section *section, FILE *script);

/* Writes one frame. */
void aledg_sheet_plot(const aledg_sheet *sheet, const aledg_section *section, FILE *script);

#endif
