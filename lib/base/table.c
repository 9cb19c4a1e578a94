#include "base/table.h"

#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_BYTES = 1 << 30 };

void aledg_table_start_header(FILE *stream, const char *names)
{
    (void)fputs("# ", stream);
    for (; *names; names++) (void)fputc(*names == ' ' ? '\t' : *names, stream);
}

void aledg_table_write_header(FILE *stream, const char *names)
{
    aledg_table_start_header(stream, names);
    (void)fputc('\n', stream);
}

void aledg_table_write_text(FILE *stream, const char *text)
{
    static const char special[] = "\t\n\r", letter[] = "tnr";
    if (*text == '#') (void)fputc('\\', stream);
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) (void)fputc('\\', stream);
        (void)fputc(found ? letter[found - special] : *text, stream);
    }
}

void aledg_table_add_text(FILE *stream, const char *text)
{
    (void)fputc('\t', stream);
    aledg_table_write_text(stream, text);
}

static void write_number(FILE *stream, double value)
{
    if (isnan(value))
        (void)fputs("nan", stream);
    else
        (void)fprintf(stream, "%.15g", value == 0 ? 0 : value); /* never "-0" */
}

void aledg_table_add_number(FILE *stream, double value)
{
    (void)fputc('\t', stream);
    write_number(stream, value);
}

void aledg_table_start_row(FILE *stream, const double *values, int count)
{
    if (count > 0) write_number(stream, values[0]);
    for (int i = 1; i < count; i++) aledg_table_add_number(stream, values[i]);
}

void aledg_table_write_row(FILE *stream, const double *values, int count, const char *text)
{
    aledg_table_start_row(stream, values, count);
    if (text) aledg_table_add_text(stream, text);
    (void)fputc('\n', stream);
}

static bool is_comment(const char *line)
{
    return line[strspn(line, " \t")] == '#';
}

static bool is_row(const char *line)
{
    return !is_comment(line) && line[strspn(line, " \t")] != '\0';
}

/* Spreadsheets may put any field in quotes. */
static char *unquote(char *field)
{
    const size_t length = strlen(field);
    if (length < 2 || *field != '"' || strchr(field + 1, '"') != field + length - 1) return field;
    field[length - 1] = '\0';
    return field + 1;
}

/* Counts the fields of a line; with `fields` it also cuts them out, in place. A NULL separator
 * stands for any run of blanks. */
static size_t split(char *line, const char *separator, char **fields)
{
    size_t count = 0;
    for (bool more = true; more; count++) {
        if (!separator) line += strspn(line, " \t");
        if (!separator && *line == '\0') break;
        char *end = line + strcspn(line, separator ? separator : " \t");
        more = *end != '\0';
        if (fields) {
            *end = '\0';
            fields[count] = unquote(aledg_text_trim(line));
        }
        line = end + 1;
    }
    return count;
}

static bool has_number(const char *line)
{
    while (*(line += strspn(line, " \t,;\""))) {
        const size_t length = strcspn(line, " \t,;\"");
        char word[64] = "";
        double value = 0;
        if (length < sizeof word) memcpy(word, line, length);
        if (aledg_text_number(word, &value) || strspn(line, "0123456789+-.") >= length) return true;
        line += length;
    }
    return false;
}

typedef struct {
    char **line;
    size_t count, first_row;
    char *header; /* without its '#' */
    const char *separator;
} table_text;

/* Only a header can tell a comma between fields from a decimal one. */
static bool fits_as_header(table_text *text, char *names, char *row)
{
    static const char *const separators[] = {"\t", ";", ",", NULL};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++) {
        const char *separator = separators[i];
        if (separator && (!strchr(names, *separator) || (i > 0 && strchr(row, '\t')))) continue;
        if (split(names, separator, NULL) != split(row, separator, NULL)) continue;
        text->separator = separator;
        text->header = names;
        return true;
    }
    return false;
}

static size_t next_row(const table_text *text, size_t line)
{
    while (line < text->count && !is_row(text->line[line])) line++;
    return line;
}

static void find_header(table_text *text)
{
    char *row = text->line[text->first_row];
    const size_t second = next_row(text, text->first_row + 1);
    for (size_t i = text->first_row; i-- > 0;)
        if (is_comment(text->line[i]) && fits_as_header(text, strchr(text->line[i], '#') + 1, row))
            return;
    if (second < text->count && !has_number(row) && fits_as_header(text, row, text->line[second]))
        text->first_row = second;
}

/* Tables that were joined repeat their header. With other names the columns would be mixed up. */
static bool is_other_header(const table_text *text, char *line)
{
    if (!text->separator || strncmp(line, "# ", 2) != 0 || !strchr(line, '\t')) return false;
    return strcmp(line + 1, text->header) != 0;
}

static int count_rows(const table_text *text, aledg_table *table, aledg_error *error)
{
    const size_t columns = split(text->line[text->first_row], text->separator, NULL);
    table->columns = (int)columns;
    for (size_t i = text->first_row; i < text->count; i++) {
        if (is_other_header(text, text->line[i]))
            return aledg_fail(error, "%s:%zu: a second table with other columns starts here",
                              table->name, i + 1);
        if (!is_row(text->line[i])) continue;
        const size_t count = split(text->line[i], text->separator, NULL);
        if (count != columns)
            return aledg_fail(error, "%s:%zu: has %zu fields, but the first row has %zu",
                              table->name, i + 1, count, columns);
        table->rows++;
    }
    return 0;
}

static int take_rows(const table_text *text, aledg_table *table, aledg_error *error)
{
    if (count_rows(text, table, error)) return -1;
    table->field = aledg_pool_get(&table->pool, table->rows * table->columns, sizeof(char *));
    table->line = aledg_pool_get(&table->pool, table->rows, sizeof *table->line);
    char **names = aledg_pool_get(&table->pool, table->columns, sizeof(char *));
    if (aledg_pool_check(&table->pool, error)) return -1;
    for (size_t i = text->first_row, row = 0; i < text->count; i++) {
        if (!is_row(text->line[i])) continue;
        (void)split(text->line[i], text->separator, table->field + row * table->columns);
        table->line[row++] = i + 1;
    }
    if (text->header) {
        (void)split(text->header, text->separator, names);
        for (int c = 0; c < table->columns; c++) names[c] += strspn(names[c], "# ");
        table->column_name = names;
    }
    return 0;
}

static int parse(const char *decoded, aledg_table *table, aledg_error *error)
{
    size_t most = 1;
    for (const char *c = decoded; *c; c++) most += *c == '\n';
    char *rest = aledg_pool_string(&table->pool, decoded);
    table_text text = {.line = aledg_pool_get(&table->pool, most, sizeof(char *))};
    if (aledg_pool_check(&table->pool, error)) return -1;
    aledg_text_simplify(rest);
    for (char *line; (line = aledg_text_next_line(&rest));) text.line[text.count++] = line;
    text.first_row = next_row(&text, 0);
    if (text.first_row == text.count) return aledg_fail(error, "%s: holds no rows", table->name);
    find_header(&text);
    return take_rows(&text, table, error);
}

int aledg_table_read(const char *path, aledg_table *table, aledg_error *error)
{
    const bool is_input = !path || strcmp(path, "-") == 0;
    *table = (aledg_table){.name = is_input ? "standard input" : path};
    FILE *stream = is_input ? stdin : fopen(path, "rb");
    if (!stream) return aledg_fail(error, "%s: %s", path, strerror(errno));
    char *decoded = aledg_text_read(stream, table->name, MAX_BYTES, error);
    if (!is_input) (void)fclose(stream);
    const int status = decoded ? parse(decoded, table, error) : -1;
    free(decoded);
    if (status) aledg_table_free(table);
    return status;
}

void aledg_table_free(aledg_table *table)
{
    aledg_pool_free(&table->pool);
}

int aledg_table_column(const aledg_table *table, const char *name, aledg_error *error)
{
    int alike = -1, alike_count = 0;
    for (int column = 0; table->column_name && column < table->columns; column++) {
        if (strcmp(table->column_name[column], name) == 0) return column;
        if (aledg_text_same(table->column_name[column], name) && alike_count++ == 0) alike = column;
    }
    if (alike_count == 1) return alike;
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    if (*end == '\0' && number >= 1 && number <= table->columns) return (int)number - 1;
    aledg_error_set(error, "%s: no column '%s'; give a number from 1 to %d", table->name, name,
                    table->columns);
    for (int column = 0; table->column_name && column < table->columns; column++)
        aledg_error_set(error, "%s%s %s", error->message, column ? "," : ", or one of",
                        table->column_name[column]);
    return -1;
}

int aledg_table_number(const aledg_table *table, size_t row, int column, double *value,
                       aledg_error *error)
{
    const char *field = aledg_table_field(table, row, column);
    *value = NAN;
    if (*field == '\0' || strcmp(field, "-") == 0 || aledg_text_number(field, value)) return 0;
    return aledg_fail(error, "%s:%zu: '%s' in column %d is not a number%s", table->name,
                      table->line[row], field, column + 1,
                      strchr(field, ',') ? "; write a decimal point, and tabs between fields" : "");
}
