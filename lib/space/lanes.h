/* The machine's vector register. Each lane holds the same quantity of a different cell; the cells
 * of one register are a batch. Registers have one size in bytes whatever their precision, so code
 * that only moves them serves both. */
#ifndef ALEDG_SPACE_LANES_H
#define ALEDG_SPACE_LANES_H

#include "base/register.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

enum { ALEDG_WORDS = ALEDG_REGISTER_BYTES / 4 };

typedef float aledg_floats __attribute__((vector_size(ALEDG_REGISTER_BYTES)));
typedef int32_t aledg_words __attribute__((vector_size(ALEDG_REGISTER_BYTES), may_alias));

typedef enum { ALEDG_DOUBLE, ALEDG_SINGLE } aledg_precision;

/* Keeps a compiler from loading a value anew for each of its uses. */
#if defined(__AVX__)
#define ALEDG_IN_REGISTER(value) __asm__("" : "+v"(value))
#else
#define ALEDG_IN_REGISTER(value) (void)(value)
#endif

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
