#include "mesh/round.h"
#include "mesh/transform.h"
#include "space/numbering.h"
#include "support/fixture.h"

static aledg_numbering number(const aledg_layout *layout, int degree, const aledg_doubles *sign,
                              aledg_pool *pool)
{
    aledg_error error;
    aledg_numbering numbering;
    assert_int_equal(aledg_numbering_init(&numbering, layout, degree, sign, pool, &error), 0);
    int64_t up_to_here = 0;
    MPI_Scan(&numbering.owned, &up_to_here, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    assert_small((double)(numbering.first + numbering.owned - up_to_here), 0);
    assert_small(aledg_sum(MPI_COMM_WORLD, (double)numbering.owned) - (double)numbering.total, 0);
    return numbering;
}

/* The largest distance, but for periods, between two nodes of one number. It is infinite if a
 * number is out of range or not in use. */
static double scatter(fixture *f, const aledg_numbering *numbering, int axis)
{
    double *place = new_numbers(f->pool, numbering->total), distance = 0;
    for (int64_t i = 0; i < numbering->total; i++) place[i] = -INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        for (int at = 0; at < f->domain.cells * numbering->nodes; at++) {
            const int64_t n = numbering->number[at];
            double x[3];
            aledg_mesh_node(f->plain.mesh, f->domain.global[at / numbering->nodes],
                            at % numbering->nodes, x);
            if (n < -1 || n >= numbering->total) distance = INFINITY;
            if (n < 0 || n >= numbering->total) continue;
            if (pass == 0) place[n] = x[axis];
            distance = worse(distance, remainder(place[n] - x[axis], 1));
        }
        MPI_Allreduce(MPI_IN_PLACE, place, (int)numbering->total, MPI_DOUBLE, MPI_MAX,
                      f->domain.comm);
    }
    for (int64_t i = 0; i < numbering->total; i++)
        if (isinf(place[i])) distance = INFINITY;
    return distance;
}

static specimen_plan box;

/* With the right count, and one place for each number, the numbering is the right one. */
static void check_box(fixture *f)
{
    const aledg_numbering numbering =
        number(&f->layout, box.degree, f->mirrors.velocity_sign, f->pool);
    const int ends = box.kinds == DIRICHLET ? -1 : 1;
    int64_t expected = 1;
    for (int axis = 0; axis < box.dimension; axis++) {
        expected *= box.cells[axis] * box.degree + (box.periodic[axis] ? 0 : ends);
        assert_small(scatter(f, &numbering, axis), 1e-13);
    }
    assert_int_equal(numbering.total, expected);
}

static void each_free_node_of_a_box_has_one_number(void **state)
{
    (void)state;
    static const specimen_plan plans[] = {
        {2, 2, .cells = {1, 1, 1}},
        {2, 3, .cells = {1, 2, 1}, .periodic = {true, true}},
        {2, 5, .cells = {7, 3, 1}, .periodic = {false, true}},
        {3, 2, .cells = {1, 1, 1}, .periodic = {true, true, true}},
        {3, 3, .cells = {2, 1, 3}, .periodic = {true, true, false}},
        {3, 4, .cells = {3, 3, 3}}};
    for (int i = 0; i < 2 * COUNT_OF(plans); i++) {
        box = plans[i / 2];
        box.kinds = i % 2 ? DIRICHLET : NEUMANN;
        check_on(&box, check_box);
    }
}

/* There are V + E (k - 1) + F (k - 1)^2 + C (k - 1)^3 nodes of degree k. This cubic, taken on to
 * k = 0, is V - E + F - C. Frees the mesh. */
static int64_t euler_characteristic(aledg_mesh *ordered)
{
    aledg_mesh *mesh = spread_over_ranks(ordered, true);
    aledg_pool pool = {0};
    aledg_error error;
    aledg_domain domain;
    aledg_layout layout;
    assert_int_equal(aledg_domain_init(&domain, mesh, MPI_COMM_WORLD, &pool, &error), 0);
    assert_int_equal(aledg_layout_init(&layout, &domain, ALEDG_DOUBLE, &pool, &error), 0);
    const aledg_doubles *none_fixed = aledg_layout_allocate(&layout, layout.faces, &pool);
    const int64_t weights[] = {4, -6, 4, -1};
    int64_t sum = 0;
    for (int degree = 1; degree <= 4; degree++)
        sum += weights[degree - 1] * number(&layout, degree, none_fixed, &pool).total;
    aledg_pool_free(&pool);
    aledg_mesh_free(mesh);
    return sum;
}

static aledg_mesh *box_of(int dimension, bool periodic)
{
    aledg_error error;
    return aledg_mesh_box(dimension, (aledg_global[]){1, 2, 3}, (double[]){0, 0, 0},
                          (double[]){1, 1, 1}, (bool[]){periodic, periodic, periodic}, &error);
}

static void the_counts_obey_eulers_formula(void **state)
{
    (void)state;
    aledg_error error;
    describe_case("Euler's formula");
    for (int dimension = 2; dimension <= 3; dimension++) {
        assert_int_equal(euler_characteristic(box_of(dimension, false)), 1);
        assert_int_equal(euler_characteristic(box_of(dimension, true)), 0);
    }
    /* A channel with one hole, where five cells meet at some vertices. */
    const aledg_cylinder channel = aledg_cylinder_defaults();
    aledg_mesh *plane = aledg_mesh_cylinder(&channel, &error);
    assert_non_null(plane);
    assert_int_equal(euler_characteristic(aledg_mesh_extrude(plane, 1, 0, 1, false, &error)), 0);
    assert_int_equal(euler_characteristic(plane), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_free_node_of_a_box_has_one_number),
                                       cmocka_unit_test(the_counts_obey_eulers_formula)};
    return run_on_all_ranks(tests);
}
