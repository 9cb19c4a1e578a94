/* A formula as a tree, for what samples cannot tell: bounds on its values over a stretch of time,
 * and the moments at which it goes from one smooth piece to the next. */
#ifndef ALEDG_BASE_TERM_H
#define ALEDG_BASE_TERM_H

#include "base/expression.h"
#include "base/pool.h"

#include <stdint.h>

typedef struct aledg_term {
    /* '_' for a constant, 'v' for a variable, 'f' for a function, 'T' for a table, 'n' for a
     * negation, 'l' and 'g' for <= and >=, and otherwise the first character of the operator. */
    char kind;
    double value;
    aledg_variable variable;
    const aledg_function *function;
    const struct aledg_enclosure_rule *rule; /* of the function */
    const aledg_spline *table;
    unsigned uses;
    struct aledg_term *first, *next; /* its first operand, and the next one of its parent */
} aledg_term;

/* The tree lives in the pool. NULL if that has failed. */
const aledg_term *aledg_term_read(const aledg_formula *formula, aledg_pool *pool);

typedef struct {
    double low, high; /* infinite where nothing is known */
    /* Whether the stretch may hold a break: a jump, or a kink that is the same at all places. */
    bool may_break;
    uint64_t piece; /* without a break, a hash of the branches taken */
    /* How far a table may be from a line, as a part of its height. One table can hold what would be
     * several terms, such as a small pulse on a slope, which the bounds do not show. */
    double bend;
    const aledg_spline *left; /* a table that it may leave, which keeps its last value here */
    double outside;           /* the argument with which it may */
} aledg_enclosure;

/* Interval arithmetic for t from `start` to `end`, with the other variables fixed. The bounds hold
 * up to round-off. If the two times are equal, so are the bounds. */
aledg_enclosure aledg_term_enclose(const aledg_term *term, const double variables[ALEDG_VARIABLES],
                                   double start, double end);

/* For the reader: how a function is enclosed. */
const struct aledg_enclosure_rule *aledg_enclosure_rule_of(const aledg_function *function);

#endif
