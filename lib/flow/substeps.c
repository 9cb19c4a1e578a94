#include "flow/stages.h"

#include "space/field.h"
#include "space/jacobian.h"

/* The projection of values at the rule's points onto the polynomials of a lower degree. */
static aledg_matrix projection(const aledg_rule *rule, int degree)
{
    const aledg_rule low = aledg_gauss(degree + 1);
    const int n = rule->size, m = low.size;
    double basis[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS],
        entries[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS] = {0};
    aledg_lagrange_matrices(&low, rule, basis, NULL);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int a = 0; a < m; a++)
                entries[i * n + j] +=
                    basis[i * m + a] * basis[j * m + a] * rule->weight[j] / low.weight[a];
    return aledg_matrix_make(ALEDG_DOUBLE, ALEDG_EVEN, n, n, entries);
}

void aledg_substeps_init(aledg_flow *flow)
{
    aledg_substeps *substeps = &flow->substeps;
    const aledg_resampler *fine = &flow->convection.fine;
    const size_t batches = flow->grid->layout.batches, d = flow->grid->space.dimension;
    if (flow->problem->substeps == 0) return;
    substeps->size[ALEDG_CARRIER_CELLS] = batches * d * fine->points;
    substeps->size[ALEDG_CARRIER_FACES] = batches * fine->surface_points;
    substeps->size[ALEDG_CARRIER_INVERSE_MASS] = batches * flow->grid->space.points;
    substeps->boundary_size = flow->grid->layout.boundary_batches * d * fine->surface_points;
    for (int i = 0; i < flow->problem->order; i++) {
        for (int part = 0; part < ALEDG_CARRIER_PARTS; part++)
            substeps->level[part][i] = aledg_grid_allocate(flow->grid, substeps->size[part]);
        substeps->given[i] = aledg_grid_allocate(flow->grid, substeps->boundary_size);
    }
    for (int part = 0; part < ALEDG_CARRIER_PARTS; part++)
        substeps->now[part] = aledg_grid_allocate(flow->grid, substeps->size[part]);
    substeps->given_now = aledg_grid_allocate(flow->grid, substeps->boundary_size);
    substeps->drift = aledg_grid_allocate(flow->grid, substeps->boundary_size);
    substeps->smoothing = projection(&flow->grid->space.rule, flow->problem->degree < 4 ? 1 : 2);
}

/* The slope at an earlier level of the polynomial through the step's positions. */
static const aledg_doubles *earlier_grid_velocity(const aledg_flow *flow, int level,
                                                  aledg_doubles *out)
{
    if (!flow->grid->placement.moves) return NULL;
    aledg_rule times = {.size = flow->clock->bdf.count + 1};
    const aledg_doubles *positions[ALEDG_MAX_LEVELS + 1];
    double slopes[ALEDG_MAX_LEVELS + 1];
    for (int i = 0; i < times.size; i++) {
        times.point[i] = i ? flow->clock->past[i - 1] : flow->clock->time;
        positions[i] = i ? flow->path->past[i - 1].position : flow->path->tried.position;
    }
    aledg_lagrange(&times, flow->clock->past[level], NULL, slopes);
    aledg_combine(flow->grid->size, times.size, slopes, positions, out);
    return out;
}

static void measure_inverse_mass(const aledg_flow *flow, const aledg_doubles *position,
                                 aledg_doubles *inverse)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    aledg_doubles *jacobian = flow->grid->space.scratch;
    for (int batch = 0; batch < flow->grid->layout.batches; batch++, position += d * points) {
        aledg_gradient(&flow->grid->space, d, position, jacobian);
        for (int q = 0; q < points; q++) {
            aledg_mapping map;
            ALEDG_IN_DIMENSION(d, aledg_invert, jacobian + q, points, &map);
            *inverse++ = 1 / (flow->grid->geometry.to.weight[q] * map.determinant);
        }
    }
}

/* The smooth part of -(w . grad) u where the velocity is given, from the convective term. */
static void measure_drift(const aledg_flow *flow, const aledg_doubles *inverse_mass,
                          const aledg_doubles *term)
{
    const aledg_resampler *fine = &flow->convection.fine;
    const aledg_mirrors *mirrors = &flow->grid->conditions.mirrors;
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    aledg_doubles *rough = flow->grid->space.scratch, *smooth = rough + points,
                  *work = smooth + points;
    for (size_t batch = 0; batch < (size_t)flow->grid->layout.batches; batch++)
        for (int c = 0; flow->grid->layout.boundary_index[batch] >= 0 && c < d; c++) {
            aledg_doubles *drift =
                flow->substeps.drift +
                ((size_t)flow->grid->layout.boundary_index[batch] * d + c) * fine->surface_points;
            for (int q = 0; q < points; q++)
                rough[q] = -inverse_mass[batch * points + q] * term[(batch * d + c) * points + q];
            aledg_contract_all(&flow->substeps.smoothing, d, 1, rough, smooth, false, work);
            aledg_resample_faces(fine, smooth, drift, NULL);
            for (int q = 0; q < fine->surface_points; q++)
                drift[q] *= (1 - mirrors->velocity_sign[batch * 2 * d + q / fine->face_points]) / 2;
        }
}

static int sample_boundary(aledg_flow *flow, double time, const aledg_doubles *position,
                           const aledg_doubles *grid_velocity, aledg_error *error)
{
    aledg_projection_update(&flow->boundary.projection, time, position);
    const int status = aledg_boundary_values_update(&flow->boundary.at_convection, time, position,
                                                    grid_velocity, error);
    return aledg_agree(flow->grid->comm, status, error);
}

static int freeze_level(aledg_flow *flow, int i, aledg_error *error)
{
    const aledg_substeps *substeps = &flow->substeps;
    const aledg_time_level *level = &flow->history.level[i];
    const aledg_doubles *velocity = level->field[ALEDG_LEVEL_VELOCITY];
    aledg_convection convection = flow->convection;
    convection.linearization = ALEDG_FROZEN_TRANSPORT;
    convection.cell_state = substeps->level[ALEDG_CARRIER_CELLS][i];
    convection.face_state = substeps->level[ALEDG_CARRIER_FACES][i];
    convection.position = flow->path->past[i].position;
    convection.grid_velocity = earlier_grid_velocity(flow, i, flow->grid->work[0]);
    if (sample_boundary(flow, flow->clock->past[i], convection.position, convection.grid_velocity,
                        error))
        return -1;
    aledg_convect(&convection, 1, &(double){1}, &velocity, flow->grid->residual);

    measure_inverse_mass(flow, convection.position, substeps->level[ALEDG_CARRIER_INVERSE_MASS][i]);
    if (i == 0)
        measure_drift(flow, substeps->level[ALEDG_CARRIER_INVERSE_MASS][0], flow->grid->residual);
    aledg_copy(substeps->boundary_size, convection.given, substeps->given[i]);
    return 0;
}

static void set_carrier(const aledg_flow *flow, double time)
{
    const aledg_substeps *substeps = &flow->substeps;
    const aledg_stencil stencil =
        aledg_extrapolation(flow->clock->bdf.count, time, flow->clock->past);
    for (int part = 0; part < ALEDG_CARRIER_PARTS; part++) {
        const aledg_doubles *levels[ALEDG_MAX_LEVELS];
        for (int i = 0; i < stencil.count; i++) levels[i] = substeps->level[part][i];
        aledg_combine(substeps->size[part], stencil.count, stencil.weight, levels,
                      substeps->now[part]);
    }
}

/* One step of the classical Runge-Kutta method. The carrier must be that of its start.
 * `weight` is the sum of the weights of the levels carried. */
static void take_substep(const aledg_flow *flow, double start, double length, double weight,
                         aledg_doubles *carried)
{
    static const double reach[4] = {0, 0.5, 0.5, 1},
                        share[4] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const aledg_substeps *substeps = &flow->substeps;
    aledg_convection convection = flow->convection;
    convection.linearization = ALEDG_FROZEN_TRANSPORT;
    convection.cell_state = substeps->now[ALEDG_CARRIER_CELLS];
    convection.face_state = substeps->now[ALEDG_CARRIER_FACES];
    convection.given = substeps->given_now;
    aledg_doubles *first = flow->grid->work[0], *stage = flow->grid->work[1],
                  *slope = flow->grid->residual;
    aledg_copy(flow->grid->size, carried, first);
    for (int s = 0; s < 4; s++) {
        if (s % 2) {
            set_carrier(flow, start + reach[s] * length);
            aledg_update(substeps->boundary_size, weight * length / 2, substeps->drift, 1,
                         substeps->given_now);
        }
        if (s > 0)
            aledg_combine(flow->grid->size, 2, (double[]){1, reach[s] * length},
                          (const aledg_doubles *[]){first, slope}, stage);
        aledg_zero(flow->grid->size, slope);
        aledg_add_linear_convection(&convection, 1, true, s > 0 ? stage : first, slope);
        aledg_weigh(&flow->grid->layout, flow->grid->space.dimension, flow->grid->space.points, -1,
                    substeps->now[ALEDG_CARRIER_INVERSE_MASS], slope, 0, slope);
        aledg_update(flow->grid->size, share[s] * length, slope, 1, carried);
    }
}

int aledg_carry_history(aledg_flow *flow, aledg_error *error)
{
    const aledg_stencil *bdf = &flow->clock->bdf;
    const aledg_time_level *levels = flow->history.level;
    aledg_doubles *carried = aledg_predicted(flow);
    for (int i = 0; i < bdf->count; i++)
        if (freeze_level(flow, i, error)) return -1;
    set_carrier(flow, flow->clock->past[bdf->count - 1]);
    double weight = 0;
    for (int i = bdf->count - 1; i >= 0; i--) {
        weight += bdf->weight[i];
        const double start = flow->clock->past[i],
                     end = i ? flow->clock->past[i - 1] : flow->clock->time;
        const double length = (end - start) / flow->problem->substeps;
        aledg_update(flow->grid->size, bdf->weight[i], levels[i].field[ALEDG_LEVEL_VELOCITY],
                     i < bdf->count - 1, carried);
        aledg_update(flow->substeps.boundary_size, bdf->weight[i], flow->substeps.given[i],
                     i < bdf->count - 1, flow->substeps.given_now);
        for (int s = 0; s < flow->problem->substeps; s++)
            take_substep(flow, start + s * length, length, weight, carried);
    }
    /* The loads of the reference pressure need the step's own faces. */
    return flow->boundary.reference.in_use
               ? sample_boundary(flow, flow->clock->time, flow->path->tried.position,
                                 flow->grid->velocity, error)
               : 0;
}
