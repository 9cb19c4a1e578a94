#include "post/accuracy.h"

#include "post/sample.h"

#include <math.h>
#include <string.h>

typedef struct {
    enum { VELOCITY, PRESSURE, SCALAR } kind;
    int scalar, components;
    const aledg_formula *const *exact; /* [components] */
    double time;
    aledg_lattice moved, unmoved;
    const aledg_mesh *mesh;     /* only if the formulas use the unmoved position */
    double volume, error, norm; /* integrals of 1 and of squares */
    double mean, spread;        /* of p - p_exact, and the integral of its square about that mean */
} integrals;

static int evaluate(const aledg_formula *formula, const double variables[ALEDG_VARIABLES],
                    double *value, aledg_error *error)
{
    *value = aledg_formula_value(formula, variables);
    if (isfinite(*value)) return 0;
    return aledg_fail_at(formula, error, "%s: is not finite at (%g, %g, %g), t = %g",
                         aledg_formula_origin(formula), variables[ALEDG_X], variables[ALEDG_Y],
                         variables[ALEDG_Z], variables[ALEDG_T]);
}

/* Mean and spread follow Welford's update: a large mean then costs a small spread no digits. */
static void add_pressure(integrals *sums, double volume, double pressure, double exact)
{
    const double deviation = pressure - exact - sums->mean;
    const double share = volume / (sums->volume + volume);
    sums->spread += sums->volume * share * deviation * deviation;
    sums->mean += share * deviation;
    sums->volume += volume;
}

static int add_point(integrals *sums, int point, aledg_error *error)
{
    const aledg_sample *sample = &sums->moved.sample[point];
    const double volume = aledg_lattice_volume(&sums->moved, point);
    double variables[ALEDG_VARIABLES] = {[ALEDG_T] = sums->time}, exact = 0;
    memcpy(&variables[ALEDG_X], sample->position, sizeof sample->position);
    if (sums->mesh)
        memcpy(&variables[ALEDG_X0], sums->unmoved.sample[point].position, sizeof sample->position);
    const double *values = sums->kind == SCALAR ? &sample->scalar : sample->velocity;
    for (int i = 0; i < sums->components; i++) {
        if (evaluate(sums->exact[i], variables, &exact, error)) return -1;
        if (sums->kind == PRESSURE)
            add_pressure(sums, volume, sample->pressure, exact);
        else
            sums->error += volume * (values[i] - exact) * (values[i] - exact);
        sums->norm += volume * exact * exact;
    }
    return 0;
}

static int add_cell(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    integrals *sums = context;
    aledg_lattice_fill(&sums->moved, cell, ALEDG_WITH_DETERMINANT);
    if (sums->mesh) {
        const aledg_cell_fields unmoved = aledg_unmoved_cell(sums->mesh, cell->index);
        aledg_lattice_fill(&sums->unmoved, &unmoved, ALEDG_VALUES);
    }
    for (int point = 0; point < sums->moved.count; point++)
        if (add_point(sums, point, error)) return -1;
    return 0;
}

/* Each field has its own pass, with its own degree plus 3 points. */
static int integrate(const aledg_run_file *run, int64_t frame, integrals *sums, aledg_error *error)
{
    sums->time = run->frame_time[frame];
    unsigned uses = 0;
    for (int i = 0; i < sums->components; i++) uses |= aledg_formula_uses(sums->exact[i]);
    aledg_mesh *mesh = uses & ALEDG_USES_UNMOVED ? aledg_run_read_mesh(run, error) : NULL;
    if (!mesh && uses & ALEDG_USES_UNMOVED) return -1;

    aledg_pool pool = {0};
    const aledg_rule rule = aledg_gauss(run->header.degree - (sums->kind == PRESSURE) + 3);
    const aledg_element element = aledg_element_of(run->dimension, run->header.degree);
    sums->moved = aledg_lattice_of(&element, &rule, &pool);
    if (mesh) {
        const aledg_element shape = aledg_element_of(run->dimension, mesh->order);
        sums->unmoved = aledg_lattice_of(&shape, &rule, &pool);
        sums->mesh = mesh;
    }
    const bool failed =
        aledg_pool_check(&pool, error) ||
        aledg_visit_scalars(run, frame, sums->scalar, sums->kind == SCALAR, add_cell, sums, error);
    aledg_pool_free(&pool);
    if (mesh) aledg_mesh_free(mesh);
    return failed ? -1 : 0;
}

/* Finds by bisection the last record that is not later than the time. */
static int find_mean_step(const aledg_run_file *run, double time, double *dt, aledg_error *error)
{
    *dt = NAN;
    for (int64_t low = 0, high = run->records; high - low > 1;) {
        const int64_t middle = low + (high - low) / 2;
        double reached = 0;
        if (aledg_run_read_series(run, ALEDG_SERIES_TIME, middle, 1, &reached, error)) return -1;
        if (reached > time) {
            high = middle;
        } else {
            low = middle;
            *dt = (reached - run->frame_time[0]) / (double)middle;
        }
    }
    return 0;
}

static double relative(double error_square, double norm_square)
{
    return sqrt(norm_square > 0 ? error_square / norm_square : error_square);
}

int aledg_measure_accuracy(const aledg_run_file *run, int64_t frame,
                           const aledg_state_formulas *exact, aledg_accuracy *accuracy,
                           aledg_error *error)
{
    if (!exact->given)
        return aledg_fail(error, "%s: its case has no [exact] section to compare with", run->name);
    integrals u = {VELOCITY, .components = run->dimension, .exact = exact->velocity};
    integrals p = {PRESSURE, .components = 1, .exact = &exact->pressure};
    if (integrate(run, frame, &u, error) || integrate(run, frame, &p, error)) return -1;
    const double offset = run->header.pressure_is_fixed ? p.volume * p.mean * p.mean : 0;
    *accuracy =
        (aledg_accuracy){.dimension = run->dimension,
                         .degree = run->header.degree,
                         .cells = run->cells,
                         .dofs = run->cells * (run->dimension * run->nodes + run->pressure_nodes),
                         .time = u.time,
                         .error = {relative(u.error, u.norm), relative(p.spread + offset, p.norm)}};
    return find_mean_step(run, u.time, &accuracy->dt, error);
}

int aledg_measure_scalar_error(const aledg_run_file *run, int64_t frame, int scalar,
                               const aledg_formula *exact, double *result, aledg_error *error)
{
    integrals sums = {SCALAR, scalar, 1, .exact = &exact};
    if (integrate(run, frame, &sums, error)) return -1;
    *result = relative(sums.error, sums.norm);
    return 0;
}

double aledg_convergence_order(const aledg_accuracy *before, const aledg_accuracy *after,
                               double ratio)
{
    if (before->degree != after->degree || before->dimension != after->dimension) return NAN;
    const double refinement =
        before->cells != after->cells
            ? log((double)after->cells / (double)before->cells) / after->dimension
            : log(before->dt / after->dt);
    const double order = log(ratio) / refinement;
    return fabs(refinement) > 1e-9 && isfinite(order) ? order : NAN;
}
