/* The body of the Helmholtz operator, for a file that has defined `real` and `lanes`.
 * The traces of a component are its value and its outward flux dA du/dn. */
#ifndef ALEDG_OPERATOR_HELMHOLTZ_KERNEL_H
#define ALEDG_OPERATOR_HELMHOLTZ_KERNEL_H

#include "operator/helmholtz.h"
#include "space/jacobian.h"

typedef struct {
    const aledg_helmholtz *self;
    const lanes *in;
    lanes *out;
    const aledg_hooks *hooks;
} application;

ALEDG_KERNEL void normal_flux(int d, int points, const lanes *restrict face,
                              const lanes *restrict gradient, lanes *restrict flux)
{
    for (int q = 0; q < points; q++, face += d + 1) {
        lanes sum = face[0] * gradient[q] + face[1] * gradient[points + q];
        if (d == 3) sum += face[2] * gradient[2 * points + q];
        flux[q] = sum;
    }
}

static const lanes *face_coefficients(const aledg_helmholtz *self, int batch)
{
    const aledg_space *space = self->space;
    return (const lanes *)self->coefficients.face +
           (size_t)batch * space->surface_points * (space->dimension + 1);
}

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_space *space = job->self->space;
    const int components = job->self->components, surface = space->surface_points;
    aledg_before(job->hooks, batch);
    const lanes *in = job->in + (size_t)batch * components * space->points;
    lanes *value = inside, *gradient = aledg_scratch(space, space->dimension * surface);
    for (int c = 0; c < components; c++, in += space->points, value += 2 * surface) {
        aledg_trace(space, in, value, gradient);
        ALEDG_IN_DIMENSION(space->dimension, normal_flux, surface,
                           face_coefficients(job->self, batch), gradient, value + surface);
    }
}

ALEDG_KERNEL void cell_terms(int d, const aledg_helmholtz *self, int batch,
                             const lanes *restrict in, lanes *restrict gradient,
                             lanes *restrict out)
{
    const int points = self->space->points, entries = aledg_metric_entries(d);
    const lanes *metric =
        (const lanes *)self->coefficients.metric + (size_t)batch * points * entries;
    const lanes *mass = (const lanes *)self->coefficients.mass + (size_t)batch * points;
    const real diffusivity = (real)self->diffusivity, mass_factor = (real)self->mass_factor;
    for (int q = 0; q < points; q++, metric += entries) {
        lanes slope[3];
        ALEDG_FOR_AXES (j, d) slope[j] = diffusivity * gradient[j * points + q];
        ALEDG_FOR_AXES (i, d) {
            lanes sum = metric[i] * slope[0] + metric[aledg_metric_index(d, i, 1)] * slope[1];
            if (d == 3) sum += metric[aledg_metric_index(d, i, 2)] * slope[2];
            gradient[i * points + q] = sum;
        }
        if (mass_factor != 0) out[q] = mass_factor * mass[q] * in[q];
    }
}

/* What multiplies the test function's value, and its gradient, on the faces. */
ALEDG_KERNEL void face_terms(int d, const aledg_helmholtz *self, int batch,
                             const lanes *restrict inside, const lanes *restrict outside,
                             lanes *restrict value, lanes *restrict gradient)
{
    const int surface = self->space->surface_points, points = self->space->face_points;
    const lanes *face = face_coefficients(self, batch);
    const real half = (real)(self->diffusivity / 2);
    for (int f = 0; f < 2 * d; f++) {
        const lanes sign = ((const lanes *)self->sign)[batch * 2 * d + f];
        const lanes twice_tau = 2 * ((const lanes *)self->coefficients.penalty)[batch * 2 * d + f];
        for (int q = f * points; q < (f + 1) * points; q++, face += d + 1) {
            const lanes half_jump = half * (inside[q] - sign * outside[q]);
            const lanes mean_flux = half * (inside[surface + q] - sign * outside[surface + q]);
            value[q] = twice_tau * face[d] * half_jump - mean_flux;
            ALEDG_FOR_AXES (j, d) gradient[j * surface + q] = -half_jump * face[j];
        }
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_helmholtz *self = job->self;
    const aledg_space *space = self->space;
    const int d = space->dimension, points = space->points, surface = space->surface_points;
    const size_t first = (size_t)batch * self->components * points;
    const int work_size = (d + 1) * (points > surface ? points : surface);
    aledg_require(job->out || (job->hooks && job->hooks->after));
    lanes *work = aledg_scratch(space, work_size + self->components * points);
    lanes *out = job->out ? job->out + first : work + work_size;
    for (int c = 0; c < self->components; c++) {
        const lanes *in = job->in + first + c * points;
        aledg_gradient(space, 1, in, work);
        ALEDG_IN_DIMENSION(d, cell_terms, self, batch, in, work, out + c * points);
        aledg_gradient_back(space, 1, work, out + c * points, self->mass_factor != 0);
        ALEDG_IN_DIMENSION(d, face_terms, self, batch, (const lanes *)inside + 2 * c * surface,
                           (const lanes *)outside + 2 * c * surface, work, work + surface);
        aledg_lift(space, work, work + surface, out + c * points);
    }
    aledg_after(job->hooks, batch, out);
}

#endif
