/* What the numerical unit tests share: cmocka, seeded noise and checks of round-off. */
#ifndef ALEDG_TESTS_UNIT_H
#define ALEDG_TESTS_UNIT_H

#include "base/pool.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#include <cmocka.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

/* Uniform in [-1, 1), and the same on every rank and system. */
double noise(void);
void seed_noise(uint64_t seed);

/* These end the program if memory runs out. */
void *new_zeros(aledg_pool *pool, size_t count, size_t size);
double *new_numbers(aledg_pool *pool, size_t count);
double *new_noise(aledg_pool *pool, size_t count);

/* The larger of the worst so far and the magnitude of a value; NaN counts as infinite. */
double worse(double worst, double value);

/* The largest difference, relative to the largest expected value. */
double relative_difference(size_t count, const double *actual, const double *expected);

/* Names the case in the message of any later failure. */
void describe_case(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Collective once MPI runs, so that ranks fail together and none is left waiting. */
#define assert_small(value, limit) check_small(value, limit, #value, __FILE__, __LINE__)
#define assert_relative(actual, expected, limit) assert_small((actual) / (expected)-1, limit)
void check_small(double value, double limit, const char *text, const char *file, int line);

/* Runs a group on all ranks that mpirun has started, or on one. */
#define run_on_all_ranks(tests) cmocka_run_group_tests(tests, start_ranks, stop_ranks)
int start_ranks(void **state);
int stop_ranks(void **state);

#endif
