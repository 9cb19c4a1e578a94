/* From a file to the cells of its table. */
#include "base/cells.h"
#include "base/memory.h"
#include "base/table_layout.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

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

static void cut_cells(const aledg_table_layout *layout, char *line, char **cells)
{
    aledg_cells cell = {.rest = line, .separator = layout->separator};
    for (int column = 0; column < layout->columns; column++)
        cells[column] = aledg_next_cell(&cell) ? aledg_cut_cell(&cell, line) : strchr(line, '\0');
}

static int take_rows(const aledg_table_layout *layout, aledg_table *table, aledg_error *error)
{
    table->columns = layout->columns;
    table->field = get_room(table, table->rows, table->columns * sizeof(char *), error);
    table->line = table->field ? get_room(table, table->rows, sizeof *table->line, error) : NULL;
    if (!table->line) return -1;
    for (size_t i = layout->first, row = 0; i < layout->end; i++) {
        if (!aledg_line_is_row(layout, layout->lines.line[i])) continue;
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
    aledg_table_layout layout;
    if (aledg_table_choose_layout(lines, table, &layout, error) || take_rows(&layout, table, error))
        return -1;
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
