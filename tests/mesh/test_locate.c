#include "mesh/locate.h"
#include "support/synthetic_run.h"

#include <stdlib.h>

static double nodes[3 * 4096];

/* A quarter of the ring between the radii 1 and 1 + thickness, twisted along z. */
static void on_ring(double thickness, const double xi[3], double x[3])
{
    const double radius = 1 + thickness * xi[0], angle = ALEDG_PI / 2 * xi[1] + 0.3 * xi[2] - 0.5;
    x[0] = radius * cos(angle);
    x[1] = radius * sin(angle);
    x[2] = xi[2];
}

static void make_cell(int dimension, const aledg_rule *rule, double thickness, double scale)
{
    const int size = rule->size, count = aledg_power(size, dimension);
    for (int node = 0; node < count; node++) {
        const double xi[3] = {rule->point[node % size], rule->point[node / size % size],
                              rule->point[node / size / size]};
        double x[3];
        on_ring(thickness, xi, x);
        for (int axis = 0; axis < dimension; axis++) nodes[axis * count + node] = scale * x[axis];
    }
}

static void find_random_points(int dimension, const aledg_rule *rule)
{
    for (int trial = 0; trial < 40; trial++) {
        double xi[3] = {drand48(), drand48(), drand48()}, point[3], slope[3], found[3];
        if (trial < 12) xi[trial % 3] = trial % 2; /* on a face */
        aledg_point_basis basis;
        aledg_point_basis_set(&basis, dimension, rule, xi);
        for (int axis = 0; axis < dimension; axis++)
            point[axis] =
                aledg_point_value(&basis, nodes + axis * aledg_power(rule->size, dimension), slope);
        assert_within(aledg_locate(dimension, rule, nodes, point, found), 0, 0);
        for (int axis = 0; axis < dimension; axis++) assert_within(found[axis], xi[axis], 1e-9);
    }
}

static void points_are_found_in_thin_bent_cells_of_any_size(void **state)
{
    (void)state;
    srand48(1);
    for (int dimension = 2; dimension <= 3; dimension++)
        for (int degree = 1; degree <= ALEDG_MAX_DEGREE; degree++)
            for (int kind = 0; kind < 3; kind++) {
                const aledg_rule rule = aledg_lobatto(degree + 1);
                make_cell(dimension, &rule, pow(0.03, kind), pow(1e6, kind - 1));
                find_random_points(dimension, &rule);
            }
}

static void the_true_wall_is_found_but_not_what_lies_beyond(void **state)
{
    (void)state;
    const aledg_rule rule = aledg_lobatto(5);
    make_cell(2, &rule, 1, 1);
    for (int i = 0; i <= 20; i++) {
        double point[3], xi[3];
        on_ring(1, (double[]){0, i / 20.0, 0}, point);
        assert_true(aledg_locate(2, &rule, nodes, point, xi) <= ALEDG_LOCATE_TOLERANCE);
        assert_within(xi[0], 0, 1e-3);
        on_ring(1, (double[]){-0.01, i / 20.0, 0}, point);
        assert_true(isinf(aledg_locate(2, &rule, nodes, point, xi)));
    }
    assert_true(isinf(aledg_locate(2, &rule, nodes, (double[]){NAN, 0, 0}, (double[3]){0})));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_are_found_in_thin_bent_cells_of_any_size),
        cmocka_unit_test(the_true_wall_is_found_but_not_what_lies_beyond)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
