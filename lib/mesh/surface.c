#include "mesh/surface.h"

#include <stdlib.h>

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The distance along a unit vector that no wall of a real mesh is normal to. */
static double key_of(const double point[3])
{
    static const double direction[3] = {0.7236067977, 0.5479225513, 0.4197310564};
    return dot(point, direction);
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

static int matching_orientation(const aledg_mesh *mesh, const aledg_open_face *face,
                                const aledg_open_face *other, const double shift[3])
{
    const int corners = mesh->dimension == 2 ? 2 : 4;
    const int64_t numbers[4] = {0, 1, 2, 3};
    int64_t meets[4] = {-1, -1, -1, -1};
    for (int i = 0; i < corners; i++) {
        double own[3], there[3];
        face_corner(mesh, face, i, own);
        for (int axis = 0; axis < 3; axis++) own[axis] += shift[axis];
        for (int j = 0; j < corners; j++) {
            face_corner(mesh, other, j, there);
            if (aledg_distance(own, there) <= 1e-3 * face->size) meets[i] = j;
        }
    }
    return aledg_face_orientation(mesh->dimension, meets, numbers);
}

const aledg_open_face *aledg_surface_partner(const aledg_surface *surface,
                                             const aledg_open_face *face, const double shift[3],
                                             int *orientation)
{
    const double key = face->key + key_of(shift), reach = 2e-3 * face->size;
    double target[3], least = reach;
    for (int axis = 0; axis < 3; axis++) target[axis] = face->centre[axis] + shift[axis];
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
    *orientation = nearest ? matching_orientation(surface->mesh, face, nearest, shift) : -1;
    return *orientation >= 0 ? nearest : NULL;
}

/* frame[0] is the point of the curved face at (s, t), and the others its two tangents. */
static void face_frame(const aledg_mesh *mesh, const aledg_rule *nodes, const aledg_open_face *face,
                       const double at[2], double frame[3][3])
{
    double value[2][ALEDG_MAX_POINTS] = {{0}, {1}}, slope[2][ALEDG_MAX_POINTS] = {{0}};
    for (int i = 0; i < 2 && i < mesh->dimension - 1; i++)
        aledg_lagrange(nodes, at[i], value[i], slope[i]);
    for (int i = 0; i < 9; i++) frame[i / 3][i % 3] = 0;
    for (int i = 0; i < aledg_power(nodes->size, mesh->dimension - 1); i++) {
        const int a = i % nodes->size, b = i / nodes->size;
        double point[3];
        aledg_mesh_face_node(mesh, face->cell, face->face, i, point);
        for (int axis = 0; axis < 3; axis++) {
            frame[0][axis] += value[0][a] * value[1][b] * point[axis];
            frame[1][axis] += slope[0][a] * value[1][b] * point[axis];
            frame[2][axis] += value[0][a] * slope[1][b] * point[axis];
        }
    }
    if (mesh->dimension == 2) frame[2][2] = 1;
}

/* The distance from a point to a face, by Gauss-Newton steps that stay on the face. */
static double distance_to(const aledg_mesh *mesh, const aledg_rule *nodes,
                          const aledg_open_face *face, const double point[3])
{
    double at[2] = {0.5, 0.5}, frame[3][3], least = HUGE_VAL;
    for (int step = 0; step < 5; step++) {
        face_frame(mesh, nodes, face, at, frame);
        least = fmin(least, aledg_distance(point, frame[0]));
        for (int axis = 0; axis < 3; axis++) frame[0][axis] = point[axis] - frame[0][axis];
        const double e = dot(frame[1], frame[1]), f = dot(frame[1], frame[2]);
        const double g = dot(frame[2], frame[2]), determinant = e * g - f * f;
        const double p = dot(frame[0], frame[1]), q = dot(frame[0], frame[2]);
        if (!(determinant > 0)) break;
        at[0] = fmax(0, fmin(1, at[0] + (g * p - f * q) / determinant));
        at[1] = fmax(0, fmin(1, at[1] + (e * q - f * p) / determinant));
    }
    return least;
}

static int boundary_of(const aledg_mesh *mesh, const aledg_open_face *face)
{
    return aledg_mesh_face(mesh, face->cell, face->face)->boundary;
}

/* Whether the middle of the small face lies on the large one. */
static int check_pair(const aledg_mesh *mesh, const aledg_rule *nodes, const aledg_open_face *large,
                      const aledg_open_face *small, int unnamed, aledg_error *error)
{
    const double middle[2] = {0.5, 0.5}, none[3] = {0};
    const int nameless =
        (boundary_of(mesh, large) == unnamed) + (boundary_of(mesh, small) == unnamed);
    /* Nodes that hang on a curved interface miss the large face by its sagitta. A gap as wide is
     * taken for one only between faces that were left out when the boundaries got their names. */
    const bool is_suspect =
        nameless == 2 && mesh->boundaries > 1 && small->size < 0.7 * large->size;
    double frame[3][3];
    face_frame(mesh, nodes, small, middle, frame);
    if (distance_to(mesh, nodes, large, frame[0]) > (is_suspect ? 0.1 : 1e-5) * small->size)
        return 0;
    const aledg_place place = aledg_mesh_place(mesh->dimension, frame[0]);
    if (matching_orientation(mesh, small, large, none) < 0)
        return aledg_fail(error,
                          "hanging node: the face at %s lies on one of another size; cells "
                          "must meet in whole faces",
                          place.text);
    if (nameless == 0) return 0;
    return aledg_fail(error,
                      "two cells touch at %s but share no nodes; merge them with 'Coherence "
                      "Mesh;', or put both sides of a thin wall in a physical group",
                      place.text);
}

static double radius_of(const aledg_mesh *mesh, const aledg_open_face *face)
{
    double radius = 0, point[3];
    for (int i = 0; i < aledg_power(mesh->order + 1, mesh->dimension - 1); i++) {
        aledg_mesh_face_node(mesh, face->cell, face->face, i, point);
        radius = fmax(radius, aledg_distance(point, face->centre));
    }
    return radius;
}

int aledg_surface_check(const aledg_surface *surface, int unnamed, aledg_error *error)
{
    const aledg_rule nodes = aledg_lobatto(surface->mesh->order + 1);
    for (size_t i = 0; i < surface->count; i++) {
        const aledg_open_face *large = &surface->faces[i];
        const double radius = radius_of(surface->mesh, large);
        for (size_t j = first_from(surface, large->key - radius); j < surface->count; j++) {
            const aledg_open_face *small = &surface->faces[j];
            if (small->key > large->key + radius) break;
            if (small->cell != large->cell &&
                aledg_distance(small->centre, large->centre) < radius &&
                check_pair(surface->mesh, &nodes, large, small, unnamed, error))
                return -1;
        }
    }
    return 0;
}
