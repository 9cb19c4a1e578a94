/* A flat image of curved cells: a field as pixels, and the cells' outlines as segments. Its size
 * does not grow with the mesh, but for the outlines of the cells in view. */
#ifndef ALEDG_POST_CANVAS_H
#define ALEDG_POST_CANVAS_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, y, value;
} aledg_vertex;

enum { ALEDG_INNER_EDGE = -1, ALEDG_STREAMLINE = -2 }; /* a periodic face is an inner one */

typedef struct {
    double x[2], y[2];
    int boundary; /* or one of those */
} aledg_segment;

typedef struct {
    double lower[2], upper[2]; /* the window */
    int width, height;
    double *pixel; /* [row][column], from the lower left; NaN where there is no cell */
    aledg_segment *segment;
    size_t segments, capacity;
    bool failed; /* for want of memory */
} aledg_canvas;

/* Gives pixels to a canvas whose window and size are set. Free it after a failure too. */
int aledg_canvas_allocate(aledg_canvas *canvas, aledg_error *error);
void aledg_canvas_free(aledg_canvas *canvas);
void aledg_canvas_clear(aledg_canvas *canvas);

/* To the coordinates in which the pixels' centres are the whole numbers, and back. */
aledg_vertex aledg_canvas_place(const aledg_canvas *canvas, aledg_vertex v);
aledg_vertex aledg_canvas_point(const aledg_canvas *canvas, aledg_vertex v);

/* Paints the pixels whose centres lie in the triangle, with values linear between its corners. */
void aledg_canvas_triangle(aledg_canvas *canvas, aledg_vertex a, aledg_vertex b, aledg_vertex c);
void aledg_canvas_segment(aledg_canvas *canvas, aledg_vertex a, aledg_vertex b, int boundary);

/* Lifts the painted pixels to at least this value. */
void aledg_canvas_raise(aledg_canvas *canvas, double least);

/* Widens range[2] to hold the painted pixels, but for a share `outliers` of them at either end. */
int aledg_canvas_widen_range(const aledg_canvas *canvas, double outliers, double range[2],
                             aledg_error *error);

#endif
