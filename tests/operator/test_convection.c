#include "operator/convection_single.h"
#include "support/fixture.h"

/* The fast term, and its data as the reference takes them. */
typedef struct {
    aledg_convection fast;
    plain_field grid_velocity;
    const double *given;
} term;

static void term_init(term *t, fixture *f, aledg_linearization linearization, bool moving)
{
    const int d = f->dimension, points = aledg_power(convection_points(f->plain.degree), d - 1);
    aledg_convection_init(&t->fast, &f->space, &f->mirrors, linearization, f->pool);
    t->grid_velocity = moving ? noisy_velocity(f) : (plain_field){0};
    t->given = boundary_noise(&f->plain, DIRICHLET, d, points);
    t->fast.geometry = &f->geometry;
    /* The reference knows only full damping. */
    t->fast.damping = linearization == ALEDG_NO_LINEARIZATION ? 1 : 0.3;
    t->fast.position = f->position;
    t->fast.grid_velocity = moving ? pack_field(f, t->grid_velocity) : NULL;
    t->fast.given = pack_boundary(f, d * 2 * d * points, t->given);
}

static aledg_doubles *convect(fixture *f, const term *t, const aledg_doubles *u)
{
    aledg_doubles *out = noisy_field(f, f->velocity_size);
    aledg_convect(&t->fast, 1, &(double){1}, &u, out);
    return out;
}

/* a x + b y */
static aledg_doubles *mix(fixture *f, double a, const aledg_doubles *x, double b,
                          const aledg_doubles *y)
{
    aledg_doubles *sum = copy_field(f, f->velocity_size, y);
    aledg_update((size_t)f->layout.batches * f->velocity_size, a, x, b, sum);
    return sum;
}

static void compare(fixture *f, bool moving)
{
    term t;
    term_init(&t, f, ALEDG_NO_LINEARIZATION, moving);
    const plain_field u = noisy_velocity(f);
    const double *expected = reference_convection(&f->plain, u, t.grid_velocity, t.given);
    assert_small(mismatch(f, f->velocity_size, convect(f, &t, pack_field(f, u)), 1, expected),
                 1e-11);
}

static void compare_moving(fixture *f)
{
    compare(f, true);
}

static void compare_fixed(fixture *f)
{
    compare(f, false);
}

static void it_matches_the_reference(void **state)
{
    (void)state;
    check_everywhere(compare_moving);
    check_on_odd_meshes(DIRICHLET | NEUMANN, compare_fixed);
}

static void compare_precisions(fixture *f, bool moving, double length, double speed)
{
    const int size = f->velocity_size, d = f->dimension;
    const double factors[] = {2 * length / speed, -length / speed};
    const aledg_doubles *zero = new_field(f, size);
    const aledg_doubles *u[] = {mix(f, speed, noisy_field(f, size), 0, zero),
                                mix(f, speed, noisy_field(f, size), 0, zero)};
    term t;
    term_init(&t, f, ALEDG_NO_LINEARIZATION, moving);
    t.fast.position = mix(f, length, f->position, 1e4 * length, uniform_field(f, size, 1));
    aledg_fill_spare_lanes(&f->layout, size, (aledg_doubles *)t.fast.position);
    assert_true(aledg_geometry_refresh(&f->geometry, t.fast.position));
    if (moving) t.fast.grid_velocity = mix(f, speed, t.fast.grid_velocity, 0, zero);
    aledg_update((size_t)f->layout.boundary_batches * d * t.fast.fine.surface_points, speed,
                 t.fast.given, 0, (aledg_doubles *)t.fast.given);
    aledg_doubles *expected = new_field(f, size), *actual = copy_field(f, size, u[0]);
    aledg_convect(&t.fast, 2, factors, u, expected);
    aledg_weigh(&f->layout, d, f->space.points, 1, f->geometry.inverse_mass, expected, 0, expected);

    aledg_narrowed narrowed;
    aledg_single_convection single;
    aledg_narrowed_init(&narrowed, &f->geometry, &f->floats, f->pool);
    aledg_single_convection_init(&single, &t.fast, &narrowed, f->pool);
    aledg_add_single_convection(&single, 30 * speed, 2, factors, u, actual);
    assert_small(field_mismatch(f, size, actual, mix(f, 1, u[0], 1, expected)), 5e-6);
}

static void check_floats(fixture *f)
{
    compare_precisions(f, true, 1e-9, 1e-25);
    compare_precisions(f, false, 1e9, 1e25);
}

static void floats_give_it_to_their_digits_in_any_units(void **state)
{
    (void)state;
    check_on_odd_meshes(DIRICHLET | NEUMANN | SLIP, check_floats);
}

static void check_levels(fixture *f)
{
    const int size = f->velocity_size;
    const double factors[] = {3, -2.5, 0.9};
    const aledg_doubles *u[] = {noisy_field(f, size), noisy_field(f, size), noisy_field(f, size)};
    aledg_doubles *expected = new_field(f, size), *sum = noisy_field(f, size);
    term t;
    term_init(&t, f, ALEDG_NO_LINEARIZATION, true);
    for (int count = 1; count <= 3; count++) {
        expected = mix(f, factors[count - 1], convect(f, &t, u[count - 1]), 1, expected);
        aledg_convect(&t.fast, count, factors, u, sum);
        assert_small(field_mismatch(f, size, sum, expected), 1e-13);
    }
}

static void several_levels_give_the_sum_of_each(void **state)
{
    (void)state;
    check_everywhere(check_levels);
}

/* The term is quadratic until a point's upwind side changes, so that a short central difference is
 * exact but for round-off. */
static void check_jacobian(fixture *f)
{
    const int size = f->velocity_size;
    const double step = 1e-8;
    const aledg_doubles *u = noisy_field(f, size), *z = noisy_field(f, size);
    term t;
    term_init(&t, f, ALEDG_EXACT_JACOBIAN, true);
    const aledg_doubles *ahead = convect(f, &t, mix(f, step, z, 1, u));
    const aledg_doubles *behind = convect(f, &t, mix(f, -step, z, 1, u));
    convect(f, &t, u);
    aledg_doubles *derivative = new_field(f, size);
    aledg_add_linear_convection(&t.fast, 2 * step, false, z, derivative);
    assert_small(field_mismatch(f, size, derivative, mix(f, 1, ahead, -1, behind)), 1e-6);
}

static void the_jacobian_matches_finite_differences(void **state)
{
    (void)state;
    check_everywhere(check_jacobian);
}

static void check_frozen_form(fixture *f)
{
    const int size = f->velocity_size;
    const aledg_doubles *u = noisy_field(f, size), *z = noisy_field(f, size);
    term t;
    term_init(&t, f, ALEDG_FROZEN_TRANSPORT, true);
    const aledg_doubles *itself = convect(f, &t, u);
    aledg_doubles *frozen = new_field(f, size), *in_parts = new_field(f, size);
    aledg_add_linear_convection(&t.fast, 1, true, u, frozen);
    assert_small(field_mismatch(f, size, frozen, itself), 1e-12);

    aledg_add_linear_convection(&t.fast, 1, true, mix(f, 2, z, 1, u), in_parts);
    aledg_add_linear_convection(&t.fast, -2, false, z, in_parts);
    assert_small(field_mismatch(f, size, in_parts, itself), 1e-12);
}

static void the_frozen_form_is_affine_and_gives_the_term_itself(void **state)
{
    (void)state;
    check_everywhere(check_frozen_form);
}

static void check_free_stream(fixture *f)
{
    term t;
    term_init(&t, f, ALEDG_NO_LINEARIZATION, true);
    const aledg_doubles *u = uniform_field(f, f->velocity_size, 1);
    assert_small(field_max(f, f->velocity_size, convect(f, &t, u)), 1e-13);
}

static void a_uniform_flow_is_steady_however_the_grid_moves(void **state)
{
    (void)state;
    check_on_odd_meshes(NEUMANN, check_free_stream);
}

static void check_entering_stream(fixture *f)
{
    term t;
    term_init(&t, f, ALEDG_NO_LINEARIZATION, true);
    const aledg_doubles *u = uniform_field(f, f->velocity_size, 1);
    t.fast.damping = 0;
    assert_small(field_max(f, f->velocity_size, convect(f, &t, u)), 1e-13);
}

static void a_uniform_flow_enters_through_open_faces_unharmed(void **state)
{
    (void)state;
    check_on_odd_meshes(OUTFLOW, check_entering_stream);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_matches_the_reference),
        cmocka_unit_test(floats_give_it_to_their_digits_in_any_units),
        cmocka_unit_test(several_levels_give_the_sum_of_each),
        cmocka_unit_test(the_jacobian_matches_finite_differences),
        cmocka_unit_test(the_frozen_form_is_affine_and_gives_the_term_itself),
        cmocka_unit_test(a_uniform_flow_enters_through_open_faces_unharmed),
        cmocka_unit_test(a_uniform_flow_is_steady_however_the_grid_moves)};
    return run_on_all_ranks(tests);
}
