/* Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with their
 * thousands set apart. 1,234 and 1.234 can be either, so the rest of the table must tell. */
#ifndef ALEDG_BASE_NUMERAL_H
#define ALEDG_BASE_NUMERAL_H

#include <stdbool.h>
#include <stddef.h>

/* What the numbers that leave no doubt have shown; [0] is of the point, and [1] of the comma. */
typedef struct {
    bool is_decimal[2], groups[2];
    bool has_semicolons; /* between cells, as where the comma is decimal */
} aledg_notation;

void aledg_notation_learn(aledg_notation *notation, const char *text);

typedef enum { ALEDG_NO_NUMBER, ALEDG_NUMBER, ALEDG_AMBIGUOUS_NUMBER } aledg_numeral_kind;

/* Sets the value only for ALEDG_NUMBER. */
aledg_numeral_kind aledg_numeral_read(const aledg_notation *notation, const char *text,
                                      double *value);

#endif
