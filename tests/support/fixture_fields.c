/* A fixture's fields: making, packing and comparing them. */
#include "support/fixture.h"

static size_t registers(const fixture *f, int size)
{
    return (size_t)f->layout.batches * size;
}

static double *noisy_cells(fixture *f, int size)
{
    return new_noise(f->pool, f->plain.mesh->cells * size);
}

plain_field noisy_velocity(fixture *f)
{
    return (plain_field){f->space.size, f->dimension, noisy_cells(f, f->velocity_size)};
}

plain_field noisy_pressure(fixture *f)
{
    return (plain_field){f->pressure_space.size, 1, noisy_cells(f, f->pressure_size)};
}

aledg_doubles *new_field(fixture *f, int size)
{
    return new_zeros(f->pool, registers(f, size), sizeof(aledg_doubles));
}

aledg_doubles *noisy_field(fixture *f, int size)
{
    return pack_cells(f, size, noisy_cells(f, size));
}

aledg_doubles *uniform_field(fixture *f, int size, double value)
{
    aledg_doubles *field = new_field(f, size);
    for (size_t i = 0; i < registers(f, size); i++) field[i] = aledg_splat(value);
    aledg_clear_spare_lanes(&f->layout, size, field);
    return field;
}

aledg_doubles *copy_field(fixture *f, int size, const aledg_doubles *field)
{
    aledg_doubles *copy = new_field(f, size);
    aledg_copy(registers(f, size), field, copy);
    return copy;
}

aledg_doubles *pack_cells(fixture *f, int size, const double *plain)
{
    aledg_doubles *field = new_field(f, size);
    for (aledg_local cell = 0; cell < f->domain.cells; cell++)
        aledg_set_cell(field, size, cell, plain + f->domain.global[cell] * size);
    return field;
}

aledg_doubles *pack_field(fixture *f, plain_field field)
{
    return pack_cells(f, field.components * aledg_power(field.size, f->dimension), field.values);
}

aledg_doubles *pack_boundary(fixture *f, int size, const double *plain)
{
    const aledg_doubles *all = pack_cells(f, size, plain);
    aledg_doubles *rim = new_zeros(f->pool, (size_t)f->layout.boundary_batches * size, sizeof *rim);
    for (int batch = 0; batch < f->layout.batches; batch++)
        if (f->layout.boundary_index[batch] >= 0)
            aledg_copy(size, all + batch * size, rim + f->layout.boundary_index[batch] * size);
    return rim;
}

aledg_doubles *product_of(fixture *f, aledg_operator matrix, const aledg_doubles *in)
{
    aledg_doubles *out = noisy_field(f, (int)matrix.batch_size); /* which must be overwritten */
    matrix.apply(matrix.self, in, out, NULL);
    return out;
}

double field_max(const fixture *f, int size, const aledg_doubles *field)
{
    double largest = 0;
    for (size_t i = 0; i < registers(f, size); i++)
        for (int lane = 0; lane < ALEDG_LANES; lane++) largest = worse(largest, field[i][lane]);
    return aledg_max(f->domain.comm, largest);
}

double field_dot(const fixture *f, int size, const aledg_doubles *a, const aledg_doubles *b)
{
    return aledg_sum(f->domain.comm, aledg_dot(registers(f, size), a, b));
}

double field_mismatch(fixture *f, int size, const aledg_doubles *actual,
                      const aledg_doubles *expected)
{
    aledg_doubles *difference = new_field(f, size);
    for (size_t i = 0; i < registers(f, size); i++) difference[i] = actual[i] - expected[i];
    return field_max(f, size, difference) / field_max(f, size, expected);
}

double mismatch(fixture *f, int size, const aledg_doubles *actual, double factor,
                const double *expected)
{
    aledg_doubles *packed = pack_cells(f, size, expected);
    for (size_t i = 0; i < registers(f, size); i++) packed[i] *= factor;
    return field_mismatch(f, size, actual, packed);
}

double asymmetry(fixture *f, aledg_operator matrix)
{
    const int size = (int)matrix.batch_size;
    const aledg_doubles *a = noisy_field(f, size), *of_a = product_of(f, matrix, a);
    const aledg_doubles *b = noisy_field(f, size), *of_b = product_of(f, matrix, b);
    return (field_dot(f, size, a, of_b) - field_dot(f, size, of_a, b)) /
           (sqrt(field_dot(f, size, a, of_a)) * sqrt(field_dot(f, size, b, of_b)));
}
