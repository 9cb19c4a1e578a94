/* Evenly spread streamlines, with arrows. */
#ifndef ALEDG_POST_STREAMLINES_H
#define ALEDG_POST_STREAMLINES_H

#include "post/canvas.h"

/* Adds segments of the kind ALEDG_STREAMLINE to a canvas that has its boundaries. The velocity's
 * two components are painted on finer canvases with the same window, which this spoils. `dot` is
 * the number of their pixels across one of the finished picture. */
int aledg_add_streamlines(aledg_canvas *canvas, aledg_canvas velocity[2], double dot,
                          aledg_error *error);

#endif
