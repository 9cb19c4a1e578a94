#include "base/functions.h"

#include <math.h>
#include <string.h>

static double sign(double x)
{
    return isnan(x) ? x : (x > 0) - (x < 0);
}

static double step(double x)
{
    return isnan(x) ? x : x >= 0;
}

/* Has the sign of the period, so that mod(t, T) is periodic through t = 0. */
static double modulo(double x, double period)
{
    const double rest = fmod(x, period);
    return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* Unlike fmin and fmax, these do not hide an undefined argument. */
static double minimum(const double *x, int count)
{
    double least = x[0];
    for (int i = 1; i < count; i++)
        if (x[i] < least || isnan(x[i])) least = x[i];
    return least;
}

static double maximum(const double *x, int count)
{
    double most = x[0];
    for (int i = 1; i < count; i++)
        if (x[i] > most || isnan(x[i])) most = x[i];
    return most;
}

const aledg_function aledg_functions[] = {
    {"sin", .of_one = sin},      {"cos", .of_one = cos},      {"tan", .of_one = tan},
    {"asin", .of_one = asin},    {"acos", .of_one = acos},    {"atan", .of_one = atan},
    {"sinh", .of_one = sinh},    {"cosh", .of_one = cosh},    {"tanh", .of_one = tanh},
    {"asinh", .of_one = asinh},  {"acosh", .of_one = acosh},  {"atanh", .of_one = atanh},
    {"exp", .of_one = exp},      {"log", .of_one = log},      {"ln", .of_one = log},
    {"log2", .of_one = log2},    {"log10", .of_one = log10},  {"sqrt", .of_one = sqrt},
    {"cbrt", .of_one = cbrt},    {"abs", .of_one = fabs},     {"sign", .of_one = sign},
    {"step", .of_one = step},    {"floor", .of_one = floor},  {"ceil", .of_one = ceil},
    {"round", .of_one = round},  {"erf", .of_one = erf},      {"erfc", .of_one = erfc},
    {"j0", .of_one = j0},        {"j1", .of_one = j1},        {"pow", .of_two = pow},
    {"atan2", .of_two = atan2},  {"hypot", .of_two = hypot},  {"mod", .of_two = modulo},
    {"min", .of_many = minimum}, {"max", .of_many = maximum}, {.name = NULL}};

const aledg_function *aledg_function_named(const char *name)
{
    for (const aledg_function *f = aledg_functions; f->name; f++)
        if (strcmp(f->name, name) == 0) return f;
    return NULL;
}
