/* Runs whose fields are given functions, for testing what reads runs without the solver. */
#ifndef TESTS_SYNTHETIC_RUN_H
#define TESTS_SYNTHETIC_RUN_H

#include "file/run_file.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* The mesh is the box [0, side]^d. Step n is at time n / 8, and every second step has a frame. */
typedef struct {
    int dimension, degree, cells_per_side;
    double side;
    bool periodic, pressure_is_fixed;
    void (*move)(double time, double x[3]);                           /* NULL: at rest */
    void (*fields)(double time, const double x[3], double values[4]); /* u v w p */
    int scalars; /* named s0, s1, ...; one more field, "lower", has the degree of the pressure */
    bool has_columns;
} synthetic;

/* The value of a scalar. */
double synthetic_scalar(int scalar, double time, const double x[3]);

/* The run's fields and columns, in the pool. In step n, column c has the value 100 n + c + 10 i for
 * item i. They are rate (surface), residual (step), area (surface), s0 (probe) and work (body). */
aledg_registry synthetic_contents(const synthetic *flow, aledg_pool *pool);

/* A run in a folder that lasts for one test, as cmocka's state. */
int synthetic_set_up(void **path);
int synthetic_tear_down(void **path);
#define synthetic_test(test)                                                                       \
    cmocka_unit_test_setup_teardown(test, synthetic_set_up, synthetic_tear_down)

/* The run has two surfaces, one body ("lid") and one probe. */
aledg_run_writer *synthetic_start(const synthetic *flow, const char *path, int frames);

/* Writes the steps from `first` to `last`. In step n the energy is (n / 8)^2, and entry i of the
 * loads, the body's state and the probe is 100 n + i. */
void synthetic_advance(const synthetic *flow, aledg_run_writer *writer, int first, int last);

/* Writes a whole run up to a step, and opens it. */
aledg_run_file *synthetic_run(const synthetic *flow, const char *path, int last);

/* A motion of degree 2 that bends the unit box in the x-y plane, more as time goes on. */
void synthetic_bend(double time, double x[3]);

#define assert_succeeds(call, error)                                                               \
    do {                                                                                           \
        if (call) fail_msg("%s", (error).message);                                                 \
    } while (0)

#define assert_within(actual, expected, tolerance)                                                 \
    do {                                                                                           \
        const double got = (actual), wanted = (expected);                                          \
        if (!(fabs(got - wanted) <= (tolerance))) fail_msg("%.17g is not %.17g", got, wanted);     \
    } while (0)

#endif
