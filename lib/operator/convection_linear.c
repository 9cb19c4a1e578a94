/* The linearized convective term. For a change z of u, the exact derivative is
 *
 *     (v, (w . grad) z + (z . grad) u) + (v, max(-{w} . n, 0) [z] - ({z} . n) [u] where {w} . n <
 * 0)
 *
 * and the frozen form keeps the first term of each pair. */
#include "operator/convection_stages.h"

#include "base/require.h"
#include "space/field.h"
#include "space/jacobian.h"
#include "space/turns.h"

typedef struct {
    const aledg_convection *self;
    double factor;
    bool given, exact;
    const aledg_doubles *in;
    aledg_doubles *out;
    size_t batch_size;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    aledg_trace_vector(job->self->space, job->in + batch * job->batch_size, inside);
}

ALEDG_KERNEL void slab_terms(int d, const application *job, int batch, aledg_slab slab)
{
    const aledg_convection *self = job->self;
    const int points = slab.points, size = aledg_cell_state_size(self);
    aledg_doubles *value = self->work, *gradient = value + d * points;
    aledg_doubles *result = gradient + d * d * points;
    const aledg_doubles *state =
        self->cell_state + ((size_t)batch * self->fine.points + slab.first_point) * size;
    aledg_to_slab(self, ALEDG_PLANES_VELOCITY, slab, job->exact ? value : NULL, gradient);
    for (int q = 0; q < points; q++, state += size)
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles sum =
                aledg_inner_strided(d, state, gradient + c * d * points + q, points);
            if (job->exact) sum += aledg_inner_strided(d, state + d + c * d, value + q, points);
            result[c * points + q] = sum;
        }
    aledg_from_slab(self, slab, result);
}

/* Turns the jump into the flux. */
ALEDG_KERNEL void face_terms(int d, const application *job, int batch, const aledg_doubles *mean,
                             aledg_doubles *jump)
{
    const int points = job->self->fine.surface_points, size = aledg_face_state_size(job->self);
    const aledg_doubles *state = job->self->face_state + (size_t)batch * points * size;
    for (int q = 0; q < points; q++, state += size) {
        ALEDG_FOR_AXES (c, d) jump[c * points + q] *= aledg_larger(state[0], aledg_splat(0));
        if (!job->exact) continue;
        const aledg_doubles outflow = aledg_inner_strided(d, state + 1, mean + q, points);
        ALEDG_FOR_AXES (c, d) jump[c * points + q] -= outflow * state[1 + d + c];
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_convection *self = job->self;
    const int d = self->space->dimension;
    aledg_to_planes(self, ALEDG_PLANES_VELOCITY, job->in + batch * job->batch_size, true);
    for (int layer = 0; layer < self->fine.rule.size; layer += self->slab_layers)
        ALEDG_IN_DIMENSION(d, slab_terms, job, batch, aledg_slab_at(self, layer));

    aledg_doubles *mean = self->work, *flux = mean + d * self->fine.surface_points;
    aledg_mean_and_jump(self, batch, job->given, inside, outside, job->exact ? mean : NULL, flux);
    const int size = aledg_face_state_size(self);
    if (aledg_may_be_open(self, batch))
        aledg_add_open_jumps(self, batch, job->in + batch * job->batch_size,
                             self->face_state + (size_t)batch * self->fine.surface_points * size,
                             size, flux);
    ALEDG_IN_DIMENSION(d, face_terms, job, batch, mean, flux);
    aledg_doubles *result = (aledg_doubles *)self->space->scratch + self->space->surface_points;
    aledg_finish_convection(self, flux, result);
    aledg_update(job->batch_size, job->factor, result, 1, job->out + batch * job->batch_size);
}

void aledg_add_linear_convection(const aledg_convection *convection, double factor, bool given,
                                 const aledg_doubles *in, aledg_doubles *out)
{
    aledg_require(convection->linearization != ALEDG_NO_LINEARIZATION);
    const aledg_space *space = convection->space;
    const bool exact = convection->linearization == ALEDG_EXACT_JACOBIAN;
    const size_t batch_size = (size_t)space->dimension * space->points;
    aledg_sweep_vectors(&space->exchange, &(aledg_sweep_plan){space->dimension, trace, visit}, 1,
                        &(application){convection, factor, given, exact, in, out, batch_size});
}
