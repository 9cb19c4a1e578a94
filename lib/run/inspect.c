#include "run/inspect.h"

#include "base/parallel.h"
#include "base/text.h"
#include "grid/survey.h"
#include "motion/motion.h"
#include "run/findings.h"

#include <string.h>

static int remark_on_case(aledg_run_state *run, aledg_error *error)
{
    char *rest = aledg_pool_string(&run->pool, aledg_case_warnings(run->inputs.flow_case));
    if (aledg_pool_check(&run->pool, error)) return -1;
    for (const char *line; (line = aledg_text_next_line(&rest));) aledg_run_remark(run, "%s", line);
    return 0;
}

static void find_lost_probes(const aledg_run_state *run)
{
    const aledg_problem *problem = run->problem;
    for (int p = 0; p < problem->probe_count; p++) {
        if (!isnan(run->now->probes[p * ALEDG_PROBE_VALUES])) continue;
        const char *name = run->request->inputs.case_name;
        aledg_run_remark(
            run, "%s: warning: probe '%s' at %s is outside the fluid%s",
            strcmp(name, "-") == 0 ? "standard input" : name, problem->probes[p].name,
            aledg_mesh_place(run->inputs.mesh->dimension, problem->probes[p].point).text,
            aledg_problem_moves(problem) ? " at the start, and records nan while it is"
                                         : ", and records nan");
    }
}

/* The origin is the default, and right for a body that lies round it. */
static void check_centre(const aledg_inspection *inspection, const aledg_body *body)
{
    const aledg_mesh *mesh = inspection->mesh;
    const aledg_condition *conditions = inspection->run->problem->conditions;
    const int faces = 2 * mesh->dimension;
    double lower[3] = {INFINITY, INFINITY, INFINITY}, upper[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (aledg_global at = 0; at < mesh->cells * faces; at++) {
        const int c = inspection->condition_of_face[at];
        if (c < 0 || strcmp(conditions[c].name, body->name) != 0) continue;
        double point[3], along = 0;
        aledg_mesh_face_centre(mesh, at / faces, (int)(at % faces), point);
        for (int i = 0; i < 3; i++) along += point[i] * body->axis[i];
        for (int i = 0; i < 3; i++) {
            lower[i] = fmin(lower[i], point[i] - along * body->axis[i]);
            upper[i] = fmax(upper[i], point[i] - along * body->axis[i]);
        }
    }
    const double opposite[3] = {-upper[0], -upper[1], -upper[2]};
    if (aledg_distance(lower, opposite) > 0.05 * aledg_distance(lower, upper))
        aledg_run_remark(
            inspection->run,
            "%s: warning: the body has no 'centre', so its centre of mass is the origin",
            body->origin);
}

static int inspect(aledg_run_state *run, aledg_inspection *inspection, aledg_error *error)
{
    if (aledg_inspect_mesh(inspection, error) || remark_on_case(run, error) ||
        aledg_inspect_boundaries(inspection, error) || aledg_inspect_symmetry(inspection, error))
        return -1;
    find_lost_probes(run);
    for (int b = 0; b < run->problem->body_count; b++) {
        const aledg_body *body = &run->problem->bodies[b];
        if (body->free[ALEDG_TURN] && !body->has_centre) check_centre(inspection, body);
    }
    return 0;
}

int aledg_run_inspect(aledg_run_state *run, aledg_error *error)
{
    const aledg_mesh *mesh = run->inputs.mesh;
    aledg_inspection inspection = {.run = run, .mesh = mesh};
    inspection.condition_of_face =
        aledg_pool_get(&inspection.pool, mesh->cells, 2 * mesh->dimension * sizeof(int));
    int status = aledg_agree_on_pool(run->comm, &inspection.pool, error);
    if (status == 0) {
        aledg_grid_gather_conditions(&run->model->grid, inspection.condition_of_face);
        status = aledg_agree(run->comm, run->rank == 0 && inspect(run, &inspection, error), error);
    }
    aledg_pool_free(&inspection.pool);
    return status;
}
