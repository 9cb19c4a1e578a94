/* The functions that formulas may call. */
#ifndef ALEDG_BASE_FUNCTIONS_H
#define ALEDG_BASE_FUNCTIONS_H

/* Exactly one of the three pointers is set. */
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_many)(const double *, int);
} aledg_function;

/* Ends with a NULL name. */
extern const aledg_function aledg_functions[];

/* NULL if unknown. */
const aledg_function *aledg_function_named(const char *name);

#endif
