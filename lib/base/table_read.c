/* From a file to the cells of its table. */
#include "base/cells.h"
#include "base/memory.h"
#include "base/table_layout.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void *get_room(aledg_table *table, size_t count, size_t size, aledg_error *error)
{
    const double bytes = (double)count * (double)size;
    if (bytes > 1e8 && aledg_check_memory(bytes, table->name, error)) return NULL;
    void *room = aledg_pool_get(&table->pool, count, size);
    return aledg_pool_check(&table->pool, error) ? NULL : room;
}

static int cut_lines(aledg_table *table, size_t most_lines, aledg_lines *lines, aledg_error *error)
{
    size_t count = 0;
    for (const char *at = table->text; (at = strchr(at, '\n')); at++) count++;
    if (count > most_lines)
        return aledg_fail(error, "%s: has %zu lines, and the limit is %zu", table->name, count,
                          most_lines);
    *lines = (aledg_lines){get_room(table, count + 1, sizeof(char *), error), 0};
    if (!lines->line) return -1;
    aledg_text_simplify(table->text);
    for (char *rest = table->text; *rest;) {
        size_t joined = 0;
        char *end = aledg_end_of_row(rest, &joined);
        lines->line[lines->count++] = rest;
        while (joined-- > 0) lines->line[lines->count++] = end;
        rest = end + (*end != '\0');
        *end = '\0';
    }
    return 0;
}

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

static aledg_table_layout choose_layout(aledg_lines lines)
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
    return strcmp(line + 1, layout->header[0]) != 0;
}

static bool is_row(const aledg_table_layout *layout, const char *line)
{
    for (int i = 0; i < layout->headers; i++)
        if (*line == *layout->header[i] && strcmp(line, layout->header[i]) == 0) return false;
    return aledg_has_cells(line);
}

static int check_row(const aledg_table_layout *layout, char *line, aledg_error *error)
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
        char *line = layout->lines.line[i];
        if (is_other_header(layout, line))
            return aledg_fail(error, "%s:%zu: a second table with other columns starts here",
                              table->name, i + 1);
        if (!is_row(layout, line)) continue;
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

static void cut_cells(const aledg_table_layout *layout, char *line, char **cells)
{
    aledg_cells cell = {.rest = line, .separator = layout->separator};
    for (int column = 0; column < layout->columns; column++)
        cells[column] = aledg_next_cell(&cell) ? aledg_cut_cell(&cell) : strchr(line, '\0');
}

static int take_rows(const aledg_table_layout *layout, aledg_table *table, aledg_error *error)
{
    table->columns = layout->columns;
    table->field = get_room(table, table->rows, table->columns * sizeof(char *), error);
    table->line = table->field ? get_room(table, table->rows, sizeof *table->line, error) : NULL;
    if (!table->line) return -1;
    for (size_t i = layout->first, row = 0; i < layout->end; i++) {
        if (!is_row(layout, layout->lines.line[i])) continue;
        cut_cells(layout, layout->lines.line[i], table->field + row * table->columns);
        table->line[row++] = i + 1;
    }
    table->notation.has_semicolons = layout->separator == ';';
    for (size_t i = 0; i < table->rows * table->columns; i++)
        aledg_notation_learn(&table->notation, table->field[i]);
    return 0;
}

static int take_names(const aledg_table_layout *layout, aledg_table *table, aledg_error *error)
{
    table->headers = layout->headers;
    if (layout->headers == 0) return 0;
    char **names = get_room(table, layout->headers, table->columns * sizeof *names, error);
    if (!names) return -1;
    for (int i = 0; i < layout->headers; i++)
        cut_cells(layout, layout->header[i], names + i * table->columns);
    for (int i = 0; i < layout->headers * table->columns; i++) names[i] += strspn(names[i], "# ");
    table->column_name = names;
    return 0;
}

static int parse(aledg_table *table, size_t most_lines, aledg_error *error)
{
    aledg_lines lines;
    if (cut_lines(table, most_lines, &lines, error)) return -1;
    aledg_table_layout layout = choose_layout(lines);
    if (settle_layout(&layout, table, error) || take_rows(&layout, table, error)) return -1;
    return take_names(&layout, table, error);
}

int aledg_table_read_within(const char *path, size_t most_lines, aledg_table *table,
                            aledg_error *error)
{
    const bool is_input = !path || strcmp(path, "-") == 0;
    *table = (aledg_table){.name = is_input ? "standard input" : path};
    FILE *stream = is_input ? stdin : fopen(path, "rb");
    if (!stream) return aledg_fail(error, "%s: %s", path, strerror(errno));
    table->text = aledg_text_read(stream, table->name, ALEDG_MAX_TABLE_BYTES, error);
    if (!is_input) (void)fclose(stream);
    const int status = table->text ? parse(table, most_lines, error) : -1;
    if (status) aledg_table_free(table);
    return status;
}

int aledg_table_read(const char *path, aledg_table *table, aledg_error *error)
{
    return aledg_table_read_within(path, SIZE_MAX, table, error);
}

void aledg_table_free(aledg_table *table)
{
    aledg_pool_free(&table->pool);
    free(table->text);
    table->text = NULL;
}
