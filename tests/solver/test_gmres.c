/* Each lane of each rank holds an upwind chain: (A x)_i = diagonal x_i - x_{i-1} + cubic x_i^3. */
#include "solver/gmres.h"
#include "space/field.h"
#include "support/unit.h"

#include <string.h>

enum { MOST = 150 };

typedef struct {
    aledg_doubles solution[MOST], right_side[MOST], state[MOST], residual[MOST], x[MOST];
    aledg_pool pool;
    aledg_gmres_system system;
    int size, calls, refuse_at;
    double diagonal, cubic;
    bool flexible;
} chain;

static void apply(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const chain *c = self;
    for (int i = 0; i < c->size; i++) {
        out[i] = (c->diagonal + 3 * c->cubic * c->state[i] * c->state[i]) * in[i];
        if (i > 0) out[i] -= in[i - 1];
    }
}

static void take_residual(void *self, const aledg_doubles *x, aledg_doubles *out)
{
    chain *c = self;
    for (int i = 0; i < c->size; i++) {
        c->state[i] = x[i];
        out[i] = c->right_side[i] - (c->diagonal + c->cubic * x[i] * x[i]) * x[i];
        if (i > 0) out[i] += x[i - 1];
    }
}

static int precondition(void *self, const aledg_doubles *in, aledg_doubles *out, aledg_error *error)
{
    chain *c = self;
    if (++c->calls == c->refuse_at) return aledg_fail(error, "the preconditioner gave up");
    for (int i = 0; i < c->size; i++) out[i] = (c->flexible ? 1 + 0.1 * noise() : 1) * in[i];
    return 0;
}

static void weigh(void *self, const aledg_doubles *in, aledg_doubles *out)
{
    const chain *c = self;
    for (int i = 0; i < c->size; i++) out[i] = (1.0 + i % 3) * in[i];
}

static void chain_init(chain *c, int size, double diagonal, double cubic)
{
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    seed_noise(1 + rank);
    describe_case("%d links, diagonal %g, cubic %g", size, diagonal, cubic);
    *c = (chain){.size = size, .diagonal = diagonal, .cubic = cubic};
    c->system = (aledg_gmres_system){MPI_COMM_WORLD,
                                     size,
                                     c,
                                     apply,
                                     precondition,
                                     weigh,
                                     take_residual,
                                     .work = aledg_gmres_allocate(size, &c->pool)};
    for (int i = 0; i < size * ALEDG_LANES; i++) c->solution[i % size][i / size] = noise();
    take_residual(c, c->solution, c->residual);
    aledg_update(size, -1, c->residual, 0, c->right_side);
}

static double residual_norm(chain *c)
{
    aledg_doubles weighed[MOST];
    take_residual(c, c->x, c->residual);
    weigh(c, c->residual, weighed);
    return sqrt(aledg_sum(MPI_COMM_WORLD, aledg_dot(c->size, c->residual, weighed)));
}

static double largest_error(const chain *c)
{
    double error = 0;
    for (int i = 0; i < c->size; i++)
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            error = worse(error, c->x[i][lane] - c->solution[i][lane]);
    return error;
}

static int solve(chain *c, int limit, aledg_error *error)
{
    const aledg_tolerance goal = {"momentum", 1e-12, 0, limit};
    const double first = residual_norm(c);
    const int iterations = aledg_gmres(&c->system, &goal, c->residual, c->x, error);
    if (iterations >= 0) {
        assert_small(residual_norm(c), 1.01e-12 * first);
        assert_small(largest_error(c), 1e-9);
        assert_int_equal(iterations, c->calls);
    }
    aledg_pool_free(&c->pool);
    return iterations;
}

/* All lanes have the same matrix, whose minimal polynomial has the degree of the chain's length. */
static void gmres_ends_with_the_minimal_polynomial(void **state)
{
    (void)state;
    for (int size = 1; size <= 6; size++) {
        chain c;
        aledg_error error;
        chain_init(&c, size, 1.5, 0);
        assert_int_equal(solve(&c, 99, &error), size);
    }
}

static void gmres_survives_restarts_and_a_changing_preconditioner(void **state)
{
    (void)state;
    for (int flexible = 0; flexible < 2; flexible++) {
        chain c;
        aledg_error error;
        chain_init(&c, MOST, 1.2, 0);
        c.flexible = flexible;
        assert_true(solve(&c, 999, &error) > ALEDG_RESTART);
    }
}

static void a_residual_of_zero_takes_no_iteration(void **state)
{
    (void)state;
    chain c;
    aledg_error error;
    chain_init(&c, 5, 2, 0);
    aledg_zero(c.size, c.solution);
    aledg_zero(c.size, c.right_side);
    assert_int_equal(solve(&c, 99, &error), 0);
}

static void gmres_says_why_it_failed(void **state)
{
    (void)state;
    chain c;
    aledg_error error;
    chain_init(&c, MOST, 1, 0);
    assert_int_equal(solve(&c, ALEDG_RESTART, &error), -1);
    assert_non_null(strstr(error.message, "the momentum solve failed: 60 iterations"));

    chain_init(&c, MOST, 2, 0);
    c.refuse_at = 4;
    assert_int_equal(solve(&c, 99, &error), -1);
    assert_string_equal(error.message, "the preconditioner gave up");

    chain_init(&c, MOST, 2, 0);
    c.right_side[3][1] = NAN;
    assert_int_equal(solve(&c, 99, &error), -1);
    assert_non_null(strstr(error.message, "not finite"));
}

/* From an error of 1, quadratic convergence needs a few steps; a frozen Jacobian would need 30. */
static void newton_converges_quadratically(void **state)
{
    (void)state;
    chain c;
    aledg_error error;
    chain_init(&c, 20, 3, 0.5);
    const aledg_tolerance goal = {"momentum", 1e-13, 0, 99};
    const double scale = residual_norm(&c);
    int linear = 100;
    assert_in_range(aledg_newton(&c.system, &goal, scale, c.residual, c.x, &linear, &error), 3, 6);
    assert_int_equal(linear, 100 + c.calls);
    assert_small(residual_norm(&c), 1.01e-13 * scale);
    assert_small(largest_error(&c), 1e-11);
    aledg_pool_free(&c.pool);
}

/* On x^3 - 2 x + 2 = 0, Newton's method goes from 0 to 1 and back for ever. */
static void newton_says_that_it_failed(void **state)
{
    (void)state;
    chain c;
    aledg_error error;
    chain_init(&c, 1, -2, 1);
    c.right_side[0] = aledg_splat(-2);
    const aledg_tolerance goal = {"momentum", 1e-10, 0, 99};
    int linear = 0;
    assert_int_equal(aledg_newton(&c.system, &goal, 1, c.residual, c.x, &linear, &error), -1);
    assert_non_null(strstr(error.message, "the Newton solve failed"));
    aledg_pool_free(&c.pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gmres_ends_with_the_minimal_polynomial),
        cmocka_unit_test(gmres_survives_restarts_and_a_changing_preconditioner),
        cmocka_unit_test(a_residual_of_zero_takes_no_iteration),
        cmocka_unit_test(gmres_says_why_it_failed),
        cmocka_unit_test(newton_converges_quadratically),
        cmocka_unit_test(newton_says_that_it_failed)};
    return run_on_all_ranks(tests);
}
