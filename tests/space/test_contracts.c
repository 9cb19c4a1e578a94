/* A debug build aborts on a broken contract, and any other pays nothing for them. */
#include "space/space.h"

#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#ifdef ALEDG_DEBUG
enum { DEBUG = true };
#else
enum { DEBUG = false };
#endif

static bool aborts(void (*action)(int), int argument)
{
    const pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        close(STDERR_FILENO);
        action(argument);
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

static void conditions_are_evaluated_only_for_debugging(void **state)
{
    (void)state;
    int evaluations = 0;
    aledg_require(++evaluations);
    assert_int_equal(evaluations, DEBUG);
}

/* On a rank without cells. */
static void sweep_fields(int fields)
{
    const aledg_layout layout = {.precision = ALEDG_DOUBLE, .dimension = 2, .faces = 4};
    aledg_space space;
    aledg_space_init(&space, &layout, 2, &(aledg_pool){0});
    aledg_sweep(&space.exchange, &(aledg_sweep_plan){.fields = fields}, NULL);
}

static void take_scratch(int excess)
{
    const aledg_space space = {.points = 9, .surface_points = 12};
    aledg_scratch(&space, ALEDG_SCRATCH_FIELDS * 21 + excess);
}

static void traces_and_scratch_have_their_size(void **state)
{
    (void)state;
    assert_false(aborts(sweep_fields, ALEDG_TRACE_FIELDS) || aborts(take_scratch, 0));
    assert_int_equal(aborts(sweep_fields, ALEDG_TRACE_FIELDS + 1), DEBUG);
    assert_int_equal(aborts(take_scratch, 1), DEBUG);
}

static void write_at(int index)
{
    aledg_pool pool = {.for_fields = true};
    double *values = aledg_pool_get(&pool, 5, sizeof *values);
    values[index] = 1;
    aledg_pool_free(&pool);
}

static void a_pool_sees_an_overrun(void **state)
{
    (void)state;
    assert_false(aborts(write_at, 4));
    if (DEBUG) assert_true(aborts(write_at, 5));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conditions_are_evaluated_only_for_debugging),
        cmocka_unit_test(traces_and_scratch_have_their_size),
        cmocka_unit_test(a_pool_sees_an_overrun)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
