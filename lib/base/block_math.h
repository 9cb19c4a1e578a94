/* Functions of whole arrays, in vector registers. The arrays are aligned to 64 bytes, their length
 * is a multiple of the least block, and the result overlaps no argument. */
#ifndef ALEDG_BASE_BLOCK_MATH_H
#define ALEDG_BASE_BLOCK_MATH_H

enum { ALEDG_BLOCK = 256, ALEDG_LEAST_BLOCK = 32 };

/* Within a few units in the last place. */
void aledg_block_exp(int count, const double *x, double *result);
void aledg_block_log(int count, const double *x, double *result);

/* The error grows as 1 + |y log x| times that. NaN in either gives NaN. */
void aledg_block_power(int count, const double *x, const double *y, double *result);

#endif
