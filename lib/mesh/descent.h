/* Minimising a smooth function that is nowhere negative, by limited-memory BFGS. */
#ifndef ALEDG_MESH_DESCENT_H
#define ALEDG_MESH_DESCENT_H

#include "base/error.h"

#include <stddef.h>

typedef struct {
    size_t size;
    double (*evaluate)(void *context, const double *x, double *gradient);
    void *context;
    double enough;  /* a value at which to stop */
    double longest; /* change of an unknown in one step */
} aledg_descent;

/* Moves x downhill until the value is low enough, or stalls. */
int aledg_descend(const aledg_descent *problem, double *x, aledg_error *error);

#endif
