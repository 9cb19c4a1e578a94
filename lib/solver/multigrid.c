#include "solver/multigrid.h"

#include "base/require.h"
#include "solver/continuous.h"
#include "solver/level.h"
#include "space/field.h"

enum { MOST_LEVELS = 5 };

struct aledg_multigrid {
    aledg_pool pool;
    const aledg_geometry *geometry;
    const aledg_doubles *sign;
    aledg_box *boxes;
    int level_count;
    aledg_level levels[MOST_LEVELS];
    aledg_modal_transfer to_points, from_coarser[MOST_LEVELS];
    aledg_continuous continuous;
    aledg_floats *work;
    bool stretched, built;
    double mass_factor;
    aledg_doubles *shape; /* that the levels were built for */
};

/* The smoother must reach the errors that are continuous, and just too fine for the next level.
 * Their eigenvalues fall with the square of the cells' aspect ratio, and with the degree. In 3D the
 * coarser levels cost so little that closer ones pay. */
static void add_levels(aledg_multigrid *multigrid, const aledg_layout *floats, double aspect_ratio)
{
    const bool is_solid = floats->dimension == 3;
    const int finest = multigrid->geometry->space->size;
    int degree = finest - 1;
    const double for_thin_cells =
        multigrid->stretched ? 0 : (is_solid ? 0.85 : 0.55) * aspect_ratio;
    const int steps = (int)lround(fmax(for_thin_cells, degree < 3 ? 3 : degree < 10 ? 4 : 5));
    const bool closer = degree >= 10 || (is_solid && for_thin_cells > 4);
    for (;; degree = closer ? 2 * degree / 3 : degree / 2) {
        /* With their own penalties, the levels would each overshoot the jumps of the one above. */
        const double penalty_factor = pow(degree + 1, 1.5) * sqrt(finest);
        aledg_level_init(&multigrid->levels[multigrid->level_count++], floats, multigrid->boxes,
                         degree, penalty_factor, steps, &multigrid->pool);
        if (multigrid->stretched || degree <= (closer ? 2 : 3)) return;
    }
}

static void add_transfers(aledg_multigrid *multigrid, int continuous_degree)
{
    const aledg_rule nodes = aledg_lobatto(continuous_degree + 1);
    multigrid->to_points = aledg_modes_to_points(&multigrid->levels[0].matrix.modes);
    for (int l = 0; l < multigrid->level_count; l++) {
        const aledg_modes *modes = &multigrid->levels[l].matrix.modes;
        multigrid->from_coarser[l] =
            l + 1 < multigrid->level_count
                ? aledg_modes_to_modes(&multigrid->levels[l + 1].matrix.modes, modes)
                : aledg_nodes_to_modes(&nodes, modes);
    }
}

static int build_levels(aledg_multigrid *multigrid, const aledg_layout *floats, aledg_error *error)
{
    const aledg_geometry *geometry = multigrid->geometry;
    aledg_pool *pool = &multigrid->pool;
    const double aspect_ratio = aledg_aspect_ratio(geometry), most_aspect_ratio = 24;
    multigrid->stretched = aspect_ratio > most_aspect_ratio;
    const int continuous_degree = multigrid->stretched ? geometry->space->size - 1 : 1;
    multigrid->boxes = aledg_pool_get(pool, floats->batches, sizeof(aledg_box));
    multigrid->work = aledg_pool_get(pool, 3 * geometry->space->points, sizeof(aledg_floats));
    multigrid->shape = aledg_shape_allocate(geometry, pool);
    add_levels(multigrid, floats, aspect_ratio);
    add_transfers(multigrid, continuous_degree);
    return aledg_continuous_init(&multigrid->continuous, geometry->to.space, continuous_degree,
                                 multigrid->sign, pool, error);
}

aledg_multigrid *aledg_multigrid_create(const aledg_geometry *geometry, const aledg_layout *floats,
                                        const aledg_doubles *sign, aledg_error *error)
{
    aledg_require(geometry->diffusion.metric && floats->precision == ALEDG_SINGLE);
    aledg_pool pool = {0};
    aledg_multigrid *multigrid = aledg_pool_get(&pool, 1, sizeof *multigrid);
    if (aledg_agree_on_pool(floats->domain->comm, &pool, error) || !multigrid) {
        aledg_pool_free(&pool);
        return NULL;
    }
    multigrid->pool = pool;
    multigrid->pool.for_fields = true;
    multigrid->geometry = geometry;
    multigrid->sign = sign;
    if (build_levels(multigrid, floats, error) == 0) return multigrid;
    aledg_multigrid_free(multigrid);
    return NULL;
}

void aledg_multigrid_free(aledg_multigrid *multigrid)
{
    if (!multigrid) return;
    aledg_continuous_free(&multigrid->continuous);
    aledg_pool pool = multigrid->pool;
    aledg_pool_free(&pool);
}

double aledg_multigrid_coarse_bytes(const aledg_multigrid *multigrid, int degree)
{
    const int d = multigrid->geometry->space->dimension;
    const int coarsest = multigrid->stretched ? degree : 1;
    const aledg_domain *domain = multigrid->geometry->space->layout->domain;
    const aledg_direct *direct = &multigrid->continuous.direct;
    if (direct->band.size)
        return aledg_direct_bytes(direct) * domain->ranks / (double)domain->mesh->cells;
    return aledg_amg_bytes(d, aledg_power(coarsest, d), aledg_power(coarsest + 1, d));
}

int aledg_multigrid_follow(aledg_multigrid *multigrid, const aledg_doubles *position,
                           double mass_factor, aledg_error *error)
{
    /* Each costs a few per cent of the convergence rate; a rebuild costs some twenty cycles. */
    const double most_drift = 0.2, most_ratio = 1.4;
    if (multigrid->built && mass_factor <= most_ratio * multigrid->mass_factor &&
        multigrid->mass_factor <= most_ratio * mass_factor &&
        aledg_shape_drift(multigrid->geometry, multigrid->shape) <= most_drift)
        return 0;
    multigrid->built = false;
    multigrid->mass_factor = mass_factor;
    aledg_shape_record(multigrid->geometry, multigrid->shape);
    if (aledg_measure_boxes(multigrid->geometry, multigrid->sign, multigrid->boxes, error))
        return -1;
    for (int l = 0; l < multigrid->level_count; l++)
        aledg_level_refresh(&multigrid->levels[l], mass_factor);
    if (aledg_continuous_assemble(&multigrid->continuous, position, mass_factor, NULL, error))
        return -1;
    multigrid->built = true;
    return 0;
}

typedef struct {
    aledg_multigrid *multigrid;
    int level;
    size_t stride;
    const aledg_doubles *residual;
    aledg_doubles *out;
    double in_factor, out_factor;
} cycle;

static aledg_floats *coarser_values(const cycle *state, int batch, bool solution)
{
    const aledg_multigrid *multigrid = state->multigrid;
    if (state->level + 1 == multigrid->level_count)
        return multigrid->continuous.values + (size_t)batch * multigrid->continuous.numbering.nodes;
    const aledg_level *level = &multigrid->levels[state->level + 1];
    return (solution ? level->solution : level->right_side) + (size_t)batch * level->matrix.points;
}

/* The result goes to `out`, or if that is NULL to the work array that is returned. */
static aledg_floats *transform(const aledg_multigrid *multigrid, const aledg_modal_matrix *matrix,
                               const aledg_floats *in, aledg_floats *out)
{
    const aledg_space *space = multigrid->geometry->space;
    if (!out) out = multigrid->work + 2 * space->points;
    aledg_modal_apply(matrix, space->dimension, in, out, multigrid->work);
    return out;
}

static void take_residual(void *context, int batch)
{
    const cycle *state = context;
    const aledg_multigrid *multigrid = state->multigrid;
    const aledg_space *space = multigrid->geometry->space;
    if (state->level > 0) return;
    aledg_floats *right_side = multigrid->levels[0].right_side + (size_t)batch * space->points;
    aledg_narrow(space->layout, batch, space->points, state->stride, state->in_factor,
                 state->residual, right_side);
    transform(multigrid, &multigrid->to_points.back, right_side, right_side);
}

static void restrict_residual(void *context, int batch, void *residual)
{
    const cycle *state = context;
    transform(state->multigrid, &state->multigrid->from_coarser[state->level].back, residual,
              coarser_values(state, batch, false));
}

static void add_correction(void *context, int batch)
{
    const cycle *state = context;
    const aledg_multigrid *multigrid = state->multigrid;
    const aledg_level *level = &multigrid->levels[state->level];
    const int points = level->matrix.points;
    const aledg_floats *correction =
        transform(multigrid, &multigrid->from_coarser[state->level].forward,
                  coarser_values(state, batch, true), NULL);
    aledg_floats *solution = level->solution + (size_t)batch * points;
    for (int q = 0; q < points; q++) solution[q] += correction[q];
}

static void give_solution(void *context, int batch, void *solution)
{
    const cycle *state = context;
    const aledg_multigrid *multigrid = state->multigrid;
    const aledg_space *space = multigrid->geometry->space;
    if (state->level > 0) return;
    aledg_widen(space->layout, batch, space->points, state->stride, state->out_factor,
                transform(multigrid, &multigrid->to_points.forward, solution, NULL), state->out);
}

void aledg_multigrid_cycle(aledg_multigrid *multigrid, size_t stride, const aledg_doubles *residual,
                           double size, double factor, aledg_doubles *out)
{
    cycle state = {multigrid, 0, stride, residual, out, 1 / size, factor * size};
    for (; state.level < multigrid->level_count; state.level++)
        aledg_level_descend(&multigrid->levels[state.level],
                            &(aledg_hooks){take_residual, restrict_residual, &state});
    aledg_continuous_solve(&multigrid->continuous);
    while (state.level-- > 0)
        aledg_level_ascend(&multigrid->levels[state.level],
                           &(aledg_hooks){add_correction, give_solution, &state});
}
