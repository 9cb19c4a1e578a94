#include "solver/cg.h"
#include "solver/direct.h"
#include "solver/multigrid.h"
#include "support/fixture.h"

typedef struct {
    fixture *f;
    aledg_helmholtz helmholtz;
    aledg_multigrid *multigrid;
    int size;
    bool singular;
} poisson;

static void follow(poisson *p, double mass_factor)
{
    aledg_error error;
    bool fixed = false;
    for (aledg_global at = 0; at < p->f->plain.mesh->cells * p->f->layout.faces; at++)
        fixed |= (p->f->plain.kind[at] & GIVES_PRESSURE) != 0;
    p->singular = !fixed && mass_factor == 0;
    p->helmholtz = pressure_helmholtz(p->f, mass_factor);
    if (aledg_multigrid_follow(p->multigrid, p->f->position, mass_factor, &error))
        fail_msg("%s", error.message);
}

static poisson poisson_of(fixture *f, double mass_factor)
{
    aledg_error error;
    poisson p = {.f = f, .size = f->pressure_size};
    p.multigrid =
        aledg_multigrid_create(&f->pressure_geometry, &f->floats, f->mirrors.pressure_sign, &error);
    if (!p.multigrid) fail_msg("%s", error.message);
    follow(&p, mass_factor);
    return p;
}

static void cycle(void *self, const aledg_doubles *residual, double norm, aledg_doubles *out)
{
    const poisson *p = self;
    aledg_multigrid_cycle(p->multigrid, p->size, residual, norm, 1, out);
}

static aledg_doubles *cycled(poisson *p, const aledg_doubles *residual)
{
    aledg_doubles *out = noisy_field(p->f, p->size);
    cycle(p, residual, 1, out);
    return out;
}

static aledg_doubles *times(poisson *p, const aledg_doubles *x)
{
    return product_of(p->f, aledg_helmholtz_operator(&p->helmholtz), x);
}

/* On right sides in the operator's range. NaN unless the cycle is positive on both. */
static double cycle_asymmetry(poisson *p)
{
    fixture *f = p->f;
    const int size = p->size;
    const aledg_doubles *a = times(p, noisy_field(f, size)), *of_a = cycled(p, a);
    const aledg_doubles *b = times(p, noisy_field(f, size)), *of_b = cycled(p, b);
    return (field_dot(f, size, a, of_b) - field_dot(f, size, of_a, b)) /
           (sqrt(field_dot(f, size, a, of_a)) * sqrt(field_dot(f, size, b, of_b)));
}

/* The power method on I - B A, in the energy norm. Its ratio rises to the spectral radius. */
static double contraction(poisson *p)
{
    const size_t registers = (size_t)p->f->layout.batches * p->size;
    aledg_doubles *error = noisy_field(p->f, p->size), *residual = times(p, error);
    double norm = sqrt(field_dot(p->f, p->size, error, residual));
    for (int step = 0; step < 8; step++) {
        aledg_update(registers, -1 / norm, cycled(p, residual), 1 / norm, error);
        if (p->singular) {
            const aledg_doubles *one = uniform_field(p->f, p->size, 1);
            const double mean =
                field_dot(p->f, p->size, one, error) / field_dot(p->f, p->size, one, one);
            aledg_update(registers, -mean, one, 1, error);
        }
        residual = times(p, error);
        norm = sqrt(field_dot(p->f, p->size, error, residual));
    }
    return norm;
}

static void check_cycle(fixture *f)
{
    poisson p = poisson_of(f, 0);
    assert_small(cycle_asymmetry(&p), 1e-4);
    assert_small(contraction(&p), 0.9);
    follow(&p, 1000);
    assert_small(cycle_asymmetry(&p), 1e-4);
    assert_small(contraction(&p), 0.9);
    aledg_multigrid_free(p.multigrid);
}

static void the_cycle_is_a_symmetric_contraction_on_odd_meshes(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_cycle);
    check_on(&(specimen_plan){2, 3, .cells = {1, 1, 1}, .kinds = NEUMANN}, check_cycle);
    check_on(&(specimen_plan){2, 3, .cells = {5, 4, 1}, .kinds = DIRICHLET}, check_cycle);
}

static void the_cycle_is_a_symmetric_contraction_at_every_degree(void **state)
{
    (void)state;
    for (int degree = ALEDG_MIN_DEGREE; degree <= highest_degree(); degree++) {
        const unsigned kinds = degree % 2 ? ALL_KINDS : DIRICHLET;
        check_on(&(specimen_plan){2, degree, .cells = {3, 3, 1}, .kinds = kinds}, check_cycle);
        if (degree % 5 == 0)
            check_on(&(specimen_plan){3, degree, .cells = {2, 2, 1}, .kinds = kinds}, check_cycle);
    }
}

static int iterations;

static void count_iterations(fixture *f)
{
    poisson p = poisson_of(f, 0);
    const aledg_cg_system system = {
        aledg_helmholtz_operator(&p.helmholtz),
        &f->pressure_geometry,
        p.singular,
        {new_field(f, p.size), new_field(f, p.size), new_field(f, p.size)}};
    const aledg_doubles *right_side = times(&p, noisy_field(f, p.size));
    aledg_doubles *x = new_field(f, p.size);
    aledg_error error;
    iterations = aledg_cg(&system, (aledg_preconditioner){cycle, &p},
                          &(aledg_tolerance){"pressure", 1e-10, 0, 50},
                          copy_field(f, p.size, right_side), x, &error);
    if (iterations < 0) fail_msg("%s", error.message);
    assert_small(field_mismatch(f, p.size, times(&p, x), right_side), 1e-8);
    aledg_multigrid_free(p.multigrid);
}

/* Without a sound coarse level, four times the cells per direction take four times as many. */
static void iterations_stay_level_under_refinement(void **state)
{
    (void)state;
    for (int seed = 1; seed <= 3; seed++) {
        specimen_plan plan = {2, 4, .cells = {8, 8, 1}, .kinds = DIRICHLET, .seed = seed};
        check_on(&plan, count_iterations);
        const int coarse = iterations;
        plan.cells[0] = plan.cells[1] = 32;
        check_on(&plan, count_iterations);
        assert_in_range(iterations, 1, coarse + 3);
    }
}

static void a_coarse_level_too_large_to_factor_serves_as_well(void **state)
{
    (void)state;
    const aledg_global many = (aledg_global)sqrt(ALEDG_DIRECT_UNKNOWNS) + 2;
    for (unsigned kinds = DIRICHLET; kinds <= NEUMANN; kinds++) {
        check_on(&(specimen_plan){2, 3, .cells = {16, 16, 1}, .kinds = kinds}, count_iterations);
        const int few = iterations;
        check_on(&(specimen_plan){2, 3, .cells = {many, many, 1}, .kinds = kinds},
                 count_iterations);
        assert_in_range(iterations, 1, few + 3);
    }
}

static void thin_cells_are_solved_too(void **state)
{
    (void)state;
    check_on(&(specimen_plan){2, 4, .cells = {6, 6, 1}, .height = 0.01}, count_iterations);
    check_on(&(specimen_plan){3, 6, .cells = {3, 3, 2}, .height = 0.1}, count_iterations);
    check_on(&(specimen_plan){2, 15, .cells = {2, 2, 1}, .height = 0.01}, count_iterations);
    check_on(&(specimen_plan){3, 3, .cells = {3, 3, 3}, .kinds = DIRICHLET, .height = 0.02},
             count_iterations);
}

/* Floats alone would overflow or vanish on these. */
static void check_scaling(fixture *f)
{
    poisson p = poisson_of(f, 0);
    const aledg_doubles *residual = noisy_field(f, p.size), *expected = cycled(&p, residual);
    for (int power = -100; power <= 100; power += 200) {
        const double scale = pow(10, power);
        aledg_doubles *scaled = new_field(f, p.size), *out = new_field(f, p.size);
        aledg_update((size_t)f->layout.batches * p.size, scale, residual, 0, scaled);
        aledg_multigrid_cycle(p.multigrid, p.size, scaled, 1e3 * scale, 1 / scale, out);
        assert_small(field_mismatch(f, p.size, out, expected), 1e-4);
    }
    aledg_multigrid_free(p.multigrid);
}

static void the_cycle_takes_residuals_of_any_size(void **state)
{
    (void)state;
    check_on(&(specimen_plan){2, 3, .cells = {3, 3, 1}}, check_scaling);
}

/* With the levels of the old shape, this cycle would diverge. */
static void check_new_shape(fixture *f)
{
    poisson p = poisson_of(f, 0);
    for (int batch = 0; batch < f->layout.batches; batch++) {
        aledg_doubles *x = f->position + batch * f->velocity_size;
        aledg_update(f->space.points, 3, x, 0, x);
    }
    assert_true(aledg_geometry_refresh(&f->pressure_geometry, f->position));
    follow(&p, 0);
    assert_small(contraction(&p), 0.9);
    aledg_multigrid_free(p.multigrid);
}

static void the_levels_follow_a_mesh_that_changes_its_shape(void **state)
{
    (void)state;
    check_on(&(specimen_plan){2, 5, .cells = {5, 3, 1}}, check_new_shape);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_cycle_is_a_symmetric_contraction_on_odd_meshes),
        cmocka_unit_test(the_cycle_is_a_symmetric_contraction_at_every_degree),
        cmocka_unit_test(iterations_stay_level_under_refinement),
        cmocka_unit_test(a_coarse_level_too_large_to_factor_serves_as_well),
        cmocka_unit_test(thin_cells_are_solved_too),
        cmocka_unit_test(the_cycle_takes_residuals_of_any_size),
        cmocka_unit_test(the_levels_follow_a_mesh_that_changes_its_shape)};
    return run_on_all_ranks(tests);
}
