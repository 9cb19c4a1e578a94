/* A step's viscosity, with its extremes and its penalties. */
#include "flow/private.h"

#include "solver/shape.h"

enum { NEGATIVE_LEAST, LARGEST, STIFFEST, ROUGHEST, EXTREMES };

static void survey_batch(const aledg_flow *flow, int batch, aledg_doubles extremes[EXTREMES])
{
    const aledg_viscosity *self = &flow->viscosity;
    const aledg_geometry *geometry = &flow->grid->geometry;
    const int points = geometry->space->points;
    const aledg_doubles *values = self->values + (size_t)batch * points;
    aledg_doubles least = values[0], largest = least, sum = {0}, metric = {0};
    for (int q = 0; q < points; q++) {
        least = aledg_smaller(least, values[q]);
        largest = aledg_larger(largest, values[q]);
        sum += geometry->to.weight[q] * values[q];
    }
    self->cells.least[batch] = least;
    self->cells.largest[batch] = largest;
    self->cells.mean[batch] = sum;
    for (int axis = 0; axis < geometry->space->dimension; axis++)
        metric = aledg_larger(metric, aledg_metric_integral(geometry, batch, axis));
    extremes[NEGATIVE_LEAST] = aledg_larger(extremes[NEGATIVE_LEAST], -least);
    extremes[LARGEST] = aledg_larger(extremes[LARGEST], largest);
    metric /= geometry->volume[batch];
    extremes[STIFFEST] = aledg_larger(extremes[STIFFEST], largest * metric);
    extremes[ROUGHEST] = aledg_larger(extremes[ROUGHEST], (largest - 3 * least) * metric);
}

/* The geometric mean over the cells, which are small where the flow matters. */
static double typical_value(const aledg_flow *flow, double largest)
{
    const aledg_domain *domain = &flow->grid->domain;
    const double *means = (const double *)flow->viscosity.cells.mean;
    double sum = 0;
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        sum += log(fmax(means[cell], fmax(1e-8 * largest, 1e-100)));
    return exp(aledg_sum(domain->comm, sum) / (double)domain->mesh->cells);
}

static int survey(aledg_flow *flow, double time, aledg_error *error)
{
    aledg_grid *grid = flow->grid;
    aledg_doubles lanes[EXTREMES] = {aledg_splat(-INFINITY)};
    double extremes[EXTREMES];
    for (int batch = 0; batch < grid->layout.batches; batch++) survey_batch(flow, batch, lanes);
    for (int i = 0; i < EXTREMES; i++) extremes[i] = aledg_lane_max(lanes[i]);
    const bool is_negative_here = extremes[NEGATIVE_LEAST] > 0;
    MPI_Allreduce(MPI_IN_PLACE, extremes, EXTREMES, MPI_DOUBLE, MPI_MAX, grid->comm);
    if (extremes[NEGATIVE_LEAST] > 0) {
        aledg_error_set(error, "%s: the value is negative at t = %g, down to %g",
                        aledg_formula_origin(flow->problem->viscosity_formula), time,
                        -extremes[NEGATIVE_LEAST]);
        return aledg_agree(grid->comm,
                           is_negative_here &&
                               aledg_fail_in_viscosity(flow, flow->viscosity.values, error),
                           error);
    }
    flow->viscosity.numbers.least = -extremes[NEGATIVE_LEAST];
    flow->viscosity.numbers.stiffest = extremes[STIFFEST] / grid->inverse_square_width;
    flow->viscosity.numbers.roughest = extremes[ROUGHEST] / grid->inverse_square_width;
    grid->viscosity = typical_value(flow, extremes[LARGEST]);
    return 0;
}

static void set_penalties(const aledg_flow *flow)
{
    const aledg_viscosity *self = &flow->viscosity;
    const aledg_geometry *geometry = &flow->grid->geometry;
    const aledg_layout *layout = &flow->grid->layout;
    const aledg_doubles *tau = geometry->diffusion.penalty;
    aledg_share_cell_values(&geometry->cells, self->cells.largest, self->penalty);
    for (int at = 0; at < layout->batches * layout->faces; at++)
        self->penalty[at] =
            tau[at] * aledg_larger(self->penalty[at], self->cells.largest[at / layout->faces]);
}

int aledg_update_viscosity(aledg_flow *flow, double time, const aledg_doubles *velocity,
                           bool with_tangent, aledg_error *error)
{
    aledg_viscosity *self = &flow->viscosity;
    const int status =
        aledg_sample_viscosity(flow, time, velocity, with_tangent, self->values, error);
    if (aledg_agree(flow->grid->comm, status, error) || survey(flow, time, error)) return -1;
    if (with_tangent && self->tangent)
        self->falling_shear = aledg_max(flow->grid->comm, aledg_take_tangent(flow, time));
    self->is_linearized = with_tangent;
    self->is_weighted = false;
    set_penalties(flow);
    return 0;
}

aledg_doubles aledg_cell_viscosity(const aledg_flow *flow, int batch)
{
    const aledg_doubles *means = flow->viscosity.cells.mean;
    return means ? means[batch] : aledg_splat(flow->problem->viscosity);
}
