#include "grid/inflow.h"

#include "grid/inflow_face.h"

#include <string.h>

static void list_faces(aledg_inflow *inflow, int condition)
{
    const aledg_grid *grid = inflow->grid;
    for (const aledg_boundary_face *face = grid->conditions.faces;
         face < grid->conditions.faces + grid->conditions.count; face++) {
        if (face->condition != condition) continue;
        const aledg_global at = grid->domain.global[face->cell] * grid->layout.faces + face->face;
        inflow->list[inflow->faces++] =
            (aledg_inflow_face){face, aledg_inlet_find(&inflow->inlet, at)};
    }
}

static int allocate(aledg_inflow *inflow, int condition, aledg_pool *pool, aledg_error *error)
{
    const aledg_space *space = &inflow->grid->space;
    const size_t all = (size_t)inflow->inlet.faces * space->face_points;
    inflow->list = aledg_pool_get(pool, inflow->inlet.faces, sizeof *inflow->list);
    if (aledg_pool_check(pool, error)) return -1;
    list_faces(inflow, condition);
    const size_t own = (size_t)inflow->faces * space->face_points;
    inflow->metric = aledg_pool_get(pool, all, sizeof *inflow->metric);
    inflow->profile = aledg_pool_get(pool, all, sizeof *inflow->profile);
    inflow->latest = aledg_pool_get(pool, own, sizeof *inflow->latest);
    inflow->normal = aledg_pool_get(pool, own, sizeof *inflow->normal);
    for (int i = 0; i < 3; i++) inflow->velocity[i] = aledg_pool_get(pool, own, sizeof(double));
    inflow->exported = aledg_pool_get(pool, space->points, space->dimension * sizeof(double));
    return aledg_pool_check(pool, error);
}

static aledg_place place_of(const aledg_inflow *inflow, int index)
{
    const aledg_mesh *mesh = inflow->grid->domain.mesh;
    const aledg_global at = inflow->inlet.list[index], faces = inflow->grid->layout.faces;
    double centre[3];
    aledg_mesh_face_centre(mesh, at / faces, (int)(at % faces), centre);
    return aledg_mesh_place(mesh->dimension, centre);
}

/* Without any wall the developed profile is uniform. */
static int init_profile(aledg_inflow *inflow, aledg_pool *pool, aledg_error *error)
{
    const aledg_inlet *inlet = &inflow->inlet;
    const aledg_condition *condition = inflow->condition;
    if (inlet->faces == 0)
        return aledg_fail(error,
                          "%s: the inflow '%s' gets no face, so nothing can carry its rate; check "
                          "each 'where', which is tested at the centres of the faces",
                          condition->origin, condition->name);
    if (condition->is_plug || inlet->held < 0) return 0;
    if (inlet->unheld < 0)
        return aledg_developed_init(&inflow->developed, inlet, &inflow->basis, pool, error);
    return aledg_fail(error,
                      "%s: the inflow '%s' has no developed profile: walls brake its piece at %s, "
                      "but none that at %s; give each its own section, or set 'profile = plug'",
                      condition->origin, condition->name, place_of(inflow, inlet->held).text,
                      place_of(inflow, inlet->unheld).text);
}

int aledg_inflow_init(aledg_inflow *inflow, aledg_grid *grid, const int *condition_of_face,
                      int condition, aledg_error *error)
{
    const double *const no_columns[ALEDG_VARIABLES] = {0};
    *inflow = (aledg_inflow){.grid = grid, .condition = &grid->problem->conditions[condition]};
    aledg_inlet_basis_init(&inflow->basis, grid->space.dimension - 1, grid->space.size);
    if (aledg_inlet_init(&inflow->inlet, grid->domain.mesh, grid->problem, condition_of_face,
                         condition, &grid->pool, error) ||
        allocate(inflow, condition, &grid->pool, error) || init_profile(inflow, &grid->pool, error))
        return -1;
    inflow->rate = aledg_sampler_create(inflow->condition->rate, 1, no_columns, 0, error);
    return inflow->rate ? 0 : -1;
}

void aledg_inflow_free(aledg_inflow *inflow)
{
    aledg_sampler_free(inflow->rate);
    inflow->rate = NULL;
}

/* To well above the round-off of a rigid motion. */
static bool is_alike(const aledg_inlet_metric *a, const aledg_inlet_metric *b)
{
    const double tolerance = 1e-10;
    return fabs(a->area - b->area) <= tolerance * a->area &&
           fabs(a->along[0] - b->along[0]) <= tolerance * a->along[0] &&
           fabs(a->along[1] - b->along[1]) <= tolerance * a->along[1] &&
           fabs(a->mixed - b->mixed) <= tolerance * sqrt(a->along[0] * a->along[1]);
}

/* Sets the normals and the latest metric. Returns whether the inlet has kept its shape. */
static bool measure(const aledg_inflow *inflow, const aledg_doubles *position)
{
    const int points = inflow->inlet.nodes;
    bool is_kept = inflow->has_shape;
    for (int f = 0; f < inflow->faces; f++) {
        const aledg_inflow_face *own = &inflow->list[f];
        aledg_inlet_metric *latest = inflow->latest + f * points;
        aledg_face_vectors nodes;
        aledg_face_vectors_get(&inflow->grid->space, position, own->face, inflow->exported, &nodes);
        aledg_face_vectors_measure(&inflow->basis, &nodes, own->face->face, latest,
                                   inflow->normal + f * points);
        for (int q = 0; q < points && is_kept; q++)
            is_kept = is_alike(latest + q, inflow->metric + own->index * points + q);
    }
    return aledg_max(inflow->grid->comm, !is_kept) == 0;
}

static void share_metric(const aledg_inflow *inflow)
{
    const int points = inflow->inlet.nodes;
    const size_t bytes = points * sizeof *inflow->metric, all = inflow->inlet.faces * bytes;
    memset(inflow->metric, 0, all);
    for (int f = 0; f < inflow->faces; f++)
        memcpy(inflow->metric + inflow->list[f].index * points, inflow->latest + f * points, bytes);
    MPI_Allreduce(MPI_IN_PLACE, inflow->metric, (int)(all / sizeof(double)), MPI_DOUBLE, MPI_SUM,
                  inflow->grid->comm);
}

static int find_profile(aledg_inflow *inflow, double time, aledg_error *error)
{
    const int points = inflow->inlet.faces * inflow->inlet.nodes;
    share_metric(inflow);
    for (int q = 0; q < points; q++) inflow->profile[q] = 1;
    inflow->has_shape = !inflow->developed.inlet ||
                        aledg_developed_solve(&inflow->developed, inflow->metric, inflow->profile);
    double integral = 0;
    for (int q = 0; q < points; q++) integral += inflow->metric[q].area * inflow->profile[q];
    for (int q = 0; q < points; q++) inflow->profile[q] /= integral;
    if (inflow->has_shape) return 0;
    return aledg_fail(error,
                      "%s: at t = %g the faces of the inflow '%s' are too distorted to find its "
                      "profile; repair the mesh or its motion, or set 'profile = plug'",
                      inflow->condition->origin, time, inflow->condition->name);
}

int aledg_inflow_update(aledg_inflow *inflow, double time, const aledg_doubles *position,
                        aledg_error *error)
{
    const int points = inflow->inlet.nodes;
    const bool may_differ = inflow->grid->placement.moves || !inflow->has_shape;
    double rate = 0;
    if (aledg_sampler_evaluate(inflow->rate, time, &rate, error) ||
        (may_differ && !measure(inflow, position) &&
         aledg_agree(inflow->grid->comm, find_profile(inflow, time, error), error)))
        return -1;
    for (int f = 0, at = 0; f < inflow->faces; f++) {
        const double *profile = inflow->profile + inflow->list[f].index * points;
        for (int q = 0; q < points; q++, at++)
            for (int i = 0; i < 3; i++)
                inflow->velocity[i][at] = -rate * profile[q] * inflow->normal[at][i];
    }
    return 0;
}
