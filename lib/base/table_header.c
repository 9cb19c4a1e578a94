/* What stands above the rows. Only a header shows that the lines before it are no rows, so below it
 * every line with a number is one, and a damaged row is reported instead of being passed over. */
#include "base/table_layout.h"

#include "base/cells.h"

#include <string.h>

static aledg_line_content content_at(const aledg_table_layout *layout, size_t i)
{
    const char *line = layout->lines.line[i];
    return aledg_has_cells(line) ? aledg_line_content_of(line, layout->separator)
                                 : (aledg_line_content){0};
}

static bool fits(const aledg_table_layout *layout, aledg_line_content line)
{
    return line.cells > 0 && aledg_line_fits(layout, line.cells, line.filled);
}

static bool is_sure_row(const aledg_table_layout *layout, aledg_line_content line)
{
    if (line.numbers > 1 && line.words == 0) return true;
    return line.numbers > 0 && fits(layout, line) && !(line.word_set & layout->numeric);
}

/* A sentence with a number in it falls apart at its blanks too. */
static bool may_be_row(const aledg_table_layout *layout, aledg_line_content line)
{
    if (line.numbers == 0) return line.is_split_wrongly && layout->separator != ALEDG_BLANKS;
    return layout->separator != ALEDG_BLANKS || fits(layout, line) || line.numbers >= line.words;
}

static bool is_header(const aledg_table_layout *layout, aledg_line_content line)
{
    return line.numbers == 0 && !line.is_split_wrongly && fits(layout, line);
}

static bool is_unit(const aledg_cells *cell)
{
    static const char units[] = " s ms us sec min h Hz m mm cm um kg g l L ml mL N Pa kPa bar mmHg "
                                "K C V mV A W J deg rad ";
    char word[8] = "";
    const int length = (int)(cell->end - cell->start);
    if (aledg_is_gap(cell->start, length) || strchr("([%\xC2", *cell->start)) return true;
    if (memchr(cell->start, '/', length)) return !memchr(cell->start, '(', length);
    return snprintf(word, sizeof word, " %.*s ", length, cell->start) < (int)sizeof word &&
           strstr(units, word);
}

static bool holds_units(const char *line, char separator)
{
    int lead = 0;
    for (aledg_cells cell = {.rest = line, .separator = separator}; aledg_next_cell(&cell);)
        if (cell.end > cell.start) lead += is_unit(&cell) ? 1 : -1;
    return lead >= 0;
}

/* Names may have groups above them and units below. Returns the line after the last of these. */
static size_t take_plain_headers(aledg_table_layout *layout, size_t below)
{
    while (below > 0 && !is_header(layout, content_at(layout, below - 1))) below--;
    for (size_t i = below; i-- > 0 && layout->headers < ALEDG_MOST_HEADERS;) {
        if (!is_header(layout, content_at(layout, i))) break;
        layout->header[layout->headers++] = layout->lines.line[i];
    }
    return below;
}

static void take_comment_header(aledg_table_layout *layout)
{
    for (size_t i = layout->first; i-- > 0 && layout->headers < ALEDG_MOST_HEADERS;) {
        if (!aledg_is_comment(layout->lines.line[i])) continue;
        char *names = strchr(layout->lines.line[i], '#') + 1;
        if (aledg_line_content_of(names, layout->separator).cells != layout->columns) continue;
        layout->header[layout->headers++] = names;
        return;
    }
}

static void put_names_first(aledg_table_layout *layout)
{
    char *last = layout->header[0];
    if (layout->headers < 2 || !holds_units(last, layout->separator) ||
        aledg_line_content_of(layout->header[1], layout->separator).filled < layout->filled)
        return;
    layout->header[0] = layout->header[1];
    layout->header[1] = last;
}

/* As where decimal commas stand between commas. */
static size_t find_misfit(const aledg_table_layout *layout)
{
    size_t number = layout->first;
    while (number > 0 && !aledg_has_cells(layout->lines.line[number - 1])) number--;
    if (number == 0 || layout->separator == ALEDG_BLANKS) return 0;
    const aledg_line_content line = content_at(layout, number - 1);
    return line.words > 1 && !fits(layout, line) ? number : 0;
}

void aledg_table_find_header(aledg_table_layout *layout)
{
    size_t sure = 0;
    while (sure < layout->end && !is_sure_row(layout, content_at(layout, sure))) sure++;
    if (sure == layout->end)
        for (sure = 0; !content_at(layout, sure).numbers;) sure++;
    layout->first = take_plain_headers(layout, sure);
    while (layout->first < sure && !may_be_row(layout, content_at(layout, layout->first)))
        layout->first++;
    take_comment_header(layout);
    put_names_first(layout);
    layout->misfit = find_misfit(layout);
}
