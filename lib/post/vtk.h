/* Frames in VTK's XML formats, as Lagrange cells of the run's degree. A write error stays in the
 * stream, for its owner to find. */
#ifndef ALEDG_POST_VTK_H
#define ALEDG_POST_VTK_H

#include "post/frame.h"

#include <stdio.h>

/* An unstructured grid (.vtu) with velocity, pressure, vorticity, Q and the scalars. */
int aledg_write_vtu(const aledg_run_file *run, int64_t frame, FILE *stream, aledg_error *error);

/* What follows the stem in the name of a frame's file. */
#define ALEDG_VTU_SUFFIX "_%04lld.vtu"

/* A collection (.pvd) of the frames' files, which lie beside it and start with the stem. */
void aledg_write_pvd(const aledg_run_file *run, aledg_frames frames, const char *stem,
                     FILE *stream);

#endif
