#include "solver/face_basis.h"

#include "space/field.h"

#include <stdlib.h>

enum { MOST = ALEDG_MAX_DEGREE + 1 };

/* Takes multiples of the second function from each end off the others, so that those lose their
 * slopes at the ends that they do not touch. A quadratic has one such function for both ends. */
static void flatten_ends(const aledg_rule *nodes, int points, double *values)
{
    const int n = nodes->size, second = 1, last_but_one = n - 2;
    double left[MOST], right[MOST];
    aledg_lagrange(nodes, 0, NULL, left);
    aledg_lagrange(nodes, 1, NULL, right);
    const double determinant =
        left[second] * right[last_but_one] - left[last_but_one] * right[second];
    for (double *row = values; row < values + points * n; row += n) {
        const double a = row[second], b = row[last_but_one];
        if (n == 3) {
            row[0] -= right[0] / right[second] * a;
            row[2] -= left[2] / left[second] * a;
            continue;
        }
        for (int j = 0; j < n; j++)
            row[j] -= (a * (left[j] * right[last_but_one] - left[last_but_one] * right[j]) +
                       b * (left[second] * right[j] - left[j] * right[second])) /
                      determinant;
        row[second] = a - right[second] / right[last_but_one] * b;
        row[last_but_one] = b - left[last_but_one] / left[second] * a;
    }
}

static aledg_transfer make_transfer(const aledg_system_field *field)
{
    const aledg_space *space = field->geometry->space;
    const int n = field->functions;
    const aledg_rule nodes = n > 1 ? aledg_lobatto(n) : aledg_gauss(1);
    double values[MOST * MOST];
    aledg_lagrange_matrices(&nodes, &space->rule, values, NULL);
    if (field->layers == 2 && n > 2) flatten_ends(&nodes, space->size, values);
    return (aledg_transfer){
        aledg_matrix_make(ALEDG_DOUBLE, ALEDG_EVEN, space->size, n, values),
        aledg_matrix_transposed(ALEDG_DOUBLE, ALEDG_EVEN, space->size, n, values)};
}

static int count_of(const aledg_system_field *field)
{
    return field->components * aledg_functions_of(field);
}

static unsigned faces_of(const aledg_system_field *field, int index)
{
    const aledg_space *space = field->geometry->space;
    unsigned faces = 0;
    for (int axis = 0; axis < space->dimension; axis++, index /= field->functions) {
        const int layer = index % field->functions;
        faces |= (unsigned)(layer < field->layers) << 2 * axis;
        faces |= (unsigned)(layer >= field->functions - field->layers) << (2 * axis + 1);
    }
    return faces;
}

static int by_faces(const void *first, const void *second)
{
    const aledg_basis_function *a = first, *b = second;
    if (a->faces != b->faces) return a->faces < b->faces ? -1 : 1;
    return a->field != b->field ? a->field - b->field : a->index - b->index;
}

static void list_functions(aledg_face_basis *basis, aledg_pool *pool)
{
    const aledg_system *system = basis->system;
    for (int f = 0, at = 0; f < system->count; f++) {
        const aledg_system_field *field = &system->fields[f];
        basis->offset[f] = at;
        basis->to_points[f] = make_transfer(field);
        for (int i = 0; i < count_of(field); i++)
            basis->functions[at++] = (aledg_basis_function){f, i, faces_of(field, i)};
    }
    qsort(basis->functions, basis->count, sizeof *basis->functions, by_faces);
    for (int face = 0; face < aledg_system_layout(system)->faces; face++) {
        basis->on_face[face] = aledg_pool_get(pool, basis->count, sizeof(int));
        basis->face_count = 0;
        for (int i = 0; basis->on_face[face] && i < basis->count; i++)
            if (basis->functions[i].faces >> face & 1U)
                basis->on_face[face][basis->face_count++] = i;
    }
}

void aledg_face_basis_init(aledg_face_basis *basis, const aledg_system *system, aledg_pool *pool)
{
    int count = 0, points = 0;
    for (int f = 0; f < system->count; f++) {
        count += count_of(&system->fields[f]);
        points += system->fields[f].components * system->fields[f].geometry->space->points;
    }
    *basis = (aledg_face_basis){
        .system = system,
        .count = count,
        .functions = aledg_pool_get(pool, count, sizeof *basis->functions),
        .to_points = aledg_pool_get(pool, system->count, sizeof *basis->to_points),
        .offset = aledg_pool_get(pool, system->count, sizeof(int)),
        .plain = aledg_pool_get(pool, count + points, sizeof(aledg_doubles)),
        .work = aledg_pool_get(pool, 2 * points, sizeof(aledg_doubles))};
    if (pool->refused == 0) list_functions(basis, pool);
}

void aledg_face_basis_test(const aledg_face_basis *basis, int batch, const aledg_doubles *residual,
                           aledg_doubles *coefficients)
{
    const aledg_system *system = basis->system;
    for (int f = 0; f < system->count; f++) {
        const aledg_system_field *field = &system->fields[f];
        const aledg_space *space = field->geometry->space;
        aledg_doubles *plain = basis->plain + basis->offset[f];
        aledg_contract_all(&basis->to_points[f].back, space->dimension, field->components,
                           residual + aledg_batch_start(field, batch), plain, false, basis->work);
        aledg_update(count_of(field), 1 / field->term, plain, 0, plain);
    }
    for (int i = 0; i < basis->count; i++)
        coefficients[i] =
            basis->plain[basis->offset[basis->functions[i].field] + basis->functions[i].index];
}

/* The kernels have no line of one point. */
static void evaluate(const aledg_face_basis *basis, int field, int components,
                     const aledg_doubles *coefficients, aledg_doubles *values)
{
    const aledg_space *space = basis->system->fields[field].geometry->space;
    if (basis->system->fields[field].functions > 1)
        aledg_contract_all(&basis->to_points[field].forward, space->dimension, components,
                           coefficients, values, false, basis->work);
    else
        for (int at = 0; at < components * space->points; at++)
            values[at] = coefficients[at / space->points];
}

void aledg_face_basis_expand(const aledg_face_basis *basis, int batch,
                             const aledg_doubles *coefficients, aledg_doubles *vector)
{
    const aledg_system *system = basis->system;
    for (int i = 0; i < basis->count; i++) {
        const aledg_basis_function *function = &basis->functions[i];
        basis->plain[basis->offset[function->field] + function->index] =
            system->fields[function->field].size * coefficients[i];
    }
    for (int f = 0; f < system->count; f++) {
        const aledg_system_field *field = &system->fields[f];
        evaluate(basis, f, field->components, basis->plain + basis->offset[f],
                 vector + aledg_batch_start(field, batch));
    }
}

const aledg_doubles *aledg_face_basis_shape(const aledg_face_basis *basis, int function)
{
    const aledg_basis_function *chosen = &basis->functions[function];
    const aledg_system_field *field = &basis->system->fields[chosen->field];
    aledg_doubles *unit = basis->plain, *shape = unit + basis->count;
    aledg_zero(basis->count, unit);
    unit[chosen->index % aledg_functions_of(field)] = aledg_splat(field->size);
    evaluate(basis, chosen->field, 1, unit, shape);
    return shape;
}
