/* Tables. They are written as tab-separated rows under one header line, "# name<TAB>name...", and
 * read in all the forms of aledg-table(5). */
#ifndef ALEDG_BASE_TABLE_H
#define ALEDG_BASE_TABLE_H

#include "base/numeral.h"
#include "base/pool.h"

#include <stdio.h>

/* ---- Writing. An error stays in the stream, for its owner to find. ---- */

/* The names are separated by single spaces. */
void aledg_table_write_header(FILE *stream, const char *names);

/* Tabs, line ends and a leading '#' get a backslash, so that the text stays one field. */
void aledg_table_write_text(FILE *stream, const char *text);

/* Writes numbers with 15 digits, then the text unless it is NULL, and ends the row. */
void aledg_table_write_row(FILE *stream, const double *values, int count, const char *text);

/* The same in pieces. The caller ends the line. */
void aledg_table_start_header(FILE *stream, const char *names);
void aledg_table_start_row(FILE *stream, const double *values, int count);
void aledg_table_add_number(FILE *stream, double value);
void aledg_table_add_text(FILE *stream, const char *text);

/* ---- Reading ---- */

enum { ALEDG_MAX_TABLE_BYTES = 1 << 30, ALEDG_MOST_HEADERS = 3 };

typedef struct {
    const char *name; /* for messages */
    int columns;
    int headers;        /* lines: the names, and then any with units or groups */
    char **column_name; /* [header][column]; NULL without one */
    size_t rows;
    char **field; /* [row][column] */
    size_t *line; /* [row] */
    aledg_notation notation;
    char *text;
    aledg_pool pool;
} aledg_table;

/* NULL or "-" is standard input. On failure there is nothing to free. */
int aledg_table_read(const char *path, aledg_table *table, aledg_error *error);
int aledg_table_read_within(const char *path, size_t most_lines, aledg_table *table,
                            aledg_error *error);
void aledg_table_free(aledg_table *table);

/* The index of the column with this name, whose letter case and unit may be left out where that is
 * not ambiguous, or with this number counted from 1; -1 if there is none. */
int aledg_table_column(const aledg_table *table, const char *name, aledg_error *error);

static inline const char *aledg_table_field(const aledg_table *table, size_t row, int column)
{
    return table->field[row * table->columns + column];
}

/* A gap, such as an empty field or n/a, is NaN. */
int aledg_table_number(const aledg_table *table, size_t row, int column, double *value,
                       aledg_error *error);

#endif
