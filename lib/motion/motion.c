#include "motion/motion.h"

#include "space/field.h"
#include "space/turns.h"

bool aledg_problem_moves(const aledg_problem *problem)
{
    /* Formulas that are constant at zero, as with an amplitude of 0, leave the mesh fixed. */
    bool moves = false;
    for (int i = 0; problem->has_motion && i < 3; i++)
        moves |= !aledg_formula_is_zero(problem->motion[i]);
    for (int c = 0; c < problem->condition_count; c++)
        moves |= aledg_condition_moves(&problem->conditions[c]);
    for (int b = 0; b < problem->body_count; b++)
        for (int i = 0; i < ALEDG_BODY_COORDINATES; i++)
            moves |= aledg_coordinate_moves(&problem->bodies[b], i);
    return moves;
}

static void locate_nodes(const aledg_placement *placement, aledg_doubles *rest)
{
    const aledg_space *space = placement->space;
    const int d = space->dimension, points = space->points, batches = space->layout->batches;
    const aledg_transfer to_nodes =
        aledg_transfer_make(ALEDG_DOUBLE, &space->rule, &placement->nodes);
    for (int i = 0; i < d; i++)
        for (size_t at = i; at < (size_t)batches * d; at += d, rest += points) {
            aledg_contract_all(&to_nodes.forward, d, 1, placement->unmoved + at * points, rest,
                               false, space->scratch);
            for (int q = 0; q < points; q++) rest[q] += placement->origin[at];
        }
}

static int init_following(aledg_motion *motion, const aledg_conditions *conditions,
                          aledg_pool *pool, aledg_error *error)
{
    const aledg_placement *placement = motion->placement;
    const aledg_space *space = placement->space;
    aledg_supports supports;
    motion->rest = aledg_layout_allocate(space->layout, space->dimension * space->points, pool);
    motion->displacement =
        aledg_layout_allocate(space->layout, space->dimension * space->points, pool);
    if (aledg_displacement_supports(&supports, conditions, placement, pool, error) ||
        aledg_blend_init(&motion->blend, conditions, placement, &supports, pool, error))
        return -1;
    locate_nodes(placement, motion->rest);
    return aledg_deformation_init(&motion->deformation, conditions, placement, &supports,
                                  motion->rest, pool, error);
}

int aledg_motion_init(aledg_motion *motion, const aledg_conditions *conditions,
                      const aledg_placement *placement, aledg_pool *pool, aledg_error *error)
{
    const aledg_space *space = placement->space;
    *motion = (aledg_motion){.placement = placement};
    if (!placement->moves) return 0;
    if (!conditions->problem->has_motion) return init_following(motion, conditions, pool, error);
    const int status =
        aledg_cloud_init(&motion->formulas, placement, &placement->nodes, space->dimension,
                         conditions->problem->motion, NULL, pool, error);
    return aledg_agree(space->layout->domain->comm, status, error);
}

void aledg_motion_free(aledg_motion *motion)
{
    aledg_cloud_free(&motion->formulas);
    aledg_deformation_free(&motion->deformation);
}

/* The largest jump of the displacement across a face, relative to the size of the cell. */
typedef struct {
    const aledg_placement *placement;
    const aledg_doubles *displacement;
    double gap;
    aledg_local cell;
    int face;
} gap_search;

static void trace_displacement(void *context, int batch, void *inside)
{
    const gap_search *search = context;
    const aledg_space *space = search->placement->space;
    for (int i = 0; i < space->dimension; i++)
        aledg_trace(space,
                    search->displacement + ((size_t)batch * space->dimension + i) * space->points,
                    (aledg_doubles *)inside + i * space->surface_points, NULL);
}

static void compare_displacements(void *context, int batch, const void *inside, void *outside)
{
    gap_search *search = context;
    const aledg_space *space = search->placement->space;
    const int d = space->dimension;
    const aledg_doubles *own = inside, *other = outside;
    const aledg_doubles *nodes = search->placement->unmoved + (size_t)batch * d * space->points;
    aledg_doubles diagonal = {0};
    for (int i = 1; i <= d; i++)
        diagonal += nodes[i * space->points - 1] * nodes[i * space->points - 1];
    for (int at = 0; at < d * space->surface_points; at++) {
        const aledg_doubles gap = (own[at] - other[at]) * (own[at] - other[at]) / diagonal;
        for (int lane = 0; lane < ALEDG_LANES; lane++) {
            if (gap[lane] <= search->gap) continue;
            search->gap = gap[lane];
            search->cell = batch * ALEDG_LANES + lane;
            search->face = at % space->surface_points / space->face_points;
        }
    }
}

static int check_gaps(const aledg_motion *motion, double time, const aledg_doubles *displacement,
                      aledg_error *error)
{
    const aledg_placement *placement = motion->placement;
    const aledg_space *space = placement->space;
    const double tolerance = 1e-6;
    gap_search search = {placement, displacement, tolerance * tolerance, -1, 0};
    aledg_sweep_vectors(
        &space->exchange,
        &(aledg_sweep_plan){space->dimension, trace_displacement, compare_displacements}, 1,
        &search);
    if (search.cell >= 0)
        aledg_error_set(
            error,
            "at t = %g the motion tears the mesh at the face at %s; it must be "
            "continuous, and the same on periodic faces%s",
            time,
            aledg_describe_place(placement, placement->unmoved, search.cell, search.face).text,
            space->layout->domain->turns ? " but for their rotation" : "");
    return aledg_agree(space->layout->domain->comm, search.cell >= 0, error);
}

static int follow_boundaries(aledg_motion *motion, double time, const double *bodies,
                             aledg_doubles *out, aledg_error *error)
{
    const aledg_space *space = motion->placement->space;
    const int d = space->dimension, points = space->points, batches = space->layout->batches;
    if (aledg_blend_displace(&motion->blend, time, bodies, motion->rest, motion->displacement,
                             error) ||
        aledg_deform(&motion->deformation, time, motion->displacement, error))
        return -1;
    for (int batch = 0; batch < batches; batch++)
        for (size_t i = 0; i < (size_t)d; i++, out += points)
            aledg_contract_all(&motion->placement->from_nodes.forward, d, 1,
                               motion->displacement + (i * batches + batch) * points, out, false,
                               space->scratch);
    return 0;
}

static int follow_formulas(aledg_motion *motion, double time, aledg_doubles *out,
                           aledg_error *error)
{
    const aledg_placement *placement = motion->placement;
    const int status = aledg_cloud_sample(&motion->formulas, time, placement->unmoved,
                                          &placement->from_nodes.forward, out, error);
    return aledg_agree(placement->space->layout->domain->comm, status, error);
}

int aledg_motion_displace(aledg_motion *motion, double time, const double *bodies,
                          aledg_doubles *displacement, aledg_error *error)
{
    if (motion->rest ? follow_boundaries(motion, time, bodies, displacement, error)
                     : follow_formulas(motion, time, displacement, error))
        return -1;
    /* A tear is a fault of the formulas, not of one moment, so a look now and then finds it. */
    enum { CALLS_PER_CHECK = 32 };
    const bool check = motion->calls < 8 || motion->calls % CALLS_PER_CHECK == 0;
    motion->calls++;
    return check ? check_gaps(motion, time, displacement, error) : 0;
}

int aledg_motion_place(aledg_motion *motion, double time, const double *bodies,
                       aledg_doubles *position, aledg_error *error)
{
    const aledg_space *space = motion->placement->space;
    if (aledg_motion_displace(motion, time, bodies, position, error)) return -1;
    aledg_update((size_t)space->layout->batches * space->dimension * space->points, 1,
                 motion->placement->unmoved, 1, position);
    return 0;
}
