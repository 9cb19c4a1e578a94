#include "space/field.h"

#include "base/require.h"
#include "space/halves.h"

#include <string.h>

void aledg_zero(size_t size, void *out)
{
    memset(out, 0, size * ALEDG_REGISTER_BYTES);
}

void aledg_copy(size_t size, const void *in, void *out)
{
    memcpy(out, in, size * ALEDG_REGISTER_BYTES);
}

ALEDG_KERNEL void combine(int count, size_t size, const double *restrict factors,
                          const aledg_doubles *const *restrict terms, aledg_doubles *out)
{
    for (size_t i = 0; i < size; i++) {
        aledg_doubles sum = factors[0] * terms[0][i];
#pragma GCC unroll 4
        for (int term = 1; term < count; term++) sum += factors[term] * terms[term][i];
        out[i] = sum;
    }
}

void aledg_combine(size_t size, int count, const double *factors, const aledg_doubles *const *terms,
                   aledg_doubles *out)
{
    aledg_require(count >= 1);
    if (count == 2)
        combine(2, size, factors, terms, out);
    else if (count == 3)
        combine(3, size, factors, terms, out);
    else if (count == 4)
        combine(4, size, factors, terms, out);
    else
        combine(count, size, factors, terms, out);
}

void aledg_update(size_t size, double a, const aledg_doubles *x, double b, aledg_doubles *y)
{
    if (b == 0)
        for (size_t i = 0; i < size; i++) y[i] = a * x[i];
    else
        for (size_t i = 0; i < size; i++) y[i] = a * x[i] + b * y[i];
}

double aledg_dot(size_t size, const aledg_doubles *a, const aledg_doubles *b)
{
    /* Two chains hide the latency of the additions. */
    aledg_doubles first = {0}, second = {0};
    for (size_t i = 0; i + 1 < size; i += 2) {
        first += a[i] * b[i];
        second += a[i + 1] * b[i + 1];
    }
    if (size % 2) first += a[size - 1] * b[size - 1];
    return aledg_lane_sum(first + second);
}

void aledg_weigh(const aledg_layout *layout, int components, int points, double factor,
                 const aledg_doubles *weight, const aledg_doubles *in, double keep,
                 aledg_doubles *out)
{
    for (int batch = 0; batch < layout->batches; batch++, weight += points)
        for (int c = 0; c < components; c++, in += points, out += points)
            if (keep == 0)
                for (int q = 0; q < points; q++) out[q] = factor * weight[q] * in[q];
            else
                for (int q = 0; q < points; q++)
                    out[q] = factor * weight[q] * in[q] + keep * out[q];
}

void aledg_clear_spare_lanes(const aledg_layout *layout, int size, aledg_doubles *field)
{
    if (layout->batches == 0) return;
    const aledg_doubles in_use = aledg_layout_in_use(layout, layout->batches - 1);
    field += (size_t)(layout->batches - 1) * size;
    for (int i = 0; i < size; i++) field[i] *= in_use;
}

void aledg_fill_spare_lanes(const aledg_layout *layout, int size, aledg_doubles *field)
{
    const int used = layout->domain->cells % ALEDG_LANES;
    if (used == 0) return;
    aledg_doubles *last = field + (size_t)(layout->batches - 1) * size;
    for (int q = 0; q < size; q++)
        for (int lane = used; lane < ALEDG_LANES; lane++) last[q][lane] = last[q][used - 1];
}

void aledg_get_cell(const aledg_doubles *field, int size, aledg_local cell, double *values)
{
    field += (size_t)(cell / ALEDG_LANES) * size;
    for (int i = 0; i < size; i++) values[i] = field[i][cell % ALEDG_LANES];
}

void aledg_set_cell(aledg_doubles *field, int size, aledg_local cell, const double *values)
{
    field += (size_t)(cell / ALEDG_LANES) * size;
    for (int i = 0; i < size; i++) field[i][cell % ALEDG_LANES] = values[i];
}

void aledg_narrow(const aledg_layout *doubles, int float_batch, int size, size_t stride,
                  double factor, const aledg_doubles *in, aledg_floats *out)
{
    aledg_require(doubles->precision == ALEDG_DOUBLE && 2 * float_batch < doubles->batches);
    const aledg_doubles *low = in + 2 * float_batch * stride;
    if (2 * float_batch + 1 < doubles->batches)
        for (int i = 0; i < size; i++)
            aledg_put_floats(factor * low[i], factor * low[stride + i], out + i);
    else
        for (int i = 0; i < size; i++) aledg_put_floats(factor * low[i], aledg_splat(0), out + i);
}

void aledg_widen(const aledg_layout *doubles, int float_batch, int size, size_t stride,
                 double factor, const aledg_floats *in, aledg_doubles *out)
{
    aledg_require(doubles->precision == ALEDG_DOUBLE && 2 * float_batch < doubles->batches);
    aledg_doubles *low = out + 2 * float_batch * stride;
    for (int i = 0; i < size; i++) low[i] = factor * aledg_half_of(in[i], 0);
    if (2 * float_batch + 1 == doubles->batches) return;
    for (int i = 0; i < size; i++) low[stride + i] = factor * aledg_half_of(in[i], 1);
}

void aledg_narrow_field(const aledg_layout *doubles, int size, const aledg_doubles *in,
                        aledg_floats *out)
{
    for (int batch = 0; 2 * batch < doubles->batches; batch++)
        aledg_narrow(doubles, batch, size, size, 1, in, out + (size_t)batch * size);
}
