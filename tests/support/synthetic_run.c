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
    const aledg_run_header header = {.mesh = mesh,
                                     .case_text = "the case",
                                     .history = "a command",
                                     .degree = flow->degree,
                                     .pressure_is_fixed = flow->pressure_is_fixed,
                                     .frames = frames,
                                     .surfaces = {2, names},
                                     .bodies = {1, names + 1},
                                     .probes = {1, names}};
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
        const aledg_cell_block block = {cell, 1, position, velocity, pressure};
        assert_succeeds(aledg_run_write_cells(writer, &block, &error), error);
    }
    assert_succeeds(aledg_run_end_frame(writer, time, &error), error);
}

void synthetic_advance(const synthetic *flow, aledg_run_writer *writer, int first, int last)
{
    for (int step = first; step <= last; step++) {
        double entries[2 * ALEDG_LOAD_VALUES];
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
