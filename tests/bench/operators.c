/* Millions of unknowns per second for each operator, on a deformed periodic mesh, beside the
 * machine's limits of arithmetic and memory.
 *
 *   operators [DIMENSION DEGREE [NODES]]
 *
 * Without arguments it takes every degree in 2D and 3D, at about 130000 nodes per rank. Each figure
 * is the best of several rounds, for all ranks together. In 3D it is followed by the share of the
 * limit that it comes nearest to: "a" for arithmetic, "m" for memory. */
#include "bench/arguments.h"
#include "bench/costs.h"
#include "flow/stages.h"
#include "space/field.h"

typedef void job(aledg_flow *flow);

static double best_seconds(job *run, aledg_flow *flow)
{
    double best = INFINITY, total = 0;
    for (int round = 0; round < 3 || total < 0.04; round++) {
        MPI_Barrier(MPI_COMM_WORLD);
        const double start = MPI_Wtime();
        run(flow);
        const double seconds = aledg_max(MPI_COMM_WORLD, MPI_Wtime() - start);
        best = fmin(best, seconds);
        total += seconds;
    }
    return best;
}

static const aledg_doubles *field(const aledg_flow *flow, aledg_level_field which)
{
    return flow->history.level[0].field[which];
}

static void geometry(aledg_flow *flow)
{
    if (aledg_grid_move(flow->grid, 0, flow->path->past[0].position, &(aledg_error){{0}})) abort();
}

static void convection(aledg_flow *flow)
{
    const aledg_doubles *levels[2] = {field(flow, ALEDG_LEVEL_VELOCITY),
                                      field(flow, ALEDG_LEVEL_VELOCITY)};
    aledg_convect(&flow->convection, 2, (double[]){2, -1}, levels, flow->grid->residual);
}

static void viscous(aledg_flow *flow)
{
    const aledg_helmholtz helmholtz = aledg_viscous_operator(flow, false);
    aledg_helmholtz_double(&helmholtz, field(flow, ALEDG_LEVEL_VELOCITY), flow->grid->residual,
                           NULL);
}

static void penalty(aledg_flow *flow)
{
    const aledg_penalty terms = aledg_penalty_of(&flow->penalty, 1, 1, NULL);
    const aledg_operator matrix = aledg_penalty_operator(&terms);
    matrix.apply(matrix.self, field(flow, ALEDG_LEVEL_VELOCITY), flow->grid->residual, NULL);
}

static void gradient(aledg_flow *flow)
{
    aledg_add_pressure_gradient(&flow->coupling, 1, true, field(flow, ALEDG_LEVEL_PRESSURE), NULL,
                                flow->grid->residual);
}

static void divergence(aledg_flow *flow)
{
    aledg_velocity_divergence(&flow->coupling, 1, field(flow, ALEDG_LEVEL_VELOCITY), NULL,
                              flow->grid->residual);
}

static void laplace(aledg_flow *flow)
{
    const aledg_helmholtz helmholtz = aledg_pressure_operator(flow);
    aledg_helmholtz_double(&helmholtz, field(flow, ALEDG_LEVEL_PRESSURE), flow->grid->work[0],
                           NULL);
}

static void cycle(aledg_flow *flow)
{
    aledg_multigrid_cycle(flow->pressure_multigrid, flow->grid->pressure_space.points,
                          flow->grid->work[0], 1, 1, flow->grid->work[1]);
}

static void prepare_carry(aledg_flow *flow)
{
    aledg_cargo *cargo = &flow->substeps.cargo;
    if (aledg_carry_history(flow, &(aledg_error){{0}})) abort();
    cargo->fields = ALEDG_MAX_LEVELS * flow->grid->space.dimension;
}

static void carry(aledg_flow *flow)
{
    const aledg_cargo *cargo = &flow->substeps.cargo;
    aledg_carry_stage_single(&(aledg_carry_stage){&flow->substeps.carrier, cargo, cargo->values,
                                                  cargo->stage, .length = 0.5});
}

static const struct {
    const char *name;
    job *run;
    cost (*count)(double points);
    bool on_pressure;
} jobs[] = {{"carry", carry, carry_cost, false},
            {"geometry", geometry, geometry_cost, false},
            {"convection", convection, convection_cost, false},
            {"viscous", viscous, viscous_cost, false},
            {"penalty", penalty, penalty_cost, false},
            {"gradient", gradient, gradient_cost, false},
            {"divergence", divergence, divergence_cost, false},
            {"laplace", laplace, laplace_cost, true},
            {"multigrid", cycle, cycle_cost, true}};
enum { JOBS = sizeof jobs / sizeof *jobs };

static const char flow_text[] =
    "[flow]\nviscosity = 0.001\n[initial]\nu = sin(2*pi*y)\nv = sin(2*pi*x)\n"
    "[motion]\ndx = 0.05*sin(2*pi*y0)\ndy = 0.05*sin(2*pi*x0)\n[time]\nend = 1\n";

static aledg_mesh *make_box(int dimension, int degree, double nodes, aledg_error *error)
{
    int ranks = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const aledg_global edge =
        2 * lround(fmax(1, pow(nodes * ranks, 1.0 / dimension) / (degree + 1) / 2));
    aledg_mesh *mesh =
        aledg_mesh_box(dimension, (aledg_global[]){edge, edge, edge}, (double[]){0, 0, 0},
                       (double[]){1, 1, 1}, (bool[]){true, true, dimension == 3}, error);
    return mesh ? aledg_mesh_unless_failed(mesh, aledg_mesh_partition(mesh, ranks, error)) : NULL;
}

static cost limit; /* per second */

static void print_share(FILE *out, cost of_cell, double cells_per_second)
{
    const double arithmetic = of_cell.operations / limit.operations,
                 memory = of_cell.bytes / limit.bytes;
    fprintf(out, " %.0f%%%c", 100 * cells_per_second * fmax(arithmetic, memory),
            arithmetic > memory ? 'a' : 'm');
}

static void measure(FILE *out, int dimension, int degree, double nodes)
{
    aledg_error error;
    char setting[32];
    snprintf(setting, sizeof setting, "space.degree=%d", degree);
    aledg_case *flow_case =
        aledg_case_parse(flow_text, "operators", (const char *[]){setting}, 1, &error);
    aledg_mesh *mesh = flow_case ? make_box(dimension, degree, nodes, &error) : NULL;
    aledg_model *model =
        mesh ? aledg_model_create(aledg_case_problem(flow_case), mesh, MPI_COMM_WORLD, &error)
             : NULL;
    if (!model || aledg_model_try(model, 1e-6, &error)) stop(&error);
    aledg_flow *flow = model->flow;
    prepare_carry(flow);
    fprintf(out, "%d\t%d\t%lld", dimension, degree, (long long)mesh->cells);
    for (int j = 0; j < JOBS; j++) {
        const int per_cell = jobs[j].on_pressure ? flow->grid->pressure_space.points
                                                 : dimension * flow->grid->space.points;
        const double rate = (double)mesh->cells / best_seconds(jobs[j].run, flow);
        fprintf(out, "\t%.0f", 1e-6 * rate * per_cell);
        if (dimension == 3) print_share(out, jobs[j].count(degree + 1), rate);
    }
    fprintf(out, "\n");
    aledg_model_free(model);
    aledg_mesh_free(mesh);
    aledg_case_free(flow_case);
}

enum { CHAINS = 12, CHAIN_LENGTH = 100000, STREAM = (128 << 20) / sizeof(aledg_doubles) };
static aledg_doubles *streams[2];

static void multiply_and_add(aledg_flow *unused)
{
    (void)unused;
    aledg_doubles chains[CHAINS];
    aledg_copy(CHAINS, streams[0], chains);
    for (int i = 0; i < CHAIN_LENGTH; i++) {
        ALEDG_UNROLL
        for (int c = 0; c < CHAINS; c++) chains[c] = 0.5 * chains[c] + 1;
    }
    aledg_copy(CHAINS, chains, streams[1]);
}

static void stream(aledg_flow *unused)
{
    (void)unused;
    aledg_update(STREAM, 1, streams[0], 1, streams[1]);
}

static void measure_machine(FILE *out)
{
    aledg_pool pool = {.for_fields = true};
    for (int i = 0; i < 2; i++) {
        streams[i] = aledg_pool_get(&pool, STREAM, sizeof(aledg_doubles));
        if (!streams[i]) exit(1);
        aledg_zero(STREAM, streams[i]);
    }
    const double ranks = aledg_sum(MPI_COMM_WORLD, 1);
    limit.operations =
        2 * ranks * CHAINS * CHAIN_LENGTH * ALEDG_LANES / best_seconds(multiply_and_add, NULL);
    limit.bytes = 3 * ranks * STREAM * sizeof(aledg_doubles) / best_seconds(stream, NULL);
    fprintf(out, "limit of arithmetic: %.0f Gflop/s in doubles\n", 1e-9 * limit.operations);
    fprintf(out, "limit of memory: %.0f GB/s\n", 1e-9 * limit.bytes);
    aledg_pool_free(&pool);
}

int main(int argc, char **argv)
{
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    FILE *out = rank == 0 ? stdout : fopen("/dev/null", "w");
    if (!out) return 1;
    const double nodes = argc > 3 ? strtod(argv[3], NULL) : 130000;
    measure_machine(out);
    fprintf(out, "# dimension\tdegree\tcells");
    for (int j = 0; j < JOBS; j++) fprintf(out, "\t%s", jobs[j].name);
    fprintf(out, "\n");
    if (argc >= 3)
        measure(out, (int)strtol(argv[1], NULL, 10), (int)strtol(argv[2], NULL, 10), nodes);
    for (int dimension = 2; argc < 3 && dimension <= 3; dimension++)
        for (int degree = ALEDG_MIN_DEGREE; degree <= ALEDG_MAX_DEGREE; degree++)
            measure(out, dimension, degree, nodes);
    MPI_Finalize();
    return 0;
}
