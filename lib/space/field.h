/* Whole fields: linear algebra, single cells, and changes of precision. Sizes count registers. */
#ifndef ALEDG_SPACE_FIELD_H
#define ALEDG_SPACE_FIELD_H

#include "space/layout.h"

void aledg_zero(size_t size, void *out);
void aledg_copy(size_t size, const void *in, void *out);

/* out = the sum of factors[i] terms[i], of at least one term. `out` may be one of them. */
void aledg_combine(size_t size, int count, const double *factors, const aledg_doubles *const *terms,
                   aledg_doubles *out);

/* y = a x + b y */
void aledg_update(size_t size, double a, const aledg_doubles *x, double b, aledg_doubles *y);

/* This rank's part of the dot product. */
double aledg_dot(size_t size, const aledg_doubles *a, const aledg_doubles *b);

/* out = factor weight in + keep out, for a weight[batch][point] common to the components. */
void aledg_weigh(const aledg_layout *layout, int components, int points, double factor,
                 const aledg_doubles *weight, const aledg_doubles *in, double keep,
                 aledg_doubles *out);

/* Zeroes the lanes without a cell, in a field of `size` registers per batch. */
void aledg_clear_spare_lanes(const aledg_layout *layout, int size, aledg_doubles *field);

/* Repeats the last cell in the spare lanes, where a formula may be undefined for 0. */
void aledg_fill_spare_lanes(const aledg_layout *layout, int size, aledg_doubles *field);

/* One cell's `size` values of a field of doubles. */
void aledg_get_cell(const aledg_doubles *field, int size, aledg_local cell, double *values);
void aledg_set_cell(aledg_doubles *field, int size, aledg_local cell, const double *values);

/* One batch of floats from the two batches of doubles that hold the same cells, and back. The
 * batches of doubles are `stride` registers apart. */
void aledg_narrow(const aledg_layout *doubles, int float_batch, int size, size_t stride,
                  double factor, const aledg_doubles *in, aledg_floats *out);
void aledg_widen(const aledg_layout *doubles, int float_batch, int size, size_t stride,
                 double factor, const aledg_floats *in, aledg_doubles *out);

/* The same for a whole field of `size` registers per batch. */
void aledg_narrow_field(const aledg_layout *doubles, int size, const aledg_doubles *in,
                        aledg_floats *out);

#endif
