#include "base/polynomial.h"
#include "solver/eigen.h"
#include "support/unit.h"

enum { MOST = ALEDG_MAX_POINTS };

/* The second difference has eigenvalues 2 - 2 cos(j pi / (n + 1)), with the vectors
 * sin(i j pi / (n + 1)), for i and j from 1 to n. */
static void check_second_difference(int n)
{
    double matrix[MOST * MOST] = {0}, vectors[MOST * MOST];
    for (int i = 0; i < n; i++) {
        matrix[i * n + i] = 2;
        if (i > 0) matrix[i * n + i - 1] = matrix[(i - 1) * n + i] = -1;
    }
    aledg_diagonalize(n, matrix, vectors);
    describe_case("size %d", n);
    for (int j = 1; j <= n; j++) {
        const double angle = j * ALEDG_PI / (n + 1);
        int column = 0;
        while (column < n && fabs(matrix[column * (n + 1)] - 2 + 2 * cos(angle)) > 1e-13) column++;
        assert_true(column < n);
        const double scale = copysign(sqrt(2.0 / (n + 1)), vectors[column]);
        for (int i = 0; i < n; i++)
            assert_small(vectors[i * n + column] - scale * sin((i + 1) * angle), 1e-12);
    }
}

static void the_second_difference_has_sines_as_its_modes(void **state)
{
    (void)state;
    for (int n = 1; n <= MOST; n++) check_second_difference(n);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_second_difference_has_sines_as_its_modes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
