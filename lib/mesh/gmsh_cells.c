/* From Gmsh's elements to right-handed cells with paired faces. */
#include "mesh/gmsh_file.h"
#include "mesh/quality.h"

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

/* Format 2.2 lists a cell once for each of its groups. */
static int drop_repeats(gmsh_import *job, int dimension, aledg_error *error)
{
    gmsh_list *list = &job->file.elements[dimension];
    gmsh_element *elements = list->items;
    aledg_pool pool = {0};
    gmsh_key *keys = aledg_pool_get(&pool, list->count, sizeof *keys);
    if (aledg_pool_check(&pool, error)) return -1;
    for (size_t i = 0; i < list->count; i++)
        keys[i] = make_key(nodes_of(job, &elements[i]), aledg_gmsh_type(elements[i].type).corners,
                           (int64_t)i);
    qsort(keys, list->count, sizeof *keys, compare_keys);
    for (size_t i = 1; i < list->count; i++)
        if (compare_corners(&keys[i - 1], &keys[i]) == 0) elements[keys[i].owner].type = 0;
    aledg_pool_free(&pool);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (elements[i].type) elements[kept++] = elements[i];
    list->count = kept;
    return 0;
}

static int fill_lattice(gmsh_import *job, aledg_error *error)
{
    const aledg_mesh *mesh = job->mesh;
    const gmsh_element *elements = job->file.elements[mesh->dimension].items;
    const int size = aledg_mesh_cell_size(mesh);
    int index[GMSH_MAX_NODES];
    aledg_gmsh_lattice(mesh->dimension, mesh->order, index);
    job->lattice = aledg_pool_get(&job->pool, mesh->cells * size, sizeof *job->lattice);
    if (aledg_pool_check(&job->pool, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++) {
        const gmsh_type type = aledg_gmsh_type(elements[cell].type);
        const int64_t *nodes = nodes_of(job, &elements[cell]);
        for (int i = 0; i < size; i++)
            job->lattice[cell * size + index[i]] = i < type.nodes ? (int32_t)nodes[i] : -1;
    }
    return 0;
}

static int check_plane(const gmsh_import *job, aledg_error *error)
{
    const gmsh_node *nodes = job->file.nodes.items, *first = &nodes[job->lattice[0]];
    double extent = 0, low = first->position[2], high = low;
    for (aledg_global i = 0; i < job->mesh->cells * aledg_mesh_cell_size(job->mesh); i++) {
        if (job->lattice[i] < 0) continue;
        const double *position = nodes[job->lattice[i]].position;
        extent = fmax(extent, aledg_distance(position, first->position));
        low = fmin(low, position[2]);
        high = fmax(high, position[2]);
    }
    if (high - low <= 1e-7 * extent) return 0;
    return aledg_fail(
        error,
        "the cells do not lie in one plane z = constant (z runs from %g "
        "to %g); for a 3D mesh, use 'gmsh -3' and put the volumes in a Physical Volume",
        low, high);
}

/* Gmsh's nodes are equally spaced; the same polynomial is sampled at the Gauss-Lobatto points. */
void aledg_gmsh_place_nodes(const gmsh_import *job)
{
    const aledg_mesh *mesh = job->mesh;
    const gmsh_node *nodes = job->file.nodes.items;
    const int size = aledg_mesh_cell_size(mesh);
    const aledg_rule from = aledg_uniform(mesh->order + 1), to = aledg_lobatto(mesh->order + 1);
    double matrix[GMSH_MAX_NODES], values[GMSH_MAX_NODES], work[2 * GMSH_MAX_NODES];
    const double *const matrices[3] = {matrix, matrix, matrix};
    aledg_lagrange_matrices(&from, &to, matrix, NULL);
    for (aledg_global row = 0; row < mesh->cells * mesh->dimension; row++) {
        const int32_t *lattice = job->lattice + row / mesh->dimension * size;
        bool is_complete = true;
        for (int i = 0; i < size; i++) {
            is_complete &= lattice[i] >= 0;
            values[i] = lattice[i] >= 0 ? nodes[lattice[i]].position[row % mesh->dimension] : 0;
        }
        if (!is_complete) aledg_gmsh_complete(mesh->dimension, mesh->order, values);
        aledg_tensor_product(mesh->dimension, to.size, from.size, matrices, values,
                             mesh->nodes + row * size, work);
    }
}

/* Exchanges the first two axes of each left-handed cell. */
static int mirror_left_handed(gmsh_import *job, aledg_error *error)
{
    const int n = job->mesh->order + 1, size = aledg_mesh_cell_size(job->mesh);
    bool *left_handed = aledg_pool_get(&job->pool, job->mesh->cells, sizeof *left_handed);
    aledg_gmsh_place_nodes(job);
    if (aledg_pool_check(&job->pool, error) || aledg_mesh_handedness(job->mesh, left_handed, error))
        return -1;
    for (aledg_global cell = 0; cell < job->mesh->cells; cell++)
        for (int node = 0; left_handed[cell] && node < size; node++) {
            const int i = node % n, j = node / n % n, image = node + (j - i) + (i - j) * n;
            int32_t *lattice = job->lattice + cell * size;
            const int32_t kept = lattice[node];
            if (image <= node) continue;
            lattice[node] = lattice[image];
            lattice[image] = kept;
        }
    aledg_gmsh_place_nodes(job);
    return 0;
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
            return aledg_fail(error,
                              "cells of orders %d and %d are mixed; give all one order with "
                              "'SetOrder N;'",
                              order, type.order);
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
    if (drop_repeats(job, dimension, error)) return -1;
    const int order = aledg_gmsh_type(((const gmsh_element *)cells->items)->type).order;
    if (split_if_needed(job, dimension, order, error)) return -1;
    job->mesh = aledg_mesh_create(dimension, order, (double)cells->count, error);
    if (!job->mesh || fill_lattice(job, error) || (dimension == 2 && check_plane(job, error)) ||
        mirror_left_handed(job, error) || aledg_mesh_check_cells(job->mesh, error))
        return -1;
    return join_faces(job, error);
}
