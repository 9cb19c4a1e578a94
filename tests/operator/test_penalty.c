#include "operator/penalty.h"
#include "support/fixture.h"

static const double ZETA = 1.5, FACTOR = 0.4;

static aledg_penalty penalty_of(fixture *f, double mass_factor, const aledg_doubles *scale)
{
    aledg_penalty_weights weights;
    aledg_penalty_init(&weights, &f->geometry, &f->mirrors, f->pool);
    aledg_penalty_refresh(&weights, ZETA, 2, (double[]){3, -2},
                          (const aledg_doubles *[]){scale, scale});
    return aledg_penalty_of(&weights, mass_factor, FACTOR, NULL);
}

static void compare(fixture *f)
{
    const int size = f->velocity_size;
    const plain_field u = noisy_velocity(f), scale = noisy_velocity(f);
    const double *given =
        boundary_noise(&f->plain, GIVES_FLOW_RATE, f->dimension, f->space.face_points);
    const double *expected = reference_penalty(&f->plain, u, scale, ZETA, 3, FACTOR, given);
    aledg_penalty penalty = penalty_of(f, 3, pack_field(f, scale));
    penalty.given =
        pack_boundary(f, f->space.surface_points, reference_flow_rate(&f->plain, given));
    const aledg_operator matrix = aledg_penalty_operator(&penalty);
    assert_small(mismatch(f, size, product_of(f, matrix, pack_field(f, u)), 1, expected), 1e-11);

    aledg_doubles *sum = new_field(f, size);
    aledg_apply_and_add(matrix, -2, pack_field(f, u), sum);
    assert_small(mismatch(f, size, sum, -2, expected), 1e-11);
}

static void it_matches_the_reference(void **state)
{
    (void)state;
    check_everywhere(compare);
}

static void check_symmetry(fixture *f)
{
    const aledg_penalty penalty = penalty_of(f, 0, noisy_field(f, f->velocity_size));
    assert_small(asymmetry(f, aledg_penalty_operator(&penalty)), 1e-13);
}

static void it_is_symmetric_and_positive(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_symmetry);
}

/* u = (x + y, 1 - y, x) lies in the space of any curved mesh, and has no jump and no divergence. */
static void check_solenoidal_flow(fixture *f)
{
    const int size = f->velocity_size, points = f->space.points;
    double *u = plain_position(f);
    for (aledg_global cell = 0; cell < f->plain.mesh->cells; cell++)
        for (double *x = u + cell * size; x < u + cell * size + points; x++) {
            if (f->dimension == 3) x[2 * points] = x[0];
            x[0] += x[points];
            x[points] = 1 - x[points];
        }
    const aledg_penalty penalty = penalty_of(f, 0, noisy_field(f, size));
    const aledg_doubles *product =
        product_of(f, aledg_penalty_operator(&penalty), pack_cells(f, size, u));
    assert_small(field_max(f, size, product), 1e-13);
}

static void it_leaves_a_continuous_solenoidal_flow_alone(void **state)
{
    (void)state;
    check_on(&(specimen_plan){2, 4, .cells = {3, 3, 1}, .kinds = NEUMANN}, check_solenoidal_flow);
    check_on(&(specimen_plan){3, 3, .cells = {3, 2, 2}, .kinds = NEUMANN}, check_solenoidal_flow);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_matches_the_reference), cmocka_unit_test(it_is_symmetric_and_positive),
        cmocka_unit_test(it_leaves_a_continuous_solenoidal_flow_alone)};
    return run_on_all_ranks(tests);
}
