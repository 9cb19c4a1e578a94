#include "mesh/surface.h"

#include <stdlib.h>

/* The distance along a unit vector that no wall of a real mesh is normal to. */
static double key_of(const double point[3])
{
    static const double direction[3] = {0.7236067977, 0.5479225513, 0.4197310564};
    return aledg_scalar_product(point, direction);
}

static void face_corner(const aledg_mesh *mesh, const aledg_open_face *face, int corner,
                        double point[3])
{
    const int index = mesh->order * (corner % 2 + corner / 2 * (mesh->order + 1));
    aledg_mesh_face_node(mesh, face->cell, face->face, index, point);
}

static aledg_open_face describe(const aledg_mesh *mesh, aledg_global cell, int number)
{
    aledg_open_face face = {.cell = cell, .face = number, .size = HUGE_VAL};
    aledg_mesh_face_centre(mesh, cell, number, face.centre);
    face.key = key_of(face.centre);
    for (int corner = 1; corner < (mesh->dimension == 2 ? 2 : 4); corner++)
        for (int bit = 1; bit <= corner; bit *= 2) {
            double from[3], to[3];
            face_corner(mesh, &face, corner, from);
            face_corner(mesh, &face, corner ^ bit, to);
            face.size = fmin(face.size, aledg_distance(from, to));
        }
    return face;
}

static int compare_keys(const void *first, const void *second)
{
    const aledg_open_face *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

int aledg_surface_create(aledg_surface *surface, const aledg_mesh *mesh, aledg_pool *pool,
                         aledg_error *error)
{
    const int per_cell = 2 * mesh->dimension;
    size_t count = 0;
    for (aledg_global i = 0; i < mesh->cells * per_cell; i++) count += mesh->faces[i].neighbour < 0;
    *surface = (aledg_surface){mesh, 0, aledg_pool_get(pool, count, sizeof *surface->faces)};
    if (aledg_pool_check(pool, error)) return -1;
    for (aledg_global i = 0; i < mesh->cells * per_cell; i++)
        if (mesh->faces[i].neighbour < 0)
            surface->faces[surface->count++] = describe(mesh, i / per_cell, (int)(i % per_cell));
    qsort(surface->faces, count, sizeof *surface->faces, compare_keys);
    return 0;
}

static size_t first_from(const aledg_surface *surface, double key)
{
    size_t low = 0, high = surface->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (surface->faces[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int orientation_after(const aledg_mesh *mesh, const aledg_open_face *face,
                             const aledg_open_face *other, const aledg_isometry *motion)
{
    const int corners = mesh->dimension == 2 ? 2 : 4;
    const int64_t numbers[4] = {0, 1, 2, 3};
    int64_t meets[4] = {-1, -1, -1, -1};
    for (int i = 0; i < corners; i++) {
        double own[3], there[3];
        face_corner(mesh, face, i, own);
        aledg_move_point(motion, own, own);
        for (int j = 0; j < corners; j++) {
            face_corner(mesh, other, j, there);
            if (aledg_distance(own, there) <= 1e-3 * face->size) meets[i] = j;
        }
    }
    return aledg_face_orientation(mesh->dimension, meets, numbers);
}

int aledg_surface_orientation(const aledg_mesh *mesh, const aledg_open_face *face,
                              const aledg_open_face *other, const double shift[3])
{
    const aledg_isometry motion = aledg_translation(shift);
    return orientation_after(mesh, face, other, &motion);
}

const aledg_open_face *aledg_surface_partner(const aledg_surface *surface,
                                             const aledg_open_face *face, const double shift[3],
                                             int *orientation)
{
    const aledg_isometry motion = aledg_translation(shift);
    return aledg_surface_image(surface, face, &motion, orientation);
}

const aledg_open_face *aledg_surface_image(const aledg_surface *surface,
                                           const aledg_open_face *face,
                                           const aledg_isometry *motion, int *orientation)
{
    double target[3];
    aledg_move_point(motion, face->centre, target);
    const double key = key_of(target), reach = 2e-3 * face->size;
    double least = reach;
    const aledg_open_face *nearest = NULL;
    for (size_t i = first_from(surface, key - reach); i < surface->count; i++) {
        const aledg_open_face *other = &surface->faces[i];
        if (other->key > key + reach) break;
        if (other == face ||
            aledg_mesh_face(surface->mesh, other->cell, other->face)->neighbour >= 0)
            continue;
        if (aledg_distance(other->centre, target) > least) continue;
        least = aledg_distance(other->centre, target);
        nearest = other;
    }
    *orientation = nearest ? orientation_after(surface->mesh, face, nearest, motion) : -1;
    return *orientation >= 0 ? nearest : NULL;
}
