/* The cells of one line of a table. */
#ifndef ALEDG_BASE_CELLS_H
#define ALEDG_BASE_CELLS_H

#include <stdbool.h>
#include <stddef.h>

enum { ALEDG_BLANKS = ' ' }; /* as a separator: any run of spaces and tabs */

/* Starts as {line, separator}. */
typedef struct {
    const char *rest; /* NULL after the last cell */
    char separator;
    const char *start, *end; /* of the present cell, without its quotes and the blanks round it */
    bool is_quoted;
} aledg_cells;

/* Goes to the next cell; false after the last. The line stays as it is. */
bool aledg_next_cell(aledg_cells *cells);

/* Makes a string of the present cell, in its place in the line. */
char *aledg_cut_cell(const aledg_cells *cells, char *line);

/* Replaces the line ends within quoted cells by spaces, in place, and returns the end of the line
 * that starts at `text`. Adds the line ends that it has replaced to *joined. */
char *aledg_end_of_row(char *text, size_t *joined);

/* Whether a cell stands for no value: empty, a dash, n/a and the like, or a spreadsheet's error. */
bool aledg_is_gap(const char *cell, size_t length);

/* Whether a line starts with a # that is not that of a spreadsheet's error. */
bool aledg_is_comment(const char *line);

/* Whether a line is neither a comment nor made of separators alone. */
bool aledg_has_cells(const char *line);

#endif
