#include "solver/refine.h"

#include "solver/cg.h"
#include "space/field.h"

#include <float.h>

/* Beyond this condition the floats of M + K hold hardly a digit of M. */
static const double most_condition = 1e6;

typedef struct {
    const aledg_refinement *system;
    const aledg_doubles *source; /* NULL where the residual holds the right side */
    aledg_doubles square;
} subtraction;

static void subtract_product(void *context, int batch, void *result)
{
    subtraction *job = context;
    const aledg_geometry *geometry = job->system->narrow.geometry->wide;
    const size_t points = geometry->space->points, size = job->system->whole.batch_size;
    const aledg_doubles *mass = geometry->mass + batch * points,
                        *inverse = geometry->inverse_mass + batch * points, *product = result;
    const aledg_doubles *source = job->source ? job->source + batch * size : NULL;
    aledg_doubles *residual = job->system->residual + batch * size, square = {0};
    const double factor = job->system->mass_factor;
    for (size_t q = 0; q < points; q++) {
        aledg_doubles sum = {0};
        for (size_t at = q; at < size; at += points) {
            const aledg_doubles rest =
                (source ? factor * mass[q] * source[at] : residual[at]) - product[at];
            residual[at] = rest;
            sum += rest * rest;
        }
        square += inverse[q] * sum;
    }
    job->square += square;
}

/* Returns the new residual's norm. */
static double subtract(const aledg_refinement *system, aledg_operator matrix,
                       const aledg_doubles *source, const aledg_doubles *x)
{
    subtraction job = {.system = system, .source = source};
    matrix.apply(matrix.self, x, NULL, &(aledg_hooks){.after = subtract_product, .context = &job});
    return sqrt(
        aledg_sum(system->narrow.geometry->space.layout->domain->comm, aledg_lane_sum(job.square)));
}

static double residual_norm(const aledg_refinement *system)
{
    const aledg_geometry *geometry = system->narrow.geometry->wide;
    const int components = (int)system->whole.batch_size / geometry->space->points;
    return sqrt(aledg_sum(geometry->space->layout->domain->comm,
                          aledg_weighted_square(geometry->space, components, geometry->inverse_mass,
                                                system->residual)));
}

/* Returns whether the target is met beyond doubt. */
static bool find_correction(aledg_float_cg *cg, double target, int limit)
{
    const double first = cg->norm, most_reduction = 1e-5;
    const double reachable = fmax(target, most_reduction * first);
    do aledg_float_cg_iterate(cg, reachable);
    while (cg->norm > reachable && cg->iterations < limit && cg->condition < most_condition);
    /* Round-off parts the true residual from the iteration's by no more than this. */
    const double noise = FLT_EPSILON * cg->condition * first;
    return cg->norm <= target && noise < 0.1 * target;
}

/* Returns the iterations, or 0 if x is as it was. */
static int solve_in_floats(const aledg_refinement *system, const aledg_tolerance *goal,
                           const aledg_doubles *source, aledg_doubles *x)
{
    aledg_float_cg cg =
        aledg_float_cg_begin_roughly(&system->narrow, system->stiffness, system->size, source, x);
    const double target =
        aledg_tolerance_target(goal, system->mass_factor * cg.norm) / system->mass_factor;
    if (!(cg.norm > target) || !find_correction(&cg, target, goal->limit)) return 0;
    aledg_float_cg_add_solution(&cg, 1, x);
    return cg.iterations;
}

/* Adds the correction, and returns the norm of the residual that it truly leaves. */
static double correct_and_check(const aledg_refinement *system, const aledg_float_cg *cg,
                                aledg_doubles *x)
{
    const size_t size =
        system->narrow.geometry->wide->space->layout->batches * system->whole.batch_size;
    aledg_zero(size, system->spare);
    aledg_float_cg_add_solution(cg, 1 / system->mass_factor, system->spare);
    aledg_update(size, 1, system->spare, 1, x);
    return subtract(system, system->homogeneous, NULL, system->spare);
}

static int finish_in_doubles(const aledg_refinement *system, const aledg_tolerance *goal,
                             double target, aledg_doubles *x, aledg_error *error)
{
    const aledg_cg_system wide = {.matrix = system->homogeneous,
                                  .geometry = system->narrow.geometry->wide,
                                  .work = {system->narrow.work[0], system->narrow.work[1]}};
    return aledg_cg_by_mass(&wide, &(aledg_tolerance){goal->name, 0, target, goal->limit},
                            system->residual, x, error);
}

int aledg_refine(const aledg_refinement *system, const aledg_tolerance *goal,
                 const aledg_doubles *source, aledg_doubles *x, aledg_error *error)
{
    /* A rough solve that fails is lost, so it is tried only for a few digits. */
    if (source && system->size > 0 && goal->reduction > 1e-4) {
        const int iterations = solve_in_floats(system, goal, source, x);
        if (iterations > 0) return iterations;
    }
    const double first =
        source ? subtract(system, system->whole, source, x) : residual_norm(system);
    const double target = aledg_tolerance_target(goal, first);
    double norm = first;
    bool floats_serve = true;
    for (int iterations = 0;;) {
        const aledg_verdict verdict = aledg_tolerance_judge(goal, iterations, first, norm, error);
        if (verdict != ALEDG_GO_ON) return verdict == ALEDG_REACHED ? iterations : -1;
        if (!floats_serve) {
            const int more = finish_in_doubles(system, goal, target, x, error);
            return more < 0 ? -1 : iterations + more;
        }
        aledg_float_cg cg = aledg_float_cg_begin(&system->narrow, system->residual, norm);
        const bool is_met = find_correction(&cg, target, goal->limit - iterations);
        iterations += cg.iterations;
        if (is_met) {
            aledg_float_cg_add_solution(&cg, 1 / system->mass_factor, x);
            return iterations;
        }
        floats_serve = cg.condition < most_condition && isfinite(cg.norm);
        if (!floats_serve) continue;
        const double before = norm;
        norm = correct_and_check(system, &cg, x);
        floats_serve = norm < 0.5 * before;
    }
}
