/* What an import loses, and what is doubtful in its mesh. */
#include "mesh/gmsh_file.h"
#include "mesh/overlap.h"
#include "mesh/pieces.h"
#include "mesh/poor_cells.h"
#include "mesh/surface.h"

typedef struct {
    size_t count;
    const gmsh_element *first;
} loss;

static aledg_place place_of(const gmsh_import *job, const gmsh_element *element)
{
    const gmsh_node *nodes = job->file.nodes.items;
    const int64_t *corner = (const int64_t *)job->file.tags.items + element->first;
    const int corners = aledg_gmsh_type(element->type).corners;
    double centre[3] = {0};
    for (int i = 0; i < 3 * corners; i++)
        centre[i % 3] += nodes[corner[i / 3]].position[i % 3] / corners;
    return aledg_mesh_place(job->mesh->dimension, centre);
}

/* The mesh cannot hold these faces, so a run learns of them from its history. */
static void report_loss(const gmsh_import *job, const char *group, const char *what,
                        const char *cure, const loss *lost, size_t count)
{
    if (!lost->first) return;
    aledg_error text;
    aledg_error_set(&text,
                    "group '%s' has %s (%zu of %zu), such as at %s; they are no boundary, "
                    "and the flow passes through them; %s",
                    group, what, lost->count, count, place_of(job, lost->first).text, cure);
    aledg_gmsh_warn(job, "%s", text.message);
    aledg_buffer *record = job->options->losses;
    if (record)
        aledg_buffer_add(record, "%s" ALEDG_GMSH_LOSS "%s", record->length ? "\n" : "",
                         text.message);
}

static void report_group(const gmsh_import *job, const gmsh_claim *claims, size_t count)
{
    loss inner = {0}, stray = {0};
    for (const gmsh_claim *claim = claims; claim < claims + count; claim++) {
        if (claim->face >= 0 && job->mesh->faces[claim->face].neighbour < 0) continue;
        loss *lost = claim->face < 0 ? &stray : &inner;
        if (lost->count++ == 0) lost->first = claim->element;
    }
    const gmsh_name name = aledg_gmsh_group_name(job, job->mesh->dimension - 1, claims->group);
    report_loss(job, name.text, "inner faces",
                "cut an obstacle out, or import a plate with --thin-wall", &inner, count);
    report_loss(job, name.text, "elements that are no face of a cell",
                "cut an obstacle out, and put all of the fluid in a physical group", &stray, count);
}

static void report_empty_groups(const gmsh_import *job, const gmsh_claim *claims, size_t count)
{
    const gmsh_name *names = job->file.names.items;
    const bool lost_all = count == 0 && job->file.elements[job->mesh->dimension - 1].count > 0 &&
                          job->file.memberships.count == 0;
    for (size_t i = 0; i < job->file.names.count; i++) {
        if (names[i].dimension != job->mesh->dimension - 1) continue;
        size_t low = 0;
        for (size_t high = count; low < high;)
            if (claims[(low + high) / 2].group < names[i].group)
                low = (low + high) / 2 + 1;
            else
                high = (low + high) / 2;
        if (low < count && claims[low].group == names[i].group) continue;
        aledg_gmsh_warn(job, "group '%s' has no elements%s", names[i].text,
                        !lost_all
                            ? ", and makes no boundary"
                            : ", nor has any other; in format 2.2, -save_all and Mesh.SaveAll "
                              "drop the groups");
        if (lost_all) return;
    }
}

void aledg_gmsh_report_losses(const gmsh_import *job, const gmsh_claim *claims, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && claims[end].group == claims[first].group) end++;
        report_group(job, claims + first, end - first);
    }
    report_empty_groups(job, claims, count);
}

/* Format 2.2 does not say how many partitions there are. There the first is known by its cut,
 * which is in no group. */
static void report_lone_partition(const gmsh_import *job)
{
    const gmsh_file *file = &job->file;
    if (file->first_part == 0 || file->first_part != file->last_part) return;
    const bool is_cut = file->first_part > 1 || aledg_gmsh_unnamed(job->mesh) >= 0;
    if (file->partitions ? file->partitions > 1 : is_cut)
        aledg_gmsh_warn(job,
                        "holds partition %d alone, so the rest of the mesh is missing and the cut "
                        "becomes a boundary; save one file, without -part_split",
                        file->first_part);
}

static int report_cells(const gmsh_import *job, bool *overlaps, aledg_error *error)
{
    aledg_error doubt;
    aledg_overlap overlap;
    if (aledg_mesh_find_poor_cells(job->mesh, &doubt, error) ||
        aledg_mesh_find_overlap(job->mesh, &overlap, error))
        return -1;
    if (doubt.message[0])
        aledg_gmsh_warn(job, "%s%s", doubt.message, aledg_gmsh_mends(job) ? GMSH_NOT_MENDED : "");
    *overlaps = overlap.depth != ALEDG_NO_OVERLAP;
    if (*overlaps) aledg_gmsh_warn(job, "%s", overlap.description.message);
    return 0;
}

typedef struct {
    aledg_pieces pieces;
    aledg_error fault, seam; /* empty, or the first contact of that kind */
} contacts;

/* Two equal faces that both have a name are the sides of a thin wall. */
static void sort_contact(void *context, const aledg_contact *contact)
{
    contacts *found = context;
    const int32_t *piece = found->pieces.of_cell;
    const bool is_wall = contact->is_named && !contact->hangs;
    if (is_wall && piece[contact->large->cell] == piece[contact->small->cell]) return;
    aledg_error *text = is_wall ? &found->seam : &found->fault;
    if (!text->message[0]) aledg_contact_describe(contact, text);
}

static void report_pieces(const gmsh_import *job, const contacts *found)
{
    aledg_error text;
    aledg_pieces_describe(&found->pieces, job->mesh, &text);
    if (found->seam.message[0])
        aledg_gmsh_warn(job, "%s: %s", text.message, found->seam.message);
    else if (job->options->note) {
        aledg_error_set(&text, "%s: %s; a run needs an outlet in each", job->name, text.message);
        job->options->note(text.message);
    }
}

int aledg_gmsh_inspect(gmsh_import *job, aledg_error *error)
{
    report_lone_partition(job);
    aledg_surface surface;
    contacts found = {0};
    bool overlaps = false;
    if (report_cells(job, &overlaps, error) ||
        aledg_pieces_find(&found.pieces, job->mesh, &job->pool, error) ||
        aledg_surface_create(&surface, job->mesh, &job->pool, error) ||
        aledg_surface_visit_contacts(&surface, aledg_gmsh_unnamed(job->mesh), sort_contact, &found,
                                     error))
        return -1;
    if (found.fault.message[0]) return aledg_fail(error, "%s", found.fault.message);
    if (found.pieces.count > 1 && !overlaps) report_pieces(job, &found);
    return 0;
}
