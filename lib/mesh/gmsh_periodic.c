/* Periodic faces. The file or the user says which faces are copies; their period and their
 * positions then find the originals, so that a file need not list every pair of nodes. */
#include "mesh/gmsh_periodic.h"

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
        if (!is_copy(
                p,
                aledg_gmsh_face_node(p->job, face, order * (corner % 2 + corner / 2 * (order + 1))),
                mark))
            return false;
    return true;
}

/* Returns why the link's faces stay boundaries, or NULL. */
static const char *apply_link(const pairing *p, const gmsh_link *link, size_t mark)
{
    aledg_isometry period;
    if (!aledg_gmsh_find_period(&p->job->file, link, &period))
        return "are not given as a translation or a rotation, and stay ordinary boundaries";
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
            joined +=
                state->neighbour >= 0 || aledg_gmsh_join(p->job, &p->surface, face, &period, -1);
    }
    return joined > 0 || is_vague ? NULL : "have no matching outer faces";
}

static bool is_of_kind(const pairing *p, const gmsh_link *link, bool turns)
{
    return link->dimension == p->job->mesh->dimension - 1 && aledg_gmsh_link_turns(link) == turns;
}

static void apply_links(const pairing *p, bool turns)
{
    const gmsh_link *links = p->job->file.links.items;
    const char *reported = NULL;
    for (size_t i = 0; i < p->job->file.links.count; i++) {
        const char *fault =
            is_of_kind(p, &links[i], turns) ? apply_link(p, &links[i], i + 1) : NULL;
        if (!fault || fault == reported) continue;
        aledg_gmsh_warn(p->job, "periodic %s %d and %d, and any like them, %s",
                        links[i].dimension == 1 ? "curves" : "surfaces", links[i].copy,
                        links[i].original, fault);
        reported = fault;
    }
}

/* A model may have rotations only to copy meshes. They are taken back if no flow can have them. */
static int apply_rotations(const pairing *p, aledg_error *error)
{
    gmsh_import *job = p->job;
    const size_t face_bytes = job->mesh->cells * 2 * job->mesh->dimension * sizeof(aledg_face),
                 node_bytes = job->file.nodes.count * sizeof(gmsh_node);
    void *faces = aledg_pool_get(&job->pool, 1, face_bytes),
         *nodes = aledg_pool_get(&job->pool, 1, node_bytes);
    if (aledg_pool_check(&job->pool, error)) return -1;
    memcpy(faces, job->mesh->faces, face_bytes);
    memcpy(nodes, job->file.nodes.items, node_bytes);
    apply_links(p, true);
    aledg_gmsh_place_nodes(job);
    aledg_error fault;
    if (aledg_mesh_validate(job->mesh, &fault) == 0) return 0;
    memcpy(job->mesh->faces, faces, face_bytes);
    memcpy(job->file.nodes.items, nodes, node_bytes);
    aledg_gmsh_warn(job, "the rotational pairs stay ordinary boundaries, since with them %s",
                    fault.message);
    return 0;
}

static int apply_all_links(const pairing *p, aledg_error *error)
{
    const gmsh_link *links = p->job->file.links.items;
    bool turns = false;
    for (size_t i = 0; i < p->job->file.links.count; i++) {
        if (links[i].dimension < p->job->mesh->dimension - 1) mark_copies(p, &links[i], ON_RIM);
        turns |= is_of_kind(p, &links[i], true);
    }
    apply_links(p, false);
    return turns ? apply_rotations(p, error) : 0;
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
    if (!options->ignore_periodic && apply_all_links(&p, error)) return -1;
    for (int i = 0; i < options->periodic_count; i++)
        if (aledg_gmsh_join_sides(job, &p.surface, options->periodic[i], error))
            return aledg_fail_in(error, "periodic pair '%s'", options->periodic[i]);
    aledg_gmsh_place_nodes(job);
    return aledg_gmsh_drop_empty_boundaries(job, error);
}
