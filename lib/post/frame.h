/* Choosing a frame of a run, and going through its cells without holding them all. */
#ifndef ALEDG_POST_FRAME_H
#define ALEDG_POST_FRAME_H

#include "file/run_file.h"

/* Nodal values of one cell. A bare mesh has neither velocity nor pressure. */
typedef struct {
    aledg_global index;
    const double *position, *velocity, *pressure;
    const double *scalars; /* [scalar][node], of those that were asked for; NULL without any */
} aledg_cell_fields;

typedef int aledg_cell_visitor(const aledg_cell_fields *cell, void *context, aledg_error *error);

/* Calls the visitor for each cell in order, until it fails. */
int aledg_visit_frame(const aledg_run_file *run, int64_t frame, aledg_cell_visitor *visit,
                      void *context, aledg_error *error);

/* The same with some of the run's scalars, which follow each other in its list. */
int aledg_visit_scalars(const aledg_run_file *run, int64_t frame, int first, int count,
                        aledg_cell_visitor *visit, void *context, aledg_error *error);

/* The same with any of its fields, whose values follow each other in a cell's `scalars`. */
int aledg_visit_fields(const aledg_run_file *run, int64_t frame, int count, const int *fields,
                       aledg_cell_visitor *visit, void *context, aledg_error *error);

/* The same for a bare mesh. */
int aledg_visit_mesh(const aledg_mesh *mesh, aledg_cell_visitor *visit, void *context,
                     aledg_error *error);

aledg_cell_fields aledg_unmoved_cell(const aledg_mesh *mesh, aledg_global cell);

/* The frame nearest to the time, or the last one for NaN. Returns -1 if the run has no frame, or
 * the time lies outside the run. */
int64_t aledg_choose_frame(const aledg_run_file *run, double time, aledg_error *error);

/* The frames from `first` up to `end`. */
typedef struct {
    int64_t first, end;
} aledg_frames;

/* The frame nearest to the time, or all frames for NaN. */
int aledg_choose_frames(const aledg_run_file *run, double time, aledg_frames *frames,
                        aledg_error *error);

/* The index of a surface, body or probe, or -1. */
int aledg_find_name(const aledg_names *names, const char *name);

/* The same; on failure the message lists the names that there are. `kind` is such as "probe". */
int aledg_choose_name(const aledg_run_file *run, const aledg_names *names, const char *kind,
                      const char *name, aledg_error *error);

/* The same in any file; `holder` is "run" or "mesh". */
int aledg_choose_name_in(const char *file, const char *holder, const aledg_names *names,
                         const char *kind, const char *name, aledg_error *error);

#endif
