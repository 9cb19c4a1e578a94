#include "operator/penalty.h"

#include "operator/cell_divergence.h"
#include "operator/normal_flux.h"
#include "space/jacobian.h"

void aledg_penalty_init(aledg_penalty *penalty, const aledg_geometry *geometry,
                        const aledg_mirrors *mirrors, aledg_pool *pool)
{
    const aledg_layout *layout = geometry->space->layout;
    *penalty = (aledg_penalty){.geometry = geometry,
                               .pressure_sign = mirrors->pressure_sign,
                               .speed = aledg_layout_allocate(layout, 1, pool),
                               .divergence = aledg_layout_allocate(layout, 1, pool),
                               .continuity = aledg_layout_allocate(layout, layout->faces, pool)};
}

ALEDG_KERNEL aledg_doubles integrate_speed(int d, int points, const aledg_doubles *mass,
                                           const aledg_doubles *velocity)
{
    aledg_doubles integral = {0};
    for (int q = 0; q < points; q++) {
        aledg_doubles square = {0};
        ALEDG_FOR_AXES (i, d) square += velocity[i * points + q] * velocity[i * points + q];
        integral += mass[q] * aledg_root(square);
    }
    return integral;
}

void aledg_penalty_refresh(const aledg_penalty *penalty, double zeta, const aledg_doubles *velocity)
{
    const aledg_geometry *geometry = penalty->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension, points = space->points, faces = space->layout->faces;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        const size_t first = (size_t)batch * points;
        const aledg_doubles volume = geometry->volume[batch];
        aledg_doubles length = aledg_root(volume);
        for (int lane = 0; d == 3 && lane < ALEDG_LANES; lane++) length[lane] = cbrt(volume[lane]);
        penalty->speed[batch] = zeta / volume *
                                ALEDG_IN_DIMENSION(d, integrate_speed, points,
                                                   geometry->mass + first, velocity + d * first);
        penalty->divergence[batch] = penalty->speed[batch] * length / (double)space->size;
    }
    aledg_share_cell_values(&geometry->cells, penalty->speed, penalty->continuity);
    for (int at = 0; at < space->layout->batches * faces; at++)
        penalty->continuity[at] = (penalty->continuity[at] + penalty->speed[at / faces]) / 2;
}

typedef struct {
    const aledg_penalty *self;
    const aledg_doubles *in;
    aledg_doubles *out;
    const aledg_hooks *hooks;
    size_t batch_size;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    aledg_before(job->hooks, batch);
    aledg_normal_flux(job->self->geometry, batch, job->in + batch * job->batch_size, inside);
}

static void cell_terms(const aledg_penalty *self, int batch, const aledg_doubles *in,
                       aledg_doubles *out)
{
    const aledg_geometry *geometry = self->geometry;
    const int d = geometry->space->dimension, points = geometry->space->points;
    const aledg_doubles *mass = geometry->mass + (size_t)batch * points;
    const aledg_doubles *inverse_mass = geometry->inverse_mass + (size_t)batch * points;
    const aledg_doubles tau = self->factor * self->divergence[batch];
    const double mass_factor = self->mass_factor;
    aledg_doubles *divergence = geometry->space->scratch, *work = divergence + points;
    aledg_cell_divergence(geometry, batch, in, work, divergence);
    for (int q = 0; q < points; q++) {
        const aledg_doubles weight = mass_factor * mass[q];
        divergence[q] *= tau * inverse_mass[q];
        for (int at = q; at < d * points; at += points) out[at] = weight * in[at];
    }
    aledg_cell_divergence_back(geometry, batch, divergence, work, out, true);
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_penalty *self = job->self;
    const aledg_geometry *geometry = self->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension, points = space->face_points;
    aledg_require(job->out || (job->hooks && job->hooks->after));
    aledg_doubles *work = aledg_scratch(space, (2 * d + 2) * space->points), *jump = outside;
    aledg_doubles *out =
        job->out ? job->out + batch * job->batch_size : work + (d + 2) * space->points;
    cell_terms(self, batch, job->in + batch * job->batch_size, out);

    aledg_normal_jump(geometry, batch, self->pressure_sign, self->given, inside, jump);
    const aledg_doubles *inverse_area =
        geometry->normal + (size_t)batch * space->surface_points * (d + 1) + d;
    for (int face = 0; face < 2 * d; face++) {
        const aledg_doubles tau = self->factor * self->continuity[batch * 2 * d + face];
        for (int q = face * points; q < (face + 1) * points; q++)
            jump[q] *= tau * inverse_area[q * (d + 1)];
    }
    aledg_lift_normal(geometry, batch, jump, work, out);
    aledg_after(job->hooks, batch, out);
}

static void apply(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    const aledg_space *space = ((const aledg_penalty *)self)->geometry->space;
    application job = {self, in, out, hooks, (size_t)space->dimension * space->points};
    aledg_sweep(&space->exchange, &(aledg_sweep_plan){1, trace, visit}, &job);
}

aledg_operator aledg_penalty_operator(const aledg_penalty *penalty)
{
    const aledg_space *space = penalty->geometry->space;
    return (aledg_operator){apply, penalty, (size_t)space->dimension * space->points};
}
