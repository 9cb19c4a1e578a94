#include "solver/direct.h"
#include "support/unit.h"

enum { MOST = 150, STRIDE = 53 };

/* A ring of unit springs, dealt out among the ranks, whose nodes are numbered out of order. Each
 * spring has a copy of both its nodes. */
typedef struct {
    int springs;
    int node[2 * MOST], pattern[2 * MOST];
    int64_t unknown[2 * MOST];
} ring;

static ring make_ring(int nodes, bool held)
{
    int rank = 0, ranks = 1;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    ring r = {0};
    for (int spring = rank; spring < nodes; spring += ranks, r.springs++)
        for (int at = 2 * r.springs; at < 2 * r.springs + 2; at++) {
            r.node[at] = (spring + at % 2) % nodes;
            r.unknown[at] = r.pattern[at] = r.node[at] * STRIDE % nodes - held;
        }
    return r;
}

static void solve_ring(const ring *r, int nodes, bool held, float *copies)
{
    aledg_pool pool = {0};
    aledg_error error;
    aledg_direct direct;
    const aledg_pattern pattern = {nodes - held, r->springs, 2, r->pattern};
    if (aledg_direct_init(&direct, MPI_COMM_WORLD, &pattern, 2 * r->springs, r->unknown, &pool,
                          &error))
        fail_msg("%s", error.message);
    assert_in_range(direct.band.count, 1, 3 * nodes);
    aledg_direct_begin(&direct, !held);
    for (int s = 0; s < r->springs; s++)
        aledg_direct_add(&direct, 2, r->unknown + 2 * s, (const double[]){1, -1, -1, 1});
    aledg_direct_finish(&direct);
    aledg_direct_solve(&direct, copies);
    aledg_pool_free(&pool);
}

static const int sizes[] = {2, 3, 8, 9, 16, 17, 33, MOST};

static void a_ring_held_at_one_node_sags_in_a_parabola(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        const int n = sizes[i];
        const ring r = make_ring(n, true);
        float copies[2 * MOST] = {0};
        for (int at = 0; at < 2 * r.springs; at++) copies[at] = 0.5F;
        solve_ring(&r, n, true, copies);
        for (int at = 0; at < 2 * r.springs; at++)
            assert_small(copies[at] - r.node[at] * (n - r.node[at]) / 2.0, 1e-6 * n * n);
    }
}

/* A wave is an eigenvector, and a uniform load moves nothing. */
static void a_free_ring_answers_a_wave_with_that_wave(void **state)
{
    (void)state;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        const int n = sizes[i];
        const double k = 2 * M_PI / n, eigenvalue = 2 - 2 * cos(k);
        const ring r = make_ring(n, false);
        float copies[2 * MOST] = {0};
        for (int at = 0; at < 2 * r.springs; at++)
            copies[at] = (float)(eigenvalue * (cos(k * r.node[at]) + 1) / 2);
        solve_ring(&r, n, false, copies);
        for (int at = 0; at < 2 * r.springs; at++)
            assert_small(copies[at] - cos(k * r.node[at]), 1e-5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_ring_held_at_one_node_sags_in_a_parabola),
                                       cmocka_unit_test(a_free_ring_answers_a_wave_with_that_wave)};
    return run_on_all_ranks(tests);
}
