/* Pictures of a field or of a mesh. In 3D they show a slice. */
#ifndef ALEDG_POST_PICTURE_H
#define ALEDG_POST_PICTURE_H

#include "post/gnuplot.h"
#include "post/section.h"

/* NaN in the first entry of a member chooses its default. */
typedef struct {
    aledg_figure figure;
    aledg_quantity field; /* without a formula, only the cells are drawn */
    aledg_plane plane;    /* by default through the middle */
    double time;          /* by default the last frame, and all frames in a gif */
    double window[4];     /* left, right, bottom, top; by default all of the mesh */
    double range[2];      /* of the colours */
    bool edges, streamlines;
} aledg_picture;

/* The mesh is the run's own. A field needs a run, and streamlines a field. A write error stays
 * in the stream. */
int aledg_draw_picture(const aledg_picture *picture, const aledg_mesh *mesh,
                       const aledg_run_file *run, FILE *stream, aledg_error *error);

#endif
