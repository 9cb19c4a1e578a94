#include "solver/blocks.h"

#include "base/require.h"
#include "solver/eigen.h"

enum { MOST = ALEDG_MAX_DEGREE + 1 };

/* The three parts of the block on the unit interval, between nodes i and j. */
typedef struct {
    double stiffness[MOST * MOST], consistency[MOST * MOST], trace[MOST * MOST];
} block_parts;

static void interval_block(const aledg_rule *rule, block_parts *parts)
{
    const int n = rule->size;
    const aledg_rule ends = aledg_lobatto(2);
    double slope[MOST * MOST], end_value[2 * MOST], end_slope[2 * MOST];
    aledg_lagrange_matrices(rule, rule, NULL, slope);
    aledg_lagrange_matrices(rule, &ends, end_value, end_slope);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double stiffness = 0, consistency = 0, trace = 0;
            for (int q = 0; q < n; q++)
                stiffness += rule->weight[q] * slope[q * n + i] * slope[q * n + j];
            for (int end = 0; end < 2; end++) {
                const double *value = end_value + end * n, *derivative = end_slope + end * n;
                consistency +=
                    (2 * end - 1) * (value[i] * derivative[j] + derivative[i] * value[j]) / 4;
                trace += value[i] * value[j] / 2;
            }
            parts->stiffness[i * n + j] = stiffness;
            parts->consistency[i * n + j] = consistency;
            parts->trace[i * n + j] = trace;
        }
}

static double quadratic_form(int n, const double *matrix, const double *modes, int mode)
{
    double sum = 0;
    for (int i = 0; i < n * n; i++)
        sum += modes[i / n * n + mode] * matrix[i] * modes[i % n * n + mode];
    return sum;
}

void aledg_blocks_init(aledg_blocks *blocks, const aledg_space *space, aledg_pool *pool)
{
    aledg_require(space->layout->precision == ALEDG_SINGLE);
    const int n = space->size;
    const double *weight = space->rule.weight, tau = space->dimension * n * n; /* of a cube */
    block_parts parts = {0};
    double matrix[MOST * MOST], modes[MOST * MOST];
    interval_block(&space->rule, &parts);
    for (int i = 0; i < n * n; i++)
        matrix[i] = (parts.stiffness[i] - 2 * parts.consistency[i] + 2 * tau * parts.trace[i]) /
                    sqrt(weight[i / n] * weight[i % n]);
    aledg_diagonalize(n, matrix, modes);
    for (int i = 0; i < n * n; i++) modes[i] /= sqrt(weight[i / n]);

    blocks->space = space;
    blocks->from_modes = aledg_matrix_make(ALEDG_SINGLE, ALEDG_GENERAL, n, n, modes);
    blocks->to_modes = aledg_matrix_transposed(ALEDG_SINGLE, ALEDG_GENERAL, n, n, modes);
    for (int mode = 0; mode < n; mode++) {
        blocks->stiffness[mode] = quadratic_form(n, parts.stiffness, modes, mode);
        blocks->consistency[mode] = quadratic_form(n, parts.consistency, modes, mode);
        blocks->trace[mode] = quadratic_form(n, parts.trace, modes, mode);
    }
    blocks->inverse = aledg_layout_allocate(space->layout, space->points, pool);
}

static aledg_floats strided_sum(const void *field, size_t first, int count, int stride)
{
    const aledg_floats *values = (const aledg_floats *)field + first;
    aledg_floats sum = {0};
    for (int i = 0; i < count; i++) sum += values[i * stride];
    return sum;
}

/* A face counts once towards a neighbour, twice where the value is given, and else not at all. */
static void axis_eigenvalues(const aledg_blocks *blocks, const aledg_helmholtz *helmholtz,
                             const aledg_floats *boundary, int batch, int axis,
                             aledg_floats *values)
{
    const aledg_space *space = blocks->space;
    const int d = space->dimension, entries = aledg_metric_entries(d);
    const aledg_diffusion *coefficients = &helmholtz->coefficients;
    const aledg_floats metric =
        strided_sum(coefficients->metric,
                    (size_t)batch * space->points * entries + aledg_metric_index(d, axis, axis),
                    space->points, entries);
    aledg_floats faces = {0}, penalty = {0};
    for (int at = 2 * (batch * d + axis); at < 2 * (batch * d + axis + 1); at++) {
        const aledg_floats count = 1 - boundary[at] * ((const aledg_floats *)helmholtz->sign)[at];
        const aledg_floats area =
            strided_sum(coefficients->face, (size_t)at * space->face_points * (d + 1) + d,
                        space->face_points, d + 1);
        faces += count;
        penalty += count * area * ((const aledg_floats *)coefficients->penalty)[at];
    }
    for (int mode = 0; mode < space->size; mode++)
        values[mode] =
            (float)helmholtz->diffusivity *
            (metric * ((float)blocks->stiffness[mode] - faces * (float)blocks->consistency[mode]) +
             penalty * (float)blocks->trace[mode]);
}

void aledg_blocks_refresh(const aledg_blocks *blocks, const aledg_helmholtz *helmholtz,
                          const aledg_floats *boundary)
{
    aledg_require(helmholtz->space->layout->precision == ALEDG_SINGLE);
    const aledg_space *space = blocks->space;
    const int n = space->size;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        const size_t first = (size_t)batch * space->points;
        const aledg_floats mass =
            (float)helmholtz->mass_factor *
            strided_sum(helmholtz->coefficients.mass, first, space->points, 1);
        aledg_floats along[3][MOST] = {0};
        for (int axis = 0; axis < space->dimension; axis++)
            axis_eigenvalues(blocks, helmholtz, boundary, batch, axis, along[axis]);
        aledg_floats *inverse = blocks->inverse + first;
        for (int line = 0; line < space->face_points; line++) {
            const aledg_floats across = mass + along[1][line % n] + along[2][line / n];
            for (int mode = 0; mode < n; mode++) {
                const aledg_floats value = across + along[0][mode];
                /* Spare lanes may have no geometry. */
                *inverse++ = (aledg_floats)((aledg_words)(1 / value) & (value > 0));
            }
        }
    }
}

static void transform(const aledg_space *space, const aledg_matrix *matrix, aledg_floats *values)
{
    for (int inner = 1, outer = space->face_points; inner < space->points; inner *= space->size) {
        aledg_contract(matrix, inner, outer, values, values, false);
        outer /= space->size;
    }
}

void aledg_blocks_solve(const aledg_blocks *blocks, int batch, aledg_floats *values)
{
    const int points = blocks->space->points;
    const aledg_floats *inverse = blocks->inverse + (size_t)batch * points;
    transform(blocks->space, &blocks->to_modes, values);
    for (int mode = 0; mode < points; mode++) values[mode] *= inverse[mode];
    transform(blocks->space, &blocks->from_modes, values);
}
