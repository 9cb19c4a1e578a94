/* Formulas of a case, compiled once. A NULL formula is the constant 0 everywhere below. */
#ifndef ALEDG_BASE_FORMULA_H
#define ALEDG_BASE_FORMULA_H

#include "base/error.h"

#include <stddef.h>

/* A case has any number of scalars, and each formula has slots for those that it uses. */
enum { ALEDG_SLOTS = 10, ALEDG_TABLES_PER_FORMULA = 100 };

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
    ALEDG_U, /* the fluid's velocity */
    ALEDG_V,
    ALEDG_W,
    ALEDG_SLOT, /* the first of ALEDG_SLOTS */
    ALEDG_VARIABLES = ALEDG_SLOT + ALEDG_SLOTS
} aledg_variable;

/* Sets of variables: bit v stands for variable v. */
enum {
    ALEDG_USES_TIME = 1 << ALEDG_T,
    ALEDG_USES_POSITION = 7 << ALEDG_X,
    ALEDG_USES_UNMOVED = 7 << ALEDG_X0,
    ALEDG_USES_NORMAL = 7 << ALEDG_NX,
    ALEDG_USES_BODY = 255 << ALEDG_DX,
    ALEDG_USES_VELOCITY = 7 << ALEDG_U,
    ALEDG_USES_SLOTS = ((1 << ALEDG_SLOTS) - 1) << ALEDG_SLOT
};

/* In bytes, and in levels of parentheses. */
enum { ALEDG_MAX_FORMULA_LENGTH = 4000, ALEDG_MAX_FORMULA_DEPTH = 64 };

/* Evaluating a formula writes to it, so threads cannot share one. */
typedef struct aledg_formula aledg_formula;

typedef struct {
    const char *name;
    double value;
} aledg_constant;

/* The names that a formula may use, besides `pi`. A constant hides u, v or w. */
typedef struct {
    const aledg_constant *constants;
    size_t constant_count;
    const char *const *scalars;
    int scalar_count;
    unsigned allowed; /* the set of variables; with ALEDG_USES_SLOTS, the scalars */
    const struct aledg_spline *tables; /* functions, which must outlive the formula */
    int table_count;
} aledg_vocabulary;

/* The origin, such as "case.ini:12: [motion] dx", starts every message about the formula. */
aledg_formula *aledg_formula_compile_with(const char *text, const char *origin,
                                          const aledg_vocabulary *names, aledg_error *error);

/* The same without scalars. */
aledg_formula *aledg_formula_compile(const char *text, const char *origin,
                                     const aledg_constant *constants, size_t constant_count,
                                     unsigned allowed, aledg_error *error);
void aledg_formula_free(aledg_formula *formula);

/* NaN if it leaves one of its tables, even within a comparison. */
double aledg_formula_value(const aledg_formula *formula, const double variables[ALEDG_VARIABLES]);

/* If its last value was NaN for that reason, adds the table and the argument to the message. */
void aledg_formula_explain(const aledg_formula *formula, aledg_error *error);

/* Sets the message, explains it so, and has the value -1. */
#define aledg_fail_at(formula, error, ...)                                                         \
    (aledg_error_set(error, __VA_ARGS__), aledg_formula_explain(formula, error), -1)

unsigned aledg_formula_uses(const aledg_formula *formula);
const char *aledg_formula_origin(const aledg_formula *formula);

/* The index of the scalar that is variable ALEDG_SLOT + slot, or -1. Slots fill from 0. */
int aledg_formula_slot(const aledg_formula *formula, int slot);

/* As formulas spell it; a slot has a name only in their normal form. */
const char *aledg_variable_name(aledg_variable variable);

/* The same, but for a slot in use the name of its scalar. */
const char *aledg_formula_variable_name(const aledg_formula *formula, aledg_variable variable);

/* The finite value of a formula without variables, such as "-pi" or "1/1600". */
int aledg_formula_number(const char *text, double *value, aledg_error *error);

#endif
