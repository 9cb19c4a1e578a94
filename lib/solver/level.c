#include "solver/level.h"

#include "solver/eigen.h"
#include "space/field.h"

void aledg_level_init(aledg_level *level, const aledg_layout *floats, const aledg_box *boxes,
                      int degree, double penalty_factor, int steps, aledg_pool *pool)
{
    aledg_box_operator_init(&level->matrix, floats, boxes, degree, penalty_factor, pool);
    level->steps = steps;
    level->right_side = aledg_layout_allocate(floats, level->matrix.points, pool);
    level->solution = aledg_layout_allocate(floats, level->matrix.points, pool);
    level->change = aledg_layout_allocate(floats, level->matrix.points, pool);
}

/* Noise that depends on the cell, not on the partition. */
static void fill_with_noise(const aledg_layout *layout, int points, aledg_floats *field)
{
    const aledg_domain *domain = layout->domain;
    aledg_zero((size_t)layout->batches * points, field);
    for (aledg_local cell = 0; cell < domain->cells; cell++)
        for (int q = 0; q < points; q++) {
            uint64_t bits = ((uint64_t)domain->global[cell] * points + q + 1) * 0x9E3779B97F4A7C15U;
            bits = (bits ^ bits >> 31U) * 0xBF58476D1CE4E5B9U;
            field[(size_t)(cell / ALEDG_WORDS) * points + q][cell % ALEDG_WORDS] =
                (float)(bits >> 40U) / (1U << 24U) - 0.5F;
        }
}

static double dot(const aledg_level *level, const aledg_floats *a, const aledg_floats *b)
{
    const aledg_layout *layout = level->matrix.layout;
    aledg_floats sum = {0};
    for (size_t at = 0; at < (size_t)layout->batches * level->matrix.points; at++)
        sum += a[at] * b[at];
    double total = 0;
    for (int lane = 0; lane < ALEDG_WORDS; lane++) total += sum[lane];
    return aledg_sum(layout->domain->comm, total);
}

/* r -= step product, then product = r / diagonal. Returns r . product. */
static double update_and_precondition(const aledg_level *level, float step, aledg_floats *r,
                                      aledg_floats *product)
{
    const size_t points = level->matrix.points;
    for (int batch = 0; batch < level->matrix.layout->batches; batch++) {
        const size_t first = batch * points;
        for (size_t at = first; at < first + points; at++) r[at] -= step * product[at];
        aledg_box_divide(&level->matrix, batch, 1, r + first, product + first);
    }
    return dot(level, r, product);
}

static void keep_as_change(void *context, int batch, void *product)
{
    const aledg_level *level = context;
    aledg_copy(level->matrix.points, product, level->change + (size_t)batch * level->matrix.points);
}

enum { MOST_LANCZOS_STEPS = 30 };

/* The coefficients of conjugate gradients form the Lanczos matrix, whose largest eigenvalue
 * approaches the operator's from below. The more steps a smoother has, the less it forgives. */
static double largest_eigenvalue(aledg_level *level)
{
    const aledg_box_operator *matrix = &level->matrix;
    const size_t size = (size_t)matrix->layout->batches * matrix->points;
    const aledg_hooks into_work = {.after = keep_as_change, .context = level};
    aledg_floats *r = level->right_side, *p = level->solution, *work = level->change;
    const int n = (int)fmin(8 + level->steps, MOST_LANCZOS_STEPS);
    double lanczos[MOST_LANCZOS_STEPS * MOST_LANCZOS_STEPS] = {0};
    double vectors[MOST_LANCZOS_STEPS * MOST_LANCZOS_STEPS];
    fill_with_noise(matrix->layout, matrix->points, p);
    aledg_box_apply(matrix, p, &into_work);
    aledg_zero(size, r);
    const double first = update_and_precondition(level, -1, r, work);
    double square = first, momentum = 0, step = 1;
    for (int i = 0; i < n && square > 1e-8 * first; i++) {
        for (size_t at = 0; at < size; at++) p[at] = work[at] + (float)momentum * p[at];
        aledg_box_apply(matrix, p, &into_work);
        if (i > 0) lanczos[i * n + i - 1] = lanczos[(i - 1) * n + i] = sqrt(momentum) / step;
        lanczos[i * n + i] = momentum / step;
        step = square / dot(level, p, work);
        lanczos[i * n + i] += 1 / step;
        momentum = update_and_precondition(level, (float)step, r, work) / square;
        square *= momentum;
    }
    aledg_diagonalize(n, lanczos, vectors);
    double largest = 1;
    for (int i = 0; i < n; i++) largest = fmax(largest, lanczos[i * n + i]);
    return largest;
}

void aledg_level_refresh(aledg_level *level, double mass_factor)
{
    const double safety = 1.08;
    aledg_box_operator_refresh(&level->matrix, mass_factor);
    level->largest = safety * largest_eigenvalue(level);
}

typedef struct {
    const aledg_level *level;
    const aledg_hooks *hooks;
    aledg_relaxation step;
    float first_take;
    double ratio; /* of successive Chebyshev polynomials at 0 */
} smoothing;

/* The polynomial is least on [largest / range, largest]; the coarser levels take the rest. */
static void next_coefficients(smoothing *state, int step)
{
    const double range = state->level->steps * (state->level->steps + 3.5);
    const double centre = state->level->largest * (1 + 1 / range) / 2;
    const double radius = state->level->largest * (1 - 1 / range) / 2;
    const double previous = state->ratio;
    state->ratio = step ? 1 / (2 * centre / radius - previous) : radius / centre;
    state->step.keep = step ? (float)(state->ratio * previous) : 0;
    state->step.take = (float)(step ? 2 * state->ratio / radius : 1 / centre);
}

static smoothing begin_smoothing(const aledg_level *level, const aledg_hooks *hooks)
{
    smoothing state = {
        level, hooks, {0, 0, level->right_side, level->solution, level->change}, 0, 0};
    next_coefficients(&state, 0);
    state.first_take = state.step.take;
    return state;
}

/* From zero the first step needs no product. */
static void step_from_zero(void *context, int batch)
{
    const smoothing *state = context;
    const aledg_level *level = state->level;
    const size_t first = (size_t)batch * level->matrix.points;
    aledg_before(state->hooks, batch);
    aledg_box_divide(&level->matrix, batch, state->first_take, level->right_side + first,
                     level->solution + first);
    aledg_copy(level->matrix.points, level->solution + first, level->change + first);
}

static void give_residual(void *context, int batch, void *product)
{
    const smoothing *state = context;
    const int points = state->level->matrix.points;
    const aledg_floats *right_side = state->level->right_side + (size_t)batch * points;
    aledg_floats *residual = product;
    for (int q = 0; q < points; q++) residual[q] = right_side[q] - residual[q];
    aledg_after(state->hooks, batch, residual);
}

void aledg_level_descend(const aledg_level *level, const aledg_hooks *hooks)
{
    smoothing state = begin_smoothing(level, hooks);
    aledg_hooks own = {.before = step_from_zero, .context = &state};
    for (int step = 1; step < level->steps; step++) {
        next_coefficients(&state, step);
        aledg_box_relax(&level->matrix, &state.step, &own);
        own.before = NULL;
    }
    own.after = give_residual;
    aledg_box_apply(&level->matrix, level->solution, &own);
}

void aledg_level_ascend(const aledg_level *level, const aledg_hooks *hooks)
{
    smoothing state = begin_smoothing(level, hooks);
    for (int step = 0; step < level->steps; step++) {
        if (step > 0) next_coefficients(&state, step);
        const aledg_hooks ends = {step == 0 ? hooks->before : NULL,
                                  step == level->steps - 1 ? hooks->after : NULL, hooks->context};
        aledg_box_relax(&level->matrix, &state.step, &ends);
    }
}
