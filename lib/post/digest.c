/* A cell's digest is the size of its highest modes, and then for each component its least and its
 * greatest value and those at the corners. */
#include "post/resolution.h"

enum { LOWER, UPPER, CORNERS };

/* Row m gives the coefficient of the Legendre polynomial of degree m and mean square 1. */
static void set_modes(int size, double *to_modes)
{
    const aledg_rule nodes = aledg_lobatto(size), rule = aledg_gauss(size);
    for (int q = 0; q < size; q++) {
        double lagrange[ALEDG_MAX_POINTS], legendre = 1, before = 0;
        aledg_lagrange(&nodes, rule.point[q], lagrange, NULL);
        for (int m = 0; m < size; m++) {
            for (int i = 0; i < size; i++)
                to_modes[m * size + i] += rule.weight[q] * sqrt(2 * m + 1) * legendre * lagrange[i];
            const double next =
                ((2 * m + 1) * (2 * rule.point[q] - 1) * legendre - m * before) / (m + 1);
            before = legendre;
            legendre = next;
        }
    }
}

aledg_resolution aledg_resolution_of(const aledg_mesh *mesh, const aledg_registry *contents,
                                     double viscosity, bool has_result, aledg_pool *pool)
{
    const int d = mesh->dimension, size = contents->fields[ALEDG_VELOCITY_FIELD].degree + 1;
    aledg_resolution r = {.mesh = mesh, .contents = contents, .viscosity = viscosity};
    r.former = aledg_pool_get(pool, contents->field_count, sizeof *r.former);
    r.to_modes = aledg_pool_get(pool, size * size, sizeof *r.to_modes);
    r.modes = aledg_pool_get(pool, aledg_power(size, d), sizeof *r.modes);
    r.work = aledg_pool_get(pool, 2 * aledg_power(size, d), sizeof *r.work);
    if (r.to_modes) set_modes(size, r.to_modes);
    if (!has_result) return r;
    r.value = aledg_pool_get(pool, mesh->cells, sizeof *r.value);
    r.culprit = aledg_pool_get(pool, mesh->cells, sizeof *r.culprit);
    r.kept = aledg_pool_get(pool, mesh->cells, (1 + (d << d)) * sizeof *r.kept);
    return r;
}

int aledg_digest_size(const aledg_resolution *resolution, int field)
{
    return 1 + resolution->contents->fields[field].components *
                   (CORNERS + (1 << resolution->mesh->dimension));
}

/* The mean square of the part that has the full degree along some axis. */
static double highest_modes(const aledg_resolution *r, int size, const double *values)
{
    const int d = r->mesh->dimension, k = size - 1;
    const double *const matrix[3] = {r->to_modes, r->to_modes, r->to_modes};
    aledg_tensor_product(d, size, size, matrix, values, r->modes, r->work);
    double square = 0;
    for (int i = 0; i < aledg_power(size, d); i++)
        if (i % size == k || i / size % size == k || i / size / size == k)
            square += r->modes[i] * r->modes[i];
    return square;
}

static void digest_component(int dimension, int size, const double *values, double *digest)
{
    digest[LOWER] = digest[UPPER] = values[0];
    for (int i = 1; i < aledg_power(size, dimension); i++) {
        if (values[i] < digest[LOWER]) digest[LOWER] = values[i];
        if (values[i] > digest[UPPER]) digest[UPPER] = values[i];
    }
    for (int c = 0; c < 1 << dimension; c++)
        digest[CORNERS + c] = values[(size - 1) * (c % 2 + size * (c / 2 % 2 + size * (c / 4)))];
}

void aledg_digest_cell(const aledg_resolution *resolution, int field, const double *values,
                       double *digest)
{
    const aledg_frame_field *shape = &resolution->contents->fields[field];
    const int d = resolution->mesh->dimension, size = shape->degree + 1;
    double square = 0;
    for (int c = 0; c < shape->components; c++, values += aledg_power(size, d)) {
        if (field != ALEDG_PRESSURE_FIELD) square += highest_modes(resolution, size, values);
        digest_component(d, size, values, digest + 1 + c * (CORNERS + (1 << d)));
    }
    digest[0] = sqrt(square);
}

void aledg_keep_digest(aledg_resolution *resolution, int field, aledg_global cell,
                       const double *digest)
{
    aledg_resolution *r = resolution;
    const int components = r->contents->fields[field].components, corners = 1 << r->mesh->dimension;
    float *kept = r->kept + cell * (1 + components * corners);
    *kept++ = (float)*digest++;
    for (int c = 0; c < components; c++, digest += CORNERS + corners) {
        if (cell == 0) r->origin[c] = r->lower[c] = r->upper[c] = digest[LOWER];
        r->lower[c] = fmin(r->lower[c], digest[LOWER]);
        r->upper[c] = fmax(r->upper[c], digest[UPPER]);
        for (int i = 0; i < corners; i++) *kept++ = (float)(digest[CORNERS + i] - r->origin[c]);
    }
}
