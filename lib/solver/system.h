/* A linear operator on several fields at once, known only by its action, in which a cell feels no
 * more than the traces of its neighbours. */
#ifndef ALEDG_SOLVER_SYSTEM_H
#define ALEDG_SOLVER_SYSTEM_H

#include "space/geometry.h"

typedef struct {
    const aledg_geometry *geometry;
    int components;
    int layers;    /* 1 if neighbours feel only its values on the faces, 2 if its slopes too */
    int functions; /* per direction in its matrices: the space's size, or fewer on a coarse level */
    size_t start, stride; /* its first register in a vector, and the step between batches */
    bool floats;          /* a constraint's multiplier, whose level nothing fixes */
    /* Typical of its values and of its residuals, which keeps a matrix in the range of floats. */
    double size, term;
} aledg_system_field;

typedef struct {
    int count;
    const aledg_system_field *fields;
    /* Collective. A vector may hold other fields too, which are 0 in `in`. */
    void (*apply)(void *self, const aledg_doubles *in, aledg_doubles *out);
    void *self;
    size_t size; /* registers of a vector */
} aledg_system;

/* At its space's degree, and without units yet. */
static inline aledg_system_field aledg_system_field_of(const aledg_geometry *geometry,
                                                       int components, int layers, size_t start)
{
    const aledg_space *space = geometry->space;
    return (aledg_system_field){geometry, components,
                                layers,   space->size,
                                start,    .stride = (size_t)components * space->points};
}

static inline size_t aledg_batch_start(const aledg_system_field *field, int batch)
{
    return field->start + batch * field->stride;
}

/* Of one component on a cell. */
static inline int aledg_functions_of(const aledg_system_field *field)
{
    return aledg_power(field->functions, field->geometry->space->dimension);
}

static inline const aledg_layout *aledg_system_layout(const aledg_system *system)
{
    return system->fields->geometry->space->layout;
}

#endif
