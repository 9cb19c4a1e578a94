/* With the product q = A p, the next residual's norm follows from sums over the present vectors, so
 * the updates can wait for the next sweep. With the inverse mass an iteration is then one pass
 * through memory and one global reduction. Blocks take a second of each. */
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
            for (int q = 0; q < points; q++) {
                const aledg_floats direction = p[q], rest = r[q] - step * product[q];
                x[q] += step * direction;
                r[q] = rest;
                p[q] = inverse[q] * rest + momentum * direction;
            }
    }
}

/* Four chains hide the latency of the additions. */
static aledg_doubles dot(int size, const aledg_floats *a, const aledg_floats *b)
{
    aledg_floats sums[4] = {0};
    int at = 0;
    for (; at + 4 <= size; at += 4) {
        ALEDG_UNROLL
        for (int i = 0; i < 4; i++) sums[i] += a[at + i] * b[at + i];
    }
    for (; at < size; at++) sums[0] += a[at] * b[at];
    return aledg_sum_of_halves(sums[0] + sums[1] + sums[2] + sums[3]);
}

/* Updates the residual, and puts the blocks' solution z for it in the product's place. */
static void solve_blocks(aledg_float_cg *cg)
{
    const aledg_space *space = &cg->system->geometry->space;
    const int points = space->points, components = (int)cg->system->matrix.batch_size / points;
    const float step = (float)cg->step;
    aledg_floats *r = cg->residual, *z = cg->product;
    aledg_doubles total = {0};
    for (int batch = 0; batch < space->layout->batches; batch++) {
        if (cg->iterations == 0) take_right_side(cg, batch);
        for (int c = 0; c < components; c++, r += points, z += points) {
            if (cg->iterations == 0)
                aledg_copy(points, r, z);
            else
                for (int q = 0; q < points; q++) z[q] = r[q] -= step * z[q];
            aledg_blocks_solve(cg->system->blocks, batch, z);
            total += dot(points, r, z);
        }
    }
    const double r_z = aledg_sum(space->layout->domain->comm, aledg_lane_sum(total));
    cg->momentum = cg->iterations ? r_z / cg->r_z : 0;
    cg->r_z = r_z;
}

static void advance_by_blocks(void *context, int batch)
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

void aledg_float_cg_iterate(aledg_float_cg *cg)
{
    const aledg_float_system *system = cg->system;
    if (system->blocks) solve_blocks(cg);
    aledg_zero(SUMS, cg->sums);
    system->matrix.apply(
        system->matrix.self, cg->direction, cg->product,
        &(aledg_hooks){system->blocks ? advance_by_blocks : advance_by_mass, add_sums, cg});
    double sums[SUMS];
    for (int i = 0; i < SUMS; i++) sums[i] = aledg_lane_sum(cg->sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM,
                  system->geometry->space.layout->domain->comm);
    cg->iterations++;
    if (sums[R_MR] == 0) {
        cg->step = cg->norm = 0;
        return;
    }
    cg->step = (system->blocks ? cg->r_z : sums[R_MR]) / sums[P_Q];
    const double next = sums[R_MR] + cg->step * (cg->step * sums[Q_MQ] - 2 * sums[Q_MR]);
    /* The difference has no digits below round-off of its terms. */
    const double least = 2e-6 * sums[R_MR], trusted = next < least ? least : next;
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
