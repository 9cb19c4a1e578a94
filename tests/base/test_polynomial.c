#include "base/polynomial.h"
#include "support/unit.h"

static double moment(const aledg_rule *rule, int power)
{
    double sum = 0;
    for (int i = 0; i < rule->size; i++) sum += rule->weight[i] * pow(rule->point[i], power);
    return sum;
}

/* With its size, and its ends if it has them, this exactness leaves only one possible rule. */
static void check_rule(const char *name, aledg_rule rule, int size, int exact_degree, bool has_ends)
{
    describe_case("%s rule of %d points", name, size);
    assert_int_equal(rule.size, size);
    for (int power = 0; power <= exact_degree; power++)
        assert_small(moment(&rule, power) - 1.0 / (power + 1), 1e-15);
    for (int i = 0; i < size; i++) {
        assert_true(rule.weight[i] > 0 && (i == 0 || rule.point[i] > rule.point[i - 1]));
        assert_small(rule.point[i] + rule.point[size - 1 - i] - 1, 3e-16);
    }
    assert_true(has_ends ? rule.point[0] == 0 && rule.point[size - 1] == 1 : rule.point[0] > 0);
}

static void rules_are_exact_to_their_degree(void **state)
{
    (void)state;
    for (int size = 1; size <= ALEDG_MAX_POINTS; size++) {
        check_rule("Gauss", aledg_gauss(size), size, 2 * size - 1, false);
        if (size < 2) continue;
        check_rule("Lobatto", aledg_lobatto(size), size, 2 * size - 3, true);
        check_rule("uniform", aledg_uniform(size), size, 1, true);
    }
}

static void check_monomial(const aledg_rule *nodes, const aledg_rule *to, int power)
{
    double value[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS], slope[ALEDG_MAX_POINTS * ALEDG_MAX_POINTS];
    aledg_lagrange_matrices(nodes, to, value, NULL);
    aledg_lagrange_matrices(nodes, to, NULL, slope);
    for (int row = 0; row < to->size; row++) {
        double interpolated = 0, derivative = 0;
        for (int i = 0; i < nodes->size; i++) {
            interpolated += value[row * nodes->size + i] * pow(nodes->point[i], power);
            derivative += slope[row * nodes->size + i] * pow(nodes->point[i], power);
        }
        assert_small(interpolated - pow(to->point[row], power), 1e-14);
        assert_small(derivative - (power ? power * pow(to->point[row], power - 1) : 0), 1e-12);
    }
}

static void lagrange_polynomials_reproduce_monomials_and_their_slopes(void **state)
{
    (void)state;
    const aledg_rule between = aledg_uniform(7);
    for (int size = 2; size <= ALEDG_MAX_DEGREE + 1; size++) {
        const aledg_rule gauss = aledg_gauss(size), lobatto = aledg_lobatto(size);
        describe_case("%d nodes", size);
        for (int power = 0; power < size; power++) {
            check_monomial(&gauss, &between, power);
            check_monomial(&lobatto, &between, power);
            check_monomial(&gauss, &gauss, power);
        }
    }
}

static void check_tensor_product(int dimension, int rows, int columns)
{
    aledg_pool pool = {0};
    const int outputs = aledg_power(rows, dimension), inputs = aledg_power(columns, dimension);
    const double *matrix[3], *in = new_noise(&pool, inputs);
    for (int axis = 0; axis < 3; axis++) matrix[axis] = new_noise(&pool, rows * columns);
    double *out = new_noise(&pool, outputs), *expected = new_numbers(&pool, outputs);
    for (int i = 0; i < outputs; i++)
        for (int j = 0; j < inputs; j++) {
            double term = in[j];
            for (int axis = 0, r = i, c = j; axis < dimension; axis++, r /= rows, c /= columns)
                term *= matrix[axis][r % rows * columns + c % columns];
            expected[i] += term;
        }
    aledg_tensor_product(dimension, rows, columns, matrix, in, out,
                         new_noise(&pool, 2 * (inputs > outputs ? inputs : outputs)));
    describe_case("%dD, %d by %d", dimension, rows, columns);
    assert_small(relative_difference(outputs, out, expected), 1e-13);
    aledg_pool_free(&pool);
}

static void the_tensor_product_is_the_full_sum(void **state)
{
    (void)state;
    for (int dimension = 1; dimension <= 3; dimension++)
        for (int rows = 1; rows <= 5; rows++)
            for (int columns = 1; columns <= 5; columns++)
                check_tensor_product(dimension, rows, columns);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rules_are_exact_to_their_degree),
        cmocka_unit_test(lagrange_polynomials_reproduce_monomials_and_their_slopes),
        cmocka_unit_test(the_tensor_product_is_the_full_sum)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
