#include "solver/eigen.h"
#include "support/fixture.h"

/* Values on the faces of some kinds and fluxes on those of others, for both sides of a test. */
static boundary_data give(fixture *f, unsigned values, unsigned fluxes, aledg_helmholtz *fast)
{
    const int components = fast->components, points = fast->space->face_points;
    const boundary_data given = {.value = boundary_noise(&f->plain, values, components, points),
                                 .flux = boundary_noise(&f->plain, fluxes, components, points)};
    fast->value = pack_boundary(f, components * fast->space->surface_points, given.value);
    fast->flux = pack_boundary(f, components * fast->space->surface_points, given.flux);
    return given;
}

static void compare(fixture *f, const aledg_helmholtz *fast, plain_field u, boundary_data given)
{
    const aledg_operator matrix = aledg_helmholtz_operator(fast);
    const double *expected =
        reference_helmholtz(&f->plain, u, fast->mass_factor, fast->diffusivity, given);
    const aledg_doubles *product = product_of(f, matrix, pack_field(f, u));
    assert_small(mismatch(f, (int)matrix.batch_size, product, 1, expected), 1e-11);
}

static void compare_viscous(fixture *f)
{
    const int entries = f->dimension * f->dimension;
    aledg_helmholtz fast = velocity_helmholtz(f, 170, 0.3);
    boundary_data given = give(f, DIRICHLET, GIVES_PRESSURE | SLIP, &fast);
    given.curvature = boundary_noise(&f->plain, SLIP, 1, entries * f->space.face_points);
    fast.curvature = pack_boundary(f, entries * f->space.surface_points, given.curvature);
    compare(f, &fast, noisy_velocity(f), given);
}

static void the_viscous_operator_matches_the_reference(void **state)
{
    (void)state;
    check_everywhere(compare_viscous);
}

static aledg_floats *narrowed(fixture *f, int size, const aledg_doubles *field)
{
    aledg_floats *floats = new_zeros(f->pool, (size_t)f->floats.batches * size, sizeof *floats);
    aledg_narrow_field(&f->layout, size, field, floats);
    return floats;
}

static aledg_helmholtz in_single_precision(fixture *f, aledg_helmholtz self, aledg_space *space)
{
    const int d = f->dimension;
    aledg_diffusion *c = &self.coefficients;
    aledg_space_init(space, &f->floats, self.space->size - 1, f->pool);
    self.space = space;
    self.sign = narrowed(f, 2 * d, self.sign);
    c->mass = narrowed(f, space->points, c->mass);
    c->metric = narrowed(f, aledg_metric_entries(d) * space->points, c->metric);
    c->face = narrowed(f, (d + 1) * space->surface_points, c->face);
    c->penalty = narrowed(f, 2 * d, c->penalty);
    return self;
}

static void compare_precisions(fixture *f)
{
    const int size = f->pressure_size;
    aledg_space space;
    const aledg_helmholtz wide = pressure_helmholtz(f, 40);
    const aledg_helmholtz narrow = in_single_precision(f, wide, &space);
    aledg_doubles *p = noisy_field(f, size), *result = new_field(f, size);
    aledg_floats *product = narrowed(f, size, p);
    aledg_helmholtz_operator(&narrow).apply(&narrow, narrowed(f, size, p), product, NULL);
    for (int batch = 0; batch < f->floats.batches; batch++)
        aledg_widen(&f->layout, batch, size, size, 1, product + batch * size, result);
    const aledg_doubles *expected = product_of(f, aledg_helmholtz_operator(&wide), p);
    assert_small(field_mismatch(f, size, result, expected), 1e-5);
}

static void compare_laplacian(fixture *f)
{
    aledg_helmholtz fast = pressure_helmholtz(f, 0);
    const boundary_data given = give(f, GIVES_PRESSURE, GIVES_FLOW_RATE, &fast);
    compare(f, &fast, noisy_pressure(f), given);
    compare_precisions(f);
}

static void the_laplacian_matches_the_reference_in_both_precisions(void **state)
{
    (void)state;
    check_everywhere(compare_laplacian);
}

static void check_symmetry(fixture *f)
{
    const aledg_helmholtz viscous = velocity_helmholtz(f, 0, 0.3),
                          poisson = pressure_helmholtz(f, 0);
    assert_small(asymmetry(f, aledg_helmholtz_operator(&viscous)), 1e-13);
    assert_small(asymmetry(f, aledg_helmholtz_operator(&poisson)), 1e-13);
}

static void it_is_symmetric(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_symmetry);
    check_on_odd_meshes(SLIP, check_symmetry);
}

/* Noise is too rough to find a negative direction, so this takes the whole spectrum. */
static void check_spectrum(fixture *f)
{
    const aledg_helmholtz viscous = velocity_helmholtz(f, 0, 1);
    const int size = f->velocity_size, unknowns = (int)f->plain.mesh->cells * size;
    double *matrix = new_numbers(f->pool, unknowns * unknowns);
    for (int j = 0; j < unknowns; j++) {
        double *unit = new_numbers(f->pool, unknowns);
        unit[j] = 1;
        const aledg_doubles *column =
            product_of(f, aledg_helmholtz_operator(&viscous), pack_cells(f, size, unit));
        for (aledg_local cell = 0; cell < f->domain.cells; cell++)
            aledg_get_cell(column, size, cell,
                           matrix + j * unknowns + f->domain.global[cell] * size);
    }
    MPI_Allreduce(MPI_IN_PLACE, matrix, unknowns * unknowns, MPI_DOUBLE, MPI_SUM, f->domain.comm);
    aledg_diagonalize(unknowns, matrix, new_numbers(f->pool, unknowns * unknowns));
    for (int i = 0; i < unknowns; i++) assert_true(matrix[i * unknowns + i] > 1e-6);
}

static void it_is_positive_between_walls(void **state)
{
    (void)state;
    const unsigned kinds[] = {DIRICHLET, SLIP, ALL_KINDS};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        check_on(&(specimen_plan){2, 2, .cells = {2, 2, 1}, .kinds = kinds[i]}, check_spectrum);
        check_on(&(specimen_plan){3, 2, .cells = {1, 1, 1}, .kinds = kinds[i]}, check_spectrum);
    }
}

static void check_null_space(fixture *f)
{
    const aledg_helmholtz poisson = pressure_helmholtz(f, 0);
    const aledg_operator matrix = aledg_helmholtz_operator(&poisson);
    const int size = f->pressure_size;
    const double scale = field_max(f, size, product_of(f, matrix, noisy_field(f, size)));
    assert_small(field_max(f, size, product_of(f, matrix, uniform_field(f, size, 1))) / scale,
                 1e-13);
}

static void constants_are_its_null_space_where_no_value_is_given(void **state)
{
    (void)state;
    check_on_odd_meshes(GIVES_FLOW_RATE, check_null_space);
}

static void check_accumulation(fixture *f)
{
    const aledg_helmholtz viscous = velocity_helmholtz(f, 2, 0.3);
    const aledg_operator matrix = aledg_helmholtz_operator(&viscous);
    const int size = f->velocity_size;
    aledg_doubles *u = noisy_field(f, size), *sum = noisy_field(f, size);
    aledg_doubles *expected = product_of(f, matrix, u);
    aledg_update((size_t)f->layout.batches * size, 1, sum, -0.7, expected);
    aledg_apply_and_add(matrix, -0.7, u, sum);
    assert_small(field_mismatch(f, size, sum, expected), 1e-14);
}

static void a_hook_gets_the_same_product(void **state)
{
    (void)state;
    check_everywhere(check_accumulation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_viscous_operator_matches_the_reference),
        cmocka_unit_test(the_laplacian_matches_the_reference_in_both_precisions),
        cmocka_unit_test(it_is_symmetric),
        cmocka_unit_test(it_is_positive_between_walls),
        cmocka_unit_test(constants_are_its_null_space_where_no_value_is_given),
        cmocka_unit_test(a_hook_gets_the_same_product)};
    return run_on_all_ranks(tests);
}
