#include "support/synthetic_run.h"

#include "base/polynomial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_NODES = 4096 };

int synthetic_set_up(void **path)
{
    char folder[] = "/tmp/aledg-test-XXXXXX";
    static char name[sizeof folder + 16];
    if (!mkdtemp(folder)) return -1;
    snprintf(name, sizeof name, "%s/run.nc", folder);
    *path = name;
    return 0;
}

int synthetic_tear_down(void **path)
{
    unlink(*path);
    *strrchr(*path, '/') = '\0';
    return rmdir(*path); /* fails if a temporary file was left */
}

void synthetic_bend(double time, double x[3])
{
    const double x0 = x[0], y0 = x[1];
    x[0] += 0.8 * time * y0 * y0;
    x[1] += 0.4 * time * x0 * (1 - x0);
}

double synthetic_scalar(int scalar, double time, const double x[3])
{
    return scalar + time + 2 * x[0] - (scalar + 1) * x[1];
}

static double entries[2 * ALEDG_LOAD_VALUES];

static void register_columns(aledg_registry *contents)
{
    const aledg_column columns[] = {{"rate", "first", ALEDG_PER_SURFACE, entries, 10},
                                    {"residual", "second", ALEDG_PER_STEP, entries + 1, 10},
                                    {"area", "third", ALEDG_PER_SURFACE, entries + 2, 10},
                                    {"s0", "fourth", ALEDG_PER_PROBE, entries + 3, 10},
                                    {"work", "fifth", ALEDG_PER_BODY, entries + 4, 10}};
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++)
        aledg_register_column(contents, &columns[i]);
}

aledg_registry synthetic_contents(const synthetic *flow, aledg_pool *pool)
{
    aledg_registry contents = {.pool = pool};
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++) {
        const aledg_frame_field field = aledg_flow_field_shape(i, flow->dimension, flow->degree);
        aledg_register_field(&contents, &field);
    }
    if (flow->scalars)
        aledg_register_field(&contents,
                             &(aledg_frame_field){"lower", "", 1, .degree = flow->degree - 1});
    for (int s = 0; s < flow->scalars; s++) {
        char name[16];
        snprintf(name, sizeof name, "s%d", s);
        aledg_register_field(&contents,
                             &(aledg_frame_field){name, "a scalar", 1, .degree = flow->degree});
    }
    if (flow->has_columns) register_columns(&contents);
    return contents;
}

aledg_run_writer *synthetic_start(const synthetic *flow, const char *path, int frames)
{
    static const char *const names[] = {"floor", "lid"};
    const int n = flow->cells_per_side;
    aledg_error error;
    aledg_mesh *mesh = aledg_mesh_box(
        flow->dimension, (aledg_global[]){n, n, n}, (double[]){0, 0, 0},
        (double[]){flow->side, flow->side, flow->side},
        (bool[]){flow->periodic, flow->periodic, flow->periodic && flow->dimension == 3}, &error);
    assert_succeeds(!mesh, error);
    const aledg_registry contents = synthetic_contents(flow, &mesh->pool);
    const aledg_run_header header = {.mesh = mesh,
                                     .case_text = "the case",
                                     .history = "a command",
                                     .degree = flow->degree,
                                     .pressure_is_fixed = flow->pressure_is_fixed,
                                     .frames = frames,
                                     .surfaces = {2, names},
                                     .bodies = {1, names + 1},
                                     .probes = {1, names},
                                     .contents = &contents};
    aledg_run_writer *writer = aledg_run_create(path, &header, &error);
    aledg_mesh_free(mesh);
    assert_succeeds(!writer, error);
    return writer;
}

static void sample(const synthetic *flow, double time, int cell, const aledg_rule *rule, int node,
                   double x[3], double values[4])
{
    const int n = flow->cells_per_side;
    for (int axis = 0; axis < 3; axis++, cell /= n, node /= rule->size)
        x[axis] = (cell % n + rule->point[node % rule->size]) * flow->side / n;
    if (flow->move) flow->move(time, x);
    flow->fields(time, x, values);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a block serves reading too */
static void put(aledg_run_writer *writer, int field, int cell, double *values)
{
    aledg_error error;
    const aledg_field_block block = {field, cell, 1, values};
    assert_succeeds(aledg_run_write_field(writer, &block, &error), error);
}

static void write_scalars(const synthetic *flow, aledg_run_writer *writer, double time, int cell,
                          const double *position)
{
    static double scalar[MAX_NODES];
    const int nodes = aledg_power(flow->degree + 1, flow->dimension);
    for (int s = 0; s < flow->scalars; s++) {
        for (int node = 0; node < nodes; node++)
            scalar[node] =
                synthetic_scalar(s, time, (double[3]){position[node], position[nodes + node]});
        put(writer, ALEDG_FLOW_FIELDS + 1 + s, cell, scalar);
    }
}

static void write_frame(const synthetic *flow, aledg_run_writer *writer, double time)
{
    static double position[3 * MAX_NODES], velocity[3 * MAX_NODES], pressure[MAX_NODES];
    const aledg_rule rule = aledg_lobatto(flow->degree + 1), lower = aledg_lobatto(flow->degree);
    const int nodes = aledg_power(rule.size, flow->dimension);
    aledg_error error;
    for (int cell = aledg_power(flow->cells_per_side, flow->dimension) - 1; cell >= 0; cell--) {
        double x[3], values[4];
        for (int node = 0; node < nodes; node++) {
            sample(flow, time, cell, &rule, node, x, values);
            for (int axis = 0; axis < 3; axis++) {
                position[axis * nodes + node] = x[axis];
                velocity[axis * nodes + node] = values[axis];
            }
        }
        for (int node = 0; node < aledg_power(lower.size, flow->dimension); node++) {
            sample(flow, time, cell, &lower, node, x, values);
            pressure[node] = values[3];
        }
        put(writer, ALEDG_POSITION_FIELD, cell, position);
        put(writer, ALEDG_VELOCITY_FIELD, cell, velocity);
        put(writer, ALEDG_PRESSURE_FIELD, cell, pressure);
        if (flow->scalars) put(writer, ALEDG_FLOW_FIELDS, cell, pressure);
        write_scalars(flow, writer, time, cell, position);
    }
    assert_succeeds(aledg_run_end_frame(writer, time, &error), error);
}

void synthetic_advance(const synthetic *flow, aledg_run_writer *writer, int first, int last)
{
    for (int step = first; step <= last; step++) {
        for (int i = 0; i < 2 * ALEDG_LOAD_VALUES; i++) entries[i] = 100 * step + i;
        const double time = step / 8.0;
        const aledg_measures measures = {.step = step,
                                         .time = time,
                                         .dt = 0.125,
                                         .time_error = step / 64.0,
                                         .energy = time * time,
                                         .viscous = 1,
                                         .iterations = {.pressure = 7},
                                         .loads = entries,
                                         .bodies = entries,
                                         .probes = entries};
        aledg_error error;
        assert_succeeds(aledg_run_write_step(writer, &measures, step, &error), error);
        if (step % 2 == 0) write_frame(flow, writer, time);
    }
}

aledg_run_file *synthetic_run(const synthetic *flow, const char *path, int last)
{
    aledg_error error;
    aledg_run_writer *writer = synthetic_start(flow, path, last / 2 + 1);
    synthetic_advance(flow, writer, 0, last);
    assert_succeeds(aledg_run_finish(writer, true, &error), error);
    aledg_run_file *run = aledg_run_open(path, &error);
    assert_succeeds(!run, error);
    return run;
}
