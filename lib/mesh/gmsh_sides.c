/* Periodic sides that the user names. Their period is found from their faces: a translation if one
 * fits, and otherwise the least rotation. A symmetric side fits others too, such as upside down. */
#include "base/text.h"
#include "mesh/gmsh_periodic.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const aledg_surface *surface;
    int original, copy; /* boundaries, which may be the same */
    aledg_isometry period;
    double cost; /* of that period; infinite without one */
} sides;

/* Names may hold colons themselves, so each colon is tried. */
static int find_names(sides *s, const char *text, aledg_error *error)
{
    const aledg_mesh *mesh = s->surface->mesh;
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        s->original = aledg_gmsh_boundary(mesh, text, colon - text);
        s->copy = aledg_gmsh_boundary(mesh, colon + 1, strlen(colon + 1));
        if (s->original >= 0 && s->copy >= 0) return 0;
    }
    aledg_buffer names = {0};
    for (int i = 0; i < mesh->boundaries; i++)
        aledg_buffer_add(&names, "%s'%s'", i ? ", " : "", mesh->boundary_names[i]);
    aledg_error_set(error, "these are not two of the boundaries, which are %s",
                    names.text ? names.text : "none");
    free(names.text);
    return -1;
}

/* A boundary's next face after this one, or its first after NULL. */
static const aledg_open_face *next_on(const sides *s, int boundary, const aledg_open_face *face)
{
    const aledg_surface *surface = s->surface;
    for (face = face ? face + 1 : surface->faces; face < surface->faces + surface->count; face++)
        if (aledg_mesh_face(surface->mesh, face->cell, face->face)->boundary == boundary)
            return face;
    return NULL;
}

/* The number of a boundary's faces, and their mean centre. */
static size_t locate(const sides *s, int boundary, double mean[3])
{
    long double sum[3] = {0};
    size_t count = 0;
    for (const aledg_open_face *face = NULL; (face = next_on(s, boundary, face)); count++)
        for (int axis = 0; axis < 3; axis++) sum[axis] += face->centre[axis];
    for (int axis = 0; axis < 3; axis++) mean[axis] = count ? (double)(sum[axis] / count) : 0;
    return count;
}

/* The first copy without a partner, or NULL. Within one boundary, a face must have just one: a
 * period ahead or behind, which for half a turn is the same. */
static const aledg_open_face *find_single(const sides *s, const aledg_isometry *period)
{
    const aledg_isometry back = aledg_inverse_isometry(period);
    for (const aledg_open_face *face = NULL; (face = next_on(s, s->copy, face));) {
        const aledg_face ahead = aledg_gmsh_partner(s->surface, face, period, s->original).other;
        const aledg_face behind = s->copy == s->original
                                      ? aledg_gmsh_partner(s->surface, face, &back, s->copy).other
                                      : ahead;
        const bool are_one =
            ahead.neighbour == behind.neighbour && ahead.neighbour_face == behind.neighbour_face;
        if (are_one ? ahead.neighbour < 0 : ahead.neighbour >= 0 && behind.neighbour >= 0)
            return face;
    }
    return NULL;
}

static void try_period(sides *s, aledg_isometry period, double cost)
{
    if (!(cost < s->cost) || find_single(s, &period)) return;
    s->period = period;
    s->cost = cost;
}

static aledg_isometry translation_between(const double from[3], const double to[3])
{
    return aledg_translation((const double[3]){to[0] - from[0], to[1] - from[1], to[2] - from[2]});
}

/* Among equal angles, the rotation with the least shift along its axis wins. */
static void try_rotation(sides *s, const aledg_open_face *face, aledg_face other)
{
    const aledg_face_pair pair = {s->surface->mesh, face->cell, face->face, other};
    if (!aledg_pair_opposes(pair)) return;
    const aledg_isometry period = aledg_pair_isometry(pair);
    aledg_axis axis;
    const double angle = fabs(aledg_screw_axis(&period, &axis));
    const double pitch = fabs(aledg_scalar_product(period.shift, axis.direction));
    if (angle < s->cost &&
        aledg_gmsh_partner(s->surface, face, &period, s->original).other.neighbour >= 0)
        try_period(s, period, angle + 1e-3 * pitch / (pitch + face->size));
}

/* Some face is the partner of the widest copy, which tells a rotation best. */
static void search(sides *s)
{
    const aledg_open_face *widest = NULL, *face = NULL;
    while ((face = next_on(s, s->copy, face)))
        if (!widest || face->size > widest->size) widest = face;
    while (widest && s->copy == s->original && (face = next_on(s, s->original, face))) {
        const aledg_isometry shift = translation_between(widest->centre, face->centre);
        if (aledg_gmsh_partner(s->surface, widest, &shift, s->copy).other.neighbour >= 0)
            try_period(s, shift, 0);
    }
    const int orientations = s->surface->mesh->dimension == 2 ? 2 : ALEDG_ORIENTATIONS;
    while (widest && s->cost > 0 && (face = next_on(s, s->original, face)))
        for (int turn = 0; turn < orientations; turn++)
            try_rotation(s, widest, (aledg_face){face->cell, -1, (int8_t)face->face, (int8_t)turn});
}

static int find_between_two(sides *s, aledg_error *error)
{
    double from[3], to[3];
    const size_t originals = locate(s, s->original, to), copies = locate(s, s->copy, from);
    if (originals != copies)
        return aledg_fail(error,
                          "the boundaries have %zu and %zu faces; mesh them alike with Gmsh's "
                          "Periodic command",
                          originals, copies);
    s->period = translation_between(from, to);
    const aledg_open_face *single = find_single(s, &s->period);
    if (!single) return 0;
    search(s);
    if (isfinite(s->cost)) return 0;
    return aledg_fail(error,
                      "the face at %s has no match; the boundaries must be meshed alike and be a "
                      "translation or a rotation apart",
                      aledg_mesh_place(s->surface->mesh->dimension, single->centre).text);
}

static int find_within_one(sides *s, aledg_error *error)
{
    search(s);
    if (isfinite(s->cost)) return 0;
    return aledg_fail(error, "the boundary is not made of two sides that are meshed alike and a "
                             "translation or a rotation apart");
}

int aledg_gmsh_join_sides(const gmsh_import *job, const aledg_surface *surface, const char *names,
                          aledg_error *error)
{
    sides s = {.surface = surface, .cost = INFINITY};
    if (find_names(&s, names, error) ||
        (s.copy == s.original ? find_within_one(&s, error) : find_between_two(&s, error)))
        return -1;
    for (const aledg_open_face *face = NULL; (face = next_on(&s, s.copy, face));)
        (void)aledg_gmsh_join(job, surface, face, &s.period, s.original);
    return 0;
}
