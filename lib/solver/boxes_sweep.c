/* The product of the box operator. The traces are the value u and half the outward flux,
 * f = metric du/dn / 2. With the neighbour's marked ', a test function v gets from each face
 *
 *     v ((penalty - tau metric) u + sign (f' - penalty u')) + dv/dn sign metric u' / 2,
 *
 * since the reference diagonal holds the rest. */
#include "solver/boxes.h"

typedef struct {
    const aledg_box_operator *self;
    const aledg_floats *in;
    const aledg_relaxation *step; /* NULL for a plain product */
    const aledg_hooks *hooks;
} application;

ALEDG_KERNEL void trace_along(int n, int inner, int outer, int surface,
                              const aledg_modes *restrict modes, aledg_floats half_metric,
                              const aledg_floats *restrict in, aledg_floats *restrict trace)
{
    for (int o = 0; o < outer; o++, in += inner * n) {
#pragma GCC unroll 1
        for (int i = 0; i < inner; i++, trace++) {
            aledg_floats value[2], slope[2]; /* [parity] */
            ALEDG_UNROLL
            for (int m = 0; m < n; m++) {
                const int odd = aledg_mode_is_odd(n, m);
                const bool first = m == 0 || m == (n + 1) / 2;
                const aledg_floats u = in[i + m * inner];
                value[odd] = first ? modes->value[m] * u : value[odd] + modes->value[m] * u;
                slope[odd] = first ? modes->slope[m] * u : slope[odd] + modes->slope[m] * u;
            }
            trace[0] = value[0] - value[1];
            trace[inner * outer] = value[0] + value[1];
            trace[surface] = half_metric * (slope[0] - slope[1]);
            trace[surface + inner * outer] = half_metric * (slope[0] + slope[1]);
        }
    }
}

ALEDG_KERNEL void trace_batch(int n, int d, const application *job, int batch, aledg_floats *trace)
{
    const int layers = d == 3 ? n : 1, pair = 2 * n * layers;
    const aledg_modes *modes = &job->self->modes;
    const aledg_floats *in = job->in + (size_t)batch * n * n * layers;
    const aledg_floats *metric = job->self->boxes[batch].metric;
    trace_along(n, 1, n * layers, d * pair, modes, metric[0] / 2, in, trace);
    trace_along(n, n, layers, d * pair, modes, metric[1] / 2, in, trace + pair);
    if (d == 3) trace_along(n, n * n, 1, d * pair, modes, metric[2] / 2, in, trace + 2 * pair);
}

/* Turns the neighbours' traces into [v, dv/dn][axis][parity][point]: what multiplies the even and
 * the odd modes at the upper end. */
ALEDG_KERNEL void face_terms(int d, int points, const aledg_box_operator *self,
                             const aledg_box *box, const aledg_floats *restrict inside,
                             aledg_floats *restrict terms)
{
    const int surface = 2 * d * points;
    for (int axis = 0; axis < d; axis++, inside += 2 * points, terms += 2 * points) {
        aledg_floats own[2], across[2], sign[2], tilt[2];
        ALEDG_UNROLL
        for (int end = 0; end < 2; end++) {
            across[end] = self->penalty_factor * box->penalty[2 * axis + end];
            own[end] = across[end] - (float)self->modes.tau * box->metric[axis];
            sign[end] = box->sign[2 * axis + end];
            tilt[end] = sign[end] * box->metric[axis] / 2;
        }
#pragma GCC unroll 1
        for (int q = 0; q < points; q++) {
            aledg_floats value[2], slope[2];
            ALEDG_UNROLL
            for (int end = 0; end < 2; end++) {
                const int at = end * points + q;
                value[end] = own[end] * inside[at] +
                             sign[end] * (terms[surface + at] - across[end] * terms[at]);
                slope[end] = tilt[end] * terms[at];
            }
            terms[q] = value[1] + value[0];
            terms[points + q] = value[1] - value[0];
            terms[surface + q] = slope[1] + slope[0];
            terms[surface + points + q] = slope[1] - slope[0];
        }
    }
}

/* The product at mode (i, j, k), for the coefficient u there. */
ALEDG_KERNEL aledg_floats product_at(int n, int d, int i, int j, int k,
                                     const aledg_modes *restrict modes,
                                     const aledg_floats *restrict reference,
                                     const aledg_floats *restrict terms, aledg_floats u)
{
    const int points = d == 3 ? n * n : n, surface = 2 * d * points;
    const aledg_floats *x = terms + aledg_mode_is_odd(n, i) * points + k * n + j;
    const aledg_floats *y = terms + (2 + aledg_mode_is_odd(n, j)) * points + k * n + i;
    const aledg_floats *z =
        terms + (d == 3 ? (4 + aledg_mode_is_odd(n, k)) * points : 0) + j * n + i;
    const aledg_floats rest = d == 3 ? reference[n + j] + reference[2 * n + k] : reference[n + j];
    aledg_floats values = modes->value[i] * x[0] + modes->value[j] * y[0];
    aledg_floats slopes = modes->slope[i] * x[surface] + modes->slope[j] * y[surface];
    if (d == 3) {
        values += modes->value[k] * z[0];
        slopes += modes->slope[k] * z[surface];
    }
    return (reference[i] + rest) * u + values + slopes;
}

ALEDG_KERNEL void multiply(int n, int d, const aledg_modes *restrict modes,
                           const aledg_floats *restrict reference,
                           const aledg_floats *restrict terms, const aledg_floats *restrict in,
                           aledg_floats *restrict out)
{
    for (int k = 0; k < (d == 3 ? n : 1); k++) {
#pragma GCC unroll 1
        for (int j = 0; j < n; j++, in += n, out += n) {
            ALEDG_UNROLL
            for (int i = 0; i < n; i++)
                out[i] = product_at(n, d, i, j, k, modes, reference, terms, in[i]);
        }
    }
}

ALEDG_KERNEL void relax(int n, int d, const aledg_modes *restrict modes,
                        const aledg_floats *restrict reference,
                        const aledg_floats *restrict diagonal, const aledg_floats *restrict terms,
                        float keep, float take, const aledg_floats *restrict right_side,
                        aledg_floats *restrict solution, aledg_floats *restrict change)
{
    for (int k = 0; k < (d == 3 ? n : 1); k++) {
#pragma GCC unroll 1
        for (int j = 0; j < n; j++, right_side += n, solution += n, change += n) {
            const aledg_floats rest =
                d == 3 ? diagonal[n + j] + diagonal[2 * n + k] : diagonal[n + j];
            ALEDG_UNROLL
            for (int i = 0; i < n; i++) {
                const aledg_floats u = solution[i];
                const aledg_floats residual =
                    right_side[i] - product_at(n, d, i, j, k, modes, reference, terms, u);
                change[i] = keep * change[i] + take / (diagonal[i] + rest) * residual;
                solution[i] = u + change[i];
            }
        }
    }
}

ALEDG_KERNEL void visit_batch(int n, int d, const application *job, int batch,
                              const aledg_floats *inside, aledg_floats *terms)
{
    const aledg_box_operator *self = job->self;
    const aledg_relaxation *step = job->step;
    const size_t first = (size_t)batch * self->points, axes = (size_t)batch * d * n;
    face_terms(d, d == 3 ? n * n : n, self, &self->boxes[batch], inside, terms);
    if (step)
        relax(n, d, &self->modes, self->reference + axes, self->diagonal + axes, terms, step->keep,
              step->take, step->right_side + first, step->solution + first, step->change + first);
    else
        multiply(n, d, &self->modes, self->reference + axes, terms, job->in + first, self->product);
    aledg_after(job->hooks, batch, step ? step->solution + first : self->product);
}

/* A plan for each size and dimension, with those as literals. */
#define PLAN(n, d)                                                                                 \
    static void trace_##n##_##d(void *job, int batch, void *inside)                                \
    {                                                                                              \
        aledg_before(((const application *)job)->hooks, batch);                                    \
        trace_batch(n, d, job, batch, inside);                                                     \
    }                                                                                              \
    static void visit_##n##_##d(void *job, int batch, const void *inside, void *outside)           \
    {                                                                                              \
        visit_batch(n, d, job, batch, inside, outside);                                            \
    }
#define PLANS(n) PLAN(n, 2) PLAN(n, 3)
#define ENTRY(n) [n] = {{2, trace_##n##_2, visit_##n##_2}, {2, trace_##n##_3, visit_##n##_3}},
/* clang-format off */
#define SIZES(each) \
    each(2) each(3) each(4) each(5) each(6) each(7) each(8) each(9) each(10) each(11) each(12) \
    each(13) each(14) each(15) each(16)
SIZES(PLANS)
static const aledg_sweep_plan plans[ALEDG_MOST_MODES + 1][2] = {SIZES(ENTRY)};
/* clang-format on */

static void sweep(application job)
{
    const aledg_box_operator *self = job.self;
    aledg_sweep(&self->exchange, &plans[self->modes.size][self->layout->dimension - 2], &job);
}

void aledg_box_apply(const aledg_box_operator *self, const aledg_floats *in,
                     const aledg_hooks *hooks)
{
    sweep((application){self, in, NULL, hooks});
}

void aledg_box_relax(const aledg_box_operator *self, const aledg_relaxation *step,
                     const aledg_hooks *hooks)
{
    sweep((application){self, step->solution, step, hooks});
}
