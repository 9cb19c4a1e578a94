/* The machine's vector register, as doubles. */
#ifndef ALEDG_BASE_REGISTER_H
#define ALEDG_BASE_REGISTER_H

#include <math.h>
#include <stdint.h>

#if defined(__AVX512F__)
#define ALEDG_REGISTER_BYTES 64
#elif defined(__AVX__)
#define ALEDG_REGISTER_BYTES 32
#else
#define ALEDG_REGISTER_BYTES 16
#endif

enum { ALEDG_LANES = ALEDG_REGISTER_BYTES / 8 };

typedef double aledg_doubles __attribute__((vector_size(ALEDG_REGISTER_BYTES)));
typedef int64_t aledg_mask __attribute__((vector_size(ALEDG_REGISTER_BYTES)));

/* A kernel is written once, with sizes as arguments, and inlined where they are literals. */
#define ALEDG_KERNEL static inline __attribute__((always_inline))
#define ALEDG_UNROLL _Pragma("GCC unroll 32")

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

#endif
