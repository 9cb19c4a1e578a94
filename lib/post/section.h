/* Painting the cells of a 2D mesh, or their cut with a plane in 3D, on a canvas. */
#ifndef ALEDG_POST_SECTION_H
#define ALEDG_POST_SECTION_H

#include "post/canvas.h"
#include "post/sample.h"

typedef enum {
    ALEDG_FIELD_SPEED,
    ALEDG_FIELD_U,
    ALEDG_FIELD_V,
    ALEDG_FIELD_W,
    ALEDG_FIELD_P,
    ALEDG_FIELD_VORTICITY, /* its z component in 2D, its magnitude in 3D */
    ALEDG_FIELD_VORTICITY_X,
    ALEDG_FIELD_VORTICITY_Y,
    ALEDG_FIELD_VORTICITY_Z,
    ALEDG_FIELD_Q,
    ALEDG_FIELD_SCALAR, /* the one that the cells come with */
    ALEDG_FIELD_NONE    /* outlines only */
} aledg_field;

static inline bool aledg_field_is_derived(aledg_field field)
{
    return field >= ALEDG_FIELD_VORTICITY && field <= ALEDG_FIELD_Q;
}

/* The names of the flow's fields; the list ends with NULL. */
extern const char *const aledg_field_names[];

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
    const aledg_mesh *mesh; /* tells which faces are boundaries */
    aledg_field field;
    aledg_plane plane;
    aledg_canvas *canvas;
    aledg_lattice lattice[ALEDG_SECTION_LEVELS]; /* finer for cells that cover more pixels */
    aledg_vertex *vertex;
    double *height; /* above the plane */
} aledg_section;

/* Completes a section whose first four members are set, for cells of a degree. Check the pool. */
void aledg_section_prepare(aledg_section *section, int degree, aledg_pool *pool);

/* A visitor whose context is the section. */
int aledg_section_paint(const aledg_cell_fields *cell, void *context, aledg_error *error);

#endif
