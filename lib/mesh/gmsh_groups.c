/* From Gmsh's physical groups to boundaries. */
#include "mesh/gmsh_file.h"

#include <stdlib.h>
#include <string.h>

static int compare_claims(const void *first, const void *second)
{
    const gmsh_claim *a = first, *b = second;
    if (a->group != b->group) return a->group < b->group ? -1 : 1;
    return (a->face > b->face) - (a->face < b->face);
}

/* Counts the claims, and lists them if there is a list. */
static size_t list_claims(const gmsh_import *job, gmsh_claim *claims)
{
    const int dimension = job->mesh->dimension - 1;
    const gmsh_element *elements = job->file.elements[dimension].items;
    size_t total = 0;
    for (size_t i = 0; i < job->file.elements[dimension].count; i++) {
        const int64_t face = aledg_gmsh_find_any_face(job, &elements[i]);
        gmsh_membership own;
        size_t count = 0;
        const gmsh_membership *groups =
            aledg_gmsh_groups_of(&job->file, dimension, &elements[i], &own, &count);
        for (size_t j = 0; j < count; j++, total++)
            if (claims) claims[total] = (gmsh_claim){groups[j].group, face, &elements[i]};
    }
    return total;
}

/* The index of a name, which is added if it is new. Groups of one name make one boundary. */
static int add_boundary(aledg_mesh *mesh, const char *name, aledg_error *error)
{
    const int known = aledg_gmsh_boundary(mesh, name, strlen(name));
    if (known >= 0) return known;
    if (mesh->boundaries == ALEDG_MAX_BOUNDARIES)
        return aledg_fail(error, "the groups are past the limit of %d boundaries",
                          ALEDG_MAX_BOUNDARIES);
    mesh->boundary_names[mesh->boundaries] = aledg_pool_string(&mesh->pool, name);
    return aledg_pool_check(&mesh->pool, error) ? -1 : mesh->boundaries++;
}

/* Parts the cells at the inner faces of a group, which then claims both sides. */
static int cut_thin_wall(const gmsh_import *job, const char *name, gmsh_claim *claims,
                         size_t *count, aledg_error *error)
{
    const aledg_mesh *mesh = job->mesh;
    bool is_known = false, is_named = false;
    for (size_t i = 0, given = *count; i < given; i++) {
        if (i == 0 || claims[i].group != claims[i - 1].group)
            is_named = strcmp(aledg_gmsh_group_name(job, mesh->dimension - 1, claims[i].group).text,
                              name) == 0;
        is_known |= is_named;
        if (!is_named || claims[i].face < 0 || mesh->faces[claims[i].face].neighbour < 0) continue;
        aledg_face *face = &mesh->faces[claims[i].face];
        const int64_t other = face->neighbour * 2 * mesh->dimension + face->neighbour_face;
        *face = mesh->faces[other] = (aledg_face){.neighbour = -1, .boundary = -1};
        claims[(*count)++] = (gmsh_claim){claims[i].group, other, claims[i].element};
    }
    qsort(claims, *count, sizeof *claims, compare_claims);
    return is_known ? 0
                    : aledg_fail(error, "thin wall '%s': no group of faces has that name", name);
}

static size_t keep_outer_claims(const aledg_mesh *mesh, gmsh_claim *claims, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (claims[i].face >= 0 && mesh->faces[claims[i].face].neighbour < 0)
            claims[kept++] = claims[i];
    return kept;
}

/* A face in several groups goes to the smallest, which says most about it. */
static void apply_group(const gmsh_import *job, int boundary, const gmsh_claim *claims,
                        size_t count, size_t *sizes)
{
    const char *const *names = job->mesh->boundary_names;
    int reported = -1;
    sizes[boundary] += count;
    for (size_t i = 0; i < count; i++) {
        int32_t *owner = &job->mesh->faces[claims[i].face].boundary;
        const int rival = *owner;
        if (rival < 0 || sizes[boundary] < sizes[rival]) *owner = boundary;
        if (rival < 0 || rival == boundary || rival == reported) continue;
        aledg_gmsh_warn(job, "groups '%s' and '%s' share faces; '%s' gets them", names[rival],
                        names[boundary], names[*owner]);
        reported = rival;
    }
}

int aledg_gmsh_name_faces(gmsh_import *job, aledg_error *error)
{
    aledg_mesh *mesh = job->mesh;
    size_t count = list_claims(job, NULL);
    gmsh_claim *claims = aledg_pool_get(&job->pool, 2 * count, sizeof *claims);
    size_t *sizes = aledg_pool_get(&job->pool, ALEDG_MAX_BOUNDARIES, sizeof *sizes);
    mesh->boundary_names = aledg_pool_get(&mesh->pool, ALEDG_MAX_BOUNDARIES, sizeof(char *));
    if (aledg_pool_check(&job->pool, error) || aledg_pool_check(&mesh->pool, error)) return -1;
    qsort(claims, list_claims(job, claims), sizeof *claims, compare_claims);
    for (int i = 0; i < job->options->thin_wall_count; i++)
        if (cut_thin_wall(job, job->options->thin_walls[i], claims, &count, error)) return -1;
    if (aledg_gmsh_list_open_faces(job, error)) return -1;
    aledg_gmsh_report_losses(job, claims, count);
    count = keep_outer_claims(mesh, claims, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && claims[end].group == claims[first].group) end++;
        const gmsh_name name = aledg_gmsh_group_name(job, mesh->dimension - 1, claims[first].group);
        const int boundary = add_boundary(mesh, name.text, error);
        if (boundary < 0) return -1;
        apply_group(job, boundary, claims + first, end - first, sizes);
    }
    const int unnamed = add_boundary(mesh, GMSH_NO_GROUP, error);
    for (size_t i = 0; i < job->open_count; i++)
        if (mesh->faces[job->open[i].owner].boundary < 0)
            mesh->faces[job->open[i].owner].boundary = unnamed;
    return unnamed < 0 ? -1 : aledg_gmsh_drop_empty_boundaries(job, error);
}

int aledg_gmsh_drop_empty_boundaries(gmsh_import *job, aledg_error *error)
{
    aledg_mesh *mesh = job->mesh;
    int32_t *renumbered = aledg_pool_get(&job->pool, mesh->boundaries, sizeof *renumbered);
    if (aledg_pool_check(&job->pool, error)) return -1;
    for (size_t i = 0; i < job->open_count; i++)
        if (mesh->faces[job->open[i].owner].boundary >= 0)
            renumbered[mesh->faces[job->open[i].owner].boundary] = 1;
    mesh->boundaries = aledg_gmsh_keep_names(mesh->boundary_names, mesh->boundaries, renumbered);
    for (size_t i = 0; i < job->open_count; i++) {
        int32_t *boundary = &mesh->faces[job->open[i].owner].boundary;
        if (*boundary >= 0) *boundary = renumbered[*boundary];
    }
    return 0;
}
