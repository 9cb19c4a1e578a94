#include "base/block_math.h"

#include "base/register.h"

#include <float.h>
#include <stdbool.h>

typedef uint64_t bits __attribute__((vector_size(ALEDG_REGISTER_BYTES)));

enum { BIAS = 1023 }; /* of an exponent */

/* Adding it rounds to an integer, which the last bits of the sum then hold. */
static const double shifter = 0x1.8p52;

/* log 2. The first part times any exponent is exact. */
static const double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33;

/* Each stage takes several registers, so that their long chains overlap in the processor. */
enum { WAYS = 4, STRIDE = WAYS * ALEDG_LANES };
_Static_assert(ALEDG_LEAST_BLOCK % STRIDE == 0, "arrays hold whole strides");
#define EACH_WAY ALEDG_UNROLL for (int w = 0; w < WAYS; w++)

/* The sum of c[i] x^i. */
ALEDG_KERNEL void series(const double *c, int count, const aledg_doubles x[WAYS],
                         aledg_doubles sum[WAYS])
{
    EACH_WAY sum[w] = aledg_splat(c[count - 1]);
    ALEDG_UNROLL
    for (int i = count - 2; i >= 0; i--) EACH_WAY sum[w] = sum[w] * x[w] + c[i];
}

/* e^x = 2^k e^r with |r| <= log(2) / 2. Two factors 2^(k/2) overflow and underflow as e^x does. */
ALEDG_KERNEL void exponential(const aledg_doubles x[WAYS], aledg_doubles result[WAYS])
{
    static const double taylor[] = {1.,
                                    1.,
                                    1. / 2,
                                    1. / 6,
                                    1. / 24,
                                    1. / 120,
                                    1. / 720,
                                    1. / 5040,
                                    1. / 40320,
                                    1. / 362880,
                                    1. / 3628800,
                                    1. / 39916800,
                                    1. / 479001600,
                                    1. / 6227020800};
    aledg_doubles r[WAYS], shifted[WAYS], sum[WAYS];
    EACH_WAY r[w] = aledg_smaller(aledg_splat(710), aledg_larger(aledg_splat(-746), x[w]));
    EACH_WAY shifted[w] = r[w] * M_LOG2E + shifter;
    EACH_WAY r[w] = r[w] - (shifted[w] - shifter) * ln2_high - (shifted[w] - shifter) * ln2_low;
    series(taylor, sizeof taylor / sizeof *taylor, r, sum);
    EACH_WAY
    {
        const bits both = (bits)shifted[w] - (bits)aledg_splat(shifter) + 2 * BIAS,
                   half = both >> 1;
        result[w] = sum[w] * (aledg_doubles)(half << 52) * (aledg_doubles)((both - half) << 52);
    }
}

/* Of a positive normal x = 2^k m, with m from sqrt(1/2) to sqrt(2): log m = 2 atanh s, where
 * s = (m - 1) / (m + 1). */
ALEDG_KERNEL void logarithm(const aledg_doubles x[WAYS], aledg_doubles result[WAYS])
{
    static const double odd[] = {2,       2. / 3,  2. / 5,  2. / 7,  2. / 9,
                                 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19};
    aledg_doubles k[WAYS], s[WAYS], square[WAYS], sum[WAYS];
    EACH_WAY
    {
        const bits biased =
            ((bits)x[w] + ((bits)aledg_splat(1) - (bits)aledg_splat(M_SQRT1_2))) >> 52;
        const aledg_doubles m = (aledg_doubles)((bits)x[w] - ((biased - BIAS) << 52));
        k[w] = (aledg_doubles)(biased + (bits)aledg_splat(shifter)) - (shifter + BIAS);
        s[w] = (m - 1) / (m + 1);
    }
    EACH_WAY square[w] = s[w] * s[w];
    series(odd, sizeof odd / sizeof *odd, square, sum);
    EACH_WAY result[w] = k[w] * M_LN2 + s[w] * sum[w];
}

void aledg_block_exp(int count, const double *x, double *result)
{
    for (int i = 0; i < count; i += STRIDE)
        exponential((const aledg_doubles *)(x + i), (aledg_doubles *)(result + i));
}

static bool is_ordinary(double x)
{
    return x >= DBL_MIN && x <= DBL_MAX;
}

/* The result is right only where x is ordinary. Returns whether all are. */
static bool log_of_ordinary(int count, const double *x, double *result)
{
    aledg_mask ordinary = ~(aledg_mask){0};
    for (int i = 0; i < count; i += ALEDG_LANES) {
        const aledg_doubles value = *(const aledg_doubles *)(x + i);
        ordinary &= (aledg_mask)(value >= DBL_MIN) & (aledg_mask)(value <= DBL_MAX);
    }
    for (int i = 0; i < count; i += STRIDE)
        logarithm((const aledg_doubles *)(x + i), (aledg_doubles *)(result + i));
    for (int lane = 0; lane < ALEDG_LANES; lane++)
        if (!ordinary[lane]) return false;
    return true;
}

void aledg_block_log(int count, const double *x, double *result)
{
    if (log_of_ordinary(count, x, result)) return;
    for (int i = 0; i < count; i++)
        if (!is_ordinary(x[i])) result[i] = log(x[i]);
}

void aledg_block_power(int count, const double *x, const double *y, double *result)
{
    const bool are_ordinary = log_of_ordinary(count, x, result);
    for (int i = 0; i < count; i += STRIDE) {
        aledg_doubles *own = (aledg_doubles *)(result + i), exponent[WAYS];
        EACH_WAY exponent[w] = own[w] * ((const aledg_doubles *)(y + i))[w];
        exponential(exponent, own);
    }
    for (int i = 0; i < count && !are_ordinary; i++)
        if (!is_ordinary(x[i])) result[i] = isnan(x[i]) ? x[i] : pow(x[i], y[i]);
}
