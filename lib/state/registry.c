#include "state/registry.h"

#include <string.h>

/* The list with room for one more, or NULL. It moves whenever its count is a power of two. */
static void *with_room(aledg_pool *pool, void *list, int count, size_t size)
{
    if (count & (count - 1)) return list;
    void *longer = aledg_pool_get(pool, count ? 2 * (size_t)count : 1, size);
    if (longer && count) memcpy(longer, list, count * size);
    return longer;
}

static bool copy_texts(aledg_pool *pool, const char **name, const char **meaning)
{
    *name = aledg_pool_string(pool, *name);
    *meaning = aledg_pool_string(pool, *meaning);
    return *name && *meaning;
}

void aledg_register_field(aledg_registry *registry, const aledg_frame_field *field)
{
    aledg_frame_field copy = *field;
    aledg_frame_field *list =
        with_room(registry->pool, registry->fields, registry->field_count, sizeof copy);
    if (!list || !copy_texts(registry->pool, &copy.name, &copy.meaning)) return;
    list[registry->field_count++] = copy;
    registry->fields = list;
}

void aledg_register_column(aledg_registry *registry, const aledg_column *column)
{
    aledg_column copy = *column;
    aledg_column *list =
        with_room(registry->pool, registry->columns, registry->column_count, sizeof copy);
    if (!list || !copy_texts(registry->pool, &copy.name, &copy.meaning)) return;
    if (copy.stride == 0) copy.stride = 1;
    list[registry->column_count++] = copy;
    registry->columns = list;
}

void aledg_register_store(aledg_registry *registry, const aledg_store *store)
{
    aledg_store *list =
        with_room(registry->pool, registry->stores, registry->store_count, sizeof *store);
    if (!list) return;
    list[registry->store_count++] = *store;
    registry->stores = list;
}

int aledg_find_field(const aledg_registry *registry, const char *name)
{
    for (int i = 0; i < registry->field_count; i++)
        if (strcmp(registry->fields[i].name, name) == 0) return i;
    return -1;
}

int aledg_find_column(const aledg_registry *registry, aledg_scope scope, const char *name)
{
    for (int i = 0; i < registry->column_count; i++)
        if (registry->columns[i].scope == scope && strcmp(registry->columns[i].name, name) == 0)
            return i;
    return -1;
}

int aledg_check_field_names(const aledg_registry *registry, aledg_error *error)
{
    for (int i = 0; i < registry->field_count; i++) {
        const char *name = registry->fields[i].name;
        if (aledg_find_field(registry, name) < i ||
            aledg_find_column(registry, ALEDG_PER_STEP, name) >= 0)
            return aledg_fail(error,
                              "two of the run's variables would be named '%s'; rename the "
                              "scalar from which that name comes",
                              name);
    }
    return 0;
}

aledg_frame_field aledg_flow_field_shape(int field, int dimension, int degree)
{
    const aledg_frame_field fields[ALEDG_FLOW_FIELDS] = {
        {"position", "moved Gauss-Lobatto nodes, first direction fastest", dimension, degree,
         .index = ALEDG_POSITION_FIELD},
        {"velocity", "velocity at the nodes", dimension, degree, .index = ALEDG_VELOCITY_FIELD},
        {"pressure", "pressure over density at the Gauss-Lobatto nodes of one degree less", 1,
         degree - 1, .index = ALEDG_PRESSURE_FIELD}};
    return fields[field];
}
