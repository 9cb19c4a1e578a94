/* The body of the penalty operator, for a file that has defined `real`, `lanes` and `kernels`. */
#ifndef ALEDG_OPERATOR_PENALTY_KERNEL_H
#define ALEDG_OPERATOR_PENALTY_KERNEL_H

#include "operator/penalty.h"

typedef struct {
    const aledg_penalty *self;
    const lanes *in;
    lanes *out;
    const aledg_hooks *hooks;
    size_t batch_size;
} application;

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    aledg_before(job->hooks, batch);
    kernels->normal_flux(&job->self->terms, batch, job->in + batch * job->batch_size, inside);
}

/* Turns the neighbours' fluxes, whose normal is the opposite of ours, into tau_C [u] . n. */
static void weigh_jumps(const aledg_penalty *self, int batch, const lanes *inside, lanes *outside)
{
    const aledg_space *space = self->terms.space;
    const int d = space->dimension, points = space->face_points, surface = space->surface_points;
    const lanes *given = aledg_given(space->layout, batch, surface, self->given);
    const lanes *normal = (const lanes *)self->terms.normal + (size_t)batch * surface * (d + 1);
    for (int face = 0, at = batch * 2 * d; face < 2 * d; face++, at++) {
        const lanes sign = ((const lanes *)self->pressure_sign)[at];
        const lanes tau = (real)self->factor * ((const lanes *)self->continuity)[at];
        for (int q = face * points; q < (face + 1) * points; q++) {
            lanes jump = inside[q] + sign * outside[q];
            if (given) jump -= 2 * given[q];
            outside[q] = tau * normal[q * (d + 1) + d] * jump;
        }
    }
}

/* Turns w det J div u into tau_D div u, and starts the result with the mass term. */
static void weigh_cell(const aledg_penalty *self, int batch, const lanes *in, lanes *divergence,
                       lanes *out)
{
    const int points = self->terms.space->points;
    const bool has_third = self->terms.space->dimension == 3;
    const lanes *mass = (const lanes *)self->mass + (size_t)batch * points;
    const lanes *inverse_mass = (const lanes *)self->inverse_mass + (size_t)batch * points;
    const lanes tau = (real)self->factor * ((const lanes *)self->divergence)[batch];
    const real mass_factor = (real)self->mass_factor;
    for (int q = 0; q < points; q++) {
        const lanes weight = mass_factor * mass[q];
        divergence[q] *= tau * inverse_mass[q];
        out[q] = weight * in[q];
        out[points + q] = weight * in[points + q];
        if (has_third) out[2 * points + q] = weight * in[2 * points + q];
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_penalty *self = job->self;
    const aledg_space *space = self->terms.space;
    aledg_require(job->out || (job->hooks && job->hooks->after));
    const lanes *in = job->in + batch * job->batch_size;
    lanes *divergence = aledg_scratch(space, (space->dimension + 1) * space->points);
    lanes *out = job->out ? job->out + batch * job->batch_size : divergence + space->points;
    weigh_jumps(self, batch, inside, outside);
    kernels->divergence(&self->terms, batch, in, divergence);
    weigh_cell(self, batch, in, divergence, out);
    kernels->test(&self->terms, batch, divergence, outside, out);
    aledg_after(job->hooks, batch, out);
}

static void apply(const aledg_penalty *self, const lanes *in, lanes *out, const aledg_hooks *hooks)
{
    const aledg_space *space = self->terms.space;
    application job = {self, in, out, hooks, (size_t)space->dimension * space->points};
    aledg_sweep(&space->exchange, &(aledg_sweep_plan){1, trace, visit}, &job);
}

#endif
