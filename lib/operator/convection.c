#include "operator/convection.h"

#include "space/turns.h"

typedef double real;
typedef aledg_doubles lanes;
#include "operator/convection_kernel.h"

typedef struct {
    const aledg_convection *self;
    int count;
    const double *factors;
    const aledg_doubles *const *velocities;
    aledg_doubles *out;
    size_t batch_size;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_space *space = job->self->space;
    for (int level = 0; level < job->count; level++)
        aledg_trace_vector(space, job->velocities[level] + batch * job->batch_size,
                           (aledg_doubles *)inside +
                               level * space->dimension * space->surface_points);
}

ALEDG_KERNEL void keep_cell_state(int d, const aledg_convection *self, slab_fields f, int batch,
                                  aledg_slab slab)
{
    const int points = slab.points;
    const size_t first = (size_t)batch * self->fine.points + slab.first_point;
    aledg_doubles *state = self->cell_state + first * aledg_cell_state_size(self);
    for (int q = 0; q < points; q++, state += aledg_cell_state_size(self)) {
        transport_at(d, &f, points, q, state);
        if (self->linearization != ALEDG_EXACT_JACOBIAN) continue;
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles slope[3];
            ALEDG_FOR_AXES (j, d) slope[j] = f.gradient[(c * d + j) * points + q];
            ALEDG_FOR_AXES (i, d)
                state[d + c * d + i] =
                    aledg_inner_strided(d, slope, f.cofactor + i * points + q, d * points);
        }
    }
}

ALEDG_KERNEL void keep_face_state(int d, const aledg_convection *self, face_fields f, int batch)
{
    const int points = self->fine.surface_points, size = aledg_face_state_size(self);
    aledg_doubles *state = self->face_state + (size_t)batch * points * size;
    for (int q = 0; q < points; q++, state += size) {
        state[0] = inflow_at(d, &f, points, q);
        if (self->linearization != ALEDG_EXACT_JACOBIAN) continue;
        ALEDG_FOR_AXES (i, d) {
            state[1 + i] = f.normal[q * (d + 1) + i];
            state[1 + d + i] =
                aledg_select((aledg_mask)(state[0] > 0), f.jump[i * points + q], aledg_splat(0));
        }
    }
}

static batch_fields boundary_of(const aledg_convection *self, int batch, bool given)
{
    const aledg_layout *layout = self->space->layout;
    const aledg_mirrors *mirrors = self->mirrors;
    const int size = layout->dimension * self->fine.surface_points;
    return (batch_fields){.self = self,
                          .sign = mirrors->velocity_sign + batch * layout->faces,
                          .open = mirrors->open ? mirrors->open + batch * layout->faces : NULL,
                          .given = given ? aledg_given(layout, batch, size, self->given) : NULL};
}

void aledg_mean_and_jump(const aledg_convection *convection, int batch, bool given,
                         const aledg_doubles *inside, const aledg_doubles *outside,
                         aledg_doubles *mean, aledg_doubles *jump)
{
    const batch_fields in = boundary_of(convection, batch, given);
    mean_and_jump(&in, inside, outside, mean, jump);
}

ALEDG_KERNEL void convect_batch(int d, const batch_fields *in, int batch,
                                const aledg_doubles *inside, const aledg_doubles *outside,
                                aledg_doubles *out)
{
    const aledg_convection *self = in->self;
    start_planes(in);
    for (int layer = 0; layer < self->fine.rule.size; layer += self->slab_layers) {
        const aledg_slab slab = aledg_slab_at(self, layer);
        const slab_fields f = slab_terms(d, in, slab);
        if (self->cell_state) keep_cell_state(d, self, f, batch, slab);
    }

    const int points = self->fine.surface_points, traces = d * self->space->surface_points;
    const face_fields f = measure_faces(d, in);
    for (int level = 0; level < in->count; level++) {
        mean_and_jump(in, inside + level * traces, outside + level * traces, f.mean, f.jump);
        if (aledg_may_be_open(self, batch)) {
            aledg_doubles *inflow = f.flux + d * points;
            for (int q = 0; q < points; q++) inflow[q] = inflow_at(d, &f, points, q);
            aledg_add_open_jumps(self, batch, in->velocities[level], inflow, 1, f.jump);
        }
        add_upwind_flux(d, f, points, in->factors[level], level == 0);
    }
    if (self->face_state) keep_face_state(d, self, f, batch);
    aledg_finish_convection(self, f.flux, out);
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_convection *self = job->self;
    const size_t first = batch * job->batch_size;
    batch_fields in = boundary_of(self, batch, true);
    in.count = job->count;
    in.factors = job->factors;
    in.position = self->position + first;
    in.grid = self->grid_velocity ? self->grid_velocity + first : NULL;
    for (int level = 0; level < job->count; level++)
        in.velocities[level] = job->velocities[level] + first;
    ALEDG_IN_DIMENSION(self->space->dimension, convect_batch, &in, batch, inside, outside,
                       job->out + first);
}

void aledg_convect(const aledg_convection *convection, int count, const double *factors,
                   const aledg_doubles *const *velocities, aledg_doubles *out)
{
    aledg_require(count >= 1 && count <= 3 && convection->position);
    aledg_require(!convection->mirrors->open || convection->geometry);
    const aledg_space *space = convection->space;
    const size_t batch_size = (size_t)space->dimension * space->points;
    aledg_sweep_vectors(&space->exchange,
                        &(aledg_sweep_plan){count * space->dimension, trace, visit}, 1,
                        &(application){convection, count, factors, velocities, out, batch_size});
}
