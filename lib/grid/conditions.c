#include "grid/conditions.h"

#include <stdio.h>
#include <string.h>

static int refuse_unknown_name(const aledg_condition *condition, const aledg_mesh *mesh,
                               aledg_error *error)
{
    char names[sizeof error->message / 2] = "no boundaries";
    for (size_t b = 0, used = 0; b < (size_t)mesh->boundaries && used < sizeof names; b++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s'%s'", b ? ", " : "",
                                 mesh->boundary_names[b]);
    return aledg_fail(error, "%s: the mesh has no boundary '%s'; it has %s", condition->origin,
                      condition->name, names);
}

static int check_names(const aledg_problem *problem, const aledg_mesh *mesh, aledg_error *error)
{
    for (int c = 0; c < problem->condition_count; c++) {
        const aledg_condition *condition = &problem->conditions[c];
        bool known = condition->where || strcmp(condition->name, "*") == 0;
        for (int b = 0; b < mesh->boundaries; b++)
            known |= strcmp(condition->name, mesh->boundary_names[b]) == 0;
        if (!known) return refuse_unknown_name(condition, mesh, error);
    }
    return 0;
}

static int named_condition(const aledg_problem *problem, const char *name)
{
    for (int c = 0; c < problem->condition_count; c++)
        if (!problem->conditions[c].where && strcmp(problem->conditions[c].name, name) == 0)
            return c;
    return -1;
}

static int placed_condition(const aledg_problem *problem, const aledg_placement *placement,
                            aledg_local cell, int face, int first)
{
    double centre[3] = {0}, normal[3] = {0}, opposite[3] = {0};
    aledg_face_centre(placement, placement->unmoved, cell, face, centre, normal);
    aledg_face_centre(placement, placement->unmoved, cell, face ^ 1, opposite, (double[3]){0});
    return aledg_picking_condition(problem, centre, normal, opposite, first);
}

static int choose(const aledg_problem *problem, const aledg_placement *placement,
                  aledg_boundary_face *face, aledg_error *error)
{
    const char *name = placement->space->layout->domain->mesh->boundary_names[face->boundary];
    face->condition = placed_condition(problem, placement, face->cell, face->face, 0);
    if (face->condition < 0) face->condition = named_condition(problem, name);
    if (face->condition < 0) face->condition = named_condition(problem, "*");
    if (face->condition >= 0) return 0;
    return aledg_fail(
        error,
        "the face at %s of boundary '%s' has no condition; add [boundary %s] or "
        "[boundary *] to the case",
        aledg_describe_place(placement, placement->unmoved, face->cell, face->face).text, name,
        name);
}

static int body_of(const aledg_problem *problem, int condition)
{
    for (int b = 0; b < problem->body_count; b++)
        if (strcmp(problem->bodies[b].name, problem->conditions[condition].name) == 0) return b;
    return -1;
}

static bool deforms(const aledg_condition *condition)
{
    return condition->deforms || condition->driven;
}

/* A plain wall that is picked on a deforming boundary clamps it there. */
static bool carries(const aledg_problem *problem, int beneath, const aledg_condition *picked)
{
    const bool clamps = picked->type == ALEDG_WALL && !picked->exact && !picked->velocity[0] &&
                        !picked->velocity[1] && !picked->velocity[2];
    return body_of(problem, beneath) >= 0 || (deforms(&problem->conditions[beneath]) && !clamps);
}

/* A picked face without a motion of its own takes that of the body or the deforming boundary that
 * it lies on. On a sliding wall it keeps its place, as the wall itself does. "*" means all other
 * faces, so none lies on it. */
static int find_carrier(const aledg_problem *problem, const aledg_placement *placement,
                        const aledg_boundary_face *face)
{
    const aledg_condition *own = &problem->conditions[face->condition];
    if (!own->where || deforms(own) || own->slides || body_of(problem, face->condition) >= 0)
        return face->condition;
    for (int c = face->condition;
         (c = placed_condition(problem, placement, face->cell, face->face, c + 1)) >= 0;)
        if (carries(problem, c, own)) return c;
    const int named = named_condition(
        problem, placement->space->layout->domain->mesh->boundary_names[face->boundary]);
    return named >= 0 && carries(problem, named, own) ? named : face->condition;
}

static int list_faces(aledg_conditions *conditions, const aledg_placement *placement,
                      aledg_error *error)
{
    const aledg_layout *layout = placement->space->layout;
    for (aledg_local cell = 0; cell < layout->domain->cells; cell++)
        for (int face = 0; face < layout->faces; face++) {
            const aledg_face *across = aledg_domain_face(layout->domain, cell, face);
            if (across->neighbour >= 0) continue;
            aledg_boundary_face *listed = &conditions->faces[conditions->count++];
            *listed =
                (aledg_boundary_face){.cell = cell, .face = face, .boundary = across->boundary};
            if (choose(conditions->problem, placement, listed, error)) return -1;
            listed->carrier = find_carrier(conditions->problem, placement, listed);
        }
    return 0;
}

static void set_mirrors(aledg_conditions *conditions, const aledg_layout *layout)
{
    aledg_mirrors *mirrors = &conditions->mirrors;
    for (int at = 0; at < layout->batches * layout->faces; at++)
        mirrors->velocity_sign[at] = mirrors->pressure_sign[at] = aledg_splat(1);
    enum { BOUNDARY, PRESSURE, SLIP, OUTFLOW, KINDS };
    int found[KINDS] = {0};
    for (int i = 0; i < conditions->count; i++) {
        const aledg_boundary_face *face = &conditions->faces[i];
        const aledg_condition_type type = conditions->problem->conditions[face->condition].type;
        const int at = face->cell / ALEDG_LANES * layout->faces + face->face,
                  lane = face->cell % ALEDG_LANES;
        if (aledg_gives_velocity(type)) mirrors->velocity_sign[at][lane] = -1;
        if (aledg_gives_pressure(type)) mirrors->pressure_sign[at][lane] = -1;
        mirrors->slip[at][lane] = type == ALEDG_SLIP;
        mirrors->open[at][lane] = type == ALEDG_OUTFLOW;
        found[BOUNDARY] = 1;
        found[PRESSURE] |= aledg_gives_pressure(type);
        found[SLIP] |= type == ALEDG_SLIP;
        found[OUTFLOW] |= type == ALEDG_OUTFLOW;
    }
    MPI_Allreduce(MPI_IN_PLACE, found, KINDS, MPI_INT, MPI_MAX, layout->domain->comm);
    conditions->has_boundary = found[BOUNDARY];
    conditions->pressure_fixed = found[PRESSURE];
    if (!found[SLIP]) mirrors->slip = NULL;
    if (!found[OUTFLOW]) mirrors->open = NULL;
}

static void name_surfaces(aledg_conditions *conditions, const aledg_mesh *mesh)
{
    for (int b = 0; b < mesh->boundaries; b++)
        conditions->surface_names[conditions->surfaces++] = mesh->boundary_names[b];
    for (int c = 0; c < conditions->problem->condition_count; c++) {
        const aledg_condition *condition = &conditions->problem->conditions[c];
        conditions->surface_of_condition[c] = condition->where ? conditions->surfaces : -1;
        if (condition->where) conditions->surface_names[conditions->surfaces++] = condition->name;
    }
}

int aledg_conditions_init(aledg_conditions *conditions, const aledg_problem *problem,
                          const aledg_placement *placement, aledg_pool *pool, aledg_error *error)
{
    const aledg_layout *layout = placement->space->layout;
    const aledg_mesh *mesh = layout->domain->mesh;
    MPI_Comm comm = layout->domain->comm;
    *conditions = (aledg_conditions){
        .problem = problem,
        .faces = aledg_pool_get(pool, layout->boundary_batches,
                                ALEDG_LANES * layout->faces * sizeof(aledg_boundary_face)),
        .mirrors = {aledg_layout_allocate(layout, layout->faces, pool),
                    aledg_layout_allocate(layout, layout->faces, pool),
                    aledg_layout_allocate(layout, layout->faces, pool),
                    aledg_layout_allocate(layout, layout->faces, pool)},
        .surface_names =
            aledg_pool_get(pool, mesh->boundaries + problem->condition_count, sizeof(char *)),
        .body_of_condition = aledg_pool_get(pool, problem->condition_count, sizeof(int)),
        .surface_of_condition = aledg_pool_get(pool, problem->condition_count, sizeof(int))};
    if (aledg_agree_on_pool(comm, pool, error) || check_names(problem, mesh, error) ||
        aledg_agree(comm, list_faces(conditions, placement, error), error))
        return -1;
    set_mirrors(conditions, layout);
    name_surfaces(conditions, mesh);
    for (int c = 0; c < problem->condition_count; c++)
        conditions->body_of_condition[c] = body_of(problem, c);
    return 0;
}

int aledg_load_sinks(const aledg_conditions *conditions, const aledg_boundary_face *face,
                     int sinks[ALEDG_MOST_SINKS])
{
    const int owners[2] = {face->condition, face->carrier};
    int count = 0;
    sinks[count++] = face->boundary;
    for (int i = 0; i < 1 + (owners[1] != owners[0]); i++) {
        const int surface = conditions->surface_of_condition[owners[i]];
        if (surface >= 0) sinks[count++] = surface;
        sinks[count++] = conditions->surfaces + owners[i];
    }
    return count;
}
