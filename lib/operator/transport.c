#include "operator/transport.h"

#include "base/parallel.h"
#include "space/field.h"
#include "space/jacobian.h"

void aledg_transport_init(aledg_transport *transport, const aledg_geometry *geometry,
                          const aledg_doubles *boundary, aledg_doubles *along, aledg_pool *pool)
{
    const aledg_space *space = geometry->space;
    const aledg_rule rule = aledg_gauss(3 * (space->size - 1) / 2 + 1);
    *transport = (aledg_transport){.geometry = geometry, .boundary = boundary, .along = along};
    aledg_resampler_init(&transport->fine, space, &rule, pool);
    const aledg_resampler *fine = &transport->fine;
    transport->inflow = aledg_layout_allocate(space->layout, space->surface_points, pool);
    transport->work = aledg_pool_get(
        pool, (space->dimension + 3) * fine->points + 2 * fine->surface_points, sizeof *along);
}

typedef struct {
    const aledg_transport *self;
    const aledg_transport_flow *carrier;
    aledg_doubles through;
} preparation;

/* dA w . n on all faces of a batch. */
ALEDG_KERNEL void normal_flux(int d, const aledg_geometry *geometry, int batch,
                              const aledg_doubles *vector, aledg_doubles *flux)
{
    const aledg_space *space = geometry->space;
    const int surface = space->surface_points;
    const aledg_doubles *normal = geometry->normal + (size_t)batch * surface * (d + 1);
    aledg_doubles *trace = aledg_scratch(space, d * surface);
    for (int i = 0; i < d; i++)
        aledg_trace(space, vector + i * space->points, trace + i * surface, NULL);
    for (int q = 0; q < surface; q++)
        flux[q] = aledg_inner_strided(d, normal + q * (d + 1), trace + q, surface);
}

ALEDG_KERNEL void carry_batch(int d, const preparation *job, int batch, aledg_doubles *flux)
{
    const aledg_geometry *geometry = job->self->geometry;
    const int points = geometry->space->points;
    const size_t first = (size_t)batch * d * points;
    const aledg_doubles *relative = job->carrier->velocity + first;
    if (job->carrier->grid_velocity) {
        aledg_combine(d * points, 2, (const double[]){1, -1},
                      (const aledg_doubles *[]){relative, job->carrier->grid_velocity + first},
                      job->self->work);
        relative = job->self->work;
    }
    const aledg_doubles *cofactor = geometry->cofactor + d * first;
    for (int q = 0; q < points; q++) {
        const double unweigh = 1 / geometry->to.weight[q];
        ALEDG_FOR_AXES (j, d)
            job->self->along[first + j * points + q] =
                unweigh * aledg_inner_strided(d, cofactor + (q * d + j) * d, relative + q, points);
    }
    normal_flux(d, geometry, batch, relative, flux);
}

static void trace_carrier(void *context, int batch, void *inside)
{
    const preparation *job = context;
    ALEDG_IN_DIMENSION(job->self->geometry->space->dimension, carry_batch, job, batch, inside);
}

/* A lane without a neighbour sees its own flux, and so has a mean of 0 until this adds to it. */
static void add_boundary_flux(preparation *job, int batch, const aledg_doubles *inside,
                              aledg_doubles *inflow)
{
    const aledg_space *space = job->self->geometry->space;
    const aledg_transport_flow *carrier = job->carrier;
    const int d = space->dimension, surface = space->surface_points;
    const aledg_doubles *given = aledg_given(space->layout, batch, surface, carrier->given_flux);
    aledg_doubles *swept = job->self->work;
    if (carrier->grid_velocity)
        ALEDG_IN_DIMENSION(d, normal_flux, job->self->geometry, batch,
                           carrier->grid_velocity + (size_t)batch * d * space->points, swept);
    else
        aledg_zero(surface, swept);
    for (int q = 0; q < surface; q++) {
        const int face = batch * 2 * d + q / space->face_points;
        inflow[q] -=
            job->self->boundary[face] * aledg_select((aledg_mask)(carrier->pressure_sign[face] > 0),
                                                     given[q] - swept[q], inside[q]);
        job->through += job->self->boundary[face] * aledg_larger(inflow[q], -inflow[q]);
    }
}

static void keep_inflow(void *context, int batch, const void *inside, void *outside)
{
    preparation *job = context;
    const aledg_geometry *geometry = job->self->geometry;
    const aledg_space *space = geometry->space;
    aledg_doubles *inflow = job->self->inflow + (size_t)batch * space->surface_points;
    aledg_combine(space->surface_points, 2, (const double[]){-0.5, 0.5},
                  (const aledg_doubles *[]){inside, outside}, inflow);
    if (space->layout->boundary_index[batch] >= 0) add_boundary_flux(job, batch, inside, inflow);
    for (int q = 0; q < space->face_points; q++) {
        const double unweigh = 1 / geometry->to.face_weight[q];
        for (int at = q; at < space->surface_points; at += space->face_points)
            inflow[at] *= unweigh;
    }
}

double aledg_transport_set_carrier(const aledg_transport *transport,
                                   const aledg_transport_flow *carrier)
{
    const aledg_space *space = transport->geometry->space;
    preparation job = {transport, carrier, {0}};
    aledg_sweep(&space->exchange, &(aledg_sweep_plan){1, trace_carrier, keep_inflow}, &job);
    return aledg_sum(space->layout->domain->comm, aledg_lane_sum(job.through));
}

typedef struct {
    const aledg_transport *self;
    const aledg_doubles *sign, *value;
    double factor;
    const aledg_doubles *in;
    aledg_doubles *out;
} application;

static void trace_scalar(void *context, int batch, void *inside)
{
    const application *job = context;
    const aledg_space *space = job->self->geometry->space;
    aledg_trace(space, job->in + (size_t)batch * space->points, inside, NULL);
}

static void add_cell_term(const application *job, int batch)
{
    const aledg_resampler *fine = &job->self->fine;
    const int d = fine->space->dimension, points = fine->space->points;
    const size_t first = (size_t)batch * points;
    aledg_doubles *gradient = job->self->work, *along = gradient + d * fine->points;
    aledg_resample_gradient(fine, job->in + first, gradient);
    for (int j = 0; j < d; j++) {
        const aledg_doubles *slope = gradient + j * fine->points;
        aledg_resample(fine, job->self->along + d * first + j * points, along);
        for (int q = 0; q < fine->points; q++) {
            const aledg_doubles term = job->factor * fine->weight[q] * along[q] * slope[q];
            gradient[q] = j ? gradient[q] + term : term;
        }
    }
    aledg_contract_all(&fine->transfer.back, d, 1, gradient, job->out + first, true, along);
}

static void set_entering_values(const application *job, int batch, aledg_doubles *outside)
{
    const aledg_space *space = job->self->geometry->space;
    const aledg_doubles *in = job->in + (size_t)batch * space->points;
    const aledg_doubles *value =
        aledg_given(space->layout, batch, space->surface_points, job->value);
    for (int face = 0; face < space->layout->faces; face++) {
        const int at = batch * space->layout->faces + face;
        const int stride = aledg_power(space->size, face / 2);
        if (aledg_lane_max(job->self->boundary[at]) == 0) continue;
        for (int p = 0, q = face * space->face_points; p < space->face_points; p++, q++) {
            const aledg_doubles *line = in + p % stride + p / stride * stride * space->size;
            aledg_doubles mean = {0};
            for (int i = 0; i < space->size; i++) mean += space->rule.weight[i] * line[i * stride];
            const aledg_doubles entering = aledg_select((aledg_mask)(job->sign[at] < 0),
                                                        value ? value[q] : aledg_splat(0), mean);
            outside[q] =
                aledg_select((aledg_mask)(job->self->boundary[at] > 0), entering, outside[q]);
        }
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    const aledg_resampler *fine = &job->self->fine;
    const aledg_space *space = fine->space;
    const int faces = space->layout->faces;
    add_cell_term(job, batch);
    if (space->layout->boundary_index[batch] >= 0) set_entering_values(job, batch, outside);
    aledg_update(space->surface_points, job->factor, inside, -job->factor, outside);
    aledg_doubles *jump = job->self->work, *inflow = jump + fine->surface_points;
    aledg_resample_layers(fine, faces, outside, jump);
    aledg_resample_layers(fine, faces, job->self->inflow + (size_t)batch * space->surface_points,
                          inflow);
    for (int face = 0, at = 0; face < faces; face++)
        for (int q = 0; q < fine->face_points; q++, at++)
            jump[at] *= fine->face_weight[q] * aledg_larger(inflow[at], aledg_splat(0));
    aledg_resample_layers_back(fine, faces, jump, outside);
    aledg_lift(space, outside, NULL, job->out + (size_t)batch * space->points);
}

void aledg_add_transport(const aledg_transport *transport, const aledg_doubles *sign,
                         const aledg_doubles *value, double factor, const aledg_doubles *in,
                         aledg_doubles *out)
{
    aledg_sweep(&transport->geometry->space->exchange, &(aledg_sweep_plan){1, trace_scalar, visit},
                &(application){transport, sign, value, factor, in, out});
}
