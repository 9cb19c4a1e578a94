/* As in float_cg.c, the updates ride in the operator's sweep. Vectors hold the coefficients of
 * modes, in which a box's mass is its volume. */
#include "solver/box_cg.h"

#include "solver/components.h"
#include "space/field.h"
#include "space/halves.h"
#include "space/share.h"

static void choose_component(aledg_box_cg *self, int component)
{
    const aledg_layout *layout = self->matrix.layout;
    const size_t points = self->matrix.points;
    if (self->component >= 0 && !self->helmholtz->slip) return;
    self->component = component;
    const aledg_geometry *wide = self->geometry->wide;
    for (int batch = 0; batch < wide->space->layout->batches; batch++) {
        const aledg_share signs = aledg_share_from(layout, batch, self->boxes[batch / 2].sign, 0);
        for (int face = 0; face < layout->faces; face++)
            aledg_share_set(signs, face,
                            aledg_component_sign(self->helmholtz, wide, batch, face, component));
    }
    aledg_box_operator_refresh(&self->matrix, self->mass_factor);
    for (size_t q = 0; q < points; q++) self->work[q] = 1 + (aledg_floats){0};
    for (int batch = 0; batch < layout->batches; batch++)
        aledg_box_divide(&self->matrix, batch, 1, self->work,
                         self->inverse_diagonal + batch * points);
}

/* D is the inverse of the diagonal, and M that of the mass. */
enum { P_Q, R_DR, Q_DR, Q_DQ, R_MR, Q_MR, Q_MQ, SUMS };

typedef struct {
    const aledg_box_cg *self;
    const aledg_floats *right_side; /* NULL after the first iteration */
    float step, momentum;
    aledg_doubles sums[SUMS];
} iteration;

static void advance(void *context, int batch)
{
    const iteration *state = context;
    const aledg_box_cg *self = state->self;
    const size_t points = self->matrix.points, first = batch * points;
    const aledg_floats *inverse = self->inverse_diagonal + first, *product = self->product + first;
    aledg_floats *r = self->residual + first, *x = self->solution + first,
                 *p = self->direction + first;
    if (state->right_side) {
        aledg_modal_apply(&self->to_points.back, self->matrix.layout->dimension,
                          state->right_side + first * self->helmholtz->components, r, self->work);
        aledg_zero(points, x);
        for (size_t q = 0; q < points; q++) p[q] = inverse[q] * r[q];
        return;
    }
    aledg_advance_cg(points, state->step, state->momentum, inverse, product, r, x, p);
}

static void add_sums(void *context, int batch, void *result)
{
    iteration *state = context;
    const aledg_box_cg *self = state->self;
    const size_t points = self->matrix.points, first = batch * points;
    const aledg_floats *inverse = self->inverse_diagonal + first, *r = self->residual + first,
                       *p = self->direction + first, *product = result;
    aledg_floats *kept = self->product + first, sums[SUMS] = {0};
    for (size_t at = 0; at < points; at++) {
        const aledg_floats q = product[at], rest = r[at], z = inverse[at] * rest;
        sums[P_Q] += p[at] * q;
        sums[R_DR] += rest * z;
        sums[Q_DR] += q * z;
        sums[Q_DQ] += q * inverse[at] * q;
        sums[R_MR] += rest * rest;
        sums[Q_MR] += q * rest;
        sums[Q_MQ] += q * q;
        kept[at] = q;
    }
    /* Spare lanes may have no box. */
    const aledg_floats volume = self->boxes[batch].volume;
    const aledg_floats weight =
        (aledg_floats)((aledg_words)((float)self->geometry->volume / volume) & (volume > 0));
    ALEDG_UNROLL
    for (int i = 0; i < SUMS; i++)
        state->sums[i] += aledg_sum_of_halves(i < R_MR ? sums[i] : weight * sums[i]);
}

/* Gives the square of the residual before the step and after it. */
static void iterate(iteration *state, double squares[2])
{
    const aledg_box_operator *matrix = &state->self->matrix;
    aledg_zero(SUMS, state->sums);
    aledg_box_apply(matrix, state->self->direction, &(aledg_hooks){advance, add_sums, state});
    double sums[SUMS];
    for (int i = 0; i < SUMS; i++) sums[i] = aledg_lane_sum(state->sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM, matrix->layout->domain->comm);
    const bool is_over = !(sums[R_DR] > 0 && sums[P_Q] > 0);
    const double step = is_over ? 0 : sums[R_DR] / sums[P_Q];
    const double next = sums[R_DR] + step * (step * sums[Q_DQ] - 2 * sums[Q_DR]);
    state->right_side = NULL;
    state->step = (float)step;
    state->momentum = is_over ? 0 : (float)fmax(next / sums[R_DR], 0);
    squares[0] = sums[R_MR];
    squares[1] = is_over ? 0 : sums[R_MR] + step * (step * sums[Q_MQ] - 2 * sums[Q_MR]);
}

static void give_solution(const iteration *state, const aledg_hooks *hooks)
{
    const aledg_box_cg *self = state->self;
    const size_t points = self->matrix.points;
    const float factor = (float)(self->mass_factor * self->geometry->volume), step = state->step;
    const aledg_floats *x = self->solution, *p = self->direction;
    aledg_floats *z = self->work + 2 * points;
    for (int batch = 0; batch < self->matrix.layout->batches; batch++, x += points, p += points) {
        for (size_t q = 0; q < points; q++) z[q] = factor * (x[q] + step * p[q]);
        aledg_modal_apply(&self->to_points.forward, self->matrix.layout->dimension, z, z,
                          self->work);
        aledg_after(hooks, batch, z);
    }
}

void aledg_box_cg_solve(aledg_box_cg *self, int component, const aledg_floats *vector,
                        double square, double reduction, const aledg_hooks *hooks)
{
    enum { MOST_ITERATIONS = 100 };
    reduction = fmax(reduction, fmin(self->mismatch, 0.1));
    choose_component(self, component);
    iteration state = {.self = self, .right_side = vector + component * self->matrix.points};
    double squares[2];
    iterate(&state, squares);
    const double target = reduction * reduction * (squares[0] + square) / 2;
    for (int i = 1; i < MOST_ITERATIONS && squares[1] > target; i++) iterate(&state, squares);
    give_solution(&state, hooks);
}
