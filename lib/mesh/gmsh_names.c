/* The groups, the names and the warnings that all stages of an import share. */
#include "mesh/gmsh_file.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int aledg_gmsh_boundary(const aledg_mesh *mesh, const char *text, size_t length)
{
    for (int i = 0; i < mesh->boundaries; i++)
        if (strncmp(mesh->boundary_names[i], text, length) == 0 && !mesh->boundary_names[i][length])
            return i;
    return -1;
}

int aledg_gmsh_unnamed(const aledg_mesh *mesh)
{
    return aledg_gmsh_boundary(mesh, GMSH_NO_GROUP, strlen(GMSH_NO_GROUP));
}

bool aledg_gmsh_set_name(char name[ALEDG_MAX_NAME + 1], char *line)
{
    aledg_error ignored;
    char *decoded = aledg_text_decode(line, strlen(line), &ignored);
    char *text = aledg_text_trim(decoded ? decoded : line), *last = strrchr(text, '"');
    if (text[0] == '"' && last > text) {
        *last = '\0';
        text = aledg_text_trim(text + 1);
    }
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ') *c = ' ';
    const bool fits = snprintf(name, ALEDG_MAX_NAME + 1, "%s", text) <= ALEDG_MAX_NAME;
    free(decoded);
    return fits;
}

gmsh_name aledg_gmsh_group_name(const gmsh_import *job, int dimension, int group)
{
    const gmsh_name *names = job->file.names.items;
    gmsh_name number = {.dimension = dimension, .group = group};
    for (size_t i = 0; i < job->file.names.count; i++)
        if (names[i].dimension == number.dimension && names[i].group == group && *names[i].text)
            return names[i];
    snprintf(number.text, sizeof number.text, "%d", group);
    return number;
}

static int compare_memberships(const void *first, const void *second)
{
    const gmsh_membership *a = first, *b = second;
    if (a->dimension != b->dimension) return a->dimension - b->dimension;
    return (a->entity > b->entity) - (a->entity < b->entity);
}

void aledg_gmsh_sort_memberships(gmsh_file *file)
{
    const gmsh_list *list = &file->memberships;
    if (list->items) qsort(list->items, list->count, sizeof(gmsh_membership), compare_memberships);
}

const gmsh_membership *aledg_gmsh_groups_of(const gmsh_file *file, int dimension,
                                            const gmsh_element *element, gmsh_membership *own,
                                            size_t *count)
{
    const size_t total = file->memberships.count;
    const gmsh_membership *all = file->memberships.items, *first = NULL;
    *own = (gmsh_membership){dimension, element->entity, element->group};
    *count = own->group != 0;
    if (all && !own->group) first = bsearch(own, all, total, sizeof *own, compare_memberships);
    if (!first) return own;
    while (first > all && compare_memberships(first - 1, own) == 0) first--;
    while (first + *count < all + total && compare_memberships(first + *count, own) == 0) ++*count;
    return first;
}

int aledg_gmsh_keep_names(const char **names, int count, int32_t *used)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (!used[i]) continue;
        names[kept] = names[i];
        used[i] = kept++;
    }
    return kept;
}

void aledg_gmsh_warn(const gmsh_import *job, const char *format, ...)
{
    aledg_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    aledg_error_locate(&warning, "%s", job->name);
    if (job->options->warn) job->options->warn(warning.message);
}
