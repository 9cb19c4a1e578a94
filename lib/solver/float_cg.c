/* With the product q = A p, the next residual's norm follows from sums over the present vectors, so
 * the updates can wait for the next sweep. With the inverse mass an iteration is then one pass
 * through memory and one global reduction. */
#include "solver/float_cg.h"

#include "space/field.h"
#include "space/halves.h"

enum { P_Q, R_MR, Q_MR, Q_MQ, SUMS };

aledg_float_cg aledg_float_cg_begin(const aledg_float_system *system,
                                    const aledg_doubles *right_side, double norm)
{
    const size_t size = system->geometry->space.layout->batches * system->matrix.batch_size;
    aledg_floats *first = system->work[0], *second = system->work[1];
    return (aledg_float_cg){.system = system,
                            .norm = norm,
                            .right_side = right_side,
                            .scale = 1 / (norm * sqrt(system->geometry->volume)),
                            .direction = first,
                            .product = first + size,
                            .solution = second,
                            .residual = second + size};
}

static void take_right_side(const aledg_float_cg *cg, int batch)
{
    const size_t size = cg->system->matrix.batch_size;
    if (cg->right_side)
        aledg_narrow(cg->system->geometry->wide->space->layout, batch, (int)size, size, cg->scale,
                     cg->right_side, cg->residual + batch * size);
    aledg_zero(size, cg->solution + batch * size);
}

static void advance_by_mass(void *context, int batch)
{
    const aledg_float_cg *cg = context;
    const int points = cg->system->geometry->space.points;
    const size_t size = cg->system->matrix.batch_size;
    const aledg_floats *inverse = cg->system->geometry->inverse_mass + (size_t)batch * points;
    const float step = (float)cg->step, momentum = (float)cg->momentum;
    if (cg->iterations == 0) take_right_side(cg, batch);
    for (size_t first = batch * size; first < (batch + 1) * size; first += points) {
        aledg_floats *r = cg->residual + first, *x = cg->solution + first,
                     *p = cg->direction + first;
        const aledg_floats *product = cg->product + first;
        if (cg->iterations == 0)
            for (int q = 0; q < points; q++) p[q] = inverse[q] * r[q];
        else
            aledg_advance_cg(points, step, momentum, inverse, product, r, x, p);
    }
}

typedef struct {
    const aledg_float_cg *cg;
    int component;
    aledg_doubles r_z, q_z;
} preconditioning;

/* z takes the product's place. */
static void take_solution(void *context, int batch, void *solution)
{
    preconditioning *job = context;
    const size_t points = job->cg->system->geometry->space.points;
    const size_t first = batch * job->cg->system->matrix.batch_size + job->component * points;
    const aledg_floats *z = solution, *r = job->cg->residual + first;
    aledg_floats *product = job->cg->product + first, r_z = {0}, q_z = {0};
    const bool has_product = job->cg->iterations > 0;
    for (size_t q = 0; q < points; q++) {
        r_z += r[q] * z[q];
        if (has_product) q_z += product[q] * z[q];
        product[q] = z[q];
    }
    job->r_z += aledg_sum_of_halves(r_z);
    job->q_z += aledg_sum_of_halves(q_z);
}

/* The boxes take a vector in its polar components, if the mesh has those. */
static void change_basis(const aledg_float_cg *cg,
                         void (*change)(const aledg_polar *, aledg_vectors), bool with_product)
{
    const aledg_narrowed *geometry = cg->system->geometry;
    const aledg_space *space = &geometry->space;
    if (cg->system->matrix.batch_size != (size_t)space->dimension * space->points) return;
    change(&geometry->wide->polar, aledg_vectors_of(space->layout, space->points, cg->residual));
    if (with_product)
        change(&geometry->wide->polar, aledg_vectors_of(space->layout, space->points, cg->product));
}

/* The boxes' solve is not linear, so the direction is made conjugate explicitly. */
static void solve_on_boxes(aledg_float_cg *cg, double target)
{
    const aledg_narrowed *geometry = cg->system->geometry;
    const aledg_layout *layout = geometry->space.layout;
    const size_t size = cg->system->matrix.batch_size;
    const int components = (int)size / geometry->space.points;
    const float step = (float)cg->step;
    if (cg->iterations == 0)
        for (int batch = 0; batch < layout->batches; batch++) take_right_side(cg, batch);
    else
        for (size_t at = 0; at < layout->batches * size; at++)
            cg->residual[at] -= step * cg->product[at];
    const double norm = cg->norm * cg->scale, margin = 0.8, most_reduction = 1e-4;
    preconditioning job = {.cg = cg};
    change_basis(cg, aledg_to_polar, cg->iterations > 0);
    for (; job.component < components; job.component++)
        aledg_box_cg_solve(cg->system->boxes, job.component, cg->residual,
                           norm * norm * geometry->volume / components,
                           fmax(margin * target / cg->norm, most_reduction),
                           &(aledg_hooks){.after = take_solution, .context = &job});
    change_basis(cg, aledg_from_polar, true);
    double sums[2] = {aledg_lane_sum(job.r_z), aledg_lane_sum(job.q_z)};
    MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, layout->domain->comm);
    cg->r_z = sums[0];
    cg->momentum = cg->iterations ? -sums[1] / cg->p_q : 0;
}

static void advance_by_boxes(void *context, int batch)
{
    const aledg_float_cg *cg = context;
    const size_t size = cg->system->matrix.batch_size;
    const float step = (float)cg->step, momentum = (float)cg->momentum;
    aledg_floats *x = cg->solution + batch * size, *p = cg->direction + batch * size;
    const aledg_floats *z = cg->product + batch * size;
    if (cg->iterations == 0)
        aledg_copy(size, z, p);
    else
        for (size_t at = 0; at < size; at++) {
            x[at] += step * p[at];
            p[at] = z[at] + momentum * p[at];
        }
}

static void add_sums(void *context, int batch, void *result)
{
    aledg_float_cg *cg = context;
    const int points = cg->system->geometry->space.points;
    const size_t size = cg->system->matrix.batch_size;
    const aledg_floats *inverse = cg->system->geometry->inverse_mass + (size_t)batch * points;
    const aledg_floats *r = cg->residual + batch * size, *p = cg->direction + batch * size;
    const aledg_floats *product = result;
    for (size_t done = 0; done < size;
         done += points, r += points, p += points, product += points) {
        aledg_floats p_q = {0}, r_mr = {0}, q_mr = {0}, q_mq = {0};
        for (int q = 0; q < points; q++) {
            const aledg_floats weighed = inverse[q] * r[q];
            p_q += p[q] * product[q];
            r_mr += r[q] * weighed;
            q_mr += product[q] * weighed;
            q_mq += product[q] * inverse[q] * product[q];
        }
        cg->sums[P_Q] += aledg_sum_of_halves(p_q);
        cg->sums[R_MR] += aledg_sum_of_halves(r_mr);
        cg->sums[Q_MR] += aledg_sum_of_halves(q_mr);
        cg->sums[Q_MQ] += aledg_sum_of_halves(q_mq);
    }
}

static double square_after_step(const aledg_float_cg *cg)
{
    const aledg_narrowed *geometry = cg->system->geometry;
    const int points = geometry->space.points;
    const size_t size = cg->system->matrix.batch_size;
    const float step = (float)cg->step;
    aledg_doubles total = {0};
    for (size_t first = 0; first < geometry->space.layout->batches * size; first += points) {
        const aledg_floats *inverse = geometry->inverse_mass + first / size * points;
        aledg_floats sum = {0};
        for (int q = 0; q < points; q++) {
            const aledg_floats rest = cg->residual[first + q] - step * cg->product[first + q];
            sum += inverse[q] * rest * rest;
        }
        total += aledg_sum_of_halves(sum);
    }
    return aledg_sum(geometry->space.layout->domain->comm, aledg_lane_sum(total));
}

void aledg_float_cg_iterate(aledg_float_cg *cg, double target)
{
    const aledg_float_system *system = cg->system;
    if (system->boxes) solve_on_boxes(cg, target);
    aledg_zero(SUMS, cg->sums);
    system->matrix.apply(
        system->matrix.self, cg->direction, cg->product,
        &(aledg_hooks){system->boxes ? advance_by_boxes : advance_by_mass, add_sums, cg});
    double sums[SUMS];
    for (int i = 0; i < SUMS; i++) sums[i] = aledg_lane_sum(cg->sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM,
                  system->geometry->space.layout->domain->comm);
    cg->iterations++;
    if (sums[R_MR] == 0) {
        cg->step = cg->norm = 0;
        return;
    }
    cg->p_q = sums[P_Q];
    cg->step = (system->boxes ? cg->r_z : sums[R_MR]) / sums[P_Q];
    const double next = sums[R_MR] + cg->step * (cg->step * sums[Q_MQ] - 2 * sums[Q_MR]);
    /* The difference has no digits below round-off of its terms. */
    const double trusted = next < 1e-5 * sums[R_MR] ? square_after_step(cg) : next;
    cg->momentum = trusted / sums[R_MR];
    cg->norm = sqrt(trusted / system->geometry->volume) / cg->scale;
    cg->condition = fmax(cg->condition, fabs(sums[Q_MQ] / sums[P_Q]));
}

void aledg_float_cg_add_solution(const aledg_float_cg *cg, double factor, aledg_doubles *out)
{
    const aledg_narrowed *geometry = cg->system->geometry;
    const size_t size = cg->system->matrix.batch_size;
    const int batches = geometry->wide->space->layout->batches;
    const float step = (float)cg->step;
    factor /= cg->scale * geometry->volume;
    const aledg_floats *x = cg->solution, *p = cg->direction;
    for (int batch = 0; batch < batches; batch += 2, x += size, p += size, out += 2 * size)
        for (size_t at = 0; at < size; at++) {
            const aledg_floats sum = x[at] + step * p[at];
            out[at] += factor * aledg_half_of(sum, 0);
            if (batch + 1 < batches) out[size + at] += factor * aledg_half_of(sum, 1);
        }
}
