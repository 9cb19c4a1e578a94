#include "post/scene.h"

#include <math.h>

int aledg_scene_visit(const aledg_scene *view, int64_t frame, aledg_cell_visitor *visit,
                      void *context, aledg_error *error)
{
    if (view->run)
        return aledg_visit_scalars(view->run, frame, 0, view->field.scalars, visit, context, error);
    return aledg_visit_mesh(view->section.mesh, visit, context, error);
}

/* The nodes alone would miss the bulges between them. */
static int widen_extent(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    aledg_scene *view = context;
    aledg_lattice *lattice = &view->section.lattice[view->section.mesh->dimension == 3 ? 1 : 2];
    const aledg_cell_fields shape = {.position = cell->position};
    aledg_lattice_fill(lattice, &shape, ALEDG_VALUES);
    for (int q = 0; q < lattice->count; q++)
        for (int axis = 0; axis < 3; axis++) {
            const double x = lattice->sample[q].position[axis];
            if (x < view->extent.lower[axis]) view->extent.lower[axis] = x;
            if (x > view->extent.upper[axis]) view->extent.upper[axis] = x;
        }
    return 0;
}

/* The plane moves by a hair towards the middle, so that it never runs along flat faces. */
static int place_plane(aledg_scene *view, aledg_error *error)
{
    aledg_plane *plane = &view->section.plane;
    const double lower = view->extent.lower[plane->normal],
                 upper = view->extent.upper[plane->normal];
    const double middle = (lower + upper) / 2, hair = 1e-9 * (upper - lower);
    view->level = plane->level;
    if (isnan(plane->level)) view->level = fabs(middle) < hair ? 0 : middle;
    if (view->level < lower - hair || view->level > upper + hair)
        return aledg_fail(error, "the slice misses the mesh, which has %c from %g to %g",
                          "xyz"[plane->normal], lower, upper);
    plane->level = view->level + (view->level > middle + hair ? -2 * hair : 2 * hair);
    return 0;
}

int aledg_scene_frame(aledg_scene *view, aledg_error *error)
{
    view->extent =
        (aledg_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int64_t frame = view->frames.first; frame < view->frames.end; frame++)
        if (aledg_scene_visit(view, frame, widen_extent, view, error)) return -1;
    const double *window = view->picture->window;
    double span[2];
    for (int side = 0; side < 2; side++) {
        const int axis = aledg_plane_axis(&view->section.plane, side);
        span[side] = view->extent.upper[axis] - view->extent.lower[axis];
    }
    if (!isnormal(span[0]) || !isnormal(span[1]))
        return aledg_fail(error, "the mesh has no finite extent");
    const double margin = 0.025 * fmin(span[0], span[1]);
    for (int side = 0; side < 2; side++) {
        const int axis = aledg_plane_axis(&view->section.plane, side);
        const bool whole = isnan(window[0]);
        view->canvas.lower[side] = whole ? view->extent.lower[axis] - margin : window[2 * side];
        view->canvas.upper[side] = whole ? view->extent.upper[axis] + margin : window[2 * side + 1];
    }
    return view->section.mesh->dimension == 3 ? place_plane(view, error) : 0;
}
