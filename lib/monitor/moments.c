#include "monitor/moments.h"

void aledg_moments_take_in(const aledg_moments *moments, int batch, double share)
{
    const size_t points = moments->points, size = moments->count * points;
    aledg_doubles *excess = aledg_moment_row(moments, batch, 0), *mean = excess + size,
                  *covariance = mean + size;
    for (size_t i = 0; i < size; i++) {
        excess[i] -= mean[i];
        mean[i] += share * excess[i];
    }
    for (int pair = 0; pair < moments->pair_count; pair++, covariance += points) {
        const aledg_doubles *a = excess + moments->pair[pair][0] * points,
                            *b = excess + moments->pair[pair][1] * points;
        for (size_t q = 0; q < points; q++)
            covariance[q] = (1 - share) * (covariance[q] + share * a[q] * b[q]);
    }
}

static double value_at(const aledg_moments *moments, aledg_local cell, int row, int point)
{
    return aledg_moment_row(moments, cell / ALEDG_LANES, row)[point][cell % ALEDG_LANES];
}

static double excess_at(const aledg_moments *moments, aledg_local cell, int quantity, int point)
{
    return value_at(moments, cell, quantity, point) -
           value_at(moments, cell, moments->count + quantity, point);
}

void aledg_moments_mean(const aledg_moments *moments, aledg_local cell, int quantity, double share,
                        double *values)
{
    for (int q = 0; q < moments->points; q++)
        values[q] = value_at(moments, cell, moments->count + quantity, q) +
                    share * excess_at(moments, cell, quantity, q);
}

void aledg_moments_covariance(const aledg_moments *moments, aledg_local cell, int pair,
                              double share, double *values)
{
    for (int q = 0; q < moments->points; q++)
        values[q] = (1 - share) * (value_at(moments, cell, 2 * moments->count + pair, q) +
                                   share * excess_at(moments, cell, moments->pair[pair][0], q) *
                                       excess_at(moments, cell, moments->pair[pair][1], q));
}
