#include "support/fixture.h"

static void check_unit_volume(fixture *f)
{
    const aledg_doubles *one = uniform_field(f, f->space.points, 1);
    assert_relative(f->geometry.total_volume, 1, 1e-13);
    assert_relative(f->pressure_geometry.total_volume, 1, 1e-13);
    assert_relative(field_dot(f, f->space.points, one, f->geometry.mass), 1, 1e-13);
}

/* The cells' order is low enough for the quadrature to be exact. */
static void a_distorted_periodic_box_keeps_its_volume(void **state)
{
    (void)state;
    for (int d = 2; d <= 3; d++)
        for (int degree = 3; degree <= highest_degree(); degree += 4)
            for (aledg_global n = 1; n <= 3; n += 2)
                check_on(&(specimen_plan){d, degree, {n, 3, 1}, {true, true, true}, .order = 2},
                         check_unit_volume);
}

static void check_closed_surfaces(fixture *f)
{
    const int d = f->dimension, surface = f->space.surface_points;
    aledg_doubles *sum = new_field(f, d), *excess = new_field(f, surface);
    for (int at = 0; at < f->layout.batches * surface; at++) {
        const aledg_doubles *normal = f->geometry.normal + at * (d + 1);
        excess[at] = aledg_splat(-1);
        for (int i = 0; i < d; i++) {
            sum[at / surface * d + i] += normal[i];
            excess[at] += normal[i] * normal[d] * normal[i] * normal[d];
        }
    }
    assert_small(field_max(f, d, sum), 1e-13);
    assert_small(field_max(f, surface, excess), 1e-13);
}

static void normals_have_unit_length_and_sum_to_zero_round_a_cell(void **state)
{
    (void)state;
    check_everywhere(check_closed_surfaces);
}

static void check_gauss_theorem(fixture *f)
{
    const int d = f->dimension, surface = f->space.surface_points;
    aledg_doubles *volume = new_field(f, 1), *trace = new_zeros(f->pool, surface, sizeof *trace);
    for (int at = 0; at < f->layout.batches * d; at++) {
        const aledg_doubles *normal = f->geometry.normal + at / d * surface * (d + 1) + at % d;
        aledg_trace(&f->space, f->position + at * f->space.points, trace, NULL);
        for (int q = 0; q < surface; q++)
            volume[at / d] += trace[q] * normal[q * (d + 1)] / (double)d;
    }
    assert_small(field_mismatch(f, 1, f->geometry.volume, volume), 1e-12);
}

static void a_volume_is_the_outward_flux_of_the_position_over_the_dimension(void **state)
{
    (void)state;
    check_on(&(specimen_plan){2, 3, .cells = {3, 3, 1}}, check_gauss_theorem);
    check_on(&(specimen_plan){3, 4, .cells = {3, 3, 2}, .order = 3}, check_gauss_theorem);
}

static double distance_from_identity(int d, int points, const aledg_doubles *gradient)
{
    double distance = 0;
    for (int at = 0; at < d * d * points; at++)
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            distance = worse(distance, gradient[at][lane] - (at / points % (d + 1) == 0));
    return distance;
}

static void check_gradient_of_position(fixture *f)
{
    const int d = f->dimension, points = f->space.points, surface = f->space.surface_points;
    aledg_doubles *inside = new_zeros(f->pool, d * d * points, sizeof *inside);
    aledg_doubles *on_faces = new_zeros(f->pool, d * d * surface, sizeof *on_faces);
    aledg_doubles *value = new_zeros(f->pool, d * surface, sizeof *value);
    double distance = 0;
    for (int batch = 0; batch < f->layout.batches; batch++) {
        const aledg_doubles *position = f->position + batch * f->velocity_size;
        aledg_physical_gradient(&f->geometry, batch, d, position, inside);
        distance = worse(distance, distance_from_identity(d, points, inside));
        if (f->layout.boundary_index[batch] < 0) continue;
        aledg_physical_trace(&f->geometry, batch, d, position, value, on_faces);
        distance = worse(distance, distance_from_identity(d, surface, on_faces));
    }
    assert_small(distance, 1e-12);
}

static void the_gradient_of_the_position_is_the_identity(void **state)
{
    (void)state;
    check_everywhere(check_gradient_of_position);
}

static void check_spoilt_cell(fixture *f)
{
    const double spoilers[] = {-1, 0, NAN, 1};
    for (int i = 0; i < COUNT_OF(spoilers); i++) {
        double *plain = plain_position(f);
        aledg_doubles *position = copy_field(f, f->velocity_size, f->position);
        for (int q = 0; q < f->space.points; q++) plain[q] *= spoilers[i];
        if (specimen_owns(&f->plain, 0))
            aledg_set_cell(position, f->velocity_size, f->domain.local[0], plain);
        if (aledg_geometry_refresh(&f->geometry, position) != (spoilers[i] == 1))
            fail_msg("a cell whose x is scaled by %g is misjudged", spoilers[i]);
    }
}

static void all_ranks_learn_of_a_cell_that_is_inverted_flat_or_undefined(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_spoilt_cell);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_distorted_periodic_box_keeps_its_volume),
        cmocka_unit_test(normals_have_unit_length_and_sum_to_zero_round_a_cell),
        cmocka_unit_test(a_volume_is_the_outward_flux_of_the_position_over_the_dimension),
        cmocka_unit_test(the_gradient_of_the_position_is_the_identity),
        cmocka_unit_test(all_ranks_learn_of_a_cell_that_is_inverted_flat_or_undefined)};
    return run_on_all_ranks(tests);
}
