/* A structure outside the library: the boundary "inner" is a mass on a spring, driven along x.
 *
 *     spring CASE MESH RUN > motion.tsv
 */
#include <aledg.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const double mass = 0.3, stiffness = 200, drive = 15, frequency = 6.283185307179586;

typedef struct {
    aledg_simulation *fluid;
    int points;
    double (*displacement)[3];
    double x[2], v[2]; /* of the last two steps, the newer first */
    double slope;      /* of the imbalance in x; the fluid's added mass is most of it */
} structure;

/* BDF2 on equal steps, after a first step of BDF1: the fluid's own formula. */
static double derivative(const structure *s, double value, const double past[2])
{
    const double now = aledg_time(s->fluid), dt = aledg_next_time(s->fluid) - now;
    return (now == 0 ? value - past[0] : 1.5 * value - 2 * past[0] + 0.5 * past[1]) / dt;
}

/* Tries the step with the mass at x, and gives what its equation of motion then lacks. */
static int try_at(structure *s, double x, double *imbalance, aledg_error *error)
{
    const double time = aledg_next_time(s->fluid);
    double force[3];
    for (int p = 0; p < s->points; p++) s->displacement[p][0] = x;
    if (aledg_set_displacement(s->fluid, "inner", *s->displacement, error) ||
        aledg_try_step(s->fluid, time, error) ||
        aledg_get_force(s->fluid, "inner", force, NULL, error))
        return -1;
    const double acceleration = derivative(s, derivative(s, x, s->x), s->v);
    *imbalance = mass * acceleration + stiffness * x - drive * sin(frequency * time) - force[0];
    return 0;
}

/* The secant method. A single exchange per step would diverge, since the body is light. */
static int take_step(structure *s, aledg_error *error)
{
    double x = 2 * s->x[0] - s->x[1], imbalance;
    if (try_at(s, x, &imbalance, error)) return -1;
    for (int tries = 1; fabs(imbalance) > 1e-5 * drive; tries++) {
        const double before = imbalance, change = -imbalance / s->slope;
        if (tries == 20) {
            (void)snprintf(error->message, sizeof error->message, "the coupling did not converge");
            return -1;
        }
        x += change;
        if (try_at(s, x, &imbalance, error)) return -1;
        s->slope = (imbalance - before) / change;
    }
    s->v[1] = s->v[0];
    s->v[0] = derivative(s, x, s->x);
    s->x[1] = s->x[0];
    s->x[0] = x;
    return aledg_accept_step(s->fluid, error);
}

static int vibrate(aledg_simulation *fluid, int prints, aledg_error *error)
{
    structure s = {
        .fluid = fluid, .points = aledg_count_points(fluid, "inner", error), .slope = 1e6};
    if (s.points < 0) return -1;
    s.displacement = calloc((size_t)s.points + 1, sizeof *s.displacement);
    if (!s.displacement) abort();
    int status = 0;
    if (prints) printf("# time\tdx\n");
    while (status == 0 && aledg_time(fluid) < aledg_end_time(fluid)) {
        status = take_step(&s, error);
        if (status == 0 && prints) printf("%.12g\t%.12g\n", aledg_time(fluid), s.x[0]);
    }
    free(s.displacement);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        (void)fputs("usage: spring CASE MESH RUN\n", stderr);
        return 2;
    }
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    aledg_error error, later;
    aledg_simulation *fluid = aledg_open(argv[1], argv[2], NULL, argv[3], MPI_COMM_WORLD, &error);
    int failed = !fluid || vibrate(fluid, rank == 0, &error);
    failed |= aledg_close(fluid, failed ? &later : &error) != 0;
    if (failed && rank == 0) (void)fprintf(stderr, "spring: %s\n", error.message);
    MPI_Finalize();
    return failed;
}
