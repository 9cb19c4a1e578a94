/* Meshes and frames for ParaView, as Lagrange cells of their own degree. A write error stays in the
 * stream, for its owner to find. */
#ifndef ALEDG_POST_VTK_H
#define ALEDG_POST_VTK_H

#include "post/frame.h"
#include "post/resolution.h"

#include <stdio.h>

typedef struct {
    const aledg_mesh *mesh;       /* the run's own */
    const aledg_run_file *run;    /* NULL for a bare mesh, which has one frame at time 0 */
    const aledg_problem *problem; /* the run's, for its boundaries */
    aledg_resolution *resolution; /* the run's, for its cells */
} aledg_vtk_source;

static inline int aledg_vtk_degree(const aledg_vtk_source *source)
{
    return source->run ? source->run->header.degree : source->mesh->order;
}

static inline double aledg_vtk_time(const aledg_vtk_source *source, int64_t frame)
{
    return source->run ? source->run->frame_time[frame] : 0;
}

/* The cells, with their quality and region. A run adds velocity, pressure, vorticity, Q, the
 * scalars and the resolution. */
int aledg_write_vtk_cells(const aledg_vtk_source *source, int64_t frame, FILE *stream,
                          aledg_error *error);

/* vtk_boundary.c: the faces of these boundaries, with their normal. A run adds velocity, pressure,
 * shear, the scalars with their fluxes, and any means of the shear. */
int aledg_write_vtk_boundaries(const aledg_vtk_source *source, int64_t frame,
                               const aledg_names *names, FILE *stream, aledg_error *error);

/* What follows the stem in the name of a frame's file; `part` counts the boundaries, or is -1. */
typedef struct {
    char text[48];
} aledg_vtu_suffix;
aledg_vtu_suffix aledg_vtu_suffix_of(int part, int64_t frame);

/* A collection (.pvd) of the frames' files, which lie beside it and start with the stem. With any
 * boundaries, each is a named part. */
void aledg_write_pvd(const aledg_vtk_source *source, aledg_frames frames,
                     const aledg_names *boundaries, const char *stem, FILE *stream);

#endif
