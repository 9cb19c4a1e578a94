/* The machine's vector register. Each lane holds the same quantity of a different cell; the cells
 * of one register are a batch. Registers have one size in bytes whatever their precision, so code
 * that only moves them serves both. */
#ifndef ALEDG_SPACE_LANES_H
#define ALEDG_SPACE_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__AVX512F__)
#define ALEDG_REGISTER_BYTES 64
#elif defined(__AVX__)
#define ALEDG_REGISTER_BYTES 32
#else
#define ALEDG_REGISTER_BYTES 16
#endif

enum { ALEDG_LANES = ALEDG_REGISTER_BYTES / 8, ALEDG_WORDS = ALEDG_REGISTER_BYTES / 4 };

typedef double aledg_doubles __attribute__((vector_size(ALEDG_REGISTER_BYTES)));
typedef float aledg_floats __attribute__((vector_size(ALEDG_REGISTER_BYTES)));
typedef int64_t aledg_mask __attribute__((vector_size(ALEDG_REGISTER_BYTES)));
typedef int32_t aledg_words __attribute__((vector_size(ALEDG_REGISTER_BYTES), may_alias));

typedef enum { ALEDG_DOUBLE, ALEDG_SINGLE } aledg_precision;

/* A kernel is written once, with sizes as arguments, and inlined where they are literals. */
#define ALEDG_KERNEL static inline __attribute__((always_inline))
#define ALEDG_UNROLL _Pragma("GCC unroll 32")

/* Keeps a compiler from loading a value anew for each of its uses. */
#if defined(__AVX__)
#define ALEDG_IN_REGISTER(value) __asm__("" : "+v"(value))
#else
#define ALEDG_IN_REGISTER(value) (void)(value)
#endif

ALEDG_KERNEL aledg_doubles aledg_splat(double value)
{
    return value - (aledg_doubles){0};
}

ALEDG_KERNEL aledg_doubles aledg_select(aledg_mask mask, aledg_doubles yes, aledg_doubles no)
{
    return (aledg_doubles)((mask & (aledg_mask)yes) | (~mask & (aledg_mask)no));
}

ALEDG_KERNEL aledg_doubles aledg_larger(aledg_doubles a, aledg_doubles b)
{
    return aledg_select((aledg_mask)(a > b), a, b);
}

ALEDG_KERNEL aledg_doubles aledg_smaller(aledg_doubles a, aledg_doubles b)
{
    return aledg_select((aledg_mask)(a < b), a, b);
}

/* Compilers rename their built-ins, and <immintrin.h> would cost each file half a second. */
ALEDG_KERNEL aledg_doubles aledg_root(aledg_doubles square)
{
#if defined(__AVX__)
    __asm__("vsqrtpd %0, %0" : "+v"(square));
    return square;
#elif defined(__SSE2__)
    __asm__("sqrtpd %0, %0" : "+x"(square));
    return square;
#else
    return (aledg_doubles){sqrt(square[0]), sqrt(square[1])};
#endif
}

ALEDG_KERNEL bool aledg_any_word(aledg_words words)
{
    int32_t any = 0;
    for (int word = 0; word < ALEDG_WORDS; word++) any |= words[word];
    return any != 0;
}

ALEDG_KERNEL double aledg_lane_sum(aledg_doubles a)
{
    double sum = 0;
    for (int lane = 0; lane < ALEDG_LANES; lane++) sum += a[lane];
    return sum;
}

ALEDG_KERNEL double aledg_lane_max(aledg_doubles a)
{
    double largest = a[0];
    for (int lane = 1; lane < ALEDG_LANES; lane++) largest = a[lane] > largest ? a[lane] : largest;
    return largest;
}

#endif
