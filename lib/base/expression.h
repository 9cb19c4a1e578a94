/* The text of a formula, checked and brought into a normal form that muparser cannot misread.
 *
 * In the normal form a space stands before each binary + and -, and nowhere else; an operand has at
 * most one sign, a minus; "and" and "or" are & and |; constant number i is named _i, the
 * scalar in slot i is named si, and the formula's table number i is named Ti. */
#ifndef ALEDG_BASE_EXPRESSION_H
#define ALEDG_BASE_EXPRESSION_H

#include "base/formula.h"
#include "base/functions.h"
#include "base/spline.h"
#include "base/text.h"

typedef struct {
    int count;
    int scalar[ALEDG_SLOTS];
    const char *name[ALEDG_SLOTS];
    int tables;
    const aledg_spline *table[ALEDG_TABLES_PER_FORMULA];
} aledg_slots;

typedef struct {
    aledg_buffer normal;
    aledg_slots slots;
    int constant_count;
    double constants[ALEDG_MAX_FORMULA_LENGTH / 2 + 1];
} aledg_expression;

/* Fills a zeroed expression. The caller frees normal.text, after a failure too. */
int aledg_expression_read(aledg_expression *expression, const char *text,
                          const aledg_vocabulary *names, aledg_error *error);

/* The set of variables in a piece of normal form. */
unsigned aledg_expression_uses(const char *start, const char *end);

/* The length of the name at the start of the text; 0 if there is none. */
size_t aledg_expression_name_length(const char *text);

/* The normal form of a formula, its constant _index, and a new formula made of pieces of it. */
const char *aledg_formula_normal(const aledg_formula *formula);
double aledg_formula_constant(const aledg_formula *formula, int index);
aledg_formula *aledg_formula_part(const aledg_formula *whole, const char *normal,
                                  aledg_error *error);

/* NULL past its last table. */
const aledg_spline *aledg_formula_table(const aledg_formula *formula, int index);

/* The table that a name in normal form stands for, or NULL. */
const aledg_spline *aledg_formula_table_named(const aledg_formula *formula, const char *name);

/* Adds to a message that the argument lies outside the table. */
void aledg_explain_exit(const aledg_spline *table, double argument, aledg_error *error);

#endif
