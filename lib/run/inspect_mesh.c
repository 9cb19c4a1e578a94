#include "grid/conditions.h"
#include "mesh/gmsh.h"
#include "mesh/overlap.h"
#include "mesh/pieces.h"
#include "mesh/poor_cells.h"
#include "mesh/surface.h"
#include "run/findings.h"

#include <string.h>

typedef struct {
    const aledg_inspection *inspection;
    aledg_pieces pieces;
    aledg_error doubt, seam; /* empty, or the first contact that is doubtful, and between pieces */
} joints;

static const char *mesh_name(const aledg_inspection *inspection)
{
    const char *path = inspection->run->request->inputs.mesh_path;
    return path && strcmp(path, "-") != 0 ? path : "standard input";
}

static void warn(const aledg_inspection *inspection, const aledg_error *what)
{
    aledg_run_remark(inspection->run, "%s: warning: %s", mesh_name(inspection), what->message);
}

static const aledg_condition *condition_on(const aledg_inspection *inspection, aledg_global face)
{
    const int index = inspection->condition_of_face[face];
    return index < 0 ? NULL : &inspection->run->problem->conditions[index];
}

/* Faces that lie on each other are the sides of a thin wall, unless one is an outlet. A wall that
 * cuts the mesh apart is taken as meant only if the case names it. */
static bool suits_thin_wall(const aledg_inspection *inspection, const aledg_open_face *face,
                            bool separates)
{
    const aledg_condition *condition =
        condition_on(inspection, face->cell * 2 * inspection->mesh->dimension + face->face);
    return !aledg_gives_pressure(condition->type) &&
           !(separates && strcmp(condition->name, "*") == 0);
}

static void weigh_contact(void *context, const aledg_contact *contact)
{
    joints *j = context;
    const bool separates =
        j->pieces.of_cell[contact->large->cell] != j->pieces.of_cell[contact->small->cell];
    const bool is_doubtful = !suits_thin_wall(j->inspection, contact->large, separates) ||
                             !suits_thin_wall(j->inspection, contact->small, separates);
    if (is_doubtful && !j->doubt.message[0]) aledg_contact_describe(contact, &j->doubt);
    if (separates && !j->seam.message[0]) aledg_contact_describe(contact, &j->seam);
}

/* The solver has one free constant in the pressure, and a closed piece would bring another. */
static int check_pressure_levels(aledg_inspection *inspection, const joints *j, aledg_error *error)
{
    const aledg_mesh *mesh = inspection->mesh;
    const aledg_pieces *pieces = &j->pieces;
    const int faces = 2 * mesh->dimension;
    bool *is_fixed = aledg_pool_get(&inspection->pool, pieces->count, sizeof *is_fixed);
    if (aledg_pool_check(&inspection->pool, error)) return -1;
    for (aledg_global face = 0; face < mesh->cells * faces; face++) {
        const aledg_condition *condition = condition_on(inspection, face);
        if (condition && aledg_gives_pressure(condition->type))
            is_fixed[pieces->of_cell[face / faces]] = true;
    }
    int32_t piece = 0;
    while (piece < pieces->count && is_fixed[piece]) piece++;
    if (piece == pieces->count) return 0;
    aledg_pieces_describe(pieces, mesh, error);
    const char *cure =
        "join them, run each by itself, or give each a boundary of type outflow or traction";
    return aledg_fail(error, "%s, and nothing fixes the pressure in the one at %s; %s",
                      error->message, aledg_piece_place(pieces, mesh, piece).text,
                      j->seam.message[0] ? j->seam.message : cure);
}

static int check_joints(aledg_inspection *inspection, joints *j, aledg_error *error)
{
    aledg_surface surface;
    if (aledg_pieces_find(&j->pieces, inspection->mesh, &inspection->pool, error) ||
        aledg_surface_create(&surface, inspection->mesh, &inspection->pool, error) ||
        aledg_surface_visit_contacts(&surface, -1, weigh_contact, j, error))
        return -1;
    return j->pieces.count > 1 ? check_pressure_levels(inspection, j, error) : 0;
}

static int check_mesh(aledg_inspection *inspection, aledg_error *error)
{
    aledg_overlap overlap;
    aledg_error poor_cells;
    joints j = {.inspection = inspection};
    if (aledg_mesh_find_overlap(inspection->mesh, &overlap, error)) return -1;
    if (overlap.depth == ALEDG_DEEP_OVERLAP || check_joints(inspection, &j, error)) {
        if (overlap.depth != ALEDG_NO_OVERLAP) *error = overlap.description;
        return -1;
    }
    if (aledg_mesh_find_poor_cells(inspection->mesh, &poor_cells, error)) return -1;
    if (overlap.depth != ALEDG_NO_OVERLAP) warn(inspection, &overlap.description);
    if (j.doubt.message[0]) warn(inspection, &j.doubt);
    if (poor_cells.message[0]) warn(inspection, &poor_cells);
    return 0;
}

static int recall_losses(aledg_inspection *inspection, aledg_error *error)
{
    char *rest = aledg_pool_string(&inspection->pool, inspection->run->inputs.history);
    if (aledg_pool_check(&inspection->pool, error)) return -1;
    const size_t mark = strlen(ALEDG_GMSH_LOSS);
    for (const char *line; (line = aledg_text_next_line(&rest));)
        if (strncmp(line, ALEDG_GMSH_LOSS, mark) == 0)
            aledg_run_remark(inspection->run, "%s: warning: at import, %s", mesh_name(inspection),
                             line + mark);
    return 0;
}

int aledg_inspect_mesh(aledg_inspection *inspection, aledg_error *error)
{
    if (check_mesh(inspection, error) || recall_losses(inspection, error))
        return aledg_fail_in(error, "%s", mesh_name(inspection));
    return 0;
}
