/* Formulas of a case, compiled once. A NULL formula is the constant 0 everywhere below. */
#ifndef ALEDG_BASE_FORMULA_H
#define ALEDG_BASE_FORMULA_H

#include "base/error.h"

#include <stddef.h>

/* Components of one vector are consecutive. */
typedef enum {
    ALEDG_T,
    ALEDG_X, /* position */
    ALEDG_Y,
    ALEDG_Z,
    ALEDG_X0, /* unmoved position */
    ALEDG_Y0,
    ALEDG_Z0,
    ALEDG_NX, /* outward normal */
    ALEDG_NY,
    ALEDG_NZ,
    ALEDG_DX, /* a body's displacement and velocity */
    ALEDG_DY,
    ALEDG_DZ,
    ALEDG_ANGLE,
    ALEDG_VX,
    ALEDG_VY,
    ALEDG_VZ,
    ALEDG_OMEGA,
    ALEDG_VARIABLES
} aledg_variable;

/* Sets of variables: bit v stands for variable v. */
enum {
    ALEDG_USES_TIME = 1 << ALEDG_T,
    ALEDG_USES_POSITION = 7 << ALEDG_X,
    ALEDG_USES_UNMOVED = 7 << ALEDG_X0,
    ALEDG_USES_NORMAL = 7 << ALEDG_NX,
    ALEDG_USES_BODY = 255 << ALEDG_DX
};

/* In bytes, and in levels of parentheses. */
enum { ALEDG_MAX_FORMULA_LENGTH = 4000, ALEDG_MAX_FORMULA_DEPTH = 64 };

/* Evaluating a formula writes to it, so threads cannot share one. */
typedef struct aledg_formula aledg_formula;

typedef struct {
    const char *name;
    double value;
} aledg_constant;

/* Compiles text that may use `pi`, the constants and the set of allowed variables. The origin,
 * such as "case.ini:12: [motion] dx", starts every message about the formula. */
aledg_formula *aledg_formula_compile(const char *text, const char *origin,
                                     const aledg_constant *constants, size_t constant_count,
                                     unsigned allowed, aledg_error *error);
void aledg_formula_free(aledg_formula *formula);

double aledg_formula_value(const aledg_formula *formula, const double variables[ALEDG_VARIABLES]);
unsigned aledg_formula_uses(const aledg_formula *formula);
const char *aledg_formula_origin(const aledg_formula *formula);

/* As formulas spell it. */
const char *aledg_variable_name(aledg_variable variable);

/* The finite value of a formula without variables, such as "-pi" or "1/1600". */
int aledg_formula_number(const char *text, double *value, aledg_error *error);

#endif
