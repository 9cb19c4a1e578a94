#include "post/curves.h"

#include "base/text.h"
#include "post/table_formula.h"

#include <stdlib.h>
#include <string.h>

enum { LEFT_OUT = -1 };

typedef struct {
    const aledg_table *table;
    const aledg_selection *selection;
    aledg_table_formula *values; /* x, and then each y */
    int *group_column;
    int *group; /* of each row */
    int groups;
    size_t first_row[ALEDG_MAX_CURVES], rows[ALEDG_MAX_CURVES]; /* of each group */
} grouping;

static bool same_value(const aledg_table *table, size_t row, int column, const char *value)
{
    const char *field = aledg_table_field(table, row, column);
    double x = 0, y = 0;
    return strcmp(field, value) == 0 ||
           (aledg_numeral_read(&table->notation, field, &x) == ALEDG_NUMBER &&
            aledg_text_number(value, &y) && x == y);
}

static int find_columns(const aledg_table *table, const aledg_names *names, int *columns,
                        aledg_error *error)
{
    for (int i = 0; i < names->count; i++) {
        columns[i] = aledg_table_column(table, names->name[i], error);
        if (columns[i] < 0) return -1;
    }
    return 0;
}

static int apply_filter(grouping *rows, const char *filter, aledg_pool *pool, aledg_error *error)
{
    char *name = aledg_pool_string(pool, filter);
    if (aledg_pool_check(pool, error)) return -1;
    char *value = strchr(name, '=');
    if (!value) return aledg_fail(error, "'%s' is not of the form COLUMN=VALUE", filter);
    *value++ = '\0';
    const int column = aledg_table_column(rows->table, name, error);
    if (column < 0) return -1;
    for (size_t row = 0; row < rows->table->rows; row++)
        if (!same_value(rows->table, row, column, value)) rows->group[row] = LEFT_OUT;
    return 0;
}

static bool same_group(const grouping *rows, size_t a, size_t b)
{
    for (int i = 0; i < rows->selection->group.count; i++)
        if (strcmp(aledg_table_field(rows->table, a, rows->group_column[i]),
                   aledg_table_field(rows->table, b, rows->group_column[i])) != 0)
            return false;
    return true;
}

static int form_groups(grouping *rows, int room, aledg_error *error)
{
    for (size_t row = 0; row < rows->table->rows; row++) {
        if (rows->group[row] == LEFT_OUT) continue;
        int group = 0;
        while (group < rows->groups && !same_group(rows, row, rows->first_row[group])) group++;
        if ((group + 1) * rows->selection->y.count > room)
            return aledg_fail(error, "%s: gives more than %d curves; group by another column",
                              rows->table->name, ALEDG_MAX_CURVES);
        if (group == rows->groups) rows->first_row[rows->groups++] = row;
        rows->group[row] = group;
        rows->rows[group]++;
    }
    if (rows->groups > 0) return 0;
    return aledg_fail(error, "%s: no row has the values that were asked for", rows->table->name);
}

static void add_column_name(aledg_buffer *text, const aledg_table *table, int column)
{
    if (text->length > 0) aledg_buffer_add(text, ", ");
    if (table->column_name)
        aledg_buffer_add(text, "%s", table->column_name[column]);
    else
        aledg_buffer_add(text, "column %d", column + 1);
}

static const char *keep(aledg_buffer *text, aledg_pool *pool)
{
    const char *kept = aledg_pool_string(pool, text->text ? text->text : "");
    free(text->text);
    return kept;
}

static void add_value_name(aledg_buffer *text, const aledg_table_formula *value)
{
    if (value->formula)
        aledg_buffer_add(text, "%s%s", text->length > 0 ? ", " : "", value->text);
    else
        add_column_name(text, value->table, value->column);
}

static const char *name_values(const aledg_table_formula *values, int count, aledg_pool *pool)
{
    aledg_buffer text = {0};
    for (int i = 0; i < count; i++) add_value_name(&text, &values[i]);
    return keep(&text, pool);
}

/* A number needs its column's name to mean anything, as in "degree = 3"; a word does not. */
static const char *make_label(const grouping *rows, int group, const aledg_table_formula *y,
                              aledg_pool *pool)
{
    const aledg_selection *selection = rows->selection;
    aledg_buffer text = {0};
    if (selection->prefix) aledg_buffer_add(&text, "%s", selection->prefix);
    for (int i = 0; i < selection->group.count; i++) {
        const int column = rows->group_column[i];
        const char *field = aledg_table_field(rows->table, rows->first_row[group], column);
        double number = 0;
        if (aledg_numeral_read(&rows->table->notation, field, &number) != ALEDG_NO_NUMBER) {
            add_column_name(&text, rows->table, column);
            aledg_buffer_add(&text, " = %s", field);
        } else {
            aledg_buffer_add(&text, "%s%s", text.length > 0 ? ", " : "", field);
        }
    }
    if (selection->y.count > 1) add_value_name(&text, y);
    return keep(&text, pool);
}

static int add_curve(aledg_curves *curves, const grouping *rows, int group,
                     const aledg_table_formula *y, aledg_error *error)
{
    aledg_curve *curve = &curves->curve[curves->count++];
    curve->label = make_label(rows, group, y, &curves->pool);
    curve->is_reference = rows->selection->is_reference;
    curve->point = aledg_pool_get(&curves->pool, rows->rows[group], sizeof *curve->point);
    if (aledg_pool_check(&curves->pool, error)) return -1;
    for (size_t row = rows->first_row[group]; row < rows->table->rows; row++) {
        if (rows->group[row] != group) continue;
        double *point = curve->point[curve->count++];
        if (aledg_table_formula_value(rows->values, row, &point[0], error) ||
            aledg_table_formula_value(y, row, &point[1], error))
            return -1;
    }
    return 0;
}

static int add_curves(aledg_curves *curves, grouping *rows, aledg_error *error)
{
    const aledg_selection *selection = rows->selection;
    for (int i = 0; i <= selection->y.count; i++)
        if (aledg_table_formula_read(&rows->values[i], rows->table,
                                     i ? selection->y.name[i - 1] : selection->x, error))
            return -1;
    if (find_columns(rows->table, &selection->group, rows->group_column, error)) return -1;
    for (int i = 0; i < selection->where.count; i++)
        if (apply_filter(rows, selection->where.name[i], &curves->pool, error)) return -1;
    if (form_groups(rows, ALEDG_MAX_CURVES - curves->count, error)) return -1;
    if (curves->count == 0) {
        curves->xlabel = name_values(rows->values, 1, &curves->pool);
        curves->ylabel = name_values(rows->values + 1, selection->y.count, &curves->pool);
    }
    for (int group = 0; group < rows->groups; group++)
        for (int i = 1; i <= selection->y.count; i++)
            if (add_curve(curves, rows, group, &rows->values[i], error)) return -1;
    return 0;
}

int aledg_curves_add(aledg_curves *curves, const aledg_table *table,
                     const aledg_selection *selection, aledg_error *error)
{
    aledg_pool *pool = &curves->pool;
    grouping rows = {.table = table, .selection = selection};
    rows.values = aledg_pool_get(pool, 1 + selection->y.count, sizeof *rows.values);
    rows.group_column = aledg_pool_get(pool, selection->group.count, sizeof(int));
    rows.group = aledg_pool_get(pool, table->rows, sizeof(int));
    if (aledg_pool_check(pool, error)) return -1;
    const int status = add_curves(curves, &rows, error);
    for (int i = 0; i <= selection->y.count; i++) aledg_formula_free(rows.values[i].formula);
    return status;
}
