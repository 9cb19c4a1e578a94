#include "mesh/regions.h"

#include <inttypes.h>
#include <string.h>

static bool is_printable(const char *name)
{
    const char *end = name;
    while ((unsigned char)*end >= ' ') end++;
    return end > name && !*end;
}

int aledg_mesh_check_regions(const aledg_mesh *mesh, aledg_error *error)
{
    for (aledg_global cell = 0; mesh->regions && cell < mesh->cells; cell++)
        if (mesh->region[cell] < 0 || mesh->region[cell] >= mesh->regions)
            return aledg_fail(error, "cell %" PRId64 " is in a region that does not exist", cell);
    const char *const *names = mesh->region_names;
    for (int i = 0; i < mesh->regions; i++) {
        if (!is_printable(names[i]))
            return aledg_fail(error, "the name of region %d is empty or holds a control character",
                              i);
        if (aledg_name_index(names, i, names[i]) >= 0)
            return aledg_fail(error, "two regions are named '%s'", names[i]);
    }
    return 0;
}

int aledg_name_index(const char *const *names, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0) return i;
    return -1;
}
