/* What one line of a table holds, if it is split at a separator. */
#ifndef ALEDG_BASE_LINE_CONTENT_H
#define ALEDG_BASE_LINE_CONTENT_H

#include <stdbool.h>
#include <stdint.h>

enum { ALEDG_SET_SIZE = 64 };

/* The sets have a bit for each of the first columns. */
typedef struct {
    int cells, filled; /* all, and up to the last that is not empty */
    int numbers, words;
    uint64_t number_set, word_set;
    bool is_split_wrongly; /* a cell holds several numbers */
} aledg_line_content;

aledg_line_content aledg_line_content_of(const char *line, char separator);

#endif
