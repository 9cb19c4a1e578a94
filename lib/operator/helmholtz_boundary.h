/* The Helmholtz operator's outside states that are more than a mirror image, for a file that has
 * defined `real` and `lanes`. */
#ifndef ALEDG_OPERATOR_HELMHOLTZ_BOUNDARY_H
#define ALEDG_OPERATOR_HELMHOLTZ_BOUNDARY_H

#include "operator/helmholtz_kernel.h"
#include "space/turns.h"
#include "space/vector_kernels.h"

/* On a slip face the normal part of the value and of the flux is mirrored, the rest is kept. */
static void reflect_normal_part(const aledg_helmholtz *self, int batch, lanes *outside)
{
    const int d = self->space->dimension, surface = self->space->surface_points;
    const lanes *normal = (const lanes *)self->normal + (size_t)batch * surface * (d + 1);
    for (int q = 0; q < surface; q++, normal += d + 1) {
        const lanes slip =
            ((const lanes *)self->slip)[batch * 2 * d + q / self->space->face_points];
        for (lanes *vector = outside + q; vector < outside + 2 * surface; vector += surface) {
            const lanes part = inner(d, normal, vector, 2 * surface);
            const lanes scale = 2 * slip * part * normal[d] * normal[d];
            for (int i = 0; i < d; i++) vector[2 * i * surface] -= scale * normal[i];
        }
    }
}

static void add_curvature(const aledg_helmholtz *self, int batch, const lanes *inside,
                          lanes *outside)
{
    const int d = self->space->dimension, surface = self->space->surface_points;
    const lanes *curvature =
        aledg_given(self->space->layout, batch, d * d * surface, self->curvature);
    const lanes *area = face_coefficients(self, batch) + d;
    for (int q = 0; q < surface; q++)
        for (int i = 0; i < d; i++, curvature += d)
            outside[(2 * i + 1) * surface + q] -=
                2 * area[q * (d + 1)] * inner(d, curvature, inside + q, 2 * surface);
}

/* The sign is applied later, to the sum. */
static void add_given_values(const aledg_helmholtz *self, int batch, lanes *outside)
{
    const aledg_space *space = self->space;
    const int d = space->dimension, surface = space->surface_points;
    const lanes *value = aledg_given(space->layout, batch, self->components * surface, self->value);
    const lanes *flux = aledg_given(space->layout, batch, self->components * surface, self->flux);
    const lanes *sign = (const lanes *)self->sign + batch * 2 * d;
    const lanes *area = face_coefficients(self, batch) + d;
    const real flux_factor = (real)(-2 / self->diffusivity);
    for (int c = 0; c < self->components; c++, outside += 2 * surface)
        for (int f = 0, q = 0; f < 2 * d; f++)
            for (; q < (f + 1) * space->face_points; q++) {
                if (value) outside[q] += 2 * sign[f] * value[c * surface + q];
                if (flux)
                    outside[surface + q] += flux_factor * area[q * (d + 1)] * flux[c * surface + q];
            }
}

static void add_transfer(const aledg_helmholtz *self, int batch, const lanes *inside,
                         lanes *outside)
{
    const int d = self->space->dimension, surface = self->space->surface_points;
    const lanes *transfer = aledg_given(self->space->layout, batch, surface, self->transfer);
    const lanes *area = face_coefficients(self, batch) + d;
    for (int q = 0; q < surface; q++)
        outside[surface + q] +=
            (real)(2 / self->diffusivity) * area[q * (d + 1)] * transfer[q] * inside[q];
}

static void visit_with_boundary(void *context, int batch, const void *inside, void *outside)
{
    const aledg_helmholtz *self = ((const application *)context)->self;
    if (self->space->layout->boundary_index[batch] >= 0) {
        if (self->slip) reflect_normal_part(self, batch, outside);
        if (self->curvature) add_curvature(self, batch, inside, outside);
        if (self->transfer) add_transfer(self, batch, inside, outside);
        if (self->value || self->flux) add_given_values(self, batch, outside);
    }
    visit(context, batch, inside, outside);
}

static void sweep(application *job)
{
    const aledg_space *space = job->self->space;
    const aledg_sweep_plan plan = {2 * job->self->components, trace, visit_with_boundary};
    if (job->self->components == space->dimension)
        aledg_sweep_vectors(&space->exchange, &plan, 2, job);
    else
        aledg_sweep(&space->exchange, &plan, job);
}

#endif
