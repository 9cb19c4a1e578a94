/* The viscosity's formula at the Gauss points. */
#include "flow/private.h"

#include "space/field.h"
#include "space/jacobian.h"

/* sqrt(2 D : D), and unless NULL, D in its place within the tangent. */
ALEDG_KERNEL void measure_shear(int d, const aledg_geometry *geometry, int batch,
                                const aledg_doubles *slopes, aledg_doubles *shear,
                                aledg_doubles *tangent)
{
    const size_t points = geometry->space->points;
    for (size_t q = 0, at = batch * points; q < points; q++, at++) {
        const aledg_doubles *cofactor = geometry->cofactor + at * d * d;
        aledg_doubles gradient[3][3], square = {0};
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles slope[3];
            ALEDG_FOR_AXES (j, d)
                slope[j] = geometry->inverse_mass[at] * slopes[(c * d + j) * points + q];
            ALEDG_FOR_AXES (i, d) gradient[c][i] = aledg_inner_strided(d, slope, cofactor + i, d);
        }
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (i, d) {
                if (i < c) continue;
                const aledg_doubles strain = 0.5 * (gradient[c][i] + gradient[i][c]);
                square += (i == c ? 2.0 : 4.0) * strain * strain;
                if (tangent)
                    tangent[at * (1 + aledg_metric_entries(d)) + 1 + aledg_metric_index(d, c, i)] =
                        strain;
            }
        shear[at] = aledg_root(square);
    }
}

static void set_shear(const aledg_flow *flow, const aledg_doubles *velocity, aledg_doubles *shear,
                      aledg_doubles *tangent)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        aledg_gradient(space, d, velocity + (size_t)batch * d * space->points,
                       flow->viscosity.work);
        ALEDG_IN_DIMENSION(d, measure_shear, &flow->grid->geometry, batch, flow->viscosity.work,
                           shear, tangent);
    }
    aledg_fill_spare_lanes(space->layout, space->points, shear);
}

static void set_cell_sizes(const aledg_flow *flow)
{
    const aledg_space *space = &flow->grid->space;
    aledg_doubles *sizes = flow->viscosity.variables[ALEDG_CELL_SIZE];
    for (int batch = 0; batch < space->layout->batches; batch++) {
        aledg_doubles width = flow->grid->geometry.volume[batch];
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            width[lane] = (space->dimension == 2 ? sqrt : cbrt)(width[lane]) / space->size;
        for (int q = 0; q < space->points; q++) *sizes++ = width;
    }
}

int aledg_fail_in_viscosity(const aledg_flow *flow, const aledg_doubles *values, aledg_error *error)
{
    const aledg_grid *grid = flow->grid;
    const double *plain = (const double *)values;
    size_t at = 0;
    while (plain[at] >= 0 && isfinite(plain[at])) at++;
    const size_t batch = at / ALEDG_LANES / grid->space.points;
    const aledg_local cell =
        aledg_at_most((int)(batch * ALEDG_LANES + at % ALEDG_LANES), grid->domain.cells - 1);
    const aledg_doubles *shear = flow->viscosity.variables[ALEDG_SHEAR];
    const bool is_at_rest = shear && ((const double *)shear)[at] == 0 && !isfinite(plain[at]);
    return aledg_fail(error, "%s, in cell %lld near %s%s", error->message,
                      (long long)grid->domain.global[cell],
                      aledg_describe_place(&grid->placement, grid->position, cell, -1).text,
                      is_at_rest ? "; give the shear a least value, as in max(shear, 1e-3)" : "");
}

int aledg_sample_viscosity(aledg_flow *flow, double time, const aledg_doubles *velocity,
                           bool with_tangent, aledg_doubles *out, aledg_error *error)
{
    aledg_viscosity *self = &flow->viscosity;
    const aledg_doubles *sizes = self->variables[ALEDG_CELL_SIZE];
    if (flow->grid->size == 0) return 0;
    if (self->variables[ALEDG_SHEAR])
        set_shear(flow, velocity, self->variables[ALEDG_SHEAR],
                  with_tangent ? self->tangent : NULL);
    if (sizes && (flow->grid->placement.moves || sizes[0][0] == 0)) set_cell_sizes(flow);
    if (aledg_cloud_sample(&self->cloud, time, flow->grid->position, NULL, out, error))
        return aledg_fail_in_viscosity(flow, out, error);
    return 0;
}

/* With r = d ln nu / d ln shear, gamma = 4 nu r / shear^2. The stress must grow with the shear. */
double aledg_take_tangent(aledg_flow *flow, double time)
{
    aledg_viscosity *self = &flow->viscosity;
    const double step = 1e-4, least_slope = -0.98;
    const size_t size = flow->grid->size / flow->grid->space.dimension,
                 stride = 1 + aledg_metric_entries(flow->grid->space.dimension);
    aledg_doubles *shear = self->variables[ALEDG_SHEAR], *lower = self->cloud.values, falling = {0};
    aledg_error undefined; /* beyond the values that occur, which is no fault */
    aledg_update(size, 1 - step, shear, 0, shear);
    if (aledg_sampler_evaluate(self->cloud.samplers[0], time, (double *)lower, &undefined))
        aledg_copy(size, self->values, lower);
    for (size_t at = 0; at < size; at++) {
        const aledg_doubles slope =
            aledg_larger((self->values[at] - lower[at]) / step, least_slope * self->values[at]);
        self->tangent[at * stride] = aledg_select(
            (aledg_mask)(shear[at] > 1e-100), 4 * slope / (shear[at] * shear[at]), aledg_splat(0));
        const aledg_mask falls = (aledg_mask)(lower[at] > (1 + 1.05 * step) * self->values[at]);
        falling = aledg_larger(falling, aledg_select(falls, shear[at], falling));
    }
    return aledg_lane_max(falling);
}

void aledg_temper_tangent(aledg_flow *flow, const aledg_doubles *change)
{
    const aledg_viscosity *self = &flow->viscosity;
    const size_t d = flow->grid->space.dimension, stride = 1 + aledg_metric_entries((int)d);
    const aledg_doubles *shear = self->variables[ALEDG_SHEAR];
    aledg_doubles *moved = self->cloud.values;
    set_shear(flow, change, moved, NULL);
    for (size_t at = 0; at < flow->grid->size / d; at++) {
        const aledg_doubles gamma = self->tangent[at * stride], ratio = 3 * moved[at] / shear[at];
        self->tangent[at * stride] =
            aledg_select((aledg_mask)(gamma < 0), gamma / (1 + ratio * ratio), gamma);
    }
}
