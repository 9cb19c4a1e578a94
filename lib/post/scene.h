/* A picture while it is being drawn. */
#ifndef ALEDG_POST_SCENE_H
#define ALEDG_POST_SCENE_H

#include "post/picture.h"
#include "post/resolution.h"
#include "post/sheet.h"

typedef struct {
    const aledg_picture *picture;
    const aledg_run_file *run;
    aledg_frames frames;
    aledg_bounds extent;
    double level; /* of the plane, as it was asked for */
    aledg_quantity field;
    aledg_resolution resolution;
    aledg_canvas canvas, velocity[2];
    aledg_section section;
    aledg_sheet sheet;
    int64_t painted; /* the frame that is on the canvas, or -1 */
} aledg_scene;

/* The cells of a frame with the scalars that the field needs, or those of the bare mesh. */
int aledg_scene_visit(const aledg_scene *view, int64_t frame, aledg_cell_visitor *visit,
                      void *context, aledg_error *error);

/* Sets the canvas's window and the section's plane, which serve all frames. */
int aledg_scene_frame(aledg_scene *view, aledg_error *error);

#endif
