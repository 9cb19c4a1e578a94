/* Painting the cells of a 2D mesh, or their cut with a plane in 3D, on a canvas. */
#ifndef ALEDG_POST_SECTION_H
#define ALEDG_POST_SECTION_H

#include "post/canvas.h"
#include "post/quantity.h"

/* The canvas's axes are the two others, in rising order. In 2D the normal is axis 2. */
typedef struct {
    int normal;
    double level;
} aledg_plane;

static inline int aledg_plane_axis(const aledg_plane *plane, int side)
{
    return side + (side >= plane->normal);
}

enum { ALEDG_SECTION_LEVELS = 5 };

typedef struct {
    const aledg_mesh *mesh;      /* tells which faces are boundaries */
    const aledg_quantity *field; /* NULL: outlines only */
    aledg_plane plane;
    aledg_canvas *canvas;
    aledg_canvas *velocity;                      /* [2], for its components in the plane; or NULL */
    aledg_lattice lattice[ALEDG_SECTION_LEVELS]; /* finer for cells that cover more pixels */
    aledg_vertex *vertex;
    double *height; /* above the plane */
    double *values; /* of the field, and room for its parts */
} aledg_section;

/* Completes a section whose first five members are set, for cells of a degree. Check the pool. */
void aledg_section_prepare(aledg_section *section, int degree, aledg_pool *pool);

/* A visitor whose context is the section. */
int aledg_section_paint(const aledg_cell_fields *cell, void *context, aledg_error *error);

#endif
