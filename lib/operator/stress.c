/* The cell's own term is taken with its traces, as it has the same stress. */
#include "operator/stress_stages.h"

#include "space/field.h"
#include "space/turns.h"

static void take_traces(const aledg_stress *self, int batch, const aledg_doubles *in,
                        aledg_doubles *inside)
{
    const aledg_space *space = self->geometry->space;
    for (int c = 0; c < space->dimension; c++)
        aledg_trace(space, in + c * space->points, inside + 2 * c * space->surface_points, NULL);
    aledg_trace_fluxes(self, self->tangent ? ALEDG_LINEARIZED_STRESS : ALEDG_NEWTONIAN_STRESS,
                       batch, in, inside + space->surface_points);
}

typedef struct {
    const aledg_stress *self;
    const aledg_doubles *in;
    aledg_doubles *out;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_stress *self = job->self;
    const aledg_space *space = self->geometry->space;
    const size_t points = space->points, first = batch * points * space->dimension;
    const aledg_doubles *mass = self->geometry->mass + batch * points;
    take_traces(self, batch, job->in + first, inside);
    for (size_t at = first; at < first + space->dimension * points; at += points)
        for (size_t q = 0; q < points; q++)
            job->out[at + q] =
                self->mass_factor * mass[q] *
                (self->source ? job->in[at + q] - self->source[at + q] : job->in[at + q]);
    aledg_gradient_back(space, space->dimension, self->work, job->out + first, true);
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_stress *self = job->self;
    const aledg_space *space = self->geometry->space;
    const int d = space->dimension, points = space->points, surface = space->surface_points;
    const size_t first = (size_t)batch * d * points;
    aledg_doubles *faces = outside;
    aledg_join_stress(self, batch, job->in + first, inside, faces);
    for (int c = 0; c < d; c++) {
        aledg_lift_to_gradient(space, faces + 2 * c * surface, self->work + c * d * points);
        aledg_lift(space, faces + (2 * c + 1) * surface, NULL, job->out + first + c * points);
    }
    aledg_stress_of_slopes(self, ALEDG_NEWTONIAN_STRESS, batch, self->work);
    aledg_gradient_back(space, d, self->work, job->out + first, true);
    if (self->source) aledg_update(d * points, -1, job->out + first, 0, job->out + first);
}

void aledg_apply_stress(const aledg_stress *stress, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_space *space = stress->geometry->space;
    aledg_require(in != out);
    aledg_sweep_vectors(&space->exchange, &(aledg_sweep_plan){2 * space->dimension, trace, visit},
                        2, &(application){stress, in, out});
}

/* On the boundary a face's outside is its own trace. */
const aledg_doubles *aledg_stress_on_boundary(const aledg_stress *stress, int batch,
                                              const aledg_doubles *in)
{
    const aledg_space *space = stress->geometry->space;
    const int d = space->dimension, surface = space->surface_points;
    aledg_doubles *inside = aledg_spare_traces(stress, 1), *outside = aledg_spare_traces(stress, 2);
    take_traces(stress, batch, in, inside);
    aledg_copy(2 * d * surface, inside, outside);
    aledg_join_stress(stress, batch, in, inside, outside);
    for (int c = 0; c < d; c++)
        aledg_update(surface, -1, outside + (2 * c + 1) * surface, 0, inside + c * surface);
    return inside;
}
