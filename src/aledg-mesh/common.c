#include "aledg-mesh/commands.h"

tool_option output_option(const char **path)
{
    return (tool_option){"output", 'o', "FILE", "write to FILE, not standard output", .text = path};
}

tool_option order_option(int *order, const char *help)
{
    return (tool_option){
        "order", 0, "M", help, .integer = order, .least = 1, .most = ALEDG_MAX_DEGREE};
}

void take_vector(const char *option, const tool_numbers *given, int dimension, double *vector)
{
    if (given->count > 1 && given->count != dimension)
        tool_usage_error("%s takes one value or %d, not %d", option, dimension, given->count);
    for (int axis = 0; given->count > 0 && axis < dimension; axis++)
        vector[axis] = given->value[given->count == 1 ? 0 : axis];
}

void take_exactly(const char *option, const tool_numbers *given, int count, double *values)
{
    if (given->count > 0 && given->count != count)
        tool_usage_error("%s takes %d values, not %d", option, count, given->count);
    take_vector(option, given, count, values);
}

int take_cells(const tool_numbers *given, int least, int most, aledg_global *cells)
{
    if (given->count < least || given->count > most)
        tool_usage_error("-n takes %d%s numbers of cells, separated by commas", least,
                         most > least ? " or 3" : "");
    for (int i = 0; i < given->count; i++) {
        const double count = given->value[i];
        if (count < 1 || count > 1e18 || count != floor(count))
            tool_usage_error("-n takes whole numbers from 1 to 1e18, not %g", count);
        cells[i] = (aledg_global)count;
    }
    return given->count;
}

int deliver(aledg_mesh *mesh, const char *path, const char *history, aledg_error *error)
{
    const bool failed = !mesh || aledg_mesh_validate(mesh, error) ||
                        aledg_mesh_save(mesh, path, history, tool_command_line(), error);
    aledg_mesh_free(mesh);
    return tool_finish(failed ? -1 : 0, error);
}
