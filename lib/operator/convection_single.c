#include "operator/convection_single.h"

#include "space/halves.h"
#include "space/turns.h"

typedef float real;
typedef aledg_floats lanes;
#include "operator/convection_kernel.h"

enum { POSITION, GRID, VELOCITY, RESULT = VELOCITY + 3, FIELDS };

void aledg_single_convection_init(aledg_single_convection *convection, const aledg_convection *wide,
                                  aledg_narrowed *geometry, aledg_pool *pool)
{
    const aledg_space *space = &geometry->space;
    const size_t vector = space->dimension * sizeof(aledg_floats);
    *convection = (aledg_single_convection){.wide = wide, .geometry = geometry};
    aledg_convection_init(&convection->stages, space, NULL, ALEDG_NO_LINEARIZATION, pool);
    convection->given =
        aledg_pool_get(pool, space->layout->boundary_batches, wide->fine.surface_points * vector);
    convection->fields = aledg_pool_get(pool, FIELDS * space->points, vector);
}

typedef struct {
    const aledg_single_convection *self;
    double speed;
    int count;
    const double *factors; /* relative to `factor` */
    double factor;
    const aledg_doubles *const *velocities;
    aledg_doubles *out;
    int batch_size;
} application;

static const aledg_floats *narrow_velocity(const application *job, int batch,
                                           const aledg_doubles *velocity, int field)
{
    aledg_floats *out = job->self->fields + field * job->batch_size;
    aledg_narrow(job->self->wide->space->layout, batch, job->batch_size, job->batch_size,
                 1 / job->speed, velocity, out);
    return out;
}

/* From each cell's first point, which keeps the digits of a cell that has travelled far. */
static const aledg_floats *narrow_position(const application *job, int batch)
{
    const aledg_space *space = job->self->wide->space;
    const aledg_doubles *low = job->self->wide->position + (size_t)2 * batch * job->batch_size;
    const aledg_doubles *high =
        2 * batch + 1 < space->layout->batches ? low + job->batch_size : low;
    const double factor = 1 / job->self->geometry->length;
    aledg_floats *out = job->self->fields + POSITION * job->batch_size;
    for (int first = 0; first < job->batch_size; first += space->points) {
        const aledg_doubles origins[2] = {low[first], high[first]};
        for (int at = first; at < first + space->points; at++)
            aledg_put_floats(factor * (low[at] - origins[0]), factor * (high[at] - origins[1]),
                             out + at);
    }
    return out;
}

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_space *space = job->self->stages.space;
    for (int level = 0; level < job->count; level++)
        aledg_trace_vector(space, narrow_velocity(job, batch, job->velocities[level], VELOCITY),
                           (lanes *)inside + level * space->dimension * space->surface_points);
}

ALEDG_KERNEL void convect_batch(int d, const batch_fields *in, const lanes *inside,
                                const lanes *outside, lanes *out)
{
    const aledg_convection *self = in->self;
    start_planes(in);
    for (int layer = 0; layer < self->fine.rule.size; layer += self->slab_layers)
        slab_terms(d, in, aledg_slab_at(self, layer));
    const int traces = d * self->space->surface_points;
    const face_fields f = measure_faces(d, in);
    for (int level = 0; level < in->count; level++) {
        mean_and_jump(in, inside + level * traces, outside + level * traces, f.mean, f.jump);
        add_upwind_flux(d, f, self->fine.surface_points, (real)in->factors[level], level == 0);
    }
    aledg_finish_convection(self, f.flux, out);
}

static void add_result(const application *job, int batch, const aledg_floats *result)
{
    const aledg_narrowed *geometry = job->self->geometry;
    const int points = geometry->space.points, size = job->batch_size;
    const aledg_floats *inverse = geometry->inverse_mass + (size_t)batch * points;
    const double factor = job->factor * job->speed * job->speed / geometry->length;
    const bool has_both = 2 * batch + 1 < geometry->wide->space->layout->batches;
    aledg_doubles *out = job->out + (size_t)2 * batch * size;
    for (int first = 0; first < size; first += points)
        for (int q = 0, at = first; q < points; q++, at++) {
            const aledg_floats term = inverse[q] * result[at];
            out[at] += factor * aledg_half_of(term, 0);
            if (has_both) out[size + at] += factor * aledg_half_of(term, 1);
        }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_convection *wide = job->self->wide, *stages = &job->self->stages;
    const aledg_layout *floats = stages->space->layout;
    const int d = floats->dimension;
    aledg_floats sign[6], *result = job->self->fields + RESULT * job->batch_size;
    aledg_narrow(wide->space->layout, batch, 2 * d, 2 * d, 1, wide->mirrors->velocity_sign, sign);
    batch_fields in = {
        .self = stages,
        .count = job->count,
        .factors = job->factors,
        .position = narrow_position(job, batch),
        .grid = wide->grid_velocity ? narrow_velocity(job, batch, wide->grid_velocity, GRID) : NULL,
        .sign = sign,
        .given = aledg_given(floats, batch, d * stages->fine.surface_points,
                             wide->given ? job->self->given : NULL)};
    for (int level = 0; level < job->count; level++)
        in.velocities[level] =
            narrow_velocity(job, batch, job->velocities[level], VELOCITY + level);
    ALEDG_IN_DIMENSION(d, convect_batch, &in, inside, outside, result);
    add_result(job, batch, result);
}

void aledg_add_single_convection(const aledg_single_convection *convection, double speed, int count,
                                 const double *factors, const aledg_doubles *const *velocities,
                                 aledg_doubles *out)
{
    const aledg_convection *wide = convection->wide;
    aledg_require(count >= 1 && count <= 3 && factors[0] != 0 && !wide->mirrors->open);
    const aledg_space *space = convection->stages.space;
    const int d = space->dimension;
    aledg_narrowed_update(convection->geometry, 0);
    if (wide->given)
        aledg_narrow_boundary(convection->geometry, d * wide->fine.surface_points, 1 / speed,
                              wide->given, convection->given);
    double ratios[3];
    for (int level = 0; level < count; level++) ratios[level] = factors[level] / factors[0];
    aledg_sweep_vectors(&space->exchange, &(aledg_sweep_plan){count * d, trace, visit}, 1,
                        &(application){convection, speed, count, ratios, factors[0], velocities,
                                       out, d * space->points});
}
