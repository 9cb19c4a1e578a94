#include "solver/cg.h"
#include "solver/split_penalty.h"
#include "support/fixture.h"

static aledg_penalty penalty_of(fixture *f, double factor)
{
    aledg_penalty_weights weights;
    aledg_penalty_init(&weights, &f->geometry, &f->mirrors, f->pool);
    aledg_penalty_refresh(&weights, 1, 1, (double[]){1},
                          (const aledg_doubles *[]){noisy_field(f, f->velocity_size)});
    return aledg_penalty_of(&weights, 1, factor, NULL);
}

static aledg_doubles *in_turn(fixture *f, const aledg_penalty *penalty, const aledg_doubles *in)
{
    aledg_split_penalty split;
    aledg_split_penalty_init(&split, &f->geometry, f->pool);
    aledg_doubles *out = noisy_field(f, f->velocity_size);
    aledg_penalize_in_turn(&split, penalty, in, out);
    return out;
}

static double square_of(fixture *f, const aledg_doubles *weight, const aledg_doubles *field)
{
    return aledg_sum(MPI_COMM_WORLD, aledg_weighted_square(&f->space, f->dimension, weight, field));
}

/* The residual of the whole system, relative to that of doing nothing. */
static double reduction(fixture *f, const aledg_penalty *penalty)
{
    const aledg_doubles *in = noisy_field(f, f->velocity_size);
    const aledg_doubles *solutions[2] = {in, in_turn(f, penalty, in)};
    aledg_doubles *residual = new_field(f, f->velocity_size);
    double squares[2];
    for (int i = 0; i < 2; i++) {
        aledg_residual(aledg_penalty_operator(penalty), &f->geometry, 1, in, solutions[i],
                       residual);
        squares[i] = square_of(f, f->geometry.inverse_mass, residual);
    }
    return sqrt(squares[1] / squares[0]);
}

static void make_boxes(fixture *f)
{
    const int n = f->space.size;
    aledg_doubles *x = f->position;
    for (int batch = 0; batch < f->layout.batches; batch++)
        for (int axis = 0; axis < f->dimension; axis++)
            for (int q = 0; q < f->space.points; q++)
                *x++ = aledg_splat(f->space.rule.point[q / aledg_power(n, axis) % n] *
                                   (axis == 1 ? 0.02 : 1));
    assert_true(aledg_geometry_refresh(&f->geometry, f->position));
}

static void check_boxes(fixture *f)
{
    make_boxes(f);
    aledg_penalty penalty = penalty_of(f, 5);
    penalty.continuity = new_field(f, f->layout.faces);
    assert_small(reduction(f, &penalty), 1e-9);
}

static void the_divergence_alone_is_solved_exactly_on_boxes(void **state)
{
    (void)state;
    check_everywhere(check_boxes);
}

static void check_curved_cells(fixture *f)
{
    aledg_penalty penalty = penalty_of(f, 1e-7);
    penalty.given =
        pack_boundary(f, f->space.surface_points,
                      boundary_noise(&f->plain, GIVES_FLOW_RATE, 1, f->space.face_points));
    penalty.divergence = new_field(f, 1);
    assert_small(reduction(f, &penalty), 1e-3);

    penalty = penalty_of(f, 10);
    penalty.continuity = new_field(f, f->layout.faces);
    assert_small(reduction(f, &penalty), 0.6);
}

static void on_curved_cells_each_part_approaches_its_solve(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_curved_cells);
}

/* Repeating it finds the field that it damps least, or would amplify most. */
static void check_energy(fixture *f)
{
    for (int power = -2; power <= 6; power += 4) {
        const aledg_penalty penalty = penalty_of(f, pow(10, power));
        const aledg_doubles *u = noisy_field(f, f->velocity_size);
        for (int i = 0; i < 20; i++) {
            const double before = square_of(f, f->geometry.mass, u);
            u = in_turn(f, &penalty, u);
            assert_true(square_of(f, f->geometry.mass, u) <= before * (1 + 1e-14));
        }
    }
}

static void it_never_raises_the_energy(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_energy);
}

static void check_uniform_flow(fixture *f)
{
    const aledg_penalty penalty = penalty_of(f, 10);
    aledg_doubles *u = uniform_field(f, f->velocity_size, 2);
    aledg_clear_spare_lanes(&f->layout, f->velocity_size, u);
    assert_small(field_mismatch(f, f->velocity_size, in_turn(f, &penalty, u), u), 1e-13);
}

static void it_leaves_a_uniform_flow_alone(void **state)
{
    (void)state;
    check_on_odd_meshes(NEUMANN, check_uniform_flow);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_divergence_alone_is_solved_exactly_on_boxes),
        cmocka_unit_test(on_curved_cells_each_part_approaches_its_solve),
        cmocka_unit_test(it_never_raises_the_energy),
        cmocka_unit_test(it_leaves_a_uniform_flow_alone)};
    return run_on_all_ranks(tests);
}
