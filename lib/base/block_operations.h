/* The operators and functions of formulas, on arrays as in block_math.h. NaN in an operand that
 * counts gives NaN, also in a comparison, so that nothing hides a table that was left. */
#ifndef ALEDG_BASE_BLOCK_OPERATIONS_H
#define ALEDG_BASE_BLOCK_OPERATIONS_H

#include "base/block_math.h"
#include "base/term.h"

typedef struct {
    const aledg_term *term;
    const double *a, *b, *c; /* its operands; min and max take two at a time */
    double *result;
} aledg_block_operands;

typedef void aledg_block_operation(const aledg_block_operands *o, int count);

/* For a term with operands, of which the second may be the same at all points. */
aledg_block_operation *aledg_block_operation_of(const aledg_term *term, bool second_is_uniform);

#endif
