#include "solver/cg.h"
#include "support/fixture.h"

#include <string.h>

/* A system whose solution is known, and the residual of the guess 0. */
typedef struct {
    fixture *f;
    aledg_helmholtz helmholtz;
    aledg_cg_system system;
    int size;
    aledg_doubles *solution, *residual, *x;
} problem;

static void problem_init(problem *p, fixture *f, aledg_helmholtz helmholtz)
{
    *p = (problem){.f = f, .helmholtz = helmholtz};
    p->system.matrix = aledg_helmholtz_operator(&p->helmholtz);
    p->system.geometry = helmholtz.space == &f->space ? &f->geometry : &f->pressure_geometry;
    p->size = (int)p->system.matrix.batch_size;
    for (int i = 0; i < 3; i++) p->system.work[i] = noisy_field(f, p->size);
    p->solution = noisy_field(f, p->size);
    p->residual = product_of(f, p->system.matrix, p->solution);
    p->x = new_field(f, p->size);
}

static void divide_by_mass(void *self, const aledg_doubles *residual, double norm,
                           aledg_doubles *out)
{
    const problem *p = self;
    (void)norm;
    aledg_weigh(&p->f->layout, p->helmholtz.components, p->helmholtz.space->points, 1,
                p->system.geometry->inverse_mass, residual, 0, out);
}

static int solve(problem *p, bool fused, aledg_tolerance goal, aledg_error *error)
{
    aledg_doubles *residual = copy_field(p->f, p->size, p->residual);
    const aledg_preconditioner by_mass = {divide_by_mass, p};
    p->x = new_field(p->f, p->size);
    goal.name = "viscous";
    return fused ? aledg_cg_by_mass(&p->system, &goal, residual, p->x, error)
                 : aledg_cg(&p->system, by_mass, &goal, residual, p->x, error);
}

static double norm_of(problem *p, const aledg_doubles *residual)
{
    aledg_doubles *weighed = new_field(p->f, p->size);
    divide_by_mass(p, residual, 0, weighed);
    return sqrt(field_dot(p->f, p->size, residual, weighed));
}

static double true_reduction(problem *p)
{
    aledg_doubles *left = product_of(p->f, p->system.matrix, p->x);
    aledg_update((size_t)p->f->layout.batches * p->size, 1, p->residual, -1, left);
    return norm_of(p, left) / norm_of(p, p->residual);
}

static void on_two_meshes(unsigned kinds, fixture_check *check)
{
    check_on(&(specimen_plan){2, 3, .cells = {3, 3, 1}, .kinds = kinds}, check);
    check_on(&(specimen_plan){3, 2, .cells = {2, 1, 1}, .kinds = kinds}, check);
}

static void check_solution(fixture *f)
{
    problem p;
    aledg_error error;
    int iterations[2];
    problem_init(&p, f, velocity_helmholtz(f, 20, 0.01));
    for (int fused = 0; fused < 2; fused++) {
        iterations[fused] =
            solve(&p, fused, (aledg_tolerance){.reduction = 1e-12, .limit = 99}, &error);
        assert_true(iterations[fused] > 0);
        assert_small(true_reduction(&p), 1.01e-12);
        assert_small(field_mismatch(f, p.size, p.x, p.solution), 1e-10);
    }
    assert_small(iterations[1] - iterations[0], 1);
}

static void both_forms_find_the_solution_in_the_same_iterations(void **state)
{
    (void)state;
    on_two_meshes(ALL_KINDS, check_solution);
}

/* The fused form predicts its residual from a difference, which here is pure round-off. */
static void check_mass_matrix(fixture *f)
{
    problem p;
    aledg_error error;
    problem_init(&p, f, velocity_helmholtz(f, 20, 1e-30));
    for (int fused = 0; fused < 2; fused++) {
        const aledg_tolerance goal = {.reduction = 1e-14, .limit = 99};
        assert_in_range(solve(&p, fused, goal, &error), 1, 2);
        assert_small(field_mismatch(f, p.size, p.x, p.solution), 1e-14);
    }
}

static void an_exact_preconditioner_ends_it_at_once(void **state)
{
    (void)state;
    on_two_meshes(ALL_KINDS, check_mass_matrix);
}

static void check_nothing_to_do(fixture *f)
{
    problem p;
    aledg_error error;
    problem_init(&p, f, velocity_helmholtz(f, 20, 0.01));
    const aledg_tolerance met = {.floor = 1.001 * norm_of(&p, p.residual), .limit = 9};
    for (int fused = 0; fused < 2; fused++) assert_int_equal(solve(&p, fused, met, &error), 0);
    p.residual = new_field(f, p.size);
    for (int fused = 0; fused < 2; fused++) {
        assert_int_equal(solve(&p, fused, (aledg_tolerance){.reduction = 1e-9, .limit = 9}, &error),
                         0);
        assert_small(field_max(f, p.size, p.x), 0);
    }
}

static void a_residual_of_zero_or_below_the_floor_takes_no_iteration(void **state)
{
    (void)state;
    on_two_meshes(ALL_KINDS, check_nothing_to_do);
}

static void check_singular(fixture *f)
{
    problem p;
    aledg_error error;
    problem_init(&p, f, pressure_helmholtz(f, 0));
    p.system.singular = true;
    const size_t registers = (size_t)f->layout.batches * p.size;
    aledg_doubles *solvable = copy_field(f, p.size, p.residual);
    aledg_update(registers, 5, f->pressure_geometry.mass, 1, p.residual);
    aledg_clear_spare_lanes(&f->layout, p.size, p.residual);
    assert_true(solve(&p, false, (aledg_tolerance){.reduction = 1e-12, .limit = 300}, &error) > 0);
    assert_small(field_mismatch(f, p.size, product_of(f, p.system.matrix, p.x), solvable), 1e-10);

    assert_relative(aledg_balance(&f->pressure_geometry, p.residual),
                    5 * f->pressure_geometry.total_volume, 1e-12);
    assert_small(field_mismatch(f, p.size, p.residual, solvable), 1e-13);
}

static void a_singular_system_is_solved_without_its_uniform_source(void **state)
{
    (void)state;
    on_two_meshes(DIRICHLET, check_singular);
}

static void check_failures(fixture *f)
{
    const aledg_tolerance goal = {.reduction = 1e-12, .limit = 3};
    problem p;
    aledg_error error;
    for (int fused = 0; fused < 2; fused++) {
        problem_init(&p, f, velocity_helmholtz(f, 1, 1));
        assert_int_equal(solve(&p, fused, goal, &error), -1);
        assert_non_null(strstr(error.message, "the viscous solve failed: 3 iterations"));
        assert_non_null(strstr(error.message, "not 1.0e-12"));
        if (specimen_owns(&f->plain, 0)) p.residual[0][0] = NAN;
        assert_int_equal(solve(&p, fused, goal, &error), -1);
        assert_non_null(strstr(error.message, "not finite"));
    }
}

static void a_failure_names_the_solve_and_the_cause_on_every_rank(void **state)
{
    (void)state;
    on_two_meshes(ALL_KINDS, check_failures);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_forms_find_the_solution_in_the_same_iterations),
        cmocka_unit_test(an_exact_preconditioner_ends_it_at_once),
        cmocka_unit_test(a_residual_of_zero_or_below_the_floor_takes_no_iteration),
        cmocka_unit_test(a_singular_system_is_solved_without_its_uniform_source),
        cmocka_unit_test(a_failure_names_the_solve_and_the_cause_on_every_rank)};
    return run_on_all_ranks(tests);
}
