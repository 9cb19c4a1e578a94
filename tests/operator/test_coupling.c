#include "operator/coupling.h"
#include "support/fixture.h"

static aledg_coupling coupling_of(fixture *f, bool strong_gradient, bool strong_divergence)
{
    aledg_coupling coupling;
    aledg_coupling_init(&coupling, &f->geometry, &f->pressure_space, &f->mirrors);
    coupling.strong_gradient = strong_gradient;
    coupling.strong_divergence = strong_divergence;
    return coupling;
}

static aledg_doubles *gradient_of(fixture *f, bool strong, double factor, const aledg_doubles *p,
                                  const aledg_doubles *given)
{
    const aledg_coupling coupling = coupling_of(f, strong, !strong);
    aledg_doubles *out = new_field(f, f->velocity_size);
    aledg_add_pressure_gradient(&coupling, factor, false, p, given, out);
    return out;
}

static aledg_doubles *divergence_of(fixture *f, bool strong, double factor, const aledg_doubles *u,
                                    const aledg_doubles *given)
{
    const aledg_coupling coupling = coupling_of(f, !strong, strong);
    aledg_doubles *out = noisy_field(f, f->pressure_size);
    aledg_velocity_divergence(&coupling, factor, u, given, out);
    return out;
}

static void compare_gradients(fixture *f)
{
    const plain_field p = noisy_pressure(f);
    const double *given = boundary_noise(&f->plain, GIVES_PRESSURE, 1, f->space.face_points);
    const aledg_doubles *packed = pack_boundary(f, f->space.surface_points, given);
    for (int strong = 0; strong < 2; strong++) {
        const aledg_doubles *fast = gradient_of(f, strong, -1.3, pack_field(f, p), packed);
        const double *expected = reference_gradient(&f->plain, strong, p, given);
        assert_small(mismatch(f, f->velocity_size, fast, -1.3, expected), 1e-11);
    }
}

static void both_gradients_match_the_reference(void **state)
{
    (void)state;
    check_everywhere(compare_gradients);
}

static void compare_divergences(fixture *f)
{
    const plain_field u = noisy_velocity(f);
    const double *given =
        boundary_noise(&f->plain, GIVES_FLOW_RATE, f->dimension, f->space.face_points);
    const aledg_doubles *rate =
        pack_boundary(f, f->space.surface_points, reference_flow_rate(&f->plain, given));
    for (int strong = 0; strong < 2; strong++) {
        const aledg_doubles *fast = divergence_of(f, strong, 0.7, pack_field(f, u), rate);
        const double *expected = reference_divergence(&f->plain, strong, u, given);
        assert_small(mismatch(f, f->pressure_size, fast, 0.7, expected), 1e-11);
    }
}

static void both_divergences_match_the_reference(void **state)
{
    (void)state;
    check_everywhere(compare_divergences);
}

static void check_transposes(fixture *f)
{
    const int size = f->velocity_size;
    const aledg_doubles *u = noisy_field(f, size), *p = noisy_field(f, f->pressure_size);
    for (int strong = 0; strong < 2; strong++) {
        const aledg_doubles *gradient = gradient_of(f, strong, 1, p, NULL);
        const aledg_doubles *divergence = divergence_of(f, !strong, 1, u, NULL);
        const double scale =
            sqrt(field_dot(f, size, u, u) * field_dot(f, size, gradient, gradient));
        const double sum =
            field_dot(f, size, u, gradient) + field_dot(f, f->pressure_size, p, divergence);
        assert_small(sum / scale, 1e-14);
    }
}

static void the_gradient_is_the_negative_transpose_of_the_other_divergence(void **state)
{
    (void)state;
    check_everywhere(check_transposes);
}

/* The weak forms need the metric identities under the quadrature, which holds in 2D only. */
static void check_constant_pressure(fixture *f)
{
    const aledg_doubles *p = uniform_field(f, f->pressure_size, 1);
    for (int strong = f->dimension == 3; strong < 2; strong++)
        assert_small(field_max(f, f->velocity_size, gradient_of(f, strong, 1, p, NULL)), 1e-13);
}

static void check_constant_velocity(fixture *f)
{
    const aledg_doubles *u = uniform_field(f, f->velocity_size, 1);
    assert_small(field_max(f, f->pressure_size, divergence_of(f, true, 1, u, NULL)), 1e-13);
}

static void constants_have_no_gradient_and_no_divergence(void **state)
{
    (void)state;
    check_on_odd_meshes(GIVES_FLOW_RATE, check_constant_pressure);
    check_on_odd_meshes(GIVES_PRESSURE, check_constant_velocity);
}

static void check_mass_solve(fixture *f)
{
    const int size = f->velocity_size;
    const aledg_coupling coupling = coupling_of(f, false, false);
    aledg_doubles *p = noisy_field(f, f->pressure_size), *u = noisy_field(f, size);
    aledg_doubles *expected = copy_field(f, size, u);
    aledg_weigh(&f->layout, f->dimension, f->space.points, -0.2, f->geometry.inverse_mass,
                gradient_of(f, false, 1, p, NULL), 1, expected);
    aledg_add_pressure_gradient(&coupling, -0.2, true, p, NULL, u);
    assert_small(field_mismatch(f, size, u, expected), 1e-14);
}

static void the_gradient_adds_itself_through_the_inverse_mass(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_mass_solve);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_gradients_match_the_reference),
        cmocka_unit_test(both_divergences_match_the_reference),
        cmocka_unit_test(the_gradient_is_the_negative_transpose_of_the_other_divergence),
        cmocka_unit_test(constants_have_no_gradient_and_no_divergence),
        cmocka_unit_test(the_gradient_adds_itself_through_the_inverse_mass)};
    return run_on_all_ranks(tests);
}
