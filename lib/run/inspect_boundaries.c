#include "mesh/facets.h"
#include "run/findings.h"

#include <string.h>

static aledg_global face_count(const aledg_mesh *mesh)
{
    return mesh->cells * 2 * mesh->dimension;
}

static void warn_of_empty_where(const aledg_run_state *run, const aledg_condition *condition)
{
    bool has_rival = false;
    for (const aledg_condition *c = run->problem->conditions; c < condition; c++)
        has_rival |= c->where != NULL;
    aledg_run_remark(
        run,
        "%s: warning: boundary '%s' gets no face, and has no effect: its 'where' holds at "
        "the centre of no boundary face%s",
        condition->origin, condition->name, has_rival ? " that an earlier 'where' has left" : "");
}

static void warn_of_lost_name(const aledg_inspection *inspection, const aledg_condition *condition)
{
    const aledg_mesh *mesh = inspection->mesh;
    for (aledg_global i = 0; i < face_count(mesh); i++) {
        const int boundary = mesh->faces[i].boundary;
        if (boundary < 0 || strcmp(mesh->boundary_names[boundary], condition->name) != 0) continue;
        aledg_run_remark(
            inspection->run,
            "%s: warning: boundary '%s' gets no face, and has no effect: a 'where' comes first, "
            "such as that of '%s'",
            condition->origin, condition->name,
            inspection->run->problem->conditions[inspection->condition_of_face[i]].name);
        return;
    }
}

static int find_idle_sections(aledg_inspection *inspection, aledg_error *error)
{
    const aledg_problem *problem = inspection->run->problem;
    bool *is_used = aledg_pool_get(&inspection->pool, problem->condition_count, sizeof *is_used);
    if (aledg_pool_check(&inspection->pool, error)) return -1;
    for (aledg_global i = 0; i < face_count(inspection->mesh); i++)
        if (inspection->condition_of_face[i] >= 0) is_used[inspection->condition_of_face[i]] = true;
    for (int c = 0; c < problem->condition_count; c++) {
        const aledg_condition *condition = &problem->conditions[c];
        if (is_used[c]) continue;
        if (condition->where)
            warn_of_empty_where(inspection->run, condition);
        else
            warn_of_lost_name(inspection, condition);
    }
    return 0;
}

/* A flow that slips along both sides of a kink must stop there. So a polygon holds it back however
 * many sides it has, which is Babuska's paradox. */
static void warn_of_facets(const aledg_inspection *inspection, const aledg_condition *condition,
                           const aledg_facet *facet)
{
    const aledg_mesh *mesh = inspection->mesh;
    const char *cure = "make the mesh with a higher order, such as by 'gmsh -order 4'";
    if (inspection->run->problem->degree <= mesh->order)
        cure = "the cells' shape is of the mesh's order or of space.degree, whichever is less; "
               "raise that, or make the mesh with more faces there";
    aledg_run_remark(inspection->run,
                     "%s: warning: the slip boundary '%s' is faceted near %s, with kinks of %.2g "
                     "degrees, which brake the flow; %s",
                     condition->origin, condition->name,
                     aledg_mesh_place(mesh->dimension, facet->point).text,
                     facet->angle * 180 / ALEDG_PI, cure);
}

static int find_faceted_slip(aledg_inspection *inspection, aledg_error *error)
{
    const aledg_problem *problem = inspection->run->problem;
    int *slips = aledg_pool_get(&inspection->pool, face_count(inspection->mesh), sizeof *slips);
    aledg_facet *facets =
        aledg_pool_get(&inspection->pool, problem->condition_count, sizeof *facets);
    if (aledg_pool_check(&inspection->pool, error)) return -1;
    for (aledg_global i = 0; i < face_count(inspection->mesh); i++) {
        const int c = inspection->condition_of_face[i];
        slips[i] = c >= 0 && problem->conditions[c].type == ALEDG_SLIP ? c : -1;
    }
    aledg_mesh_find_facets(inspection->mesh, problem->degree, slips, facets);
    for (int c = 0; c < problem->condition_count; c++)
        if (facets[c].angle > 0) warn_of_facets(inspection, &problem->conditions[c], &facets[c]);
    return 0;
}

int aledg_inspect_boundaries(aledg_inspection *inspection, aledg_error *error)
{
    return find_idle_sections(inspection, error) || find_faceted_slip(inspection, error) ? -1 : 0;
}
