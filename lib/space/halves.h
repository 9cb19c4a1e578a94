/* A register of floats holds the cells of two registers of doubles. */
#ifndef ALEDG_SPACE_HALVES_H
#define ALEDG_SPACE_HALVES_H

#include "space/lanes.h"

typedef float aledg_half __attribute__((vector_size(ALEDG_REGISTER_BYTES / 2), may_alias));

ALEDG_KERNEL void aledg_put_floats(aledg_doubles low, aledg_doubles high, aledg_floats *out)
{
    ((aledg_half *)out)[0] = __builtin_convertvector(low, aledg_half);
    ((aledg_half *)out)[1] = __builtin_convertvector(high, aledg_half);
}

/* GCC makes three instructions of this conversion. */
ALEDG_KERNEL aledg_doubles aledg_half_of(aledg_floats both, int half)
{
    const aledg_half part = ((const aledg_half *)&both)[half];
#if defined(__AVX__)
    aledg_doubles wide;
    __asm__("vcvtps2pd %1, %0" : "=v"(wide) : "v"(part));
    return wide;
#else
    return __builtin_convertvector(part, aledg_doubles);
#endif
}

ALEDG_KERNEL aledg_doubles aledg_sum_of_halves(aledg_floats both)
{
    return aledg_half_of(both, 0) + aledg_half_of(both, 1);
}

#endif
