/* A first residual in single precision. Its round-off is that of the solution's values. */
#include "solver/float_cg.h"

#include "space/halves.h"

typedef struct {
    const aledg_float_cg *cg;
    const aledg_doubles *source, *x;
    double factor;
    aledg_doubles square;
} subtraction;

static void narrow_guess(void *context, int batch)
{
    const subtraction *job = context;
    const aledg_float_system *system = job->cg->system;
    const size_t size = system->matrix.batch_size;
    const bool has_both = 2 * batch + 1 < system->geometry->wide->space->layout->batches;
    const size_t next = has_both ? size : 0;
    const double low = job->factor, high = has_both ? low : 0;
    const aledg_doubles *x = job->x + 2 * size * batch, *source = job->source + 2 * size * batch;
    aledg_floats *guess = job->cg->direction + size * batch,
                 *gap = job->cg->residual + size * batch;
    for (size_t at = 0; at < size; at++) {
        const aledg_doubles first = x[at], second = x[next + at];
        aledg_put_floats(low * (source[at] - first), high * (source[next + at] - second), gap + at);
        aledg_put_floats(low * first, high * second, guess + at);
    }
}

static void subtract_product(void *context, int batch, void *result)
{
    subtraction *job = context;
    const aledg_narrowed *geometry = job->cg->system->geometry;
    const size_t points = geometry->space.points, size = job->cg->system->matrix.batch_size;
    const aledg_floats *mass = geometry->mass + batch * points,
                       *inverse = geometry->inverse_mass + batch * points, *product = result;
    aledg_floats *residual = job->cg->residual + batch * size;
    for (size_t first = 0; first < size; first += points) {
        aledg_floats square = {0};
        for (size_t q = 0, at = first; q < points; q++, at++) {
            const aledg_floats rest = mass[q] * residual[at] - product[at];
            residual[at] = rest;
            square += inverse[q] * rest * rest;
        }
        job->square += aledg_sum_of_halves(square);
    }
}

aledg_float_cg aledg_float_cg_begin_roughly(const aledg_float_system *system,
                                            aledg_operator stiffness, double size,
                                            const aledg_doubles *source, const aledg_doubles *x)
{
    const aledg_narrowed *geometry = system->geometry;
    const double unit = size * sqrt(geometry->volume);
    aledg_float_cg cg = aledg_float_cg_begin(system, NULL, unit);
    subtraction job = {.cg = &cg, .source = source, .x = x, .factor = 1 / size};
    stiffness.apply(stiffness.self, cg.direction, NULL,
                    &(aledg_hooks){narrow_guess, subtract_product, &job});
    cg.norm =
        unit * sqrt(aledg_sum(geometry->space.layout->domain->comm, aledg_lane_sum(job.square)));
    return cg;
}
