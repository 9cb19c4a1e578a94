/* From Gmsh's physical groups of cells to regions. */
#include "mesh/gmsh_file.h"
#include "mesh/regions.h"

#include <stdlib.h>

/* A cell lies in a group. Once groups of one name are merged, that is the index of the name. */
typedef struct {
    int group;
    size_t cell;
} member;

typedef struct {
    gmsh_import *job;
    int dimension;
    gmsh_element *cells;
    member *members;
    size_t count;
    size_t sizes[ALEDG_MAX_REGIONS];
} sorting;

static int compare_members(const void *first, const void *second)
{
    const member *a = first, *b = second;
    if (a->group != b->group) return a->group < b->group ? -1 : 1;
    return (a->cell > b->cell) - (a->cell < b->cell);
}

/* Counts the members, and lists them if there is a list. */
static void list_members(sorting *s, const size_t *original)
{
    s->count = 0;
    for (size_t i = 0; i < s->job->file.elements[s->dimension].count; i++) {
        gmsh_membership own;
        size_t count = 0;
        const gmsh_membership *groups =
            aledg_gmsh_groups_of(&s->job->file, s->dimension, &s->cells[i], &own, &count);
        for (size_t j = 0; j < count; j++, s->count++)
            if (s->members) s->members[s->count] = (member){groups[j].group, original[i]};
    }
}

static int add_region(gmsh_import *job, const char *name)
{
    const int known = aledg_name_index(job->region_names, job->regions, name);
    if (known >= 0) return known;
    const char *copy = aledg_pool_string(&job->pool, name);
    job->region_names[job->regions] = copy ? copy : "";
    return job->regions++;
}

/* False if the names leave no room for the cells that are in no group. */
static bool merge_names(sorting *s)
{
    qsort(s->members, s->count, sizeof *s->members, compare_members);
    for (size_t i = 0; i < s->count;) {
        const int group = s->members[i].group;
        const int region =
            add_region(s->job, aledg_gmsh_group_name(s->job, s->dimension, group).text);
        if (s->job->regions == ALEDG_MAX_REGIONS) return false;
        for (; i < s->count && s->members[i].group == group; i++) s->members[i].group = region;
    }
    qsort(s->members, s->count, sizeof *s->members, compare_members);
    size_t kept = 0;
    for (size_t i = 0; i < s->count; i++) {
        if (kept > 0 && compare_members(&s->members[kept - 1], &s->members[i]) == 0) continue;
        s->members[kept++] = s->members[i];
        s->sizes[s->members[i].group]++;
    }
    s->count = kept;
    return true;
}

/* A cell in several groups goes to the smallest. A second name for the same cells loses nothing
 * that could go unnoticed, and gets no warning. */
static void apply_group(const sorting *s, const member *members)
{
    const int region = members->group;
    const size_t size = s->sizes[region];
    int rival = -1;
    size_t shared = 0;
    for (size_t i = 0; i < size; i++) {
        int *owner = &s->cells[members[i].cell].region;
        if (rival < 0) rival = *owner;
        shared += *owner == rival;
        if (*owner < 0 || size < s->sizes[*owner]) *owner = region;
    }
    if (rival < 0 ||
        (s->cells[members->cell].region == rival && shared == size && s->sizes[rival] == size))
        return;
    const char *const *names = s->job->region_names;
    aledg_gmsh_warn(s->job, "groups '%s' and '%s' share cells; '%s' gets them", names[rival],
                    names[region], names[size < s->sizes[rival] ? region : rival]);
}

static void apply_groups(sorting *s)
{
    gmsh_import *job = s->job;
    if (!merge_names(s)) {
        aledg_gmsh_warn(job, "has %d or more groups of cells, so none is kept as a region",
                        ALEDG_MAX_REGIONS);
        job->regions = 0;
        return;
    }
    const size_t cells = job->file.elements[s->dimension].count;
    for (size_t i = 0; i < cells; i++) s->cells[i].region = -1;
    for (size_t i = 0; i < s->count; i += s->sizes[s->members[i].group])
        apply_group(s, &s->members[i]);
    const int unnamed = add_region(job, GMSH_NO_GROUP);
    for (size_t i = 0; i < cells; i++)
        if (s->cells[i].region < 0) s->cells[i].region = unnamed;
}

int aledg_gmsh_find_regions(gmsh_import *job, int dimension, const size_t *original,
                            aledg_error *error)
{
    sorting s = {job, dimension, job->file.elements[dimension].items, .members = NULL};
    list_members(&s, original);
    if (s.count == 0) return 0;
    aledg_pool scratch = {0};
    s.members = aledg_pool_get(&scratch, s.count, sizeof *s.members);
    job->region_names = aledg_pool_get(&job->pool, ALEDG_MAX_REGIONS, sizeof *job->region_names);
    const bool failed = aledg_pool_check(&scratch, error) || aledg_pool_check(&job->pool, error);
    if (!failed) {
        list_members(&s, original);
        apply_groups(&s);
    }
    aledg_pool_free(&scratch);
    return failed ? -1 : aledg_pool_check(&job->pool, error);
}

int aledg_gmsh_keep_regions(gmsh_import *job, aledg_error *error)
{
    if (job->regions == 0) return 0;
    aledg_mesh *mesh = job->mesh;
    const gmsh_element *cells = job->file.elements[mesh->dimension].items;
    int32_t *renumbered = aledg_pool_get(&job->pool, job->regions, sizeof *renumbered);
    if (aledg_pool_check(&job->pool, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++) renumbered[cells[cell].region] = 1;
    const int kept = aledg_gmsh_keep_names(job->region_names, job->regions, renumbered);
    if (aledg_mesh_set_regions(mesh, kept, job->region_names, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        mesh->region[cell] = renumbered[cells[cell].region];
    return 0;
}
