/* Pictures of a field or of a mesh. In 3D they show a slice. */
#ifndef ALEDG_POST_PICTURE_H
#define ALEDG_POST_PICTURE_H

#include "post/gnuplot.h"
#include "post/section.h"

/* NaN in the first entry of a member chooses its default. */
typedef struct {
    aledg_figure figure;
    aledg_field field;
    int scalar;        /* among the run's, for ALEDG_FIELD_SCALAR */
    aledg_plane plane; /* by default through the middle */
    double time;       /* by default the last frame, and all frames in a gif */
    double window[4];  /* left, right, bottom, top; by default all of the mesh */
    double range[2];   /* of the colours */
    bool edges;
} aledg_picture;

/* The mesh is the run's own. With a NULL run, the field must be ALEDG_FIELD_NONE. A write error
 * stays in the stream. */
int aledg_draw_picture(const aledg_picture *picture, const aledg_mesh *mesh,
                       const aledg_run_file *run, FILE *stream, aledg_error *error);

#endif
