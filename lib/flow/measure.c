/* What a run records at every step. */
#include "flow/private.h"

#include "space/jacobian.h"

typedef struct {
    aledg_doubles speed, curl; /* integrals of their squares */
    aledg_doubles gradient;    /* the same; or of 2 nu D : D, if nu varies */
    aledg_doubles relative;    /* the largest |u - u_G|^2 */
    aledg_doubles rate;        /* the largest |J^-1 (u - u_G)|^2 */
} batch_measures;

ALEDG_KERNEL batch_measures measure_batch(int d, const aledg_flow *flow,
                                          const aledg_time_level *level, int batch)
{
    const int points = flow->grid->space.points;
    const size_t first = (size_t)batch * points;
    const aledg_doubles *velocity = level->field[ALEDG_LEVEL_VELOCITY] + d * first;
    const aledg_doubles *cofactor = flow->grid->geometry.cofactor + d * d * first;
    const aledg_doubles *viscosity = flow->viscosity.values;
    aledg_doubles *slopes = flow->grid->space.scratch;
    aledg_gradient(&flow->grid->space, d, velocity, slopes);
    batch_measures sum = {0};
    for (int q = 0; q < points; q++, cofactor += d * d) {
        const aledg_doubles inverse = flow->grid->geometry.inverse_mass[first + q];
        aledg_doubles u[3], gradient[3][3], along[3], square = {0}, curl = {0};
        ALEDG_FOR_AXES (c, d) {
            aledg_doubles slope[3];
            ALEDG_FOR_AXES (j, d) slope[j] = slopes[(c * d + j) * points + q];
            ALEDG_FOR_AXES (i, d) gradient[c][i] = aledg_inner_strided(d, slope, cofactor + i, d);
            square += aledg_inner(d, gradient[c], gradient[c]);
            u[c] = velocity[c * points + q];
        }
        ALEDG_FOR_AXES (c, d)
            ALEDG_FOR_AXES (i, d)
                if (i < c)
                    curl += (gradient[c][i] - gradient[i][c]) * (gradient[c][i] - gradient[i][c]);
        sum.speed += flow->grid->geometry.mass[first + q] * aledg_inner(d, u, u);
        sum.gradient += inverse * (viscosity ? viscosity[first + q] * (2 * square - curl) : square);
        sum.curl += inverse * curl;
        ALEDG_FOR_AXES (c, d)
            if (flow->grid->velocity) u[c] -= flow->grid->velocity[d * first + c * points + q];
        ALEDG_FOR_AXES (j, d) along[j] = inverse * aledg_inner(d, cofactor + j * d, u);
        sum.relative = aledg_larger(sum.relative, aledg_inner(d, u, u));
        sum.rate = aledg_larger(sum.rate, aledg_inner(d, along, along));
    }
    return sum;
}

/* The same rate for the given velocities. A fluid at rest feels them within the first step. */
static aledg_doubles boundary_rate(const aledg_flow *flow, int batch)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_boundary_values *values = &flow->boundary.at_velocity;
    const aledg_doubles *given =
        aledg_given(&flow->grid->layout, batch, d * surface, values->velocity);
    const aledg_doubles *grid =
        aledg_given(&flow->grid->layout, batch, d * surface, values->grid_velocity);
    const aledg_doubles *inverse = aledg_given(&flow->grid->layout, batch, d * d * surface,
                                               flow->grid->geometry.boundary_inverse);
    aledg_doubles rate = {0};
    for (int q = 0; given && q < surface; q++, inverse += d * d) {
        const aledg_doubles sign =
            flow->grid->conditions.mirrors
                .velocity_sign[batch * 2 * d + q / flow->grid->space.face_points];
        aledg_doubles relative[3] = {0}, square = {0};
        for (int i = 0; i < d; i++) relative[i] = given[i * surface + q] - grid[i * surface + q];
        for (int j = 0; j < d; j++) {
            const aledg_doubles along = aledg_inner_strided(d, relative, inverse + j, d);
            square += along * along;
        }
        rate = aledg_larger(rate, (1 - sign) / 2 * square);
    }
    return rate;
}

static aledg_level_measures measure_level(const aledg_flow *flow, const aledg_time_level *level)
{
    batch_measures all = {0};
    for (int batch = 0; batch < flow->grid->layout.batches; batch++) {
        const batch_measures sum =
            ALEDG_IN_DIMENSION(flow->grid->space.dimension, measure_batch, flow, level, batch);
        const aledg_doubles in_use = aledg_layout_in_use(&flow->grid->layout, batch);
        all.speed += sum.speed;
        all.curl += sum.curl;
        all.gradient += sum.gradient;
        all.relative = aledg_larger(all.relative, sum.relative * in_use);
        all.rate = aledg_larger(all.rate, sum.rate * in_use);
        if (flow->clock->solved == 0) all.rate = aledg_larger(all.rate, boundary_rate(flow, batch));
    }
    double sums[3] = {aledg_lane_sum(all.speed), aledg_lane_sum(all.curl),
                      aledg_lane_sum(all.gradient)};
    double largest[2] = {aledg_lane_max(all.rate), aledg_lane_max(all.relative)};
    MPI_Allreduce(MPI_IN_PLACE, sums, 3, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    MPI_Allreduce(MPI_IN_PLACE, largest, 2, MPI_DOUBLE, MPI_MAX, flow->grid->comm);
    const double volume = flow->grid->geometry.total_volume;
    return (aledg_level_measures){.is_known = true,
                                  .energy = sums[0] / (2 * volume),
                                  .enstrophy = sums[1] / (2 * volume),
                                  .viscous = aledg_viscous_factor(flow) * sums[2] / volume,
                                  .courant_rate =
                                      pow(flow->problem->degree, 1.5) * sqrt(largest[0]),
                                  .speed = sqrt(largest[1])};
}

void aledg_measure_tried(aledg_flow *flow)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_MEASURES);
    aledg_step *step = &flow->step;
    if (!step->measured.is_known) step->measured = measure_level(flow, &step->level);
    step->measured.is_known = flow->clock->solved > 0;
    if (!step->has_loads) aledg_integrate_loads(flow, true);
    step->has_loads = true;
}

void aledg_measure(aledg_flow *flow)
{
    aledg_profile_enter(flow->grid->profile, ALEDG_IN_MEASURES);
    const aledg_time_level *level = &flow->history.level[0];
    aledg_step *step = &flow->step;
    /* A first step fails where this does, and says why. */
    if (flow->problem->viscosity_formula && flow->clock->steps == 0)
        (void)aledg_update_viscosity(flow, flow->clock->past[0], level->field[ALEDG_LEVEL_VELOCITY],
                                     false, &(aledg_error){{0}});
    if (!step->measured.is_known) step->measured = measure_level(flow, level);
    flow->measures->energy = step->measured.energy;
    flow->measures->enstrophy = step->measured.enstrophy;
    flow->measures->viscous = step->measured.viscous;
    flow->courant_rate = step->measured.courant_rate;
    flow->largest_speed = step->measured.speed;
    if (!step->has_loads) aledg_integrate_loads(flow, false);
    step->measured.is_known = step->has_loads = false;
}
