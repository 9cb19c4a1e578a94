#include "solver/band.h"

#include <string.h>

enum { ROWS = ALEDG_WORDS };

void aledg_band_init(aledg_band *band, int size, const int *first, aledg_pool *pool)
{
    *band = (aledg_band){.size = size, .registers = (size + ROWS - 1) / ROWS, .first = first};
    band->origin = aledg_pool_get(pool, size, sizeof(int));
    band->last = aledg_pool_get(pool, band->registers, sizeof(int));
    if (!band->origin || !band->last) return;
    for (int row = 0; row < size; row++) {
        band->origin[row] = band->count - first[row];
        band->count += row - first[row] + 1;
        for (int r = first[row] / ROWS; r <= row / ROWS; r++) band->last[r] = row;
    }
    size_t lower = 0, upper = 0;
    for (int r = 0; r < band->registers; r++) {
        lower += (r + 1) * ROWS - first[r * ROWS];
        upper += band->last[r] + ROWS - r * ROWS;
    }
    band->entries = aledg_pool_get(pool, band->count, sizeof(double));
    band->lower = aledg_pool_get(pool, lower, sizeof(aledg_floats));
    band->upper = aledg_pool_get(pool, upper, sizeof(aledg_floats));
    band->inverse_pivot = aledg_pool_get(pool, band->registers, sizeof(aledg_floats));
}

static double dot(int count, const double *a, const double *b)
{
    aledg_doubles sums[2] = {0}, x[2], y[2];
    int i = 0;
    for (; i + 2 * ALEDG_LANES <= count; i += 2 * ALEDG_LANES) {
        ALEDG_UNROLL
        for (int k = 0; k < 2; k++) {
            memcpy(&x[k], a + i + k * ALEDG_LANES, sizeof *x);
            memcpy(&y[k], b + i + k * ALEDG_LANES, sizeof *y);
            sums[k] += x[k] * y[k];
        }
    }
    double sum = aledg_lane_sum(sums[0] + sums[1]);
    for (; i < count; i++) sum += a[i] * b[i];
    return sum;
}

/* Leaves the row of L, and the inverse of D on the diagonal: zero where only round-off is left. */
static void eliminate(const aledg_band *band, int i, bool singular)
{
    const int first = band->first[i];
    double *row = band->entries + band->origin[i];
    for (int j = first; j < i; j++)
        row[j] -= dot(j - first, row + first, band->entries + band->origin[j] + first);
    double pivot = row[i];
    for (int j = first; j < i; j++) {
        const double factor = row[j] * band->entries[band->origin[j] + j];
        pivot -= factor * row[j];
        row[j] = factor;
    }
    row[i] = pivot > 1e-14 * row[i] && !singular ? 1 / pivot : 0;
}

static float below_diagonal(const aledg_band *band, int row, int column)
{
    const bool is_stored = row < band->size && column < row && column >= band->first[row];
    return is_stored ? (float)band->entries[band->origin[row] + column] : 0;
}

void aledg_band_factor(const aledg_band *band, bool singular)
{
    for (int i = 0; i < band->size; i++) {
        eliminate(band, i, singular && i == band->size - 1);
        band->inverse_pivot[i / ROWS][i % ROWS] = (float)band->entries[band->origin[i] + i];
    }
    aledg_floats *lower = band->lower, *upper = band->upper;
    for (int top = 0; top < band->size; top += ROWS)
        for (int column = band->first[top]; column < top + ROWS; column++, lower++)
            for (int lane = 0; lane < ROWS; lane++)
                (*lower)[lane] = below_diagonal(band, top + lane, column);
    for (int r = band->registers - 1; r >= 0; r--) {
        const int top = r * ROWS, end = r + 1 < band->registers ? band->last[r] + 1 : top + ROWS;
        for (int at = top; at < end; at++, upper++) {
            const int row = at + ROWS < end ? at + ROWS : at + ROWS - (end - top);
            for (int lane = 0; lane < ROWS; lane++)
                (*upper)[lane] = below_diagonal(band, row, top + lane);
        }
    }
}

/* Four chains hide the latency of the additions. */
ALEDG_KERNEL aledg_floats combination(int count, const aledg_floats *columns, const float *x)
{
    aledg_floats sums[4] = {0};
    int c = 0;
    for (; c + 4 <= count; c += 4) {
        ALEDG_UNROLL
        for (int k = 0; k < 4; k++) sums[k] += x[c + k] * columns[c + k];
    }
    for (; c < count; c++) sums[0] += x[c] * columns[c];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void aledg_band_solve(const aledg_band *band, aledg_floats *x)
{
    const aledg_floats *lower = band->lower, *upper = band->upper;
    for (int r = 0; r < band->registers; r++, lower += ROWS) {
        const int first = band->first[r * ROWS], count = r * ROWS - first;
        aledg_floats rest = x[r] - combination(count, lower, (const float *)x + first);
        lower += count;
        ALEDG_UNROLL
        for (int lane = 0; lane < ROWS - 1; lane++) rest -= rest[lane] * lower[lane];
        x[r] = rest;
    }
    for (int r = band->registers - 1; r >= 0; r--, upper += ROWS) {
        const int count = r + 1 < band->registers ? band->last[r] + 1 - (r + 1) * ROWS : 0;
        aledg_floats rest =
            band->inverse_pivot[r] * x[r] - combination(count, upper, (const float *)(x + r + 1));
        upper += count;
        ALEDG_UNROLL
        for (int lane = ROWS - 1; lane > 0; lane--) rest -= rest[lane] * upper[lane];
        x[r] = rest;
    }
}
