/* How the lines of a file make a table: the separator, the header, and where the rows are. */
#ifndef ALEDG_BASE_TABLE_LAYOUT_H
#define ALEDG_BASE_TABLE_LAYOUT_H

#include "base/table.h"

#include <stdint.h>

/* A line on which a quoted cell goes on is empty, so that line[i] is line i + 1 of the file. */
typedef struct {
    char **line;
    size_t count;
} aledg_lines;

/* What one line holds. The sets have a bit for each of the first columns. */
typedef struct {
    int cells, filled; /* all, and up to the last that is not empty */
    int numbers, words;
    uint64_t number_set, word_set;
    bool is_split_wrongly; /* a cell holds several numbers */
} aledg_line_content;

aledg_line_content aledg_line_content_of(char *line, char separator);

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

/* table_header.c: sets `first` and the members after `end`. */
void aledg_table_find_header(aledg_table_layout *layout);

#endif
