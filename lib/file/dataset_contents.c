/* Dimensions, variables and attributes of a dataset. */
#include "file/dataset_state.h"

#include <stdio.h>
#include <string.h>

enum { MAX_RANK = 8, HEADER_ROOM = 4096 };

/* The ids of the dimensions named in the text. Returns their number, or -1. */
static int dimension_ids(const aledg_dataset *dataset, const char *names, int ids[MAX_RANK])
{
    int rank = 0;
    for (names += strspn(names, " "); *names; names += strspn(names, " ")) {
        char name[NC_MAX_NAME + 1];
        const size_t length = strcspn(names, " ");
        (void)snprintf(name, sizeof name, "%.*s", (int)length, names);
        if (rank == MAX_RANK || nc_inq_dimid(dataset->id, name, &ids[rank++])) return -1;
        names += length;
    }
    return rank;
}

int aledg_dataset_define_dimension(aledg_dataset *dataset, const char *name, size_t length,
                                   aledg_error *error)
{
    int id = 0;
    return aledg_dataset_check(dataset, nc_def_dim(dataset->id, name, length, &id), name, error);
}

int aledg_dataset_define(aledg_dataset *dataset, const aledg_dataset_variable *variable,
                         aledg_error *error)
{
    int ids[MAX_RANK], id = -1;
    const int rank = dimension_ids(dataset, variable->dimensions, ids);
    const char *text = variable->long_name;
    int status = NC_EBADDIM;
    if (rank >= 0) status = nc_def_var(dataset->id, variable->name, variable->type, rank, ids, &id);
    if (!status) status = nc_put_att_text(dataset->id, id, "long_name", strlen(text), text);
    return aledg_dataset_check(dataset, status, variable->name, error) ? -1 : id;
}

int aledg_dataset_describe(aledg_dataset *dataset, int variable, const char *name, const char *text,
                           aledg_error *error)
{
    const int status = nc_put_att_text(dataset->id, variable, name, strlen(text), text);
    return aledg_dataset_check(dataset, status, name, error);
}

int aledg_dataset_set_number(aledg_dataset *dataset, int variable, const char *name, double value,
                             aledg_error *error)
{
    const int status = nc_put_att_double(dataset->id, variable, name, NC_DOUBLE, 1, &value);
    return aledg_dataset_check(dataset, status, name, error);
}

int aledg_dataset_set_text(aledg_dataset *dataset, const char *name, const char *text,
                           aledg_error *error)
{
    return aledg_dataset_describe(dataset, NC_GLOBAL, name, text, error);
}

int aledg_dataset_set_history(aledg_dataset *dataset, const char *earlier, const char *command,
                              aledg_error *error)
{
    if (!earlier) earlier = "";
    const size_t size = strlen(earlier) + strlen(command) + 2;
    char *text = aledg_pool_get(&dataset->state->pool, size, 1);
    if (aledg_pool_check(&dataset->state->pool, error)) return -1;
    (void)snprintf(text, size, "%s%s%s", earlier, *earlier ? "\n" : "", command);
    return aledg_dataset_set_text(dataset, "history", text, error);
}

int aledg_dataset_end_definitions(aledg_dataset *dataset, aledg_error *error)
{
    const int status = nc__enddef(dataset->id, HEADER_ROOM, 8, 0, 8);
    return aledg_dataset_check(dataset, status, "cannot write", error);
}

size_t aledg_dataset_header_room(const aledg_dataset *dataset)
{
    return dataset->state->extent.header_room;
}

size_t aledg_dataset_dimension(const aledg_dataset *dataset, const char *name)
{
    int id = 0;
    size_t length = 0;
    return nc_inq_dimid(dataset->id, name, &id) || nc_inq_dimlen(dataset->id, id, &length) ? 0
                                                                                           : length;
}

bool aledg_dataset_has(const aledg_dataset *dataset, const char *variable)
{
    int id = 0;
    return nc_inq_varid(dataset->id, variable, &id) == NC_NOERR;
}

/* The ids of a variable's dimensions. Returns their number, or -1. */
static int variable_dimensions(const aledg_dataset *dataset, int variable, int ids[MAX_RANK])
{
    int rank = 0;
    if (nc_inq_varndims(dataset->id, variable, &rank) || rank > MAX_RANK) return -1;
    return nc_inq_vardimid(dataset->id, variable, ids) ? -1 : rank;
}

/* The lengths that the header claims. A scalar has one row, and an unknown variable none. */
static void variable_shape(const aledg_dataset *dataset, int variable, size_t shape[MAX_RANK])
{
    int ids[MAX_RANK];
    const int rank = variable_dimensions(dataset, variable, ids);
    shape[0] = rank == 0;
    for (int i = 0; i < rank; i++)
        if (nc_inq_dimlen(dataset->id, ids[i], &shape[i])) shape[i] = 0;
}

int aledg_dataset_find(const aledg_dataset *dataset, const aledg_dataset_variable *variable,
                       aledg_error *error)
{
    int id = -1, wanted[MAX_RANK], found[MAX_RANK];
    nc_type type = NC_NAT;
    if (nc_inq_varid(dataset->id, variable->name, &id) || nc_inq_vartype(dataset->id, id, &type))
        return aledg_fail(error, "%s: variable '%s' is missing", dataset->name, variable->name);
    const int rank = dimension_ids(dataset, variable->dimensions, wanted);
    if (rank < 0 || variable_dimensions(dataset, id, found) != rank ||
        memcmp(wanted, found, rank * sizeof *found) != 0)
        return aledg_fail(error, "%s: variable '%s' should have the dimensions (%s)", dataset->name,
                          variable->name, variable->dimensions);
    if (type != variable->type)
        return aledg_fail(error, "%s: variable '%s' has the wrong type", dataset->name,
                          variable->name);
    return id;
}

static int refuse_short(const aledg_dataset *dataset, int variable, aledg_error *error)
{
    char name[NC_MAX_NAME + 1] = "";
    nc_inq_varname(dataset->id, variable, name);
    return aledg_fail(error, "%s: the file is cut short: variable '%s' is not all there",
                      dataset->name, name);
}

int aledg_dataset_find_whole(const aledg_dataset *dataset, const aledg_dataset_variable *variable,
                             aledg_error *error)
{
    const int id = aledg_dataset_find(dataset, variable, error);
    if (id < 0) return -1;
    size_t shape[MAX_RANK];
    variable_shape(dataset, id, shape);
    return aledg_dataset_rows(dataset, id) < shape[0] ? refuse_short(dataset, id, error) : id;
}

const char *aledg_dataset_text(aledg_dataset *dataset, const char *name, aledg_error *error)
{
    aledg_pool *pool = &dataset->state->pool;
    nc_type type = NC_NAT;
    size_t length = 0;
    char *text = NULL, *string = NULL;
    int status = nc_inq_att(dataset->id, NC_GLOBAL, name, &type, &length);
    if (!status && type == NC_STRING && length == 1) { /* as other netCDF-4 writers store text */
        status = nc_get_att_string(dataset->id, NC_GLOBAL, name, &string);
        text = aledg_pool_string(pool, string ? string : "");
        nc_free_string(1, &string);
    } else if (!status) {
        text = aledg_pool_get(pool, length + 1, 1);
        if (text) status = nc_get_att_text(dataset->id, NC_GLOBAL, name, text);
    }
    if (aledg_pool_check(pool, error)) return NULL;
    return aledg_dataset_check(dataset, status, name, error) ? NULL : text;
}

int aledg_dataset_number(const aledg_dataset *dataset, const char *name, double *value,
                         aledg_error *error)
{
    size_t length = 0;
    if (nc_inq_attlen(dataset->id, NC_GLOBAL, name, &length) || length != 1 ||
        nc_get_att_double(dataset->id, NC_GLOBAL, name, value))
        return aledg_fail(error, "%s: attribute '%s' is missing or is not one number",
                          dataset->name, name);
    return 0;
}

size_t aledg_dataset_rows(const aledg_dataset *dataset, int variable)
{
    const aledg_classic_extent *extent = &dataset->state->extent;
    size_t shape[MAX_RANK];
    variable_shape(dataset, variable, shape);
    if (!extent->rows) return shape[0];
    if (variable < 0 || (size_t)variable >= extent->variables) return 0;
    return extent->rows[variable] < shape[0] ? extent->rows[variable] : shape[0];
}

int aledg_dataset_read(const aledg_dataset *dataset, int variable, size_t first, size_t rows,
                       void *values, aledg_error *error)
{
    const size_t start[MAX_RANK] = {first}, present = aledg_dataset_rows(dataset, variable);
    if (rows == 0) return 0;
    if (first > present || rows > present - first) return refuse_short(dataset, variable, error);
    size_t count[MAX_RANK];
    variable_shape(dataset, variable, count);
    count[0] = rows;
    const int status = nc_get_vara(dataset->id, variable, start, count, values);
    return aledg_dataset_check(dataset, status, "cannot read", error);
}

int aledg_dataset_write(aledg_dataset *dataset, int variable, size_t first, size_t rows,
                        const void *values, aledg_error *error)
{
    const size_t start[MAX_RANK] = {first};
    if (rows == 0) return 0;
    size_t count[MAX_RANK];
    variable_shape(dataset, variable, count);
    count[0] = rows;
    const int status = nc_put_vara(dataset->id, variable, start, count, values);
    return aledg_dataset_check(dataset, status, "cannot write", error);
}
