#include "base/table_layout.h"

#include "base/cells.h"

#include <string.h>

enum { SAMPLE = 100, SET_SIZE = 64 };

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

aledg_line_content aledg_line_content_of(char *line, char separator)
{
    aledg_line_content content = {0};
    for (aledg_cells cell = {.rest = line, .separator = separator}; aledg_next_cell(&cell);) {
        const uint64_t bit = content.cells < SET_SIZE ? UINT64_C(1) << content.cells : 0;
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

/* Goes up from the last line with a number, and stops at a header. */
static int take_sample(aledg_table_layout *layout, int least_columns,
                       aledg_line_content sample[SAMPLE])
{
    int count = 0, seen = 0;
    for (size_t i = layout->lines.count; i-- > 0 && count < SAMPLE && seen < 100 * SAMPLE;) {
        if (!aledg_has_cells(layout->lines.line[i])) continue;
        const aledg_line_content line =
            aledg_line_content_of(layout->lines.line[i], layout->separator);
        seen++;
        if (line.numbers == 0 && line.words > 1 && count > 1) break;
        if (!layout->end && (line.numbers > 0 || line.words == 0 || line.is_split_wrongly))
            layout->end = i + 1;
        if (line.numbers > 0 && line.cells >= least_columns) sample[count++] = line;
    }
    return count;
}

/* Of equally common widths, that of the earliest line. */
static int usual_width(const aledg_line_content *sample, int count)
{
    int width = 0, most = 0;
    for (int i = 0; i < count; i++) {
        int alike = 0;
        for (int j = 0; j < count; j++) alike += sample[j].cells == sample[i].cells;
        if (alike < most) continue;
        most = alike;
        width = sample[i].cells;
    }
    return width;
}

static uint64_t numeric_columns(const aledg_line_content *sample, int count, int width)
{
    uint64_t numeric = 0;
    for (int column = 0; column < SET_SIZE; column++) {
        int lead = 0;
        for (int i = 0; i < count; i++)
            if (sample[i].cells == width)
                lead += (int)(sample[i].number_set >> column & 1) -
                        (int)(sample[i].word_set >> column & 1);
        if (lead > 0) numeric |= UINT64_C(1) << column;
    }
    return numeric;
}

aledg_table_layout aledg_table_layout_with(aledg_lines lines, char separator, int least_columns)
{
    aledg_table_layout layout = {.lines = lines, .separator = separator};
    aledg_line_content sample[SAMPLE];
    const int count = take_sample(&layout, least_columns, sample);
    layout.columns = usual_width(sample, count);
    layout.numeric = numeric_columns(sample, count, layout.columns);
    for (int i = 0; i < count; i++) {
        if (sample[i].cells != layout.columns) continue;
        layout.votes += sample[i].is_split_wrongly ? 1 : 4;
        if (sample[i].filled > layout.filled) layout.filled = sample[i].filled;
    }
    if (layout.votes > 0) aledg_table_find_header(&layout);
    return layout;
}
