/* The numbers of a case's tables, as its run keeps them. */
#ifndef ALEDG_BASE_ROWS_H
#define ALEDG_BASE_ROWS_H

#include "base/pool.h"

enum { ALEDG_MAX_TABLE_LINES = 10000000 };

typedef struct {
    double x, y;
} aledg_row;

/* At least two rows, finite, with x increasing. */
typedef struct {
    const char *name;
    const char *source; /* the file and the columns, as the case names them */
    size_t count;
    aledg_row *row;
} aledg_rows;

typedef struct {
    int count;
    aledg_rows *table;
} aledg_tables;

/* NULL if there is none. */
const aledg_rows *aledg_tables_find(aledg_tables tables, const char *name);

/* Whether rows from elsewhere are as described above. */
bool aledg_rows_are_sound(const aledg_rows *rows);

/* The greatest y less the least. */
double aledg_rows_height(const aledg_rows *rows);

/* The scatter of the rows round a smooth curve, if at least a hundred and most show one; else 0. */
double aledg_rows_noise(const aledg_rows *rows);

/* Replaces the rows by evenly spaced ones in the pool, each from a parabola that is fitted to the
 * lines between the rows over this width round it. Check the pool afterwards. */
void aledg_rows_smooth(aledg_rows *rows, double width, bool is_periodic, aledg_pool *pool);

#endif
