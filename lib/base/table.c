#include "base/table.h"

#include "base/cells.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

typedef enum { EXACTLY, IN_ANY_CASE, BEFORE_UNIT, LIKENESSES } likeness;

static bool is_named(const char *header, const char *name, likeness how)
{
    if (how == EXACTLY) return strcmp(header, name) == 0;
    if (how == IN_ANY_CASE) return aledg_text_same(header, name);
    const size_t length = strlen(name);
    if (strncasecmp(header, name, length) != 0) return false;
    const char next = header[length + strspn(header + length, " ")];
    return next == '(' || next == '[';
}

/* The number of columns that have the name in the first way that any has, and the first two. */
static int find_named(const aledg_table *table, const char *name, int found[2])
{
    int count = 0;
    for (int way = 0; count == 0 && way < table->headers * LIKENESSES; way++) {
        char *const *header = table->column_name + way / LIKENESSES * table->columns;
        for (int column = 0; column < table->columns && count < 2; column++)
            if (is_named(header[column], name, way % LIKENESSES)) found[count++] = column;
    }
    return count;
}

int aledg_table_column(const aledg_table *table, const char *name, aledg_error *error)
{
    int found[2];
    const int count = find_named(table, name, found);
    if (count == 1) return found[0];
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    if (*end == '\0' && number >= 1 && number <= table->columns) return (int)number - 1;
    if (count > 1)
        return aledg_fail(error, "%s: columns %d and %d are both named '%s'; give a number",
                          table->name, found[0] + 1, found[1] + 1, name);
    aledg_error_set(error, "%s: no column '%s'; give a number from 1 to %d", table->name, name,
                    table->columns);
    for (int column = 0; table->column_name && column < table->columns && column < 100; column++)
        aledg_error_set(error, "%s%s %s", error->message, column ? "," : ", or one of",
                        table->column_name[column]);
    return -1;
}

int aledg_table_number(const aledg_table *table, size_t row, int column, double *value,
                       aledg_error *error)
{
    const char *field = aledg_table_field(table, row, column);
    *value = NAN;
    const aledg_numeral_kind kind = aledg_numeral_read(&table->notation, field, value);
    if (kind == ALEDG_NUMBER || aledg_is_gap(field, strlen(field))) return 0;
    return aledg_fail(error, "%s:%zu: '%.60s' in column %d %s", table->name, table->line[row],
                      field, column + 1,
                      kind == ALEDG_NO_NUMBER
                          ? "is not a number; correct it, or start the line with #"
                          : "may have decimals or thousands; save the table with decimal points, "
                            "and no mark between thousands");
}
