/* Checked access to the variables of an Exodus file, whose types differ from writer to writer. */
#include "file/exodus_file.h"

#include <inttypes.h>

exodus_word aledg_exodus_word(const char *stem, size_t index)
{
    exodus_word word;
    (void)snprintf(word.text, sizeof word.text, "%s%zu", stem, index + 1);
    return word;
}

size_t aledg_exodus_length(const aledg_dataset *dataset, const char *stem, size_t index)
{
    return aledg_dataset_dimension(dataset, aledg_exodus_word(stem, index).text);
}

/* Whether the variable has one or two dimensions. A vector has no columns. */
static bool find_shape(const aledg_dataset *dataset, int id, size_t shape[2])
{
    int rank = 0, dimensions[2];
    shape[0] = shape[1] = 0;
    if (nc_inq_varndims(dataset->id, id, &rank) || rank < 1 || rank > 2 ||
        nc_inq_vardimid(dataset->id, id, dimensions))
        return false;
    for (int i = 0; i < rank; i++)
        if (nc_inq_dimlen(dataset->id, dimensions[i], &shape[i]) || shape[i] == 0) return false;
    return true;
}

int aledg_exodus_find(const aledg_dataset *dataset, const char *name, size_t rows, size_t columns,
                      aledg_error *error)
{
    int id = -1;
    size_t shape[2];
    if (nc_inq_varid(dataset->id, name, &id))
        return aledg_fail(error, "variable '%s' is missing", name);
    if (!find_shape(dataset, id, shape) || shape[0] != rows || shape[1] != columns)
        return aledg_fail(error, "variable '%s' has the wrong dimensions", name);
    if (aledg_dataset_rows(dataset, id) < rows)
        return aledg_fail(error, "the file is cut short: variable '%s' is not all there", name);
    return id;
}

static int check_read(const aledg_dataset *dataset, int id, int status, aledg_error *error)
{
    if (status == NC_NOERR) return 0;
    char name[NC_MAX_NAME + 1] = "";
    nc_inq_varname(dataset->id, id, name);
    return aledg_fail(error, "cannot read variable '%s': %s", name, nc_strerror(status));
}

int aledg_exodus_integers(const aledg_dataset *dataset, int id, size_t first, size_t rows,
                          size_t columns, int64_t *values, aledg_error *error)
{
    long long read[EXODUS_BATCH];
    const size_t start[2] = {first}, count[2] = {rows, columns};
    if (check_read(dataset, id, nc_get_vara_longlong(dataset->id, id, start, count, read), error))
        return -1;
    for (size_t i = 0; i < rows * (columns ? columns : 1); i++) values[i] = read[i];
    return 0;
}

int aledg_exodus_reals(const aledg_dataset *dataset, int id, const size_t start[2],
                       const size_t count[2], double *values, aledg_error *error)
{
    return check_read(dataset, id, nc_get_vara_double(dataset->id, id, start, count, values),
                      error);
}

/* Old files have no names. */
static int read_text(const aledg_dataset *dataset, const char *variable, size_t index, size_t count,
                     gmsh_name *name, aledg_error *error)
{
    char text[4 * ALEDG_MAX_NAME] = "";
    int id = -1;
    size_t shape[2];
    if (nc_inq_varid(dataset->id, variable, &id)) return 0;
    const bool is_table = find_shape(dataset, id, shape) && shape[1] > 0;
    if (aledg_exodus_find(dataset, variable, count, is_table ? shape[1] : 1, error) < 0) return -1;
    const size_t start[2] = {index},
                 length[2] = {1, shape[1] < sizeof text ? shape[1] : sizeof text - 1};
    if (check_read(dataset, id, nc_get_vara_text(dataset->id, id, start, length, text), error))
        return -1;
    if (aledg_gmsh_set_name(name->text, text)) return 0;
    return aledg_fail(error, "name %zu in '%s' is past the limit of %d bytes", index + 1, variable,
                      ALEDG_MAX_NAME);
}

int aledg_exodus_name(const aledg_dataset *dataset, const char *kind, size_t index, size_t count,
                      gmsh_name *name, aledg_error *error)
{
    exodus_word variable;
    *name = (gmsh_name){.group = (int)index + 1};
    (void)snprintf(variable.text, sizeof variable.text, "%s_names", kind);
    if (read_text(dataset, variable.text, index, count, name, error)) return -1;
    if (name->text[0]) return 0;
    (void)snprintf(variable.text, sizeof variable.text, "%s_prop1", kind);
    int64_t number = 0;
    const int id = aledg_exodus_find(dataset, variable.text, count, 0, error);
    if (id < 0 || aledg_exodus_integers(dataset, id, index, 1, 0, &number, error)) return -1;
    (void)snprintf(name->text, sizeof name->text, "%" PRId64, number);
    return 0;
}
