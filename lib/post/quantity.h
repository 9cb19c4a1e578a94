/* What a picture shows: a formula of the time, the position, the flow's fields and the scalars. */
#ifndef ALEDG_POST_QUANTITY_H
#define ALEDG_POST_QUANTITY_H

#include "base/formula.h"
#include "post/sample.h"

typedef struct {
    const char *text;
    aledg_formula *formula;
    int scalars;         /* how many of the run's its cells must come with, from the first on */
    bool is_derived;     /* it needs the velocity's gradient */
    bool has_resolution; /* it needs that of the cells */
    bool is_resolution;  /* and is nothing else */

    /* Of the frame, for the user to set */
    double time;
    const double *resolution; /* [cell] */
} aledg_quantity;

/* The flow's fields that no scalar hides, and then the scalars. The list ends with NULL, and is
 * NULL if the pool fails. */
const char **aledg_quantity_names(const aledg_run_file *run, aledg_pool *pool);

/* The text must outlive the quantity. Release it with aledg_formula_free. */
int aledg_quantity_compile(aledg_quantity *quantity, const char *text, const aledg_run_file *run,
                           aledg_error *error);

/* Sets values[point], on a lattice that is filled deep enough. `room` holds ALEDG_SLOTS times as
 * many. */
void aledg_quantity_values(const aledg_quantity *quantity, aledg_lattice *lattice,
                           const aledg_cell_fields *cell, double *values, double *room);

#endif
