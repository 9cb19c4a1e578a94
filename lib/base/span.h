/* Pieces of a formula's normal form, cut at its sums and products. */
#ifndef ALEDG_BASE_SPAN_H
#define ALEDG_BASE_SPAN_H

#include "base/expression.h"

typedef struct {
    const char *start, *end;
} aledg_span;

typedef enum { ALEDG_WHOLE, ALEDG_SUM, ALEDG_PRODUCT } aledg_operation;

aledg_span aledg_span_of(const aledg_formula *formula);
aledg_span aledg_span_without_parentheses(aledg_span text);

/* The operation that is applied last. A leading minus is a factor; powers bind more tightly. */
aledg_operation aledg_span_operation(aledg_span text);

/* Start with {.rest = text, .operation = ...}. */
typedef struct {
    aledg_span rest;
    aledg_operation operation;
    aledg_span operand;
    bool inverse;  /* the operand is subtracted, or divides */
    bool negative; /* a factor's minus sign was taken off */
} aledg_operands;

/* Goes to the next term or factor; false after the last. */
bool aledg_next_operand(aledg_operands *list);

/* Whether the text is 0 by its form. */
bool aledg_span_is_zero(const aledg_formula *whole, aledg_span text);

#endif
