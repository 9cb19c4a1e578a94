/* CG on the high-order operator, preconditioned by AMG on the multilinear one between its nodes. */
#include "solver/harmonic.h"

#include "space/field.h"

static const double tolerance = 1e-11; /* of the estimated error, relative to the field */
enum { MOST_ITERATIONS = 2000 };

/* The gradient and the flux of one batch, for a stiffness of 1, as [axis][point] in the scratch. */
static aledg_doubles *take_flux(const aledg_harmonic *harmonic, int batch, const aledg_doubles *in)
{
    const aledg_space *space = &harmonic->space;
    const int d = space->dimension, points = space->points, entries = aledg_metric_entries(d);
    const aledg_doubles *metric = (const aledg_doubles *)harmonic->geometry.diffusion.metric +
                                  (size_t)batch * points * entries;
    aledg_doubles *gradient = space->scratch, *flux = gradient + d * points,
                  *value = flux + d * points;
    aledg_contract_all(&harmonic->from_nodes.forward, d, 1, in, value, false, value + points);
    aledg_gradient(space, 1, value, gradient);
    aledg_zero(d * points, flux);
    for (int i = 0; i < d; i++)
        for (int j = 0; j < d; j++)
            for (int q = 0, entry = aledg_metric_index(d, i, j); q < points; q++)
                flux[i * points + q] += metric[q * entries + entry] * gradient[j * points + q];
    return flux;
}

void aledg_harmonic_add_strain(const aledg_harmonic *harmonic, const aledg_doubles *field,
                               aledg_doubles *strain)
{
    const aledg_space *space = &harmonic->space;
    const aledg_doubles *gradient = space->scratch;
    for (int c = 0; c < harmonic->components; c++)
        for (int batch = 0; batch < space->layout->batches; batch++, field += space->points) {
            const aledg_doubles *flux = take_flux(harmonic, batch, field);
            for (int at = 0; at < space->dimension * space->points; at++)
                strain[batch] += gradient[at] * flux[at] / harmonic->geometry.volume[batch];
        }
}

/* Leaves only what the supports allow to change. */
static void constrain(const aledg_harmonic *harmonic, aledg_doubles *field)
{
    const int n = harmonic->components;
    const size_t size = harmonic->size;
    for (size_t at = 0; at < size; at++) {
        aledg_doubles barred[3] = {0};
        for (int e = 0; harmonic->barred && e < n * n; e++)
            barred[e / n] += harmonic->barred[e * size + at] * field[e % n * size + at];
        for (int c = 0; c < n; c++)
            field[c * size + at] = harmonic->is_free[at] * (field[c * size + at] - barred[c]);
    }
}

void aledg_harmonic_sum_field(const aledg_harmonic *harmonic, aledg_doubles *field)
{
    aledg_to_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, 1, field));
    for (int c = 0; c < harmonic->components; c++)
        aledg_harmonic_sum(harmonic, field + c * harmonic->size);
    aledg_from_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, 1, field));
}

static void apply(const aledg_harmonic *harmonic, const aledg_doubles *in, aledg_doubles *out)
{
    const aledg_space *space = &harmonic->space;
    const int d = space->dimension, points = space->points;
    for (int c = 0; c < harmonic->components; c++)
        for (int batch = 0; batch < space->layout->batches; batch++) {
            const size_t first = c * harmonic->size + (size_t)batch * points;
            aledg_doubles *flux = take_flux(harmonic, batch, in + first),
                          *value = flux + d * points;
            aledg_gradient_back(space, 1, flux, value, false);
            for (int q = 0; q < points; q++) value[q] *= harmonic->stiffness[batch];
            aledg_contract_all(&harmonic->from_nodes.back, d, 1, value, out + first, false,
                               value + points);
        }
    aledg_harmonic_sum_field(harmonic, out);
    constrain(harmonic, out);
}

static double dot(const aledg_harmonic *harmonic, const aledg_doubles *a, const aledg_doubles *b)
{
    aledg_doubles sum = {0};
    for (int c = 0; c < harmonic->components; c++)
        for (size_t at = 0; at < harmonic->size; at++) sum += harmonic->share[at] * *a++ * *b++;
    return aledg_sum(harmonic->comm, aledg_lane_sum(sum));
}

static void precondition(const aledg_harmonic *harmonic, const aledg_doubles *in,
                         aledg_doubles *out)
{
    const aledg_layout *layout = harmonic->space.layout;
    const int nodes = harmonic->space.points;
    const double norm = sqrt(dot(harmonic, in, in)), scale = norm > 0 ? 1 / norm : 0;
    for (size_t at = 0; at < harmonic->components * harmonic->size; at += harmonic->size)
        aledg_weigh(layout, 1, nodes, scale, harmonic->share, in + at, 0, out + at);
    aledg_to_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, 1, out));
    for (int c = 0; c < harmonic->components; c++) {
        const aledg_continuous *level = &harmonic->levels[c % harmonic->level_count];
        aledg_doubles *values = out + c * harmonic->size;
        aledg_narrow_field(layout, nodes, values, level->values);
        aledg_continuous_solve(level);
        for (int pair = 0; 2 * pair < layout->batches; pair++)
            aledg_widen(layout, pair, nodes, nodes, norm, level->values + (size_t)pair * nodes,
                        values);
    }
    aledg_from_polar(&harmonic->polar, aledg_harmonic_vectors(harmonic, 1, out));
    constrain(harmonic, out);
}

int aledg_harmonic_solve(const aledg_harmonic *harmonic, aledg_doubles *field, aledg_error *error)
{
    const size_t size = harmonic->components * harmonic->size;
    aledg_doubles *residual = harmonic->residual, *search = harmonic->search,
                  *work = harmonic->work;
    apply(harmonic, field, residual); /* with the opposite sign */
    double last_product = INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        precondition(harmonic, residual, work);
        if (dot(harmonic, work, work) <= tolerance * tolerance * dot(harmonic, field, field))
            return 0;
        const double product = dot(harmonic, residual, work);
        if (!isfinite(product)) break;
        aledg_update(size, 1, work, product / last_product, search);
        last_product = product;
        apply(harmonic, search, work);
        const double length = product / dot(harmonic, search, work);
        aledg_update(size, -length, search, 1, field);
        aledg_update(size, -length, work, 1, residual);
    }
    return aledg_fail(error, "the solve for the mesh's motion did not converge");
}
