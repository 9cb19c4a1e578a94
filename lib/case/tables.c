/* [table] sections become functions, before any formula is read. */
#include "base/expression.h"
#include "base/table_reach.h"
#include "case/table_file.h"
#include "state/registry.h"

#include <math.h>
#include <string.h>

/* Parts of a table's height. */
static const double negligible = 3e-4, visible = 0.1;

typedef struct {
    aledg_case *c;
    const aledg_ini_section *section;
    aledg_table_section keys;
    aledg_spline *spline;
    double height;
} table;

static int check_name(const char *name, aledg_error *error)
{
    if (*name == '_' || aledg_expression_name_length(name) != strlen(name) ||
        strlen(name) > ALEDG_LONGEST_NAME)
        return aledg_fail(error,
                          "cannot name a function; start with a letter, and use at most %d "
                          "letters, digits and _",
                          ALEDG_LONGEST_NAME);
    if (!aledg_function_named(name)) return 0;
    return aledg_fail(error, "'%s' is already a function; rename the table", name);
}

static int take_stored(const table *t, const aledg_rows *stored, aledg_rows *rows,
                       aledg_error *error)
{
    rows->count = stored->count;
    rows->row = aledg_pool_get(&t->c->ini.pool, rows->count, sizeof *rows->row);
    if (aledg_pool_check(&t->c->ini.pool, error)) return -1;
    memcpy(rows->row, stored->row, rows->count * sizeof *rows->row);
    return 0;
}

static int find_rows(const table *t, const aledg_table_source *source, aledg_rows *rows,
                     aledg_error *error)
{
    const aledg_table_section *keys = &t->keys;
    rows->name = t->section->name;
    rows->source = aledg_ini_format(&t->c->ini, "%s, columns %s and %s", keys->file,
                                    keys->x ? keys->x : "1", keys->y ? keys->y : "2");
    const aledg_rows *stored = aledg_tables_find(source->stored, rows->name);
    if (!source->reads_files)
        return stored ? take_stored(t, stored, rows, error)
                      : aledg_fail(error, "the run lacks its numbers");
    if (aledg_case_read_table_file(t->c, t->section, keys, source->case_path, rows, error))
        return -1;
    if (rows->count > 0) return 0;
    if (!stored || strcmp(stored->source, rows->source) != 0) return -1;
    aledg_buffer_add(&t->c->warnings,
                     "%s: note: %s is gone, so table %s has the earlier run's numbers\n",
                     t->section->origin, keys->file, rows->name);
    return take_stored(t, stored, rows, error);
}

/* The run keeps the rows as they were read. */
static int close_period(const table *t, aledg_error *error)
{
    aledg_rows *rows = &t->spline->rows;
    const aledg_row first = rows->row[0], last = rows->row[rows->count - 1];
    const double gap = fabs(last.y - first.y) / t->height;
    if (first.y == last.y) return 0;
    if (gap > visible)
        return aledg_fail(error,
                          "the period runs from the first x to the last, %g to %g, but y goes from "
                          "%g to %g; add a last row with the first y, one period after the first",
                          first.x, last.x, first.y, last.y);
    if (gap > 10 * negligible)
        aledg_buffer_add(&t->c->warnings,
                         "%s: warning: periodic table %s starts at %g and ends at %g, so both ends "
                         "take the mean; its period is %g, the last x less the first\n",
                         t->section->origin, rows->name, first.y, last.y, last.x - first.x);
    const aledg_rows read = *rows;
    if (take_stored(t, &read, rows, error)) return -1;
    rows->row[0].y = rows->row[rows->count - 1].y = first.y + (last.y - first.y) / 2;
    return 0;
}

static int smooth(const table *t, aledg_error *error)
{
    aledg_rows *rows = &t->spline->rows;
    const double range = aledg_spline_last(t->spline) - aledg_spline_first(t->spline),
                 spacing = range / (double)(rows->count - 1);
    if (!(t->keys.smooth >= spacing && t->keys.smooth <= range))
        return aledg_fail(error,
                          "smooth must lie between the rows' spacing, %g, and their range, %g",
                          spacing, range);
    aledg_rows_smooth(rows, t->keys.smooth, t->keys.is_periodic, &t->c->ini.pool);
    if (aledg_pool_check(&t->c->ini.pool, error)) return -1;
    return aledg_rows_are_sound(rows) ? 0
                                      : aledg_fail(error, "its numbers are too large to smooth");
}

static void doubt_noise(const table *t)
{
    const double noise = aledg_rows_noise(&t->spline->rows) / t->height;
    if (noise > negligible && !aledg_ini_find(t->section, "smooth"))
        aledg_buffer_add(&t->c->warnings,
                         "%s: warning: table %s scatters by about %.1g of its height from row to "
                         "row, and steps will follow that; smooth = WIDTH averages it out\n",
                         t->section->origin, t->section->name, noise);
}

/* Few rows leave it open whether the corners of a ramp or the points of a curve are meant. */
static void doubt_shape(const table *t)
{
    if (aledg_ini_find(t->section, "interpolation") || t->spline->rows.count > 20) return;
    for (size_t i = 0; i + 1 < t->spline->rows.count; i++) {
        const aledg_piece piece = aledg_spline_piece(t->spline, i);
        if (fmax(fabs(piece.early), fabs(piece.early + piece.late)) <= 4 * visible * t->height)
            continue;
        aledg_buffer_add(&t->c->warnings,
                         "%s: note: table %s is a smooth curve, far from straight between x = %g "
                         "and %g; interpolation = linear joins the rows by lines\n",
                         t->section->origin, t->section->name, piece.x, piece.x + piece.width);
        return;
    }
}

static int make_function(table *t, const aledg_table_source *source, aledg_rows *rows,
                         aledg_error *error)
{
    if (check_name(t->section->name, error) || find_rows(t, source, rows, error)) return -1;
    *t->spline = (aledg_spline){
        .rows = *rows, .is_periodic = t->keys.is_periodic, .is_linear = t->keys.is_linear};
    t->height = aledg_rows_height(rows);
    if ((t->keys.is_periodic && close_period(t, error)) ||
        (t->keys.smooth > 0 && smooth(t, error)) ||
        aledg_spline_fit(t->spline, &t->c->ini.pool, error))
        return -1;
    doubt_noise(t);
    doubt_shape(t);
    return 0;
}

int aledg_case_read_tables(aledg_case *c, const aledg_table_source *source, aledg_error *error)
{
    const size_t count = aledg_ini_count(&c->ini, "table");
    c->tables.table = aledg_pool_get(&c->ini.pool, count, sizeof *c->tables.table);
    c->splines = aledg_pool_get(&c->ini.pool, count, sizeof *c->splines);
    if (aledg_pool_check(&c->ini.pool, error)) return -1;
    for (const aledg_ini_section *s = c->ini.sections; s; s = s->next) {
        if (!aledg_text_same(s->type, "table")) continue;
        table t = {c, s, .spline = &c->splines[c->tables.count]};
        if (aledg_case_store_section(c, s, &t.keys, error)) return -1;
        if (make_function(&t, source, &c->tables.table[c->tables.count], error))
            return aledg_fail_in(error, "%s: [table %.60s]", s->origin, s->name);
        c->tables.count++;
    }
    return 0;
}

aledg_tables aledg_case_tables(const aledg_case *flow_case)
{
    return flow_case->tables;
}

/* Such a formula is taken only at the start, where the run will find its fault at once. */
static bool is_only_initial(const aledg_problem *problem, const aledg_formula *formula)
{
    const aledg_state_formulas *initial = &problem->initial;
    bool found = initial->given && formula == initial->pressure;
    for (int i = 0; i < 3; i++) found |= initial->given && formula == initial->velocity[i];
    for (int s = 0; s < problem->scalar_count; s++)
        found |= formula == problem->scalars[s].initial && formula != problem->scalars[s].exact;
    return found;
}

int aledg_case_start_at(aledg_case *flow_case, double time, aledg_error *error)
{
    const aledg_problem *problem = &flow_case->problem;
    if (problem->is_steady) time = problem->end;
    for (int i = 0; i < flow_case->tables.count; i++) flow_case->splines[i].start = time;
    for (const aledg_owned_formula *owned = flow_case->formulas; owned; owned = owned->next)
        if (!is_only_initial(problem, owned->formula) && time <= problem->end &&
            aledg_formula_check_reach(owned->formula, time, problem->end, error))
            return flow_case->lost_end ? aledg_fail(error, "%s (%s lacks a value)", error->message,
                                                    flow_case->lost_end)
                                       : -1;
    return 0;
}
