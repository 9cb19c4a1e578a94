/* The fields of a frame at points in space. */
#ifndef ALEDG_POST_PROBE_H
#define ALEDG_POST_PROBE_H

#include "post/frame.h"

#include <stdio.h>

typedef struct {
    double point[3];
    double value[ALEDG_PROBE_VALUES]; /* u v w p; NaN outside the moved mesh */
    double distance;                  /* from the mesh, as aledg_locate gives it */
} aledg_probe_point;

/* Sets each point's value and distance, and scalars[point][scalar]. A point on a face takes the
 * first cell that has it. */
int aledg_probe_frame(const aledg_run_file *run, int64_t frame, aledg_probe_point *points,
                      size_t count, double *scalars, aledg_error *error);

/* Spaces count >= 2 points evenly along a line, with both ends. */
void aledg_probe_line(const double from[3], const double to[3], aledg_probe_point *points,
                      size_t count);

/* The table time x y z u v w p and the scalars, with a row per frame and point. */
int aledg_write_probes(const aledg_run_file *run, aledg_frames frames, aledg_probe_point *points,
                       size_t count, FILE *stream, aledg_error *error);

#endif
