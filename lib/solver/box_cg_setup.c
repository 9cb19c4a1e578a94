/* The boxes of a solve, and how well they fit. */
#include "solver/box_cg.h"

#include "space/jacobian.h"

void aledg_box_cg_init(aledg_box_cg *self, const aledg_narrowed *geometry, aledg_pool *pool)
{
    const aledg_space *space = &geometry->space;
    *self = (aledg_box_cg){.geometry = geometry};
    self->boxes = aledg_pool_get(pool, space->layout->batches, sizeof(aledg_box));
    aledg_box_operator_init(&self->matrix, space->layout, self->boxes, space->size - 1,
                            space->size * space->size, pool);
    self->to_points = aledg_modes_to_points(&self->matrix.modes);
    self->inverse_diagonal = aledg_layout_allocate(space->layout, space->points, pool);
    self->work = aledg_pool_get(pool, 3 * space->points, sizeof(aledg_floats));
}

/* The mean square of the metric's departure from its mean diagonal, relative to that. */
ALEDG_KERNEL aledg_doubles distortion(int d, const aledg_geometry *geometry, int batch)
{
    const int points = geometry->space->points, entries = aledg_metric_entries(d);
    const aledg_doubles *metric =
        (const aledg_doubles *)geometry->diffusion.metric + (size_t)batch * points * entries;
    aledg_doubles mean[3] = {0}, squares[6] = {0}, sum = {0};
    for (int q = 0; q < points; q++, metric += entries) {
        const double inverse = 1 / geometry->to.weight[q];
        ALEDG_FOR_AXES (i, d) mean[i] += metric[aledg_metric_index(d, i, i)];
        ALEDG_FOR_AXES (e, entries) squares[e] += inverse * metric[e] * metric[e];
    }
    ALEDG_FOR_AXES (i, d)
        ALEDG_FOR_AXES (j, d) sum += squares[aledg_metric_index(d, i, j)] / (mean[i] * mean[j]);
    return sum / (double)d - 1;
}

static double largest_mismatch(const aledg_geometry *geometry)
{
    const aledg_layout *layout = geometry->space->layout;
    aledg_doubles square = {0};
    for (int batch = 0; batch < layout->batches; batch++)
        square = aledg_larger(square,
                              ALEDG_IN_DIMENSION(layout->dimension, distortion, geometry, batch));
    return sqrt(aledg_max(layout->domain->comm, aledg_lane_max(square)));
}

int aledg_box_cg_follow(aledg_box_cg *self, const aledg_helmholtz *helmholtz, void *room,
                        aledg_error *error)
{
    const aledg_geometry *wide = self->geometry->wide;
    aledg_require(helmholtz->mass_factor == 1 && helmholtz->space == &self->geometry->space);
    self->helmholtz = helmholtz;
    self->mass_factor =
        1 / (helmholtz->diffusivity * self->geometry->length * self->geometry->length);
    self->component = -1;
    const size_t size = (size_t)self->matrix.layout->batches * self->matrix.points;
    self->solution = room;
    self->residual = self->solution + size;
    self->direction = self->residual + size;
    self->product = self->direction + size;
    /* A mesh changes little in a few steps. The signs are set for each solve. */
    enum { REVISIONS_PER_LOOK = 8 };
    if (self->revision > 0 && wide->revision < self->revision + REVISIONS_PER_LOOK) return 0;
    if (aledg_measure_boxes(wide, wide->boundary, self->boxes, error)) return -1;
    self->revision = wide->revision;
    self->mismatch = largest_mismatch(wide);
    return 0;
}
