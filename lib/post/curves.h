/* Curves taken from the columns of tables. */
#ifndef ALEDG_POST_CURVES_H
#define ALEDG_POST_CURVES_H

#include "base/table.h"
#include "file/run_file.h"

enum { ALEDG_MAX_CURVES = 100 };

typedef struct {
    const char *label;
    bool is_reference;
    size_t count;
    double (*point)[2];
} aledg_curve;

/* All zeros is empty; free the pool after use. */
typedef struct {
    int count;
    aledg_curve curve[ALEDG_MAX_CURVES];
    const char *xlabel, *ylabel; /* from the first table's names */
    aledg_pool pool;
} aledg_curves;

/* Columns go by name or number; x and y may also be formulas of them. */
typedef struct {
    const char *x;
    aledg_names y;
    aledg_names group;  /* rows that agree in these columns form a curve */
    aledg_names where;  /* "COLUMN=VALUE": other rows are left out */
    const char *prefix; /* of the labels, or NULL */
    bool is_reference;
} aledg_selection;

/* Adds a curve for each group, in the order of their first rows, and within it for each y. */
int aledg_curves_add(aledg_curves *curves, const aledg_table *table,
                     const aledg_selection *selection, aledg_error *error);

#endif
