/* How the lines of a file make a table: the separator, the header, and where the rows are. */
#ifndef ALEDG_BASE_TABLE_LAYOUT_H
#define ALEDG_BASE_TABLE_LAYOUT_H

#include "base/line_content.h"
#include "base/table.h"

/* A line on which a quoted cell goes on is empty, so that line[i] is line i + 1 of the file. */
typedef struct {
    char **line;
    size_t count;
} aledg_lines;

typedef struct {
    aledg_lines lines;
    char separator;
    int columns, filled; /* a row may lack the empty cells at its end, or have more of them */
    int votes;           /* from those of the last lines that are such rows */
    uint64_t numeric;    /* the set of columns that hold numbers there */
    size_t first, end;   /* the lines of the rows */
    int headers;
    char *header[ALEDG_MOST_HEADERS]; /* the one with the names first */
    size_t misfit; /* the number of a line that should be the header, and does not fit; or 0 */
} aledg_table_layout;

static inline bool aledg_line_fits(const aledg_table_layout *layout, int cells, int filled)
{
    return cells >= layout->filled && filled <= layout->columns;
}

/* The table that the lines make with this separator, judged by its last rows, which no title or
 * preamble reaches. Without votes there is none. */
aledg_table_layout aledg_table_layout_with(aledg_lines lines, char separator, int least_columns);

/* Leaves out the last lines while they are totals or the like, which could pass for rows. */
void aledg_drop_totals(aledg_lines *lines);

/* table_header.c: sets `first` and the members after `end`. */
void aledg_table_find_header(aledg_table_layout *layout);

/* table_choice.c. Fails unless all rows fit, and sets their number in the table. */
int aledg_table_choose_layout(aledg_lines lines, aledg_table *table, aledg_table_layout *layout,
                              aledg_error *error);

/* Of the lines from `first` to `end`. */
bool aledg_line_is_row(const aledg_table_layout *layout, const char *line);

#endif
