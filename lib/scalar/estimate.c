/* What the scalars ask of the steps. A scalar's level does not matter, so its errors are measured
 * against its spread, or against how fast its mean changes. */
#include "scalar/private.h"

#include "base/parallel.h"
#include "space/jacobian.h"

static double domain_width(const aledg_grid *grid)
{
    return pow(grid->geometry.total_volume, 1.0 / grid->space.dimension);
}

static double steepest_gradient(const aledg_grid *grid, const aledg_doubles *field)
{
    const int d = grid->space.dimension, points = grid->space.points;
    aledg_doubles *gradient = grid->residual, square = {0};
    for (int batch = 0; batch < grid->layout.batches; batch++) {
        aledg_physical_gradient(&grid->geometry, batch, 1, field + (size_t)batch * points,
                                gradient);
        for (int q = 0; q < points; q++) {
            aledg_doubles sum = {0};
            for (int i = 0; i < d; i++) sum += gradient[i * points + q] * gradient[i * points + q];
            square = aledg_larger(square, sum);
        }
    }
    return sqrt(aledg_max(grid->comm, aledg_lane_max(square)));
}

/* A layered fluid swings at N = sqrt(|df/dT| |grad T|), or creeps at N^2 over its viscous rate. */
static double buoyant_rate(const aledg_scalar_state *scalar, const aledg_doubles *field)
{
    const aledg_scalars *all = scalar->all;
    const double slope = all->carrier.buoyancy[scalar - all->each];
    const double square = slope > 0 ? slope * steepest_gradient(all->grid, field) : 0;
    const double damping = all->grid->viscosity * pow(M_PI / domain_width(all->grid), 2);
    return square > 0 ? square / (sqrt(square) + damping) : 0;
}

static double source_rate(const aledg_scalar_state *scalar, double time)
{
    const bool uses_itself =
        scalar->source.components &&
        aledg_formula_uses_scalar(scalar->given->source, (int)(scalar - scalar->all->each));
    return uses_itself ? aledg_cloud_slope(&scalar->source, 0, time, scalar->offered) : 0;
}

enum { RISE, SQUARE, GAP, SUMS };

/* Means over the volume: of the departure from a level, of its square, and of the gap's square. */
static void integrate(const aledg_scalar_state *scalar, const aledg_doubles *field, double level,
                      double means[SUMS])
{
    const aledg_grid *grid = scalar->all->grid;
    aledg_doubles sums[SUMS] = {0};
    for (size_t batch = 0, at = 0; batch < (size_t)grid->layout.batches; batch++) {
        const aledg_doubles in_use = aledg_layout_in_use(&grid->layout, (int)batch);
        for (int q = 0; q < grid->space.points; q++, at++) {
            const aledg_doubles mass = in_use * grid->geometry.mass[at], rise = field[at] - level,
                                gap = field[at] - scalar->offered[at];
            sums[RISE] += mass * rise;
            sums[SQUARE] += mass * rise * rise;
            sums[GAP] += mass * gap * gap;
        }
    }
    for (int i = 0; i < SUMS; i++) means[i] = aledg_lane_sum(sums[i]) / grid->geometry.total_volume;
    MPI_Allreduce(MPI_IN_PLACE, means, SUMS, MPI_DOUBLE, MPI_SUM, grid->comm);
}

int aledg_measure_scalar(aledg_scalar_state *scalar, const aledg_doubles *field, double time,
                         aledg_error *error)
{
    double means[SUMS];
    integrate(scalar, field, scalar->sizes.mean, means);
    if (!isfinite(means[SQUARE]))
        return aledg_fail(
            error, "%s: at t = %g the scalar %s blew up; reduce the step, or check its source",
            scalar->given->origin, time, scalar->given->name);
    aledg_scalar_sizes *sizes = &scalar->tried_sizes;
    *sizes = scalar->sizes;
    for (int i = ALEDG_MAX_LEVELS - 2; i >= 0; i--)
        sizes->earlier_mean[i] = i ? sizes->earlier_mean[i - 1] : sizes->mean;
    sizes->mean += means[RISE];
    sizes->spread = sqrt(fmax(means[SQUARE] - means[RISE] * means[RISE], 0));
    sizes->rate = source_rate(scalar, time);
    sizes->rate = fmax(sizes->rate, buoyant_rate(scalar, field));
    scalar->gap = sqrt(means[GAP]);
    return 0;
}

static double fastest_rate(const aledg_scalar_state *scalar, const aledg_scalar_sizes *sizes)
{
    const int size = scalar->all->grid->space.size;
    return fmax(sizes->rate, aledg_diffusive_rate(scalar) / (size * size));
}

void aledg_scalars_estimate(void *self, const aledg_drive *drive, aledg_estimate *estimate)
{
    const aledg_scalars *all = self;
    for (int s = 0; s < all->count; s++) {
        aledg_scalar_state *scalar = &all->each[s];
        aledg_scalar_sizes *sizes = &scalar->tried_sizes;
        const double change = fabs(sizes->mean - scalar->sizes.mean);
        const double present = fmax(fmax(sizes->spread, scalar->sizes.spread),
                                    change / aledg_accurate_turn(all->problem));
        sizes->largest = fmax(sizes->largest, present);
        const double driven = (all->problem->controls_error ? 1e-4 : 0.3) * drive->scalars[s];
        const double negligible =
            fmax(fmax(1e-3 * sizes->largest, driven), 1e-8 * fabs(sizes->mean));
        const double size = fmax(aledg_fade(estimate->fading, &sizes->size, present), negligible);
        aledg_estimate_add(estimate, aledg_gap_error(estimate, scalar->gap, size),
                           scalar->given->name);
        estimate->rate = fmax(estimate->rate, fastest_rate(scalar, sizes));
    }
}

double aledg_scalars_fastest_rate(const void *self, const aledg_drive *drive)
{
    const aledg_scalars *all = self;
    double rate = 0;
    for (int s = 0; s < all->count; s++)
        rate = fmax(rate, fastest_rate(&all->each[s], &all->each[s].sizes));
    return rate / (1 + rate * drive->instant);
}

/* Where viscosity lets the flow pass the Courant limit, a scalar follows only if it diffuses enough
 * for the multigrid to serve its implicit steps. */
static double convective_step(const aledg_scalar_state *scalar, const aledg_flow_view *flow)
{
    const aledg_scalars *all = scalar->all;
    const double diffusivity = scalar->given->diffusivity, most_peclet = 60;
    if (!all->problem->relaxes_cfl || flow->speed == 0 ||
        flow->speed * domain_width(all->grid) < most_peclet * diffusivity)
        return INFINITY;
    return fmax(all->problem->cfl / flow->courant_rate,
                0.3 * diffusivity / (flow->speed * flow->speed));
}

double aledg_scalars_stable_step(const void *self, bool from_tried)
{
    const aledg_scalars *all = self;
    const aledg_flow_view flow = from_tried ? all->carrier : aledg_flow_accepted(all->flow);
    double dt = INFINITY;
    for (const aledg_scalar_state *scalar = all->each; scalar < all->each + all->count; scalar++) {
        const double rate = (from_tried ? &scalar->tried_sizes : &scalar->sizes)->rate;
        dt = fmin(dt, fmin(ALEDG_EXPLICIT_TURN / rate, convective_step(scalar, &flow)));
    }
    return dt;
}
