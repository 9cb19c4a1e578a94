#include "base/line_content.h"

#include "base/cells.h"
#include "base/numeral.h"

#include <string.h>

static bool is_number(const aledg_cells *cell)
{
    char word[400] = "";
    const size_t length = cell->end - cell->start;
    if (length < sizeof word) memcpy(word, cell->start, length);
    if (cell->separator == ',' && !cell->is_quoted && strchr(word, ' ')) return false;
    if (!cell->is_quoted && length > 0 && cell->end[-1] == ',') return false;
    return aledg_numeral_read(&(aledg_notation){0}, word, &(double){0}) != ALEDG_NO_NUMBER;
}

static bool holds_numbers(const aledg_cells *cell)
{
    bool has_separator = false;
    for (const char *at = cell->start; at < cell->end; at++) {
        if (!strchr("0123456789+-.eE,; \t", *at)) return false;
        has_separator |= strchr(",; \t", *at) != NULL;
    }
    return has_separator && !cell->is_quoted;
}

aledg_line_content aledg_line_content_of(const char *line, char separator)
{
    aledg_line_content content = {0};
    for (aledg_cells cell = {.rest = line, .separator = separator}; aledg_next_cell(&cell);) {
        const uint64_t bit = content.cells < ALEDG_SET_SIZE ? UINT64_C(1) << content.cells : 0;
        content.cells++;
        if (cell.end > cell.start) content.filled = content.cells;
        if (aledg_is_gap(cell.start, cell.end - cell.start)) continue;
        const bool number = is_number(&cell);
        ++*(number ? &content.numbers : &content.words);
        *(number ? &content.number_set : &content.word_set) |= bit;
        content.is_split_wrongly |= !number && holds_numbers(&cell);
    }
    return content;
}
