#include "operator/penalty.h"
#include "solver/cg.h"
#include "solver/diffusion.h"
#include "support/fixture.h"

#include <string.h>

/* A system whose solution is known. */
typedef struct {
    fixture *f;
    aledg_narrowed narrowed;
    aledg_diffusion_work work;
    int size;
    aledg_doubles *solution, *source, *x;
} problem;

static void problem_init(problem *p, fixture *f, aledg_operator matrix, double mass_factor,
                         double speed)
{
    *p = (problem){.f = f, .size = (int)matrix.batch_size};
    aledg_narrowed_init(&p->narrowed, &f->geometry, &f->floats, f->pool);
    p->work.residual = new_field(f, p->size);
    for (int i = 0; i < 3; i++) p->work.work[i] = noisy_field(f, 2 * p->size);
    if (p->size == f->space.points) p->work.work[2] = new_field(f, 4 * p->size);
    p->solution = noisy_field(f, p->size);
    aledg_update((size_t)f->layout.batches * p->size, speed, p->solution, 0, p->solution);
    p->source = product_of(f, matrix, p->solution);
    aledg_weigh(&f->layout, p->size / f->space.points, f->space.points, 1 / mass_factor,
                f->geometry.inverse_mass, p->source, 0, p->source);
}

static double residual_norm(problem *p, aledg_operator matrix, double mass_factor,
                            const aledg_doubles *x)
{
    const fixture *f = p->f;
    aledg_residual(matrix, &f->geometry, mass_factor, p->source, x, p->work.residual);
    return sqrt(aledg_sum(MPI_COMM_WORLD,
                          aledg_weighted_square(&f->space, p->size / f->space.points,
                                                f->geometry.inverse_mass, p->work.residual)));
}

static double true_reduction(problem *p, aledg_operator matrix, double mass_factor)
{
    return residual_norm(p, matrix, mass_factor, p->x) /
           residual_norm(p, matrix, mass_factor, new_field(p->f, p->size));
}

static void change_length(fixture *f, double factor)
{
    aledg_update((size_t)f->layout.batches * f->velocity_size, factor, f->position, 0, f->position);
    assert_true(aledg_geometry_refresh(&f->geometry, f->position));
}

static aledg_doubles *on_faces(fixture *f, unsigned kinds, int entries, double value)
{
    const int faces = f->layout.faces, points = f->space.face_points;
    double *plain = new_numbers(f->pool, f->plain.mesh->cells * faces * points * entries);
    for (aledg_global at = 0; at < f->plain.mesh->cells * faces * points * entries; at++)
        if (f->plain.kind[at / (points * entries)] & kinds &&
            at % entries % (f->dimension + 1) == 0)
            plain[at] = value;
    return pack_boundary(f, faces * points * entries, plain);
}

static int diffuse(problem *p, const aledg_helmholtz *helmholtz, double condition,
                   aledg_tolerance goal, aledg_error *error)
{
    goal.name = "viscous";
    p->x = new_field(p->f, p->size);
    return aledg_diffuse(aledg_diffusion_solver_create(&p->narrowed, p->f->pool), helmholtz,
                         condition, &p->work, &goal, p->source, p->x, error);
}

static int count_in_doubles(problem *p, aledg_operator matrix, double mass_factor, double reduction)
{
    const aledg_cg_system system = {
        .matrix = matrix, .geometry = &p->f->geometry, .work = {p->work.work[0], p->work.work[1]}};
    p->x = new_field(p->f, p->size);
    residual_norm(p, matrix, mass_factor, p->x);
    return aledg_cg_by_mass(&system, &(aledg_tolerance){"", reduction, 0, 9999}, p->work.residual,
                            p->x, &(aledg_error){{0}});
}

/* A wrong term in the floats would leave a larger residual, or take more iterations. */
static void check_helmholtz(fixture *f, const aledg_helmholtz *helmholtz, double speed)
{
    const aledg_operator matrix = aledg_helmholtz_operator(helmholtz);
    const double rate = helmholtz->mass_factor;
    problem p;
    aledg_error error;
    problem_init(&p, f, matrix, rate, speed);
    const int expected = count_in_doubles(&p, matrix, rate, 1e-3);
    for (int boxes = 0; boxes < 2; boxes++) {
        const double condition = boxes ? 999 : 1;
        const int iterations = diffuse(&p, helmholtz, condition,
                                       (aledg_tolerance){.reduction = 1e-3, .limit = 99}, &error);
        assert_in_range(iterations, 1, boxes ? 2 * expected : expected + 1);
        assert_small(true_reduction(&p, matrix, rate), 1.1e-3);
        assert_true(diffuse(&p, helmholtz, condition,
                            (aledg_tolerance){.reduction = 1e-14, .limit = 300}, &error) > 0);
        assert_small(field_mismatch(f, p.size, p.x, p.solution), 1e-12);
    }
}

/* The guess is nearly right, so any fault in the first residual would be all that is corrected. */
static void check_rough_residual(fixture *f, aledg_helmholtz helmholtz, double speed)
{
    const int d = f->dimension, points = f->space.face_points;
    const size_t boundary = (size_t)f->layout.boundary_batches * d * f->space.surface_points;
    aledg_doubles *given[2];
    for (int i = 0; i < 2; i++) {
        given[i] = pack_boundary(f, d * f->space.surface_points,
                                 boundary_noise(&f->plain, i ? NEUMANN : DIRICHLET, d, points));
        aledg_update(boundary, i ? speed * speed : speed, given[i], 0, given[i]);
    }
    helmholtz.value = given[0];
    helmholtz.flux = given[1];
    problem p;
    problem_init(&p, f, aledg_helmholtz_operator(&helmholtz), helmholtz.mass_factor, speed);
    p.work.size = 5 * speed;
    aledg_doubles *x = noisy_field(f, p.size);
    aledg_update((size_t)f->layout.batches * p.size, 1, p.solution, 1e-4 * speed, x);
    assert_true(aledg_diffuse(aledg_diffusion_solver_create(&p.narrowed, f->pool), &helmholtz, 1,
                              &p.work, &(aledg_tolerance){"", 1e-3, 0, 99}, p.source, x,
                              &(aledg_error){{0}}) > 0);
    assert_small(field_mismatch(f, p.size, x, p.solution), 2e-6);
    assert_small(field_max(f, p.size, p.work.residual), 0);
}

static void check_diffusion(fixture *f)
{
    static const struct {
        double length, speed;
    } units[] = {{1, 1}, {1e-9, 1e-12}, {1e8, 1e20}};
    for (int u = 0; u < COUNT_OF(units); u++) {
        const double length = units[u].length, speed = units[u].speed;
        change_length(f, length);
        aledg_helmholtz vector = velocity_helmholtz(f, 20 * speed / length, 0.02 * speed * length);
        vector.curvature = on_faces(f, SLIP, f->dimension * f->dimension, -30 / length);
        check_helmholtz(f, &vector, speed);
        check_rough_residual(f, vector, speed);

        aledg_helmholtz scalar = velocity_helmholtz(f, vector.mass_factor, vector.diffusivity);
        scalar.components = 1;
        scalar.slip = NULL;
        scalar.transfer = on_faces(f, NEUMANN, 1, speed);
        check_helmholtz(f, &scalar, speed);
        change_length(f, 1 / length);
    }
}

static void on_three_meshes(fixture_check *check)
{
    check_on(&(specimen_plan){2, 3, .cells = {5, 4, 1}}, check);
    check_on(&(specimen_plan){2, 4, .cells = {1, 1, 1}}, check);
    check_on(&(specimen_plan){3, 2, .cells = {3, 2, 2}}, check);
}

static void diffusion_meets_any_tolerance_in_any_units(void **state)
{
    (void)state;
    on_three_meshes(check_diffusion);
}

static void check_penalty_of_strength(fixture *f, double length, double strength, double reduction)
{
    const double rate = 7 / length;
    aledg_penalty_weights weights;
    aledg_penalty_init(&weights, &f->geometry, &f->mirrors, f->pool);
    aledg_penalty_refresh(&weights, strength, 1, (double[]){1},
                          (const aledg_doubles *[]){noisy_field(f, f->velocity_size)});
    const aledg_penalty wide = aledg_penalty_of(&weights, rate, 1, NULL);
    const aledg_operator matrix = aledg_penalty_operator(&wide);
    problem p;
    problem_init(&p, f, matrix, rate, 1);
    const int expected = count_in_doubles(&p, matrix, rate, reduction);
    const aledg_penalty narrow = aledg_narrow_penalty(&weights, &p.narrowed, 1 / rate);
    const aledg_refinement system = {.whole = matrix,
                                     .homogeneous = matrix,
                                     .mass_factor = rate,
                                     .narrow = {.matrix = aledg_penalty_operator(&narrow),
                                                .geometry = &p.narrowed,
                                                .work = {p.work.work[0], p.work.work[1]}},
                                     .residual = p.work.residual,
                                     .spare = p.work.work[2]};
    p.x = new_field(f, p.size);
    const int iterations = aledg_refine(&system, &(aledg_tolerance){"", reduction, 0, 9999},
                                        p.source, p.x, &(aledg_error){{0}});
    assert_in_range(iterations, 1, 1.5 * expected + 2);
    assert_small(true_reduction(&p, matrix, rate), 1.1 * reduction);
    if (reduction < 1e-3) return;

    aledg_doubles *given =
        pack_boundary(f, f->space.surface_points,
                      boundary_noise(&f->plain, GIVES_FLOW_RATE, 1, f->space.face_points));
    aledg_update((size_t)f->layout.boundary_batches * f->space.surface_points,
                 pow(length, f->dimension - 1), given, 0, given);
    const aledg_penalty whole = aledg_penalty_of(&weights, rate, 1, given);
    const aledg_penalty terms = aledg_narrow_penalty_terms(&weights, &p.narrowed, narrow, given, 5);
    aledg_refinement rough = system;
    rough.size = 5;
    rough.stiffness = aledg_penalty_operator(&terms);
    p.x = new_field(f, p.size);
    aledg_refine(&rough, &(aledg_tolerance){"", reduction, 0, 99}, p.source, p.x,
                 &(aledg_error){{0}});
    assert_small(true_reduction(&p, aledg_penalty_operator(&whole), rate), 1.1 * reduction);
}

static void check_penalty(fixture *f)
{
    check_penalty_of_strength(f, 1, 1, 1e-2);
    check_penalty_of_strength(f, 1, 1, 1e-13);
    check_penalty_of_strength(f, 1, 1e9, 1e-12);
    change_length(f, 1e-9);
    check_penalty_of_strength(f, 1e-9, 1, 1e-2);
}

static void so_does_the_penalty_even_beyond_the_digits_of_floats(void **state)
{
    (void)state;
    on_three_meshes(check_penalty);
}

static void check_ends(fixture *f)
{
    const aledg_helmholtz helmholtz = velocity_helmholtz(f, 1, 1);
    const aledg_tolerance goal = {.reduction = 1e-12, .limit = 3};
    problem p;
    aledg_error error;
    problem_init(&p, f, aledg_helmholtz_operator(&helmholtz), 1, 1);
    assert_int_equal(diffuse(&p, &helmholtz, 1, goal, &error), -1);
    assert_non_null(strstr(error.message, "the viscous solve failed: 3 iterations"));
    if (specimen_owns(&f->plain, 0)) p.source[0][0] = NAN;
    assert_int_equal(diffuse(&p, &helmholtz, 1, goal, &error), -1);
    assert_non_null(strstr(error.message, "not finite"));
    p.source = new_field(f, p.size);
    assert_int_equal(diffuse(&p, &helmholtz, 1, goal, &error), 0);
}

static void it_names_a_failure_and_skips_a_residual_of_zero(void **state)
{
    (void)state;
    on_three_meshes(check_ends);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(diffusion_meets_any_tolerance_in_any_units),
        cmocka_unit_test(so_does_the_penalty_even_beyond_the_digits_of_floats),
        cmocka_unit_test(it_names_a_failure_and_skips_a_residual_of_zero)};
    return run_on_all_ranks(tests);
}
