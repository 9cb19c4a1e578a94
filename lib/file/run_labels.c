/* The names in a run file. Those of a variable that is named after its dimension become that
 * dimension's index in xarray. */
#include "file/run_layout.h"

#include <stdio.h>
#include <string.h>

enum { LABELLED = 8 };

typedef struct {
    const char *dimension;
    aledg_names names;
} labels;

size_t aledg_names_width(const aledg_names *names)
{
    size_t longest = 0;
    for (int i = 0; i < names->count; i++)
        if (strlen(names->name[i]) > longest) longest = strlen(names->name[i]);
    return longest + 1;
}

int aledg_names_write(aledg_dataset *dataset, const char *variable, const aledg_names *names,
                      aledg_error *error)
{
    int id = -1;
    if (names->count == 0) return 0;
    if (aledg_dataset_check(dataset, nc_inq_varid(dataset->id, variable, &id), variable, error))
        return -1;
    const size_t width = aledg_names_width(names);
    aledg_pool pool = {0};
    char *text = aledg_pool_get(&pool, names->count, width);
    for (int i = 0; text && i < names->count; i++)
        memcpy(text + i * width, names->name[i], strlen(names->name[i]) + 1);
    const bool failed = aledg_pool_check(&pool, error) ||
                        aledg_dataset_write(dataset, id, 0, names->count, text, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}

/* A dimension that the run lacks has no names. */
static labels labels_of(const aledg_dataset *dataset, const aledg_run_header *header, int index)
{
    static const char *const axes[] = {"x", "y", "z"};
    static const char *const parts[] = {"pressure", "viscous"};
    static const char *const loads[] = {"fx", "fy", "fz", "tx", "ty", "tz"};
    static const char *const states[] = {"dx", "dy", "dz", "angle", "vx", "vy", "vz", "omega"};
    static const char *const values[] = {"u", "v", "w", "p"};
    labels all[LABELLED] = {{"axis", {header->mesh->dimension == 2 ? 2 : 3, axes}},
                            {"surface", header->surfaces},
                            {"load_part", {2, parts}},
                            {"load_component", {ALEDG_LOAD_VALUES / 2, loads}},
                            {"body", header->bodies},
                            {"body_component", {ALEDG_BODY_VALUES, states}},
                            {"probe", header->probes},
                            {"probe_component", {ALEDG_PROBE_VALUES, values}}};
    if (aledg_dataset_dimension(dataset, all[index].dimension) == 0) all[index].names.count = 0;
    return all[index];
}

static int define_labels(aledg_dataset *dataset, const labels *what, aledg_error *error)
{
    char width[64], dimensions[128];
    (void)snprintf(width, sizeof width, "%s_label_length", what->dimension);
    (void)snprintf(dimensions, sizeof dimensions, "%s %s", what->dimension, width);
    if (aledg_dataset_define_dimension(dataset, width, aledg_names_width(&what->names), error))
        return -1;
    const aledg_dataset_variable variable = {what->dimension, NC_CHAR, dimensions, "label"};
    const int id = aledg_dataset_define(dataset, &variable, error);
    return id < 0 ? -1 : aledg_dataset_describe(dataset, id, "_Encoding", "utf-8", error);
}

int aledg_run_define_labels(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error)
{
    for (int i = 0; i < LABELLED; i++) {
        const labels what = labels_of(dataset, header, i);
        if (what.names.count > 0 && define_labels(dataset, &what, error)) return -1;
    }
    return 0;
}

int aledg_run_write_labels(aledg_dataset *dataset, const aledg_run_header *header,
                           aledg_error *error)
{
    for (int i = 0; i < LABELLED; i++) {
        const labels what = labels_of(dataset, header, i);
        if (aledg_names_write(dataset, what.dimension, &what.names, error)) return -1;
    }
    return 0;
}
