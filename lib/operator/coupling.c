#include "operator/coupling.h"

#include "base/require.h"
#include "space/field.h"
#include "space/jacobian.h"

void aledg_coupling_init(aledg_coupling *coupling, const aledg_geometry *geometry,
                         const aledg_space *pressure_space, const aledg_mirrors *mirrors)
{
    aledg_require(pressure_space->size <= geometry->space->size);
    *coupling = (aledg_coupling){.geometry = geometry,
                                 .terms = {geometry->space, geometry->cofactor, geometry->normal},
                                 .pressure_space = pressure_space,
                                 .pressure_sign = mirrors->pressure_sign,
                                 .transfer = aledg_transfer_make(
                                     ALEDG_DOUBLE, &pressure_space->rule, &geometry->space->rule)};
}

typedef struct {
    const aledg_coupling *self;
    double factor;
    bool solve_mass;
    const aledg_doubles *in, *given;
    aledg_doubles *out;
} application;

static const aledg_doubles *cofactors_of(const aledg_geometry *geometry, int batch)
{
    const aledg_space *space = geometry->space;
    return geometry->cofactor + (size_t)batch * space->points * space->dimension * space->dimension;
}

static void trace_pressure(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_space *space = job->self->pressure_space;
    aledg_doubles *trace = space->scratch;
    aledg_trace(space, job->in + (size_t)batch * space->points, trace, NULL);
    aledg_contract_all(&job->self->transfer.forward, space->dimension - 1, space->layout->faces,
                       trace, inside, false, trace + space->surface_points);
}

/* Turns the neighbours' pressure into -{p} for the weak form, or -[p] / 2 for the strong one. */
static void pressure_face_values(const application *job, int batch, const aledg_doubles *inside,
                                 aledg_doubles *outside)
{
    const aledg_space *space = job->self->geometry->space;
    const int faces = space->layout->faces, points = space->face_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, faces * points, job->given);
    const double half = job->self->strong_gradient ? 0.5 : -0.5;
    for (int face = 0; face < faces; face++)
        for (int q = face * points; q < (face + 1) * points; q++) {
            aledg_doubles other = job->self->pressure_sign[batch * faces + face] * outside[q];
            if (given) other += 2 * given[q];
            outside[q] = half * other - 0.5 * inside[q];
        }
}

ALEDG_KERNEL void map_slopes(int d, int points, const aledg_doubles *cofactor,
                             aledg_doubles *slopes)
{
    for (int q = 0; q < points; q++, cofactor += d * d) {
        aledg_doubles slope[3];
        ALEDG_FOR_AXES (j, d) slope[j] = slopes[j * points + q];
        ALEDG_FOR_AXES (i, d)
            slopes[i * points + q] = aledg_inner_strided(d, slope, cofactor + i, d);
    }
}

static void visit_gradient(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_coupling *self = job->self;
    const aledg_geometry *geometry = self->geometry;
    const int d = geometry->space->dimension, points = geometry->space->points;
    aledg_doubles *pressure = geometry->space->scratch, *result = pressure + points;
    aledg_doubles *work = result + d * points;
    aledg_contract_all(&self->transfer.forward, d, 1,
                       job->in + (size_t)batch * self->pressure_space->points, pressure, false,
                       work);
    if (self->strong_gradient) {
        aledg_gradient(geometry->space, 1, pressure, result);
        ALEDG_IN_DIMENSION(d, map_slopes, points, cofactors_of(geometry, batch), result);
        aledg_zero(points, pressure);
    } else {
        aledg_zero(d * points, result);
    }
    pressure_face_values(job, batch, inside, outside);
    aledg_divergence_double.test(&self->terms, batch, pressure, outside, result);

    const double factor = self->strong_gradient ? job->factor : -job->factor;
    const aledg_doubles *inverse_mass = geometry->inverse_mass + (size_t)batch * points;
    aledg_doubles *out = job->out + (size_t)batch * d * points;
    for (int q = 0; q < points; q++) {
        const aledg_doubles weight =
            job->solve_mass ? factor * inverse_mass[q] : aledg_splat(factor);
        for (int at = q; at < d * points; at += points) out[at] += weight * result[at];
    }
}

void aledg_add_pressure_gradient(const aledg_coupling *coupling, double factor, bool solve_mass,
                                 const aledg_doubles *pressure, const aledg_doubles *given,
                                 aledg_doubles *out)
{
    aledg_sweep(&coupling->geometry->space->exchange,
                &(aledg_sweep_plan){1, trace_pressure, visit_gradient},
                &(application){coupling, factor, solve_mass, pressure, given, out});
}

static void trace_velocity(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_geometry *geometry = job->self->geometry;
    const size_t size = (size_t)geometry->space->dimension * geometry->space->points;
    aledg_divergence_double.normal_flux(&job->self->terms, batch, job->in + batch * size, inside);
}

ALEDG_KERNEL void contravariant(int d, int points, const aledg_doubles *restrict cofactor,
                                const aledg_doubles *restrict velocity, aledg_doubles *restrict out)
{
    for (int q = 0; q < points; q++, cofactor += d * d)
        ALEDG_FOR_AXES (j, d)
            out[j * points + q] = aledg_inner_strided(d, cofactor + j * d, velocity + q, points);
}

/* Turns the neighbours' fluxes, whose normal is the opposite of ours, into -dA {u} . n for the weak
 * form, or -dA [u] . n / 2 for the strong one. */
static void velocity_face_values(const application *job, int batch, const aledg_doubles *inside,
                                 aledg_doubles *outside)
{
    const aledg_space *space = job->self->geometry->space;
    const int faces = space->layout->faces, points = space->face_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, faces * points, job->given);
    const double half = job->self->strong_divergence ? -0.5 : 0.5;
    for (int face = 0; face < faces; face++)
        for (int q = face * points; q < (face + 1) * points; q++) {
            aledg_doubles other = job->self->pressure_sign[batch * faces + face] * outside[q];
            if (given) other -= 2 * given[q];
            outside[q] = half * other - 0.5 * inside[q];
        }
}

static void visit_divergence(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_coupling *self = job->self;
    const aledg_geometry *geometry = self->geometry;
    const aledg_space *space = geometry->space;
    const int d = space->dimension, points = space->points;
    const aledg_doubles *velocity = job->in + (size_t)batch * d * points;
    aledg_doubles *result = space->scratch, *work = result + points, *face = outside;
    velocity_face_values(job, batch, inside, face);
    if (self->strong_divergence) {
        aledg_divergence_double.divergence(&self->terms, batch, velocity, result);
    } else { /* The negative of the weak form. */
        ALEDG_IN_DIMENSION(d, contravariant, points, cofactors_of(geometry, batch), velocity, work);
        aledg_gradient_back(space, 1, work, result, false);
    }
    aledg_lift(space, face, NULL, result);
    aledg_doubles *out = job->out + (size_t)batch * self->pressure_space->points;
    aledg_contract_all(&self->transfer.back, d, 1, result, out, false, work);
    aledg_update(self->pressure_space->points, self->strong_divergence ? job->factor : -job->factor,
                 out, 0, out);
}

void aledg_velocity_divergence(const aledg_coupling *coupling, double factor,
                               const aledg_doubles *velocity, const aledg_doubles *given,
                               aledg_doubles *out)
{
    aledg_sweep(&coupling->geometry->space->exchange,
                &(aledg_sweep_plan){1, trace_velocity, visit_divergence},
                &(application){coupling, factor, false, velocity, given, out});
}
