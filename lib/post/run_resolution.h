/* The resolution of the frames of a run. */
#ifndef ALEDG_POST_RUN_RESOLUTION_H
#define ALEDG_POST_RUN_RESOLUTION_H

#include "file/run_file.h"
#include "post/resolution.h"

/* The mesh is the run's own. The resolution lives in the pool, and serves any of the frames. */
int aledg_run_resolution(const aledg_run_file *run, const aledg_mesh *mesh,
                         aledg_resolution *resolution, aledg_pool *pool, aledg_error *error);

int aledg_frame_resolution(const aledg_run_file *run, int64_t frame, aledg_resolution *resolution,
                           aledg_error *error);

#endif
