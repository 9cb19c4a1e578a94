/* From Gmsh's elements to cells with paired faces. */
#include "mesh/gmsh_file.h"

#include <stdlib.h>

static int compare_corners(const void *first, const void *second)
{
    const gmsh_key *a = first, *b = second;
    for (int i = 0; i < 8; i++)
        if (a->corner[i] != b->corner[i]) return a->corner[i] < b->corner[i] ? -1 : 1;
    return 0;
}

static int compare_keys(const void *first, const void *second)
{
    const gmsh_key *a = first, *b = second;
    const int order = compare_corners(a, b);
    return order ? order : (a->owner > b->owner) - (a->owner < b->owner);
}

static gmsh_key make_key(const int64_t *corners, int count, int64_t owner)
{
    gmsh_key key = {{-1, -1, -1, -1, -1, -1, -1, -1}, owner};
    for (int i = 0; i < count; i++) {
        int j = i;
        for (; j > 0 && key.corner[j - 1] > corners[i]; j--) key.corner[j] = key.corner[j - 1];
        key.corner[j] = (int32_t)corners[i];
    }
    return key;
}

static const int64_t *nodes_of(const gmsh_import *job, const gmsh_element *element)
{
    return (const int64_t *)job->file.tags.items + element->first;
}

/* For each element, the first one with its corners. */
static void find_originals(const gmsh_import *job, const gmsh_list *list, gmsh_key *keys,
                           size_t *original)
{
    const gmsh_element *elements = list->items;
    for (size_t i = 0; i < list->count; i++)
        keys[i] = make_key(nodes_of(job, &elements[i]), aledg_gmsh_type(elements[i].type).corners,
                           (int64_t)i);
    qsort(keys, list->count, sizeof *keys, compare_keys);
    for (size_t i = 0, first = 0; i < list->count; i++) {
        if (compare_corners(&keys[first], &keys[i]) != 0) first = i;
        original[keys[i].owner] = (size_t)keys[first].owner;
    }
}

/* Format 2.2 lists a cell once for each of its groups. */
static int merge_repeats(gmsh_import *job, int dimension, aledg_error *error)
{
    gmsh_list *list = &job->file.elements[dimension];
    gmsh_element *elements = list->items;
    aledg_pool pool = {0};
    gmsh_key *keys = aledg_pool_get(&pool, list->count, sizeof *keys);
    size_t *original = aledg_pool_get(&pool, list->count, sizeof *original), kept = 0;
    int status = aledg_pool_check(&pool, error);
    if (status == 0) {
        find_originals(job, list, keys, original);
        status = aledg_gmsh_find_regions(job, dimension, original, error);
        for (size_t i = 0; i < list->count; i++)
            if (original[i] == i) elements[kept++] = elements[i];
        list->count = kept;
    }
    aledg_pool_free(&pool);
    return status;
}

static void face_corners(const gmsh_import *job, int64_t owner, int64_t corners[4])
{
    const int faces = 2 * job->mesh->dimension, order = job->mesh->order;
    const int32_t *lattice = job->lattice + owner / faces * aledg_mesh_cell_size(job->mesh);
    for (int i = 0; i < (faces == 4 ? 2 : 4); i++)
        corners[i] =
            lattice[aledg_face_node((int)(owner % faces), order + 1, i % 2 * order, i / 2 * order)];
}

/* Joins a run of faces that have the same corners. */
static int join_run(const gmsh_import *job, const gmsh_key *run, size_t length, aledg_error *error)
{
    const int dimension = job->mesh->dimension, faces = 2 * dimension;
    const int64_t a = run[0].owner, b = run[1].owner;
    int64_t own[4] = {0}, other[4] = {0};
    face_corners(job, a, own);
    face_corners(job, b, other);
    const int orientation = aledg_face_orientation(dimension, own, other);
    if (length == 2 && orientation >= 0) {
        aledg_mesh_join(job->mesh, a / faces, (int)(a % faces), b / faces, (int)(b % faces),
                        orientation);
        return 0;
    }
    double centre[3];
    aledg_mesh_face_centre(job->mesh, a / faces, (int)(a % faces), centre);
    return aledg_fail(error, "%zu cells overlap at the face at %s: the mesh is tangled", length,
                      aledg_mesh_place(dimension, centre).text);
}

static int join_faces(gmsh_import *job, aledg_error *error)
{
    const size_t count = job->mesh->cells * 2 * job->mesh->dimension;
    gmsh_key *keys = job->faces = aledg_pool_get(&job->pool, count, sizeof *keys);
    if (aledg_pool_check(&job->pool, error)) return -1;
    for (size_t i = 0; i < count; i++) {
        int64_t corners[4] = {0};
        face_corners(job, (int64_t)i, corners);
        keys[i] = make_key(corners, job->mesh->dimension == 2 ? 2 : 4, (int64_t)i);
    }
    qsort(keys, count, sizeof *keys, compare_keys);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_corners(&keys[first], &keys[end]) == 0) end++;
        if (end - first > 1 && join_run(job, keys + first, end - first, error)) return -1;
    }
    return 0;
}

/* A thin cell under a wall that bulges past it has a negative volume, and was taken for a
 * left-handed one. It is turned back, to be mended. */
static int restore_inverted(gmsh_import *job, aledg_error *error)
{
    const aledg_mesh *mesh = job->mesh;
    bool *is_inverted = aledg_pool_get(&job->pool, mesh->cells, sizeof *is_inverted);
    bool *is_seen = aledg_pool_get(&job->pool, mesh->cells, sizeof *is_seen);
    int32_t *queue = aledg_pool_get(&job->pool, mesh->cells, sizeof *queue);
    if (aledg_pool_check(&job->pool, error)) return -1;
    if (!aledg_gmsh_find_inverted(mesh, is_inverted, queue, is_seen)) return 0;
    aledg_gmsh_mirror(job, is_inverted);
    for (aledg_global i = 0; i < mesh->cells * 2 * mesh->dimension; i++)
        mesh->faces[i] = (aledg_face){.neighbour = -1, .boundary = -1};
    return join_faces(job, error);
}

int aledg_gmsh_list_open_faces(gmsh_import *job, aledg_error *error)
{
    const size_t count = job->mesh->cells * 2 * job->mesh->dimension;
    for (size_t i = 0; i < count; i++) job->open_count += job->mesh->faces[i].neighbour < 0;
    gmsh_key *open = job->open = aledg_pool_get(&job->pool, job->open_count, sizeof *open);
    for (size_t i = 0; open && i < count; i++)
        if (job->mesh->faces[job->faces[i].owner].neighbour < 0) *open++ = job->faces[i];
    return aledg_pool_check(&job->pool, error);
}

static int64_t find_among(const gmsh_import *job, const gmsh_element *element, const gmsh_key *keys,
                          size_t count)
{
    const gmsh_key key =
        make_key(nodes_of(job, element), aledg_gmsh_type(element->type).corners, 0);
    const gmsh_key *found = bsearch(&key, keys, count, sizeof key, compare_corners);
    return found ? found->owner : -1;
}

int64_t aledg_gmsh_find_face(const gmsh_import *job, const gmsh_element *element)
{
    return find_among(job, element, job->open, job->open_count);
}

int64_t aledg_gmsh_find_any_face(const gmsh_import *job, const gmsh_element *element)
{
    return find_among(job, element, job->faces, job->mesh->cells * 2 * job->mesh->dimension);
}

/* One cell that is no box makes all of them split, or they would not meet in whole faces. */
static int split_if_needed(gmsh_import *job, int dimension, int order, aledg_error *error)
{
    const gmsh_list *cells = &job->file.elements[dimension];
    const size_t count = cells->count;
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        const gmsh_type type = aledg_gmsh_type(((const gmsh_element *)cells->items)[i].type);
        others += type.corners != 1 << dimension;
        if (type.order != order)
            return aledg_fail(error, "cells of orders %d and %d are mixed; give all one order%s",
                              order, type.order, job->is_foreign ? "" : " with 'SetOrder N;'");
    }
    if (others == 0) return 0;
    if (!aledg_gmsh_number(dimension == 2 ? GMSH_QUADRILATERAL : GMSH_HEXAHEDRON, order))
        return aledg_fail(error, "cells of order %d cannot be split; use order %d at most", order,
                          order - 1);
    if (aledg_gmsh_split(job, dimension, order, error)) return -1;
    aledg_error text;
    aledg_error_set(&text, "%s: split %zu cells into %zu %s", job->name, count, cells->count,
                    dimension == 2 ? "quadrilaterals" : "hexahedra");
    if (job->options->note) job->options->note(text.message);
    return 0;
}

int aledg_gmsh_make_cells(gmsh_import *job, aledg_error *error)
{
    const int dimension = job->file.elements[3].count > 0 ? 3 : 2;
    const gmsh_list *cells = &job->file.elements[dimension];
    if (merge_repeats(job, dimension, error)) return -1;
    const int order = aledg_gmsh_type(((const gmsh_element *)cells->items)->type).order;
    if (split_if_needed(job, dimension, order, error)) return -1;
    job->mesh = aledg_mesh_create(dimension, order, (double)cells->count, error);
    if (!job->mesh || aledg_gmsh_keep_regions(job, error) || aledg_gmsh_shape_cells(job, error))
        return -1;
    if (join_faces(job, error)) return aledg_gmsh_blame_tangles(job, error);
    return aledg_gmsh_mends(job) ? restore_inverted(job, error) : 0;
}
