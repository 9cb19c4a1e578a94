#include "operator/convection_stages.h"

#include "base/require.h"
#include "space/field.h"
#include "space/jacobian.h"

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

/* Fields on one slab, each [component][point]. */
typedef struct {
    aledg_doubles *cofactor; /* [j][i], times the weight; first the Jacobian */
    aledg_doubles *grid, *value, *gradient, *result;
} slab_fields;

ALEDG_KERNEL void take_cofactors(int d, int points, const double *weight, aledg_doubles *jacobian)
{
    for (int q = 0; q < points; q++) {
        aledg_mapping map;
        aledg_invert(d, jacobian + q, points, &map);
        ALEDG_FOR_AXES (j, d)
            ALEDG_FOR_AXES (i, d)
                jacobian[(j * d + i) * points + q] = weight[q] * map.cofactor[j][i];
    }
}

ALEDG_KERNEL void transport_at(int d, const slab_fields *f, int points, int q, aledg_doubles *along)
{
    aledg_doubles relative[3];
    ALEDG_FOR_AXES (i, d) relative[i] = f->value[i * points + q] - f->grid[i * points + q];
    ALEDG_FOR_AXES (j, d)
        along[j] = aledg_inner_strided(d, relative, f->cofactor + j * d * points + q, points);
}

ALEDG_KERNEL void add_transport(int d, slab_fields f, int points, double factor, bool first)
{
    for (int q = 0; q < points; q++) {
        aledg_doubles along[3];
        transport_at(d, &f, points, q, along);
        ALEDG_FOR_AXES (c, d) {
            const aledg_doubles term =
                factor * aledg_inner_strided(d, along, f.gradient + c * d * points + q, points);
            f.result[c * points + q] = first ? term : f.result[c * points + q] + term;
        }
    }
}

ALEDG_KERNEL void keep_cell_state(int d, const aledg_convection *self, slab_fields f, int points,
                                  aledg_doubles *state)
{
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

ALEDG_KERNEL void slab_terms(int d, const application *job, int batch, aledg_slab slab)
{
    const aledg_convection *self = job->self;
    const int points = slab.points;
    slab_fields f = {.cofactor = self->work};
    f.gradient = f.cofactor + d * d * points;
    f.grid = f.gradient + d * d * points;
    f.value = f.grid + d * points;
    f.result = f.value + d * points;
    aledg_to_slab(self, ALEDG_PLANES_POSITION, slab, NULL, f.cofactor);
    take_cofactors(d, points, self->fine.weight + slab.first_point, f.cofactor);
    if (self->grid_velocity)
        aledg_to_slab(self, ALEDG_PLANES_GRID, slab, f.grid, NULL);
    else
        aledg_zero(d * points, f.grid);
    for (int level = 0; level < job->count; level++) {
        aledg_to_slab(self, ALEDG_PLANES_VELOCITY + level, slab, f.value, f.gradient);
        add_transport(d, f, points, job->factors[level], level == 0);
    }
    aledg_from_slab(self, slab, f.result);
    if (!self->cell_state) return;
    const size_t first = (size_t)batch * self->fine.points + slab.first_point;
    keep_cell_state(d, self, f, points, self->cell_state + first * aledg_cell_state_size(self));
}

/* Fields on the fine points of the faces. */
typedef struct {
    aledg_doubles *normal;             /* [point][d + 1]: dA n, then dA u_G . n */
    aledg_doubles *mean, *jump, *flux; /* [component][point] */
} face_fields;

ALEDG_KERNEL void measure_faces(int d, const aledg_convection *self, size_t first,
                                aledg_doubles *work, aledg_doubles *normal)
{
    const aledg_space *space = self->space;
    const aledg_resampler *fine = &self->fine;
    const int points = fine->surface_points;
    aledg_doubles *grid = work, *tangents = grid + d * points;
    for (int i = 0; i < d; i++) {
        const size_t component = first + (size_t)i * space->points;
        aledg_trace(space, self->position + component, space->scratch, NULL);
        aledg_resample_layer_slopes(fine, 2 * d, space->scratch, NULL, tangents + i * d * points);
        if (self->grid_velocity)
            aledg_resample_faces(fine, self->grid_velocity + component, grid + i * points, NULL);
    }
    for (int face = 0, at = 0; face < 2 * d; face++)
        for (int q = 0; q < fine->face_points; q++, at++, normal += d + 1) {
            aledg_mapping map; /* Its last row of cofactors needs the tangents only. */
            aledg_invert(d, tangents + at, points, &map);
            const double weight = aledg_outward(d, face) * fine->face_weight[q];
            ALEDG_FOR_AXES (i, d) normal[i] = weight * map.cofactor[d - 1][i];
            normal[d] = self->grid_velocity ? aledg_inner_strided(d, normal, grid + at, points)
                                            : aledg_splat(0);
        }
}

ALEDG_KERNEL aledg_doubles inflow_at(int d, const face_fields *f, int points, int q)
{
    const aledg_doubles *normal = f->normal + q * (d + 1);
    return normal[d] - aledg_inner_strided(d, normal, f->mean + q, points);
}

ALEDG_KERNEL void add_upwind_flux(int d, face_fields f, int points, double factor, bool first)
{
    for (int q = 0; q < points; q++) {
        const aledg_doubles inflow =
            factor * aledg_larger(inflow_at(d, &f, points, q), aledg_splat(0));
        ALEDG_FOR_AXES (c, d) {
            const aledg_doubles term = inflow * f.jump[c * points + q];
            f.flux[c * points + q] = first ? term : f.flux[c * points + q] + term;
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

ALEDG_KERNEL void convect_batch(int d, const application *job, int batch,
                                const aledg_doubles *inside, const aledg_doubles *outside)
{
    const aledg_convection *self = job->self;
    const size_t first = batch * job->batch_size;
    aledg_to_planes(self, ALEDG_PLANES_POSITION, self->position + first, true);
    if (self->grid_velocity)
        aledg_to_planes(self, ALEDG_PLANES_GRID, self->grid_velocity + first, false);
    for (int level = 0; level < job->count; level++)
        aledg_to_planes(self, ALEDG_PLANES_VELOCITY + level, job->velocities[level] + first, true);
    for (int layer = 0; layer < self->fine.rule.size; layer += self->slab_layers)
        slab_terms(d, job, batch, aledg_slab_at(self, layer));

    const int points = self->fine.surface_points, traces = d * self->space->surface_points;
    face_fields f = {.normal = self->work};
    f.mean = f.normal + (d + 1) * points;
    f.jump = f.mean + d * points;
    f.flux = f.jump + d * points;
    measure_faces(d, self, first, f.mean, f.normal);
    for (int level = 0; level < job->count; level++) {
        aledg_mean_and_jump(self, batch, true, inside + level * traces, outside + level * traces,
                            f.mean, f.jump);
        if (aledg_may_be_open(self, batch)) {
            aledg_doubles *inflow = f.flux + d * points;
            for (int q = 0; q < points; q++) inflow[q] = inflow_at(d, &f, points, q);
            aledg_add_open_jumps(self, batch, job->velocities[level] + first, inflow, 1, f.jump);
        }
        add_upwind_flux(d, f, points, job->factors[level], level == 0);
    }
    if (self->face_state) keep_face_state(d, self, f, batch);
    aledg_finish_convection(self, f.flux, job->out + first);
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    const application *job = context;
    ALEDG_IN_DIMENSION(job->self->space->dimension, convect_batch, job, batch, inside, outside);
}

void aledg_convect(const aledg_convection *convection, int count, const double *factors,
                   const aledg_doubles *const *velocities, aledg_doubles *out)
{
    aledg_require(count >= 1 && count <= 3 && convection->position);
    aledg_require(!convection->mirrors->open || convection->geometry);
    const aledg_space *space = convection->space;
    const size_t batch_size = (size_t)space->dimension * space->points;
    aledg_sweep(&space->exchange, &(aledg_sweep_plan){count * space->dimension, trace, visit},
                &(application){convection, count, factors, velocities, out, batch_size});
}
