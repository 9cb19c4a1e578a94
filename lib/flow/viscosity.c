/* The values of the viscosity. */
#include "flow/private.h"

#include "solver/shape.h"
#include "space/field.h"
#include "space/jacobian.h"

static void allocate(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const aledg_layout *layout = &grid->layout;
    const size_t d = grid->space.dimension, size = grid->size / d;
    self->values = aledg_grid_allocate(grid, size);
    self->shown = aledg_grid_allocate(grid, size);
    self->cells = (aledg_cell_viscosities){aledg_grid_allocate(grid, layout->batches),
                                           aledg_grid_allocate(grid, layout->batches),
                                           aledg_grid_allocate(grid, layout->batches)};
    self->penalty = aledg_layout_allocate(layout, layout->faces, &grid->pool);
    self->work = aledg_grid_allocate(grid, aledg_stress_work_size(&grid->space));
    for (int i = 0; i < ALEDG_VISCOSITY_VARIABLES; i++)
        if (aledg_formula_uses_scalar(flow->problem->viscosity_formula,
                                      flow->problem->scalar_count + i))
            self->variables[i] = aledg_grid_allocate(grid, size);
    if (self->variables[ALEDG_SHEAR] && !flow->problem->is_steady)
        self->tangent = aledg_grid_allocate(grid, size * (1 + aledg_metric_entries((int)d)));
}

static void allocate_laplacian(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const aledg_layout *layout = &grid->layout;
    const int d = grid->space.dimension;
    self->weighted = grid->geometry;
    aledg_diffusion *terms = &self->weighted.diffusion;
    terms->metric =
        aledg_layout_allocate(layout, aledg_metric_entries(d) * grid->space.points, &grid->pool);
    terms->face = aledg_layout_allocate(layout, (d + 1) * grid->space.surface_points, &grid->pool);
    terms->penalty = aledg_layout_allocate(layout, layout->faces, &grid->pool);
    if (flow->problem->is_steady) return;
    aledg_narrowed_init(&self->narrowed, &self->weighted, &grid->float_layout, &grid->pool);
    if (grid->pool.refused == 0)
        self->solver = aledg_diffusion_solver_create(&self->narrowed, &grid->pool);
}

/* A traction from the exact solution comes as du/dn. */
static void mark_tractions(aledg_flow *flow)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    for (int f = 0; f < grid->conditions.count; f++) {
        const aledg_boundary_face *face = &grid->conditions.faces[f];
        const aledg_condition *b = &flow->problem->conditions[face->condition];
        if (b->type != ALEDG_TRACTION) continue;
        if (!self->gives_slope)
            self->gives_slope =
                aledg_layout_allocate(&grid->layout, grid->layout.faces, &grid->pool);
        if (!self->gives_slope) return;
        self->gives_slope[face->cell / ALEDG_LANES * grid->layout.faces + face->face]
                         [face->cell % ALEDG_LANES] = b->exact;
    }
}

static int make_cloud(aledg_flow *flow, aledg_error *error)
{
    aledg_viscosity *self = &flow->viscosity;
    aledg_grid *grid = flow->grid;
    const int scalars = flow->problem->scalar_count;
    const aledg_unknowns unknowns = {
        .scalars = (aledg_doubles **)aledg_pool_get(
            &grid->pool, scalars + ALEDG_VISCOSITY_VARIABLES, sizeof(void *))};
    if (aledg_pool_check(&grid->pool, error)) return -1;
    for (int s = 0; s < scalars + ALEDG_VISCOSITY_VARIABLES; s++)
        unknowns.scalars[s] =
            s < scalars ? grid->unknowns.scalars[s] : self->variables[s - scalars];
    return aledg_cloud_init(&self->cloud, &grid->placement, &grid->space.rule, 1,
                            &flow->problem->viscosity_formula, &unknowns, &grid->pool, error);
}

int aledg_viscosity_init(aledg_flow *flow, aledg_error *error)
{
    const double constant = flow->problem->viscosity;
    flow->viscosity.numbers = (aledg_viscosity_numbers){constant, constant, .contraction = 1};
    flow->viscosity.shown_step = -1;
    if (!flow->problem->viscosity_formula) return 0;
    allocate(flow);
    allocate_laplacian(flow);
    mark_tractions(flow);
    return aledg_agree(flow->grid->comm, make_cloud(flow, error), error);
}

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

static void set_shear(const aledg_flow *flow, const aledg_doubles *velocity, bool with_tangent)
{
    const aledg_space *space = &flow->grid->space;
    const int d = space->dimension;
    aledg_doubles *shear = flow->viscosity.variables[ALEDG_SHEAR];
    for (int batch = 0; batch < space->layout->batches; batch++) {
        aledg_gradient(space, d, velocity + (size_t)batch * d * space->points,
                       flow->viscosity.work);
        ALEDG_IN_DIMENSION(d, measure_shear, &flow->grid->geometry, batch, flow->viscosity.work,
                           shear, with_tangent ? flow->viscosity.tangent : NULL);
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

/* Adds the cell of the first value that is no viscosity to the message. */
static int fail_in_cell(const aledg_flow *flow, const aledg_doubles *values, aledg_error *error)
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
    if (self->variables[ALEDG_SHEAR]) set_shear(flow, velocity, with_tangent);
    if (sizes && (flow->grid->placement.moves || sizes[0][0] == 0)) set_cell_sizes(flow);
    if (aledg_cloud_sample(&self->cloud, time, flow->grid->position, NULL, out, error))
        return fail_in_cell(flow, out, error);
    return 0;
}

/* With r = d ln nu / d ln shear, gamma = 4 nu r / shear^2. The stress must grow with the shear. */
static void take_tangent(aledg_flow *flow, double time)
{
    aledg_viscosity *self = &flow->viscosity;
    const double step = 1e-4, least_slope = -0.98;
    const size_t size = flow->grid->size / flow->grid->space.dimension,
                 stride = 1 + aledg_metric_entries(flow->grid->space.dimension);
    aledg_doubles *shear = self->variables[ALEDG_SHEAR], *lower = self->cloud.values;
    aledg_error undefined; /* beyond the values that occur, which is no fault */
    aledg_update(size, 1 - step, shear, 0, shear);
    if (aledg_sampler_evaluate(self->cloud.samplers[0], time, (double *)lower, &undefined))
        aledg_copy(size, self->values, lower);
    for (size_t at = 0; at < size; at++) {
        const aledg_doubles slope =
            aledg_larger((self->values[at] - lower[at]) / step, least_slope * self->values[at]);
        self->tangent[at * stride] = aledg_select(
            (aledg_mask)(shear[at] > 1e-100), 4 * slope / (shear[at] * shear[at]), aledg_splat(0));
    }
}

enum { NEGATIVE_LEAST, LARGEST, STIFFEST, EXTREMES };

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
    extremes[STIFFEST] =
        aledg_larger(extremes[STIFFEST], largest * metric / geometry->volume[batch]);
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
                           is_negative_here && fail_in_cell(flow, flow->viscosity.values, error),
                           error);
    }
    flow->viscosity.numbers.least = -extremes[NEGATIVE_LEAST];
    flow->viscosity.numbers.stiffest = extremes[STIFFEST] / grid->inverse_square_width;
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
    if (with_tangent && self->tangent) take_tangent(flow, time);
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
