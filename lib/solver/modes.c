#include "solver/modes.h"

#include "solver/eigen.h"

#include <stddef.h>

enum { MOST = ALEDG_MOST_MODES };

/* The form between the Lagrange polynomials of the Gauss points, scaled to unit mass. */
static void interval_block(const aledg_modes *modes, const double *end_value,
                           const double *end_slope, double *block)
{
    const int n = modes->size;
    const double *weight = modes->rule.weight;
    double slope[MOST * MOST];
    aledg_lagrange_matrices(&modes->rule, &modes->rule, NULL, slope);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int q = 0; q < n; q++) sum += weight[q] * slope[q * n + i] * slope[q * n + j];
            for (int end = 0; end < 2; end++) {
                const double *value = end_value + end * n, *derivative = end_slope + end * n;
                sum += modes->tau * value[i] * value[j] -
                       (end - 0.5) * (value[i] * derivative[j] + derivative[i] * value[j]);
            }
            block[i * n + j] = sum / sqrt(weight[i] * weight[j]);
        }
}

/* The modes at the two ends have nearly one eigenvalue, so each parity is found by itself, in the
 * orthonormal basis of sums or differences of mirrored points. */
static void find_modes(aledg_modes *modes, const double *block, int parity)
{
    const int n = modes->size, count = parity > 0 ? (n + 1) / 2 : n / 2;
    double half[MOST * MOST], vectors[MOST * MOST], norm[MOST];
    for (int i = 0; i < count; i++) norm[i] = 2 * i + 1 == n ? sqrt(2) : 1;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            half[i * count + j] =
                (block[i * n + j] + parity * block[i * n + n - 1 - j]) / (norm[i] * norm[j]);
    aledg_diagonalize(count, half, vectors);
    for (int m = 0; m < count; m++) {
        const int mode = parity > 0 ? m : n - 1 - m;
        modes->eigenvalue[mode] = half[m * count + m];
        for (int i = 0; i < count; i++) {
            const double value = vectors[i * count + m] * norm[i] / sqrt(2 * modes->rule.weight[i]);
            modes->shape[i * n + mode] = value;
            modes->shape[(n - 1 - i) * n + mode] = parity * value;
        }
    }
}

aledg_modes aledg_modes_make(int size, double tau)
{
    aledg_modes modes = {.size = size, .tau = tau, .rule = aledg_gauss(size)};
    const aledg_rule ends = aledg_lobatto(2);
    double end_value[2 * MOST], end_slope[2 * MOST], block[MOST * MOST] = {0};
    aledg_lagrange_matrices(&modes.rule, &ends, end_value, end_slope);
    interval_block(&modes, end_value, end_slope, block);
    find_modes(&modes, block, 1);
    find_modes(&modes, block, -1);
    for (int mode = 0; mode < size; mode++) {
        double value = 0, slope = 0;
        for (int q = 0; q < size; q++) {
            value += end_value[size + q] * modes.shape[q * size + mode];
            slope += end_slope[size + q] * modes.shape[q * size + mode];
        }
        modes.value[mode] = (float)value;
        modes.slope[mode] = (float)slope;
    }
    return modes;
}

static void pack(aledg_modal_matrix *matrix, const double *entries, int row_step, int column_step)
{
    const int rows = matrix->rows, columns = matrix->columns, evens = (columns + 1) / 2;
    for (int r = 0; r < (rows + 1) / 2; r++) {
        float *packed = matrix->entries + r * columns;
        const double *odd_row = entries + (matrix->modal_rows ? rows - 1 - r : r) * row_step;
        for (int c = 0; c < evens; c++) packed[c] = (float)entries[r * row_step + c * column_step];
        for (int c = 0; c < columns / 2; c++)
            packed[evens + c] =
                (float)odd_row[(matrix->modal_columns ? columns - 1 - c : c) * column_step];
    }
}

static aledg_modal_transfer transfer_of(const double *entries, int to, bool to_modes, int from,
                                        bool from_modes)
{
    aledg_modal_transfer transfer = {{to, from, to_modes, from_modes, {0}},
                                     {from, to, from_modes, to_modes, {0}}};
    pack(&transfer.forward, entries, from, 1);
    pack(&transfer.back, entries, 1, from);
    return transfer;
}

aledg_modal_transfer aledg_modes_to_points(const aledg_modes *modes)
{
    return transfer_of(modes->shape, modes->size, false, modes->size, true);
}

/* entries[mode][node]: the integrals of the modes times the nodes' Lagrange polynomials. */
static void project(const aledg_rule *from, const aledg_modes *to, double *entries)
{
    double value[MOST * MOST];
    aledg_lagrange_matrices(from, &to->rule, value, NULL);
    for (int mode = 0; mode < to->size; mode++)
        for (int node = 0; node < from->size; node++)
            for (int q = 0; q < to->size; q++)
                entries[mode * from->size + node] += to->rule.weight[q] *
                                                     to->shape[q * to->size + mode] *
                                                     value[q * from->size + node];
}

aledg_modal_transfer aledg_nodes_to_modes(const aledg_rule *from, const aledg_modes *to)
{
    double entries[MOST * MOST] = {0};
    project(from, to, entries);
    return transfer_of(entries, to->size, true, from->size, false);
}

aledg_modal_transfer aledg_modes_to_modes(const aledg_modes *from, const aledg_modes *to)
{
    const int n = from->size;
    double of_points[MOST * MOST] = {0}, entries[MOST * MOST] = {0};
    project(&from->rule, to, of_points);
    for (int i = 0; i < to->size * n; i++)
        for (int q = 0; q < n; q++)
            entries[i] += of_points[i / n * n + q] * from->shape[q * n + i % n];
    return transfer_of(entries, to->size, true, n, true);
}
