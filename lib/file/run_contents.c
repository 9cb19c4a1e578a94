/* What a run holds beyond the flow's fields and measures. Such a variable bears a mark, so that a
 * reader passes over those that other programs have added, and its dimensions tell what it is. */
#include "file/run_layout.h"

#include <stdio.h>
#include <string.h>

static const char mark[] = "registered";

static const struct {
    const char *prefix, *items, *dimensions;
} scopes[ALEDG_SCOPES] = {[ALEDG_PER_STEP] = {"", NULL, "step"},
                          [ALEDG_PER_SURFACE] = {"flux_", "surface", "step surface"},
                          [ALEDG_PER_BODY] = {"body_", "body", "step body"},
                          [ALEDG_PER_PROBE] = {"probe_", "probe", "step probe"}};

typedef char variable_name[NC_MAX_NAME + 1];

int aledg_run_mark_further(aledg_dataset *dataset, int variable, aledg_error *error)
{
    return aledg_dataset_set_number(dataset, variable, mark, 1, error);
}

size_t aledg_scope_items(const aledg_dataset *dataset, aledg_scope scope)
{
    return scopes[scope].items ? aledg_dataset_dimension(dataset, scopes[scope].items) : 1;
}

aledg_dataset_variable aledg_field_variable(const aledg_frame_field *field, int degree)
{
    static const char *const dimensions[2][2] = {
        {"frame cell node", "frame cell pressure_node"},
        {"frame cell axis node", "frame cell axis pressure_node"}};
    return (aledg_dataset_variable){field->name, NC_DOUBLE,
                                    dimensions[field->components > 1][field->degree < degree],
                                    field->meaning};
}

static aledg_dataset_variable column_variable(const aledg_column *column, variable_name name)
{
    (void)snprintf(name, sizeof(variable_name), "%s%s", scopes[column->scope].prefix, column->name);
    return (aledg_dataset_variable){name, NC_DOUBLE, scopes[column->scope].dimensions,
                                    column->meaning};
}

int aledg_run_define_columns(aledg_dataset *dataset, const aledg_registry *contents,
                             aledg_error *error)
{
    for (int i = 0; i < contents->column_count; i++) {
        if (aledg_scope_items(dataset, contents->columns[i].scope) == 0) continue;
        variable_name name;
        const aledg_dataset_variable variable = column_variable(&contents->columns[i], name);
        const int id = aledg_dataset_define(dataset, &variable, error);
        if (id < 0 || aledg_dataset_describe(dataset, id, "coordinates", "step_time", error) ||
            aledg_run_mark_further(dataset, id, error))
            return -1;
    }
    return 0;
}

int aledg_run_find_column(const aledg_dataset *dataset, const aledg_column *column,
                          aledg_track *track, aledg_error *error)
{
    variable_name name;
    const aledg_dataset_variable variable = column_variable(column, name);
    *track = (aledg_track){aledg_dataset_find(dataset, &variable, error),
                           {aledg_scope_items(dataset, column->scope), 1, 1}};
    return track->id < 0 ? -1 : 0;
}

static bool lists_as_field(const aledg_dataset *dataset, aledg_run_layout *layout, const char *name,
                           const char *meaning)
{
    for (int shape = 0; shape < 4; shape++) {
        const aledg_frame_field field = {name, meaning, shape / 2 ? (int)layout->dimension : 1,
                                         .degree = layout->degree - shape % 2};
        const aledg_dataset_variable variable = aledg_field_variable(&field, layout->degree);
        aledg_error ignored;
        if (aledg_dataset_find(dataset, &variable, &ignored) < 0) continue;
        aledg_register_field(&layout->contents, &field);
        return true;
    }
    return false;
}

static bool lists_as_column(const aledg_dataset *dataset, aledg_run_layout *layout,
                            const char *name, const char *meaning)
{
    for (aledg_scope scope = 0; scope < ALEDG_SCOPES; scope++) {
        const size_t skipped = strlen(scopes[scope].prefix);
        const aledg_dataset_variable variable = {name, NC_DOUBLE, scopes[scope].dimensions, ""};
        aledg_error ignored;
        if (strncmp(name, scopes[scope].prefix, skipped) != 0 ||
            aledg_dataset_find(dataset, &variable, &ignored) < 0)
            continue;
        aledg_register_column(&layout->contents,
                              &(aledg_column){name + skipped, meaning, .scope = scope});
        return true;
    }
    return false;
}

static int list_variable(const aledg_dataset *dataset, int id, aledg_run_layout *layout,
                         aledg_error *error)
{
    variable_name name;
    char meaning[512] = "";
    size_t length = 0;
    if (nc_inq_attlen(dataset->id, id, mark, &length)) return 0;
    if (aledg_dataset_check(dataset, nc_inq_varname(dataset->id, id, name), "cannot read", error))
        return -1;
    if (nc_inq_attlen(dataset->id, id, "long_name", &length) == NC_NOERR && length < sizeof meaning)
        (void)nc_get_att_text(dataset->id, id, "long_name", meaning);
    if (lists_as_field(dataset, layout, name, meaning) ||
        lists_as_column(dataset, layout, name, meaning))
        return 0;
    return aledg_fail(error, "%s: variable '%s' has the type or shape of no field and no series",
                      dataset->name, name);
}

int aledg_run_list_contents(const aledg_dataset *dataset, aledg_run_layout *layout,
                            aledg_error *error)
{
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++) {
        const aledg_frame_field field =
            aledg_flow_field_shape(i, (int)layout->dimension, layout->degree);
        aledg_register_field(&layout->contents, &field);
    }
    int count = 0;
    if (aledg_dataset_check(dataset, nc_inq_nvars(dataset->id, &count), "cannot read", error))
        return -1;
    for (int id = 0; id < count; id++)
        if (list_variable(dataset, id, layout, error)) return -1;
    return aledg_pool_check(layout->contents.pool, error);
}
