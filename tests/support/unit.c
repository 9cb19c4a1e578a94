#include "support/unit.h"

#include "base/parallel.h"

#include <stdio.h>
#include <stdlib.h>

static uint64_t noise_state = 1;
static char description[200];

double noise(void)
{
    noise_state = noise_state * 6364136223846793005U + 1442695040888963407U;
    return (double)(noise_state >> 11U) * 0x1p-52 - 1;
}

void seed_noise(uint64_t seed)
{
    noise_state = seed;
}

void *new_zeros(aledg_pool *pool, size_t count, size_t size)
{
    void *room = aledg_pool_get(pool, count, size);
    if (!room) abort();
    return room;
}

double *new_numbers(aledg_pool *pool, size_t count)
{
    return new_zeros(pool, count, sizeof(double));
}

double *new_noise(aledg_pool *pool, size_t count)
{
    double *values = new_numbers(pool, count);
    for (size_t i = 0; i < count; i++) values[i] = noise();
    return values;
}

double worse(double worst, double value)
{
    if (isnan(value)) return INFINITY;
    return fabs(value) > worst ? fabs(value) : worst;
}

double relative_difference(size_t count, const double *actual, const double *expected)
{
    double difference = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        difference = worse(difference, actual[i] - expected[i]);
        size = worse(size, expected[i]);
    }
    return difference / size;
}

void describe_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(description, sizeof description, format, arguments);
    va_end(arguments);
}

void check_small(double value, double limit, const char *text, const char *file, int line)
{
    int parallel = 0;
    MPI_Initialized(&parallel);
    const double size = parallel ? aledg_max(MPI_COMM_WORLD, worse(0, value)) : worse(0, value);
    if (size <= limit) return;
    print_error("%s: %s is %.3g, above %.3g\n", description, text, size, limit);
    _fail(file, line);
}

int start_ranks(void **state)
{
    (void)state;
    return MPI_Init(NULL, NULL);
}

int stop_ranks(void **state)
{
    (void)state;
    return MPI_Finalize();
}
