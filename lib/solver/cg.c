#include "solver/cg.h"

#include "base/require.h"
#include "space/field.h"

double aledg_weighted_square(const aledg_space *space, int components, const aledg_doubles *weight,
                             const aledg_doubles *a)
{
    const int points = space->points;
    aledg_doubles sum = {0};
    for (int batch = 0; batch < space->layout->batches; batch++, weight += points)
        for (int c = 0; c < components; c++, a += points) {
            aledg_doubles part = {0};
            for (int q = 0; q < points; q++) part += weight[q] * a[q] * a[q];
            sum += part;
        }
    return aledg_lane_sum(sum);
}

static double local_sum(const aledg_space *space, const aledg_doubles *a)
{
    aledg_doubles sum = {0};
    for (size_t i = 0; i < (size_t)space->layout->batches * space->points; i++) sum += a[i];
    return aledg_lane_sum(sum);
}

static void remove_source(const aledg_geometry *geometry, double total, aledg_doubles *residual)
{
    const aledg_space *space = geometry->space;
    const aledg_doubles *mass = geometry->mass;
    for (int batch = 0; batch < space->layout->batches; batch++) {
        const aledg_doubles source =
            total / geometry->total_volume * aledg_layout_in_use(space->layout, batch);
        for (int q = 0; q < space->points; q++) *residual++ -= source * *mass++;
    }
}

double aledg_balance(const aledg_geometry *geometry, aledg_doubles *residual)
{
    const aledg_space *space = geometry->space;
    const double total = aledg_sum(space->layout->domain->comm, local_sum(space, residual));
    remove_source(geometry, total, residual);
    return total;
}

static int components_of(const aledg_cg_system *system)
{
    return (int)system->matrix.batch_size / system->geometry->space->points;
}

/* For a singular system this also removes the source that round-off has added since the last call,
 * which no iteration could reduce. */
static double measure(const aledg_cg_system *system, aledg_doubles *residual)
{
    const aledg_geometry *geometry = system->geometry;
    const aledg_space *space = geometry->space;
    double sums[2] = {
        aledg_weighted_square(space, components_of(system), geometry->inverse_mass, residual),
        system->singular ? local_sum(space, residual) : 0};
    MPI_Allreduce(MPI_IN_PLACE, sums, 2, MPI_DOUBLE, MPI_SUM, space->layout->domain->comm);
    if (system->singular) remove_source(geometry, sums[1], residual);
    return sqrt(fabs(sums[0] - sums[1] * sums[1] / geometry->total_volume));
}

int aledg_cg(const aledg_cg_system *system, aledg_preconditioner preconditioner,
             const aledg_tolerance *goal, aledg_doubles *residual, aledg_doubles *x,
             aledg_error *error)
{
    aledg_require(system->work[0] && system->work[1] && system->work[2]);
    const aledg_layout *layout = system->geometry->space->layout;
    MPI_Comm comm = layout->domain->comm;
    const size_t size = layout->batches * system->matrix.batch_size;
    aledg_doubles *direction = system->work[0], *product = system->work[1], *z = system->work[2];
    const double first = measure(system, residual);
    double norm = first, curvature = 0;
    for (int iteration = 0;; iteration++) {
        const aledg_verdict verdict = aledg_tolerance_judge(goal, iteration, first, norm, error);
        if (verdict != ALEDG_GO_ON) return verdict == ALEDG_REACHED ? iteration : -1;
        preconditioner.apply(preconditioner.self, residual,
                             norm * sqrt(system->geometry->total_volume), z);
        /* Making the direction conjugate explicitly tolerates a preconditioner that is symmetric
         * only to single precision. */
        double dots[2] = {aledg_dot(size, residual, z),
                          iteration ? aledg_dot(size, z, product) : 0};
        MPI_Allreduce(MPI_IN_PLACE, dots, 2, MPI_DOUBLE, MPI_SUM, comm);
        aledg_update(size, 1, z, iteration ? -dots[1] / curvature : 0, direction);
        system->matrix.apply(system->matrix.self, direction, product, NULL);
        curvature = aledg_sum(comm, aledg_dot(size, direction, product));
        aledg_update(size, dots[0] / curvature, direction, 1, x);
        aledg_update(size, -dots[0] / curvature, product, 1, residual);
        norm = measure(system, residual);
    }
}

/* With z = M^-1 r and the product q = A p, the next r . z follows from sums over the present
 * vectors, so the updates can wait for the next sweep. */
enum { P_Q, R_Z, Q_Z, Q_MQ, SUMS };

typedef struct {
    const aledg_cg_system *system;
    aledg_doubles *residual, *x;
    double step, momentum;
    aledg_doubles sums[SUMS];
} fused_cg;

static void advance(void *context, int batch)
{
    const fused_cg *cg = context;
    const int points = cg->system->geometry->space->points;
    const size_t size = cg->system->matrix.batch_size;
    const aledg_doubles *inverse = cg->system->geometry->inverse_mass + (size_t)batch * points;
    const double step = cg->step, momentum = cg->momentum;
    for (size_t first = batch * size; first < (batch + 1) * size; first += points) {
        aledg_doubles *r = cg->residual + first, *x = cg->x + first,
                      *p = cg->system->work[0] + first;
        const aledg_doubles *product = cg->system->work[1] + first;
        if (step == 0)
            for (int q = 0; q < points; q++) p[q] = inverse[q] * r[q];
        else
            for (int q = 0; q < points; q++) {
                const aledg_doubles direction = p[q], rest = r[q] - step * product[q];
                x[q] += step * direction;
                r[q] = rest;
                p[q] = inverse[q] * rest + momentum * direction;
            }
    }
}

static void add_sums(void *context, int batch, void *result)
{
    fused_cg *cg = context;
    const int points = cg->system->geometry->space->points;
    const size_t size = cg->system->matrix.batch_size;
    const aledg_doubles *inverse = cg->system->geometry->inverse_mass + (size_t)batch * points;
    const aledg_doubles *r = cg->residual + batch * size, *p = cg->system->work[0] + batch * size;
    const aledg_doubles *product = result;
    aledg_doubles p_q = {0}, r_z = {0}, q_z = {0}, q_mq = {0};
    for (size_t done = 0; done < size; done += points, r += points, p += points, product += points)
        for (int q = 0; q < points; q++) {
            const aledg_doubles z = inverse[q] * r[q];
            p_q += p[q] * product[q];
            r_z += r[q] * z;
            q_z += product[q] * z;
            q_mq += product[q] * product[q] * inverse[q];
        }
    cg->sums[P_Q] += p_q;
    cg->sums[R_Z] += r_z;
    cg->sums[Q_Z] += q_z;
    cg->sums[Q_MQ] += q_mq;
}

/* Returns the norm of the residual that the step will leave. */
static double iterate(fused_cg *cg)
{
    const aledg_cg_system *system = cg->system;
    aledg_zero(SUMS, cg->sums);
    system->matrix.apply(system->matrix.self, system->work[0], system->work[1],
                         &(aledg_hooks){advance, add_sums, cg});
    double sums[SUMS];
    for (int i = 0; i < SUMS; i++) sums[i] = aledg_lane_sum(cg->sums[i]);
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM,
                  system->geometry->space->layout->domain->comm);
    if (sums[R_Z] == 0) return cg->step = 0;
    cg->step = sums[R_Z] / sums[P_Q];
    const double next = sums[R_Z] + cg->step * (cg->step * sums[Q_MQ] - 2 * sums[Q_Z]);
    /* The difference has no digits below round-off of its terms. */
    const double least = 1e-14 * sums[R_Z], trusted = next < least ? least : next;
    cg->momentum = trusted / sums[R_Z];
    return sqrt(trusted);
}

int aledg_cg_by_mass(const aledg_cg_system *system, const aledg_tolerance *goal,
                     aledg_doubles *residual, aledg_doubles *x, aledg_error *error)
{
    aledg_require(system->work[0] && system->work[1]);
    const size_t size = system->geometry->space->layout->batches * system->matrix.batch_size;
    fused_cg cg = {.system = system, .residual = residual, .x = x};
    const double first = measure(system, residual);
    double norm = first;
    for (int iteration = 0;; iteration++) {
        const aledg_verdict verdict = aledg_tolerance_judge(goal, iteration, first, norm, error);
        if (verdict == ALEDG_FAILED) return -1;
        if (verdict == ALEDG_REACHED) {
            if (cg.step != 0) aledg_update(size, cg.step, system->work[0], 1, x);
            return iteration;
        }
        norm = iterate(&cg);
    }
}
