#include "solver/boxes.h"

#include "solver/shape.h"
#include "space/field.h"

/* aledg_box for a batch of doubles. */
typedef struct {
    aledg_doubles volume, metric[3], penalty[6], sign[6], boundary[6];
} wide_box;

typedef struct {
    const aledg_geometry *geometry;
    const aledg_doubles *sign;
    wide_box *boxes;
} measurement;

static aledg_doubles face_area(const aledg_geometry *geometry, size_t face)
{
    const int d = geometry->space->dimension, points = geometry->space->face_points;
    const aledg_doubles *point =
        (const aledg_doubles *)geometry->diffusion.face + face * points * (d + 1);
    aledg_doubles sum = {0};
    for (int q = 0; q < points; q++, point += d + 1) sum += point[d];
    return sum;
}

/* A face may be much smaller than its box's. Any penalty above half the metric of both sides keeps
 * the operator positive. */
static void offer_penalties(void *context, int batch, void *inside)
{
    const measurement *job = context;
    const aledg_geometry *geometry = job->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension;
    const aledg_doubles *tau = geometry->diffusion.penalty;
    aledg_doubles *penalty = inside;
    wide_box *box = &job->boxes[batch];
    box->volume = geometry->volume[batch];
    for (int axis = 0; axis < d; axis++)
        box->metric[axis] = aledg_metric_integral(geometry, batch, axis);
    for (int face = 0; face < 2 * d; face++) {
        const size_t at = (size_t)batch * 2 * d + face;
        const aledg_doubles area = face_area(geometry, at);
        penalty[face] = aledg_larger(tau[at] * area / (double)(space->size * space->size),
                                     0.75 * box->metric[face / 2]);
        box->sign[face] = job->sign[at];
        box->boundary[face] = geometry->boundary[at];
    }
}

static void take_larger_penalties(void *context, int batch, const void *inside, void *outside)
{
    const measurement *job = context;
    const aledg_doubles *own = inside, *across = outside;
    for (int face = 0; face < job->geometry->space->layout->faces; face++)
        job->boxes[batch].penalty[face] = aledg_larger(own[face], across[face]);
}

int aledg_measure_boxes(const aledg_geometry *geometry, const aledg_doubles *sign, aledg_box *boxes,
                        aledg_error *error)
{
    const aledg_layout *layout = geometry->space->layout;
    const int registers = sizeof(wide_box) / sizeof(aledg_doubles);
    aledg_pool scratch = {0};
    measurement job = {geometry, sign, aledg_layout_allocate(layout, registers, &scratch)};
    const int status = aledg_agree_on_pool(layout->domain->comm, &scratch, error);
    if (status == 0) {
        aledg_sweep(&geometry->cells,
                    &(aledg_sweep_plan){1, offer_penalties, take_larger_penalties}, &job);
        aledg_narrow_field(layout, registers, (const aledg_doubles *)job.boxes,
                           (aledg_floats *)boxes);
    }
    aledg_pool_free(&scratch);
    return status;
}

void aledg_box_operator_init(aledg_box_operator *self, const aledg_layout *floats,
                             const aledg_box *boxes, int degree, double penalty_factor,
                             aledg_pool *pool)
{
    const int d = floats->dimension, n = degree + 1;
    const double tau_of_cube = d * penalty_factor;
    *self = (aledg_box_operator){.layout = floats,
                                 .boxes = boxes,
                                 .penalty_factor = (float)penalty_factor,
                                 .points = aledg_power(n, d),
                                 .modes = aledg_modes_make(n, tau_of_cube),
                                 .reference = aledg_layout_allocate(floats, d * n, pool),
                                 .diagonal = aledg_layout_allocate(floats, d * n, pool)};
    self->product = aledg_pool_get(pool, self->points, sizeof(aledg_floats));
    aledg_exchange_init(&self->exchange, floats, n, 2, pool);
    aledg_exchange_use_modes(&self->exchange, n, pool);
}

static aledg_floats larger(aledg_floats a, aledg_floats b)
{
    return (aledg_floats)(((a > b) & (aledg_words)a) | (~(a > b) & (aledg_words)b));
}

/* What a face adds to the reference diagonal. It counts once towards a neighbour, twice where the
 * value is given, and else not at all. */
static aledg_floats face_excess(const aledg_box_operator *self, const aledg_box *box, int face,
                                int mode)
{
    const aledg_modes *modes = &self->modes;
    const float value = modes->value[mode], slope = modes->slope[mode];
    const aledg_floats metric = box->metric[face / 2];
    const aledg_floats count = 1 - box->boundary[face] * box->sign[face];
    const aledg_floats penalty = self->penalty_factor * box->penalty[face];
    return (count * penalty - (float)modes->tau * metric) * value * value +
           (1 - count) * metric * value * slope;
}

/* A mode has both ends, but an error may have the stiffer one alone. Taking that twice keeps the
 * largest eigenvalue near 2 beside boundaries too. */
static aledg_floats own_diagonal(const aledg_box_operator *self, const aledg_box *box, int axis,
                                 int mode)
{
    const aledg_floats reference = (float)self->modes.eigenvalue[mode] * box->metric[axis];
    const aledg_floats lower = face_excess(self, box, 2 * axis, mode);
    const aledg_floats upper = face_excess(self, box, 2 * axis + 1, mode);
    const aledg_floats sum = reference + 2 * larger(lower, upper);
    /* A constant between two free faces has only round-off, and spare lanes may have no box. */
    const aledg_floats one = 1 - (aledg_floats){0};
    return larger(sum, 1e-4F * reference) + (aledg_floats)((aledg_words)one & (reference == 0));
}

void aledg_box_operator_refresh(const aledg_box_operator *self, double mass_factor)
{
    const int d = self->layout->dimension, n = self->modes.size;
    aledg_floats *reference = self->reference, *diagonal = self->diagonal;
    for (int batch = 0; batch < self->layout->batches; batch++) {
        const aledg_box *box = &self->boxes[batch];
        const aledg_floats mass = (float)(mass_factor / d) * box->volume;
        for (int axis = 0; axis < d; axis++)
            for (int mode = 0; mode < n; mode++) {
                *reference++ = mass + (float)self->modes.eigenvalue[mode] * box->metric[axis];
                *diagonal++ = mass + own_diagonal(self, box, axis, mode);
            }
    }
}

void aledg_box_divide(const aledg_box_operator *self, int batch, float factor,
                      const aledg_floats *in, aledg_floats *out)
{
    const int d = self->layout->dimension, n = self->modes.size;
    const aledg_floats *along = self->diagonal + (size_t)batch * d * n;
    for (int k = 0; k < (d == 3 ? n : 1); k++)
        for (int j = 0; j < n; j++) {
            const aledg_floats rest = d == 3 ? along[n + j] + along[2 * n + k] : along[n + j];
            for (int i = 0; i < n; i++) *out++ = factor * *in++ / (along[i] + rest);
        }
}
