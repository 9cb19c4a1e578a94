#include "case/table_file.h"

#include "base/table.h"
#include "case/table_path.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    aledg_case *c;
    const aledg_table_section *keys;
    aledg_table table;
    int column[2];
    aledg_rows *rows;
    size_t first, last; /* the table's rows that were taken */
    size_t gaps, first_gap, last_gap;
} reading;

/* A column without a name, before those with one, is a margin or counts the rows. */
static int first_named_column(const aledg_table *table)
{
    for (int column = 0; table->column_name && column + 1 < table->columns; column++)
        if (*table->column_name[column]) return *table->column_name[column + 1] ? column : 0;
    return 0;
}

static int choose_columns(reading *r, aledg_error *error)
{
    const aledg_table *table = &r->table;
    if (table->columns < 2)
        return aledg_fail(error, "%s:%zu: has only one column, and a function needs two",
                          table->name, table->line[0]);
    const char *const names[2] = {r->keys->x, r->keys->y};
    for (int i = 0; i < 2; i++) {
        r->column[i] =
            names[i] ? aledg_table_column(table, names[i], error) : first_named_column(table) + i;
        if (r->column[i] < 0) return -1;
    }
    if (r->column[0] != r->column[1] || (names[0] && names[1])) return 0;
    return aledg_fail(error, "%s: column %d would be both x and y; give both keys", table->name,
                      r->column[0] + 1);
}

static int check_order(const reading *r, size_t row, double x, aledg_error *error)
{
    const aledg_table *table = &r->table;
    if (r->rows->count == 0 || x > r->rows->row[r->rows->count - 1].x) return 0;
    return aledg_fail(
        error,
        "%s:%zu: x must increase, but column %d has %.40s here and %.40s on line %zu; "
        "sort the rows, remove a repeated one, or choose x and y",
        table->name, table->line[row], r->column[0] + 1,
        aledg_table_field(table, row, r->column[0]),
        aledg_table_field(table, r->last, r->column[0]), table->line[r->last]);
}

/* A row with neither value belongs to longer columns. */
static int take_row(reading *r, size_t row, aledg_error *error)
{
    double value[2];
    for (int i = 0; i < 2; i++) {
        if (aledg_table_number(&r->table, row, r->column[i], &value[i], error)) return -1;
        if (isinf(value[i]))
            return aledg_fail(error, "%s:%zu: the value in column %d is infinite", r->table.name,
                              r->table.line[row], r->column[i] + 1);
    }
    if (isnan(value[0]) != isnan(value[1])) {
        if (r->gaps++ == 0) r->first_gap = row;
        r->last_gap = row;
    }
    if (isnan(value[0]) || isnan(value[1])) return 0;
    if (check_order(r, row, value[0], error)) return -1;
    if (r->rows->count == 0) r->first = row;
    r->last = row;
    r->rows->row[r->rows->count++] = (aledg_row){value[0], value[1]};
    return 0;
}

static int judge_gaps(const reading *r, aledg_error *error)
{
    const aledg_table *table = &r->table;
    if (r->rows->count < 2)
        return aledg_fail(error, "%s: needs at least two rows with numbers in columns %d and %d",
                          table->name, r->column[0] + 1, r->column[1] + 1);
    if (r->gaps == 0) return 0;
    if (r->first_gap < r->first || r->last_gap > r->last) {
        const size_t line = table->line[r->first_gap < r->first ? r->first_gap : r->last_gap];
        r->c->lost_end = aledg_ini_format(&r->c->ini, "%s:%zu", table->name, line);
        if (r->keys->is_periodic)
            return aledg_fail(error,
                              "%s: lacks a value, so the period is in doubt; fill it in, or remove "
                              "the row",
                              r->c->lost_end);
    }
    aledg_buffer_add(&r->c->warnings,
                     "%s:%zu: warning: this row lacks a value, and is left out; %zu of %zu are\n",
                     table->name, table->line[r->first_gap], r->gaps, r->gaps + r->rows->count);
    return 0;
}

static void note_choice(const reading *r)
{
    const aledg_table *table = &r->table;
    const int next = r->column[1] + 1;
    double value = NAN;
    if (r->keys->y || next == table->columns ||
        aledg_table_number(table, r->first, next, &value, &(aledg_error){{0}}) || isnan(value))
        return;
    aledg_buffer_add(&r->c->warnings,
                     "%s: note: of its %d columns, table %s takes %d for x and %d for y; the keys "
                     "x and y choose others\n",
                     table->name, table->columns, r->rows->name, r->column[0] + 1, next);
}

static int take_rows(reading *r, aledg_error *error)
{
    aledg_pool *pool = &r->c->ini.pool;
    r->rows->row = aledg_pool_get(pool, r->table.rows, sizeof *r->rows->row);
    if (aledg_pool_check(pool, error) || choose_columns(r, error)) return -1;
    for (size_t row = 0; row < r->table.rows; row++)
        if (take_row(r, row, error)) return -1;
    note_choice(r);
    return judge_gaps(r, error);
}

static int read_file(reading *r, const char *path, aledg_error *error)
{
    if (aledg_table_read_within(path, ALEDG_MAX_TABLE_LINES, &r->table, error))
        return aledg_may_exist(path) ? -1 : 0;
    const int status = take_rows(r, error);
    aledg_table_free(&r->table);
    return status;
}

int aledg_case_read_table_file(aledg_case *c, const aledg_ini_section *s,
                               const aledg_table_section *keys, const char *case_path,
                               aledg_rows *rows, aledg_error *error)
{
    aledg_buffer path = {0};
    reading r = {.c = c, .keys = keys, .rows = rows};
    const bool failed = aledg_find_table_file(aledg_ini_find(s, "file"), case_path, &path, error) ||
                        read_file(&r, path.text, error);
    free(path.text);
    return failed ? -1 : 0;
}
