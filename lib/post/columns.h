/* The registered series of a run, as the last columns of a table with a row per step. */
#ifndef ALEDG_POST_COLUMNS_H
#define ALEDG_POST_COLUMNS_H

#include "file/run_file.h"

#include <stdio.h>

enum { ALEDG_CHUNK = 256 }; /* records that are read at once */

/* Starts with the first three members. */
typedef struct {
    const aledg_run_file *run;
    aledg_scope scope; /* ALEDG_SCOPES: none */
    FILE *stream;
    int count;
    int *index;                    /* [count], among the run's columns */
    double (*values)[ALEDG_CHUNK]; /* [count] */
    aledg_pool pool;               /* to free, after a failure too */
} aledg_columns;

/* Finds the columns of the scope. */
int aledg_columns_find(aledg_columns *columns, aledg_error *error);

/* The leading names are separated by single spaces. */
void aledg_columns_write_header(const aledg_columns *columns, const char *leading);

/* Reads the values of one item in at most a chunk of records. */
int aledg_columns_read(aledg_columns *columns, int item, int64_t first, int count,
                       aledg_error *error);

/* Ends a row with the values of one of those records. */
void aledg_columns_end_row(const aledg_columns *columns, int record);

#endif
