/* The separator under which the lines make the best table, and the check of all its rows. */
#include "base/table_layout.h"

#include "base/cells.h"

#include <string.h>
#include <strings.h>

/* The separator that a first line "sep=;" names, or 0. */
static char take_named_separator(aledg_lines lines)
{
    if (lines.count == 0) return 0;
    const char *line = lines.line[0] + (*lines.line[0] == '"');
    if (strncasecmp(line, "sep=", 4) != 0 || !line[4] || line[4] == '"' || line[4] & 0x80) return 0;
    const char separator = line[4];
    *lines.line[0] = '\0';
    return separator;
}

/* Tabs are taken for blanks unless a header says otherwise. */
static int merit(const aledg_table_layout *layout)
{
    if (layout->headers == 0) return 4 * layout->votes + (layout->separator == ALEDG_BLANKS);
    return 4 * layout->votes + 2 + (layout->separator == '\t');
}

static aledg_table_layout best_layout(aledg_lines lines)
{
    const char named = take_named_separator(lines);
    if (named) return aledg_table_layout_with(lines, named, 1);
    aledg_table_layout best = {.lines = lines};
    for (const char *separator = "\t;, |"; *separator; separator++) {
        const aledg_table_layout layout = aledg_table_layout_with(lines, *separator, 2);
        if (layout.votes > 0 && merit(&layout) > merit(&best)) best = layout;
    }
    const aledg_table_layout single = aledg_table_layout_with(lines, ALEDG_BLANKS, 1);
    return single.columns == 1 && single.votes > 2 * best.votes ? single : best;
}

/* Tables that were joined repeat their header. With other names the columns would be mixed up. */
static bool is_other_header(const aledg_table_layout *layout, const char *line)
{
    if (!layout->headers || strncmp(line, "# ", 2) != 0 || !strchr(line, '\t')) return false;
    if (layout->separator == ALEDG_BLANKS && !strchr(layout->header[0], '\t')) return false;
    return strcmp(line + 1, layout->header[0]) != 0;
}

bool aledg_line_is_row(const aledg_table_layout *layout, const char *line)
{
    for (int i = 0; i < layout->headers; i++)
        if (*line == *layout->header[i] && strcmp(line, layout->header[i]) == 0) return false;
    return aledg_has_cells(line);
}

static int check_row(const aledg_table_layout *layout, const char *line, aledg_error *error)
{
    int cells = 0, filled = 0;
    for (aledg_cells cell = {.rest = line, .separator = layout->separator};
         aledg_next_cell(&cell);) {
        cells++;
        if (cell.end > cell.start) filled = cells;
    }
    if (aledg_line_fits(layout, cells, filled)) return 0;
    return aledg_fail(error,
                      "has %d fields, but the rows have %d; correct it, or start it with #%s",
                      cells, layout->columns,
                      layout->separator == ',' && cells != 1
                          ? "; decimal commas need semicolons or tabs between the fields"
                          : "");
}

static int count_rows(const aledg_table_layout *layout, aledg_table *table, aledg_error *error)
{
    table->rows = 0;
    if (layout->misfit && check_row(layout, layout->lines.line[layout->misfit - 1], error))
        return aledg_fail_in(error, "%s:%zu", table->name, layout->misfit);
    for (size_t i = layout->first; i < layout->end; i++) {
        const char *line = layout->lines.line[i];
        if (is_other_header(layout, line))
            return aledg_fail(error, "%s:%zu: a second table with other columns starts here",
                              table->name, i + 1);
        if (!aledg_line_is_row(layout, line)) continue;
        if (check_row(layout, line, error))
            return aledg_fail_in(error, "%s:%zu", table->name, i + 1);
        table->rows++;
    }
    return 0;
}

/* The last rows may not show whether tabs separate the cells, or only align them. */
static int settle_layout(aledg_table_layout *layout, aledg_table *table, aledg_error *error)
{
    if (layout->votes == 0) return aledg_fail(error, "%s: holds no rows with numbers", table->name);
    if (count_rows(layout, table, error) == 0) return 0;
    if (layout->separator != '\t' && layout->separator != ALEDG_BLANKS) return -1;
    const aledg_table_layout other =
        aledg_table_layout_with(layout->lines, layout->separator == '\t' ? ALEDG_BLANKS : '\t', 2);
    if (other.votes == 0 || other.first > layout->first || layout->misfit ||
        count_rows(&other, table, &(aledg_error){{0}}))
        return -1;
    *layout = other;
    return 0;
}

int aledg_table_choose_layout(aledg_lines lines, aledg_table *table, aledg_table_layout *layout,
                              aledg_error *error)
{
    aledg_drop_totals(&lines);
    *layout = best_layout(lines);
    return settle_layout(layout, table, error);
}
