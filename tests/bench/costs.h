/* What each kernel must do for one cell of a 3D mesh, counted from its formulas: the operations of
 * its contractions and of its terms at the points, and one passage of each array through memory.
 * Traces stay in cache, and shuffles count for nothing. */
#ifndef ALEDG_BENCH_COSTS_H
#define ALEDG_BENCH_COSTS_H

/* An operation on floats counts as half, since a register holds twice as many. */
typedef struct {
    double operations, bytes;
} cost;

static inline double cube(double n)
{
    return n * n * n;
}

static inline double surface(double n)
{
    return 6 * n * n;
}

/* A line of n values to one of m, in its even and odd parts. */
static inline double contraction(double n, double m)
{
    return n * m + n + m;
}

static inline double derivative(double n)
{
    return n * n * contraction(n, n);
}

static inline double interpolation(double n, double m)
{
    return (n * n + n * m + m * m) * contraction(n, m);
}

/* Both spaces, and the copy in floats. */
static inline cost geometry_cost(double n)
{
    const double points = cube(n) + cube(n - 1) + surface(n) + surface(n - 1);
    const double values =
        1.5 * (17 * cube(n) + 8 * surface(n)) + 8 * cube(n - 1) + 4 * surface(n - 1);
    return (cost){18 * derivative(n) + 3 * interpolation(n, n - 1) + 70 * points,
                  8 * (6 * cube(n) + values)};
}

/* Of two levels, with the positions and the grid velocity on the fine points too. */
static inline cost convection_cost(double n)
{
    const int degree = (int)n - 1, fine = 3 * degree / 2 + 1;
    const double m = fine, on_faces = 90 * (n + m) * contraction(n, m) + 60 * surface(m);
    return (cost){15 * interpolation(n, m) + 27 * derivative(m) + 93 * cube(m) + on_faces,
                  8 * 15 * cube(n)};
}

/* One stage for three levels. */
static inline cost carry_cost(double n)
{
    const double line = 2.5 * n * n + 7 * n + 9 * (2 * n * (n + 2) + 3 * n + 6);
    return (cost){(3 * n * n * line + 45 * cube(n)) / 2, 4 * (25 * cube(n) + 6 * n * n * (n + 2))};
}

static inline cost helmholtz_cost(double n, double components)
{
    return (cost){components * (6 * derivative(n) + 47 * cube(n) + (4 * n + 28) * surface(n)),
                  8 * ((2 * components + 7) * cube(n) + 4 * surface(n))};
}

static inline cost viscous_cost(double n)
{
    return helmholtz_cost(n, 3);
}

static inline cost laplace_cost(double n)
{
    return helmholtz_cost(n - 1, 1);
}

static inline cost penalty_cost(double n)
{
    return (cost){6 * derivative(n) + 96 * cube(n) + 15 * surface(n),
                  8 * (17 * cube(n) + 4 * surface(n))};
}

static inline cost gradient_cost(double n)
{
    return (cost){interpolation(n - 1, n) + 3 * derivative(n) + 54 * cube(n),
                  8 * (16 * cube(n) + cube(n - 1) + 4 * surface(n))};
}

static inline cost divergence_cost(double n)
{
    return (cost){interpolation(n, n - 1) + 3 * derivative(n) + 48 * cube(n),
                  8 * (12 * cube(n) + cube(n - 1) + 4 * surface(n))};
}

/* Eight passes over the finest level; the coarser ones add a fifth. */
static inline cost cycle_cost(double n)
{
    const double points = 1.2 * cube(n - 1);
    return (cost){(8 * 33 * points + 6 * derivative(n - 1)) / 2,
                  8 * 20 * points + 16 * cube(n - 1)};
}

#endif
