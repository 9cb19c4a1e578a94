/* Periodic faces. The file or the user says which faces are copies; their translation and their
 * positions then find the originals, so that a file need not list every pair of nodes. */
#include "base/text.h"
#include "mesh/gmsh_file.h"
#include "mesh/surface.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    gmsh_import *job;
    aledg_surface surface;
    size_t *mark;      /* [node]: it is a copy in this link (from 1), or ON_RIM */
    size_t *face_mark; /* [cell][face]: an element of this link's copy covers it */
} pairing;

#define ON_RIM SIZE_MAX

static aledg_face *state_of(const pairing *p, const aledg_open_face *face)
{
    return aledg_mesh_face(p->job->mesh, face->cell, face->face);
}

/* The file's node at a point of a face, or -1. */
static int32_t node_at(const gmsh_import *job, const aledg_open_face *face, int index)
{
    const int size = job->mesh->order + 1;
    return job->lattice[face->cell * aledg_mesh_cell_size(job->mesh) +
                        aledg_face_node(face->face, size, index % size, index / size)];
}

/* Gmsh places copies only to a tolerance. The file's nodes are moved, not the cells', so that all
 * cells that share a node follow. */
static void snap(const gmsh_import *job, const aledg_open_face *copy,
                 const aledg_open_face *original, int orientation, const double shift[3])
{
    gmsh_node *nodes = job->file.nodes.items;
    const int size = job->mesh->order + 1;
    for (int i = 0; i < aledg_power(size, job->mesh->dimension - 1); i++) {
        const int32_t own = node_at(job, copy, i);
        const int32_t other =
            node_at(job, original, aledg_face_point(orientation, size, i % size, i / size));
        if (own < 0 || other < 0) continue;
        double target[3];
        for (int axis = 0; axis < 3; axis++)
            target[axis] = nodes[other].position[axis] - shift[axis];
        if (aledg_distance(target, nodes[own].position) < 0.01 * copy->size)
            memcpy(nodes[own].position, target, sizeof target);
    }
}

/* Joins a face to the one a shift away, which must lie on the boundary given unless that is -1. */
static bool join(const pairing *p, const aledg_open_face *face, const double shift[3], int boundary)
{
    int orientation = 0;
    const aledg_open_face *other = aledg_surface_partner(&p->surface, face, shift, &orientation);
    if (!other || (boundary >= 0 && state_of(p, other)->boundary != boundary)) return false;
    aledg_mesh_join(p->job->mesh, face->cell, face->face, other->cell, other->face, orientation);
    snap(p->job, face, other, orientation, shift);
    return true;
}

static void mark_copies(const pairing *p, const gmsh_link *link, size_t mark)
{
    const int64_t *tags = p->job->file.tags.items;
    for (size_t i = link->first; i < link->first + 2 * link->pairs; i += 2)
        if (tags[i] >= 0 && p->mark[tags[i]] != ON_RIM) p->mark[tags[i]] = mark;
}

/* Returns whether the file has any element of the copy. */
static bool mark_faces(const pairing *p, const gmsh_link *link, size_t mark)
{
    const gmsh_list *list = &p->job->file.elements[link->dimension];
    const gmsh_element *elements = list->items;
    bool is_saved = false;
    for (size_t i = 0; i < list->count; i++) {
        if (elements[i].parent != link->copy) continue;
        const int64_t face = aledg_gmsh_find_face(p->job, &elements[i]);
        if (face >= 0) p->face_mark[face] = mark;
        is_saved = true;
    }
    return is_saved;
}

static bool is_copy(const pairing *p, size_t node, size_t mark)
{
    const gmsh_import *job = p->job;
    if (!job->between || node < job->given_nodes)
        return p->mark[node] == mark || p->mark[node] == ON_RIM;
    for (int i = 0; i < 4; i++)
        if (!is_copy(p, job->between[node - job->given_nodes][i], mark)) return false;
    return true;
}

static bool is_marked(const pairing *p, const aledg_open_face *face, size_t mark)
{
    if (p->face_mark[state_of(p, face) - p->job->mesh->faces] == mark) return true;
    const int order = p->job->mesh->order;
    for (int corner = 0; corner < (p->job->mesh->dimension == 2 ? 2 : 4); corner++)
        if (!is_copy(p, node_at(p->job, face, order * (corner % 2 + corner / 2 * (order + 1))),
                     mark))
            return false;
    return true;
}

/* Returns why the link's faces stay boundaries, or NULL. */
static const char *apply_link(const pairing *p, const gmsh_link *link, size_t mark)
{
    double shift[3];
    if (!aledg_gmsh_find_shift(&p->job->file, link, shift))
        return "are not a translation apart, and stay ordinary boundaries";
    if (link->dimension == 1) shift[2] = 0;
    mark_copies(p, link, mark);
    /* Gmsh lists no nodes for a transfinite surface, and no elements for one that is in no group.
     * Then any face without a name may be a copy. */
    const bool is_vague = !mark_faces(p, link, mark) && link->pairs == 0;
    const int unnamed = aledg_gmsh_unnamed(p->job->mesh);
    size_t joined = 0;
    for (size_t i = 0; i < p->surface.count; i++) {
        const aledg_open_face *face = &p->surface.faces[i];
        const aledg_face *state = state_of(p, face);
        if (is_marked(p, face, mark) || (is_vague && unnamed >= 0 && state->boundary == unnamed))
            joined += state->neighbour >= 0 || join(p, face, shift, -1);
    }
    return joined > 0 || is_vague ? NULL : "have no matching outer faces";
}

static void apply_links(const pairing *p)
{
    const gmsh_link *links = p->job->file.links.items;
    const int dimension = p->job->mesh->dimension - 1;
    for (size_t i = 0; i < p->job->file.links.count; i++)
        if (links[i].dimension < dimension) mark_copies(p, &links[i], ON_RIM);
    const char *reported = NULL;
    for (size_t i = 0; i < p->job->file.links.count; i++) {
        const char *fault =
            links[i].dimension == dimension ? apply_link(p, &links[i], i + 1) : NULL;
        if (!fault || fault == reported) continue;
        aledg_gmsh_warn(p->job, "periodic %s %d and %d, and any like them, %s",
                        dimension == 1 ? "curves" : "surfaces", links[i].copy, links[i].original,
                        fault);
        reported = fault;
    }
}

/* Names may hold colons themselves, so each colon is tried. */
static int find_names(const aledg_mesh *mesh, const char *text, int pair[2], aledg_error *error)
{
    for (const char *colon = strchr(text, ':'); colon; colon = strchr(colon + 1, ':')) {
        pair[0] = aledg_gmsh_boundary(mesh, text, colon - text);
        pair[1] = aledg_gmsh_boundary(mesh, colon + 1, strlen(colon + 1));
        if (pair[0] >= 0 && pair[1] >= 0) return 0;
    }
    aledg_buffer names = {0};
    for (int i = 0; i < mesh->boundaries; i++)
        aledg_buffer_add(&names, "%s'%s'", i ? ", " : "", mesh->boundary_names[i]);
    aledg_error_set(error, "these are not two of the boundaries, which are %s",
                    names.text ? names.text : "none");
    free(names.text);
    return -1;
}

/* The number of a boundary's faces, and their mean centre. */
static size_t locate(const pairing *p, int boundary, double mean[3])
{
    long double sum[3] = {0};
    size_t count = 0;
    for (size_t i = 0; i < p->surface.count; i++) {
        if (state_of(p, &p->surface.faces[i])->boundary != boundary) continue;
        for (int axis = 0; axis < 3; axis++) sum[axis] += p->surface.faces[i].centre[axis];
        count++;
    }
    for (int axis = 0; axis < 3; axis++) mean[axis] = count ? (double)(sum[axis] / count) : 0;
    return count;
}

static bool has_partner(const pairing *p, const aledg_open_face *face, const double shift[3])
{
    int orientation = 0;
    const aledg_open_face *other = aledg_surface_partner(&p->surface, face, shift, &orientation);
    return other && state_of(p, other)->boundary == state_of(p, face)->boundary;
}

/* Whether each face of a boundary has a partner at just one of the shift and its opposite. */
static bool parts_in_two(const pairing *p, int boundary, const double shift[3])
{
    const double back[3] = {-shift[0], -shift[1], -shift[2]};
    for (const aledg_open_face *face = p->surface.faces; face < p->surface.faces + p->surface.count;
         face++)
        if (state_of(p, face)->boundary == boundary &&
            has_partner(p, face, shift) == has_partner(p, face, back))
            return false;
    return true;
}

/* Some face is the partner of the first. A shift along the boundary can pair its faces too, but
 * leaves their cells on the same side. */
static int join_within(const pairing *p, int boundary, aledg_error *error)
{
    const aledg_mesh *mesh = p->job->mesh;
    const aledg_open_face *first = NULL, *end = p->surface.faces + p->surface.count;
    for (const aledg_open_face *face = p->surface.faces; face < end; face++) {
        if (state_of(p, face)->boundary != boundary) continue;
        if (!first) first = face;
        double shift[3], inward[2][3];
        aledg_mesh_cell_centre(mesh, first->cell, inward[0]);
        aledg_mesh_cell_centre(mesh, face->cell, inward[1]);
        for (int axis = 0; axis < 3; axis++) {
            shift[axis] = face->centre[axis] - first->centre[axis];
            inward[0][axis] -= first->centre[axis];
            inward[1][axis] -= face->centre[axis];
        }
        if (aledg_scalar_product(inward[0], inward[1]) >= 0 || !has_partner(p, first, shift) ||
            !parts_in_two(p, boundary, shift))
            continue;
        for (face = first; face < end; face++)
            if (state_of(p, face)->boundary == boundary) join(p, face, shift, boundary);
        return 0;
    }
    return aledg_fail(error, "the boundary is not made of two sides that are meshed alike and a "
                             "translation apart");
}

static int apply_names(const pairing *p, const char *text, aledg_error *error)
{
    int pair[2] = {0};
    if (find_names(p->job->mesh, text, pair, error)) return -1;
    if (pair[0] == pair[1]) return join_within(p, pair[0], error);
    double from[3], shift[3];
    const size_t originals = locate(p, pair[0], shift), copies = locate(p, pair[1], from);
    if (originals != copies)
        return aledg_fail(error,
                          "the boundaries have %zu and %zu faces; mesh them alike with Gmsh's "
                          "Periodic command",
                          originals, copies);
    for (int axis = 0; axis < 3; axis++) shift[axis] -= from[axis];
    for (size_t i = 0; i < p->surface.count; i++) {
        const aledg_open_face *face = &p->surface.faces[i];
        if (state_of(p, face)->boundary == pair[1] && !join(p, face, shift, pair[0]))
            return aledg_fail(error,
                              "the face at %s has no match; the boundaries must be meshed alike "
                              "and be a translation apart",
                              aledg_mesh_place(p->job->mesh->dimension, face->centre).text);
    }
    return 0;
}

int aledg_gmsh_join_periodic(gmsh_import *job, aledg_error *error)
{
    const aledg_gmsh_options *options = job->options;
    if (job->file.links.count == 0 && options->periodic_count == 0) return 0;
    pairing p = {.job = job,
                 .mark = aledg_pool_get(&job->pool, job->file.nodes.count, sizeof(size_t))};
    p.face_mark =
        aledg_pool_get(&job->pool, job->mesh->cells * 2 * job->mesh->dimension, sizeof(size_t));
    if (aledg_surface_create(&p.surface, job->mesh, &job->pool, error)) return -1;
    if (!options->ignore_periodic) apply_links(&p);
    for (int i = 0; i < options->periodic_count; i++)
        if (apply_names(&p, options->periodic[i], error))
            return aledg_fail_in(error, "periodic pair '%s'", options->periodic[i]);
    aledg_gmsh_place_nodes(job);
    return aledg_gmsh_drop_empty_boundaries(job, error);
}
