#include "solver/multigrid.h"

#include "base/require.h"
#include "solver/continuous.h"
#include "solver/level.h"
#include "space/field.h"

enum { MOST_LEVELS = 5, SAMPLES = 3 };

struct aledg_multigrid {
    aledg_pool pool;
    const aledg_geometry *geometry;
    int level_count;
    aledg_level levels[MOST_LEVELS];
    aledg_transfer from_coarser[MOST_LEVELS];
    aledg_continuous continuous;
    aledg_floats *work;
    bool stretched, built;
    double mass_factor;
    aledg_doubles *samples; /* [batch][sample][entry]: the metric that the levels were built for */
};

static const aledg_doubles *metric_sample(const aledg_geometry *geometry, int batch, int sample)
{
    const int points = geometry->space->points;
    const size_t point = (size_t)batch * points + sample * (points - 1) / (SAMPLES - 1);
    return (const aledg_doubles *)geometry->diffusion.metric +
           point * aledg_metric_entries(geometry->space->dimension);
}

/* The least and the largest, over the axes, of a batch's integral of |grad xi|^2. */
static void metric_range(const aledg_geometry *geometry, int batch, aledg_doubles *least,
                         aledg_doubles *largest)
{
    const int d = geometry->space->dimension, entries = aledg_metric_entries(d);
    *least = aledg_splat(INFINITY);
    *largest = aledg_splat(0);
    for (int axis = 0; axis < d; axis++) {
        const aledg_doubles *metric =
            metric_sample(geometry, batch, 0) + aledg_metric_index(d, axis, axis);
        aledg_doubles sum = {0};
        for (int q = 0; q < geometry->space->points; q++) sum += metric[q * entries];
        *least = aledg_smaller(*least, sum);
        *largest = aledg_larger(*largest, sum);
    }
}

static double largest_metric_ratio(const aledg_geometry *geometry, bool to_volume)
{
    const aledg_layout *layout = geometry->space->layout;
    aledg_doubles ratio = {0};
    for (int batch = 0; batch < layout->batches; batch++) {
        aledg_doubles least, largest;
        metric_range(geometry, batch, &least, &largest);
        ratio = aledg_larger(ratio, largest / (to_volume ? geometry->volume[batch] : least));
    }
    return aledg_max(layout->domain->comm, aledg_lane_max(ratio));
}

double aledg_inverse_square_width(const aledg_geometry *geometry)
{
    return largest_metric_ratio(geometry, true);
}

static int build_levels(aledg_multigrid *multigrid, const aledg_layout *floats,
                        const aledg_doubles *sign, aledg_error *error)
{
    const aledg_geometry *geometry = multigrid->geometry;
    const aledg_space *space = geometry->space;
    aledg_pool *pool = &multigrid->pool;
    const double most_aspect_ratio = 8;
    const bool stretched = sqrt(largest_metric_ratio(geometry, false)) > most_aspect_ratio;
    multigrid->stretched = stretched;
    aledg_floats *narrow_sign = aledg_layout_allocate(floats, floats->faces, pool);
    if (narrow_sign) aledg_narrow_field(space->layout, floats->faces, sign, narrow_sign);

    int degree = space->size - 1;
    /* The time to a solution hardly depends on the smoothing steps. More of them mean fewer global
     * reductions, and on a coarser level they cost little. */
    for (int steps = degree < 4 ? 3 : 4;; degree /= 2, steps++) {
        aledg_level_init(&multigrid->levels[multigrid->level_count++], floats, degree, steps,
                         narrow_sign, pool);
        if (stretched || degree <= 3) break;
    }
    const int coarsest = stretched ? degree : 1;
    const aledg_rule nodes = aledg_lobatto(coarsest + 1);
    for (int l = 0; l < multigrid->level_count; l++)
        multigrid->from_coarser[l] = aledg_transfer_make(
            ALEDG_SINGLE,
            l + 1 < multigrid->level_count ? &multigrid->levels[l + 1].space.rule : &nodes,
            &multigrid->levels[l].space.rule);
    multigrid->work = aledg_pool_get(pool, 2 * space->points, sizeof(aledg_floats));
    multigrid->samples = aledg_layout_allocate(
        space->layout, SAMPLES * aledg_metric_entries(space->dimension), pool);
    return aledg_continuous_init(&multigrid->continuous, geometry->to.space, coarsest, sign, pool,
                                 error);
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
    if (build_levels(multigrid, floats, sign, error) == 0) return multigrid;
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
    return aledg_amg_bytes(d, aledg_power(coarsest, d), aledg_power(coarsest + 1, d));
}

/* The largest relative change of the metric since the levels were built. A rigid motion has none.
 */
static double drift(const aledg_multigrid *multigrid)
{
    const aledg_space *space = multigrid->geometry->space;
    const int d = space->dimension, entries = aledg_metric_entries(d);
    aledg_doubles square = {0};
    for (int at = 0; at < space->layout->batches * SAMPLES; at++) {
        const aledg_doubles *old = multigrid->samples + at * entries;
        const aledg_doubles *now = metric_sample(multigrid->geometry, at / SAMPLES, at % SAMPLES);
        for (int i = 0, entry = 0; i < d; i++)
            for (int j = i; j < d; j++, entry++) {
                const aledg_doubles change = now[entry] - old[entry];
                const aledg_doubles scale =
                    old[aledg_metric_index(d, i, i)] * old[aledg_metric_index(d, j, j)];
                square = aledg_larger(square, change * change / scale);
            }
    }
    return sqrt(aledg_max(space->layout->domain->comm, aledg_lane_max(square)));
}

static int measure_coarser_level(const aledg_geometry *finest, const aledg_doubles *position,
                                 aledg_level *level, aledg_error *error)
{
    const aledg_layout *layout = finest->space->layout;
    aledg_pool scratch = {0};
    aledg_space space;
    aledg_geometry geometry;
    aledg_space_init(&space, layout, level->space.size - 1, &scratch);
    aledg_geometry_init(&geometry, &space, finest->to.space, ALEDG_DIFFUSION | ALEDG_GUARDED,
                        &scratch);
    int status = aledg_agree_on_pool(layout->domain->comm, &scratch, error);
    if (status == 0 && !aledg_geometry_refresh(&geometry, position))
        status = aledg_fail(error, "a cell is inverted between its quadrature points");
    if (status == 0) aledg_level_set_geometry(level, &geometry);
    aledg_pool_free(&scratch);
    return status;
}

static int take_geometry(aledg_multigrid *multigrid, const aledg_doubles *position,
                         aledg_error *error)
{
    const aledg_geometry *geometry = multigrid->geometry;
    const int entries = aledg_metric_entries(geometry->space->dimension);
    for (int at = 0; at < geometry->space->layout->batches * SAMPLES; at++)
        aledg_copy(entries, metric_sample(geometry, at / SAMPLES, at % SAMPLES),
                   multigrid->samples + at * entries);
    aledg_level_set_geometry(&multigrid->levels[0], geometry);
    for (int l = 1; l < multigrid->level_count; l++)
        if (measure_coarser_level(geometry, position, &multigrid->levels[l], error)) return -1;
    return 0;
}

int aledg_multigrid_follow(aledg_multigrid *multigrid, const aledg_doubles *position,
                           double mass_factor, aledg_error *error)
{
    /* Each costs a few per cent of the convergence rate; a rebuild costs some twenty cycles. */
    const double most_drift = 0.2, most_ratio = 1.4;
    if (multigrid->built && mass_factor <= most_ratio * multigrid->mass_factor &&
        multigrid->mass_factor <= most_ratio * mass_factor && drift(multigrid) <= most_drift)
        return 0;
    multigrid->built = false;
    multigrid->mass_factor = mass_factor;
    if (take_geometry(multigrid, position, error)) return -1;
    for (int l = 0; l < multigrid->level_count; l++)
        aledg_level_set_mass_factor(&multigrid->levels[l], mass_factor);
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
    return (solution ? level->solution : level->right_side) + (size_t)batch * level->space.points;
}

static void take_residual(void *context, int batch)
{
    const cycle *state = context;
    const aledg_space *space = state->multigrid->geometry->space;
    if (state->level > 0) return;
    aledg_narrow(space->layout, batch, space->points, state->stride, state->in_factor,
                 state->residual,
                 state->multigrid->levels[0].right_side + (size_t)batch * space->points);
}

static void restrict_residual(void *context, int batch, void *residual)
{
    const cycle *state = context;
    const aledg_multigrid *multigrid = state->multigrid;
    aledg_contract_all(&multigrid->from_coarser[state->level].back,
                       multigrid->geometry->space->dimension, 1, residual,
                       coarser_values(state, batch, false), false, multigrid->work);
}

static void add_correction(void *context, int batch)
{
    const cycle *state = context;
    const aledg_multigrid *multigrid = state->multigrid;
    const aledg_level *level = &multigrid->levels[state->level];
    aledg_contract_all(&multigrid->from_coarser[state->level].forward, level->space.dimension, 1,
                       coarser_values(state, batch, true),
                       level->solution + (size_t)batch * level->space.points, true,
                       multigrid->work);
}

static void give_solution(void *context, int batch, void *solution)
{
    const cycle *state = context;
    const aledg_space *space = state->multigrid->geometry->space;
    if (state->level > 0) return;
    aledg_widen(space->layout, batch, space->points, state->stride, state->out_factor, solution,
                state->out);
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
