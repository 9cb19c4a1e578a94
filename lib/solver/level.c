#include "solver/level.h"

#include "solver/eigen.h"
#include "space/field.h"

void aledg_level_init(aledg_level *level, const aledg_layout *floats, int degree, int steps,
                      const aledg_floats *sign, aledg_pool *pool)
{
    aledg_space *space = &level->space;
    aledg_space_init(space, floats, degree, pool);
    const int d = space->dimension;
    const aledg_diffusion coefficients = {
        .mass = aledg_layout_allocate(floats, space->points, pool),
        .metric = aledg_layout_allocate(floats, aledg_metric_entries(d) * space->points, pool),
        .face = aledg_layout_allocate(floats, (d + 1) * space->surface_points, pool),
        .penalty = aledg_layout_allocate(floats, floats->faces, pool)};
    level->helmholtz = (aledg_helmholtz){.space = space,
                                         .coefficients = coefficients,
                                         .sign = sign,
                                         .components = 1,
                                         .diffusivity = 1};
    level->steps = steps;
    aledg_blocks_init(&level->blocks, space, pool);
    level->boundary = aledg_layout_allocate(floats, floats->faces, pool);
    level->right_side = aledg_layout_allocate(floats, space->points, pool);
    level->solution = aledg_layout_allocate(floats, space->points, pool);
    level->change = aledg_layout_allocate(floats, space->points, pool);
}

void aledg_level_set_geometry(aledg_level *level, const aledg_geometry *geometry)
{
    const aledg_space *space = geometry->space;
    const aledg_layout *layout = space->layout;
    const aledg_diffusion *from = &geometry->diffusion, *to = &level->helmholtz.coefficients;
    const int d = space->dimension;
    aledg_narrow_field(layout, space->points, from->mass, to->mass);
    aledg_narrow_field(layout, aledg_metric_entries(d) * space->points, from->metric, to->metric);
    aledg_narrow_field(layout, (d + 1) * space->surface_points, from->face, to->face);
    aledg_narrow_field(layout, layout->faces, from->penalty, to->penalty);
    aledg_narrow_field(layout, layout->faces, geometry->boundary, level->boundary);
}

/* Noise that depends on the cell, not on the partition. */
static void fill_with_noise(const aledg_space *space, aledg_floats *field)
{
    const aledg_domain *domain = space->layout->domain;
    aledg_zero((size_t)space->layout->batches * space->points, field);
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        for (int q = 0; q < space->points; q++) {
            uint64_t bits =
                ((uint64_t)domain->global[cell] * space->points + q + 1) * 0x9E3779B97F4A7C15U;
            bits = (bits ^ bits >> 31U) * 0xBF58476D1CE4E5B9U;
            field[(size_t)(cell / ALEDG_WORDS) * space->points + q][cell % ALEDG_WORDS] =
                (float)(bits >> 40U) / (1U << 24U) - 0.5F;
        }
}

static double add_up(const aledg_level *level, aledg_floats sum)
{
    double total = 0;
    for (int lane = 0; lane < ALEDG_WORDS; lane++) total += sum[lane];
    return aledg_sum(level->space.layout->domain->comm, total);
}

/* r -= step product, then product = the blocks' solution for r. Returns r . product. */
static double update_and_precondition(const aledg_level *level, float step, aledg_floats *r,
                                      aledg_floats *product)
{
    const int points = level->space.points;
    aledg_floats sum = {0};
    for (int batch = 0; batch < level->space.layout->batches;
         batch++, r += points, product += points) {
        for (int q = 0; q < points; q++) product[q] = r[q] -= step * product[q];
        aledg_blocks_solve(&level->blocks, batch, product);
        for (int q = 0; q < points; q++) sum += r[q] * product[q];
    }
    return add_up(level, sum);
}

enum { LANCZOS_STEPS = 10 };

/* The coefficients of conjugate gradients form the Lanczos matrix, whose largest eigenvalue
 * approaches the operator's from below. */
static double largest_eigenvalue(const aledg_level *level)
{
    const size_t size = (size_t)level->space.layout->batches * level->space.points;
    aledg_floats *r = level->right_side, *p = level->solution, *work = level->change;
    double lanczos[LANCZOS_STEPS][LANCZOS_STEPS] = {0}, vectors[LANCZOS_STEPS * LANCZOS_STEPS];
    fill_with_noise(&level->space, p);
    aledg_helmholtz_single(&level->helmholtz, p, r, NULL);
    aledg_zero(size, work);
    const double first = update_and_precondition(level, 0, r, work);
    double square = first, momentum = 0, step = 1;
    for (int i = 0; i < LANCZOS_STEPS && square > 1e-8 * first; i++) {
        for (size_t at = 0; at < size; at++) p[at] = work[at] + (float)momentum * p[at];
        aledg_helmholtz_single(&level->helmholtz, p, work, NULL);
        aledg_floats curvature = {0};
        for (size_t at = 0; at < size; at++) curvature += p[at] * work[at];
        if (i > 0) lanczos[i][i - 1] = lanczos[i - 1][i] = sqrt(momentum) / step;
        lanczos[i][i] = momentum / step;
        step = square / add_up(level, curvature);
        lanczos[i][i] += 1 / step;
        momentum = update_and_precondition(level, (float)step, r, work) / square;
        square *= momentum;
    }
    aledg_diagonalize(LANCZOS_STEPS, &lanczos[0][0], vectors);
    double largest = 1;
    for (int i = 0; i < LANCZOS_STEPS; i++) largest = fmax(largest, lanczos[i][i]);
    return largest;
}

void aledg_level_set_mass_factor(aledg_level *level, double mass_factor)
{
    const double safety = 1.08;
    level->helmholtz.mass_factor = mass_factor;
    aledg_blocks_refresh(&level->blocks, &level->helmholtz, level->boundary);
    level->largest = safety * largest_eigenvalue(level);
}

/* One sweep of the smoother: change = keep change + take B^-1 residual, solution += change. */
typedef struct {
    aledg_level *level;
    const aledg_hooks *hooks;
    bool first, last, descending;
    float keep, take, first_take;
    double ratio; /* of successive Chebyshev polynomials at 0 */
} smoothing;

/* The polynomial is least on [largest / range, largest]; the coarser levels take the rest. */
static void next_coefficients(smoothing *state, int step)
{
    const double range = 7.0 * state->level->steps;
    const double centre = state->level->largest * (1 + 1 / range) / 2;
    const double radius = state->level->largest * (1 - 1 / range) / 2;
    const double previous = state->ratio;
    state->ratio = step ? 1 / (2 * centre / radius - previous) : radius / centre;
    state->keep = step ? (float)(state->ratio * previous) : 0;
    state->take = (float)(step ? 2 * state->ratio / radius : 1 / centre);
}

static void begin_batch(void *context, int batch)
{
    const smoothing *state = context;
    if (!state->first) return;
    aledg_before(state->hooks, batch);
    if (!state->descending) return;
    const aledg_level *level = state->level;
    const int points = level->space.points;
    const size_t first = (size_t)batch * points;
    aledg_floats *solution = level->solution + first, *change = level->change + first;
    for (int q = 0; q < points; q++) solution[q] = state->first_take * level->right_side[first + q];
    aledg_blocks_solve(&level->blocks, batch, solution);
    aledg_copy(points, solution, change);
}

static void end_batch(void *context, int batch, void *product)
{
    const smoothing *state = context;
    const aledg_level *level = state->level;
    const int points = level->space.points;
    const size_t first = (size_t)batch * points;
    const aledg_floats *right_side = level->right_side + first;
    aledg_floats *residual = product, *solution = level->solution + first,
                 *change = level->change + first;
    for (int q = 0; q < points; q++) residual[q] = right_side[q] - residual[q];
    if (state->last && state->descending) {
        aledg_after(state->hooks, batch, residual);
        return;
    }
    aledg_blocks_solve(&level->blocks, batch, residual);
    const float keep = state->keep, take = state->take;
    for (int q = 0; q < points; q++) {
        change[q] = keep * change[q] + take * residual[q];
        solution[q] += change[q];
    }
    if (state->last) aledg_after(state->hooks, batch, solution);
}

static void smooth(aledg_level *level, bool descending, const aledg_hooks *hooks)
{
    smoothing state = {.level = level, .hooks = hooks, .descending = descending};
    /* From zero the first step needs no product, and the last sweep gives the residual. */
    if (descending) next_coefficients(&state, 0);
    state.first_take = state.take;
    for (int sweep = 0; sweep < level->steps; sweep++) {
        state.first = sweep == 0;
        state.last = sweep == level->steps - 1;
        next_coefficients(&state, sweep + descending);
        aledg_helmholtz_single(&level->helmholtz, level->solution, NULL,
                               &(aledg_hooks){begin_batch, end_batch, &state});
    }
}

void aledg_level_descend(aledg_level *level, const aledg_hooks *hooks)
{
    smooth(level, true, hooks);
}

void aledg_level_ascend(aledg_level *level, const aledg_hooks *hooks)
{
    smooth(level, false, hooks);
}
