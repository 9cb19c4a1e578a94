/* A stage of aledg_carry, for a file that has defined `real` and `lanes`.
 *
 * All fields share the operator of a line. So it is formed once, as a matrix with two more columns
 * for the ends, and applied to them in blocks that fill the registers. */
#ifndef ALEDG_OPERATOR_CARRY_KERNEL_H
#define ALEDG_OPERATOR_CARRY_KERNEL_H

#include "operator/carry.h"
#include "space/jacobian.h"
#include "space/sizes.h"
#include "space/turns.h"

enum { MOST = ALEDG_MAX_DEGREE + 1, TIMES = ALEDG_CARRIER_TIMES, ROWS = 4, GROUP = 3 };

typedef struct {
    const aledg_carry_stage *stage;
    const aledg_space *space;
    int fields;
    real at[TIMES]; /* the weights of the carrier's times */
    real half_slope[MOST * MOST], end[2][MOST];
    lanes matrix[(MOST + 2) * MOST]; /* [column][row] */
} application;

/* The n lines along an axis whose ends follow each other on its faces: the plane of a 2D cell, or
 * one of a 3D cell. Offsets are into a batch's [point][field]. */
typedef struct {
    int first, stride, next; /* the first point, and the steps to the next point and line */
    int end[2];              /* the first line's among the points of the faces */
} sheet;

ALEDG_KERNEL lanes at_time(const application *job, const lanes *values)
{
    return job->at[0] * values[0] + job->at[1] * values[1];
}

ALEDG_KERNEL lanes magnitude(lanes value)
{
    return (lanes)((aledg_words)value & ~(aledg_words)(-(lanes){0}));
}

/* The arithmetic of one line hides the wait for the next. */
ALEDG_KERNEL void prefetch(int registers, const lanes *first)
{
    for (int at = 0; at < registers; at += 64 / sizeof(lanes)) __builtin_prefetch(first + at);
}

ALEDG_KERNEL sheet sheet_at(int n, const application *job, int axis, int index)
{
    const int fields = job->fields, points = job->space->face_points;
    return (sheet){.first = index * (axis == 2 ? n : n * n) * fields,
                   .stride = (axis == 0 ? 1 : (axis == 1 ? n : n * n)) * fields,
                   .next = (axis == 0 ? n : 1) * fields,
                   .end = {2 * axis * points + index * n, (2 * axis + 1) * points + index * n}};
}

typedef struct {
    int axis, index;
} sheet_name;

ALEDG_KERNEL int count_sheets(int n, const application *job)
{
    return job->space->dimension == 3 ? 3 * n : 2;
}

/* Two axes share a plane while that is in cache. */
ALEDG_KERNEL sheet_name sheet_in_turn(int n, int turn)
{
    return turn < 2 * n ? (sheet_name){turn % 2, turn / 2} : (sheet_name){2, turn - 2 * n};
}

ALEDG_KERNEL void trace_sized(int n, const application *job, const lanes *restrict in,
                              lanes *restrict traces)
{
    real even[MOST], odd[MOST];
    for (int i = 0; i < (n + 1) / 2; i++) {
        even[i] = (job->end[0][i] + job->end[1][i]) / 2;
        odd[i] = (job->end[0][i] - job->end[1][i]) / 2;
    }
    for (int turn = 0; turn < count_sheets(n, job); turn++) {
        const int axis = sheet_in_turn(n, turn).axis, index = sheet_in_turn(n, turn).index;
        const sheet at = sheet_at(n, job, axis, index);
        for (int f = 0; f < job->fields; f++) {
            const lanes *v = in + at.first + f;
            lanes *out = traces + f * job->space->surface_points;
#pragma GCC unroll 1
            for (int line = 0; line < n; line++, v += at.next) {
                lanes sum = n % 2 ? even[n / 2] * v[n / 2 * at.stride] : (lanes){0}, rest = {0};
                ALEDG_UNROLL
                for (int i = 0; i < n / 2; i++) {
                    sum += even[i] * (v[i * at.stride] + v[(n - 1 - i) * at.stride]);
                    rest += odd[i] * (v[i * at.stride] - v[(n - 1 - i) * at.stride]);
                }
                out[at.end[0] + line] = sum + rest;
                out[at.end[1] + line] = sum - rest;
            }
        }
    }
}

ALEDG_KERNEL void form_matrix(int n, application *job, const lanes *restrict flux,
                              const lanes end_flux[2])
{
    lanes f[MOST], sum[MOST], *restrict matrix = job->matrix;
    ALEDG_UNROLL
    for (int i = 0; i < n; i++) {
        f[i] = at_time(job, flux + i * TIMES);
        sum[i] = job->end[0][i] * end_flux[0] + job->end[1][i] * end_flux[1];
    }
    ALEDG_UNROLL
    for (int i = 0; i < n; i++) {
        ALEDG_UNROLL
        for (int j = i + 1; j < n; j++) {
            const lanes entry =
                job->half_slope[i * n + j] * f[i] - job->half_slope[j * n + i] * f[j];
            matrix[j * n + i] = entry;
            matrix[i * n + j] = -entry;
            sum[i] += entry;
            sum[j] -= entry;
        }
        matrix[i * n + i] = -sum[i];
    }
}

ALEDG_KERNEL void add_column(int rows, int group, const lanes *column, const lanes *values,
                             lanes sum[ROWS][GROUP])
{
    ALEDG_UNROLL
    for (int i = 0; i < rows; i++) {
        lanes entry = column[i];
        ALEDG_IN_REGISTER(entry);
        ALEDG_UNROLL
        for (int f = 0; f < group; f++) sum[i][f] += entry * values[f];
    }
}

/* `ends` is [end][field]. */
ALEDG_KERNEL void multiply_block(int n, int rows, int group, const lanes *restrict matrix,
                                 const lanes *restrict in, const lanes *restrict ends, int stride,
                                 bool adds, lanes *restrict out)
{
    lanes sum[ROWS][GROUP] = {0};
    add_column(rows, group, matrix + n * n, ends, sum);
    add_column(rows, group, matrix + (n + 1) * n, ends + ALEDG_TRACE_FIELDS, sum);
#pragma GCC unroll 2
    for (int j = 0; j < n; j++) add_column(rows, group, matrix + j * n, in + j * stride, sum);
    if (adds) {
        ALEDG_UNROLL
        for (int at = 0; at < rows * group; at++)
            sum[at / group][at % group] += out[at / group * stride + at % group];
    }
    ALEDG_UNROLL
    for (int at = 0; at < rows * group; at++)
        out[at / group * stride + at % group] = sum[at / group][at % group];
}

ALEDG_KERNEL void multiply_group(int n, int group, const lanes *matrix, const lanes *in,
                                 const lanes *ends, int stride, bool adds, lanes *out)
{
    const int blocks = (n + ROWS - 1) / ROWS;
    ALEDG_UNROLL
    for (int block = 0; block < blocks; block++) {
        const int row = block * n / blocks, rows = (block + 1) * n / blocks - row;
        multiply_block(n, rows, group, matrix + row, in, ends, stride, adds, out + row * stride);
    }
}

/* What a sheet's lines get from their ends. */
typedef struct {
    lanes half_flux[MOST][2];
    lanes term[MOST][2 * ALEDG_TRACE_FIELDS];
} sheet_ends;

ALEDG_KERNEL void take_ends(int n, const application *job, sheet at, const lanes *flux,
                            const lanes *const traces[2], sheet_ends *restrict ends)
{
    for (int end = 0; end < 2; end++) {
        lanes size[MOST], entering[MOST];
        ALEDG_UNROLL
        for (int line = 0; line < n; line++) {
            const lanes half = at_time(job, flux + (line * (n + 2) + n + end) * TIMES) / 2;
            ends->half_flux[line][end] = half;
            size[line] = magnitude(half);
            entering[line] = size[line] - half;
        }
        for (int f = 0, q = at.end[end]; f < job->fields; f++, q += job->space->surface_points) {
            ALEDG_UNROLL
            for (int line = 0; line < n; line++)
                ends->term[line][end * ALEDG_TRACE_FIELDS + f] =
                    size[line] * traces[0][q + line] - entering[line] * traces[1][q + line];
        }
    }
}

ALEDG_KERNEL void add_line(int n, const application *job, const lanes *in, const lanes *ends,
                           int stride, bool adds, lanes *out)
{
    int f = 0;
    for (; f + GROUP <= job->fields; f += GROUP)
        multiply_group(n, GROUP, job->matrix, in + f, ends + f, stride, adds, out + f);
    for (; f < job->fields; f++)
        multiply_group(n, 1, job->matrix, in + f, ends + f, stride, adds, out + f);
}

ALEDG_KERNEL void term_sized(int n, application *job, const lanes *fluxes, const lanes *in,
                             const lanes *const traces[2], lanes *out)
{
    const int size = (n + 2) * TIMES;
    for (int turn = 0; turn < count_sheets(n, job); turn++) {
        const int axis = sheet_in_turn(n, turn).axis, index = sheet_in_turn(n, turn).index;
        const sheet at = sheet_at(n, job, axis, index);
        const lanes *flux = fluxes + (axis * job->space->face_points + index * n) * size;
        sheet_ends ends;
        take_ends(n, job, at, flux, traces, &ends);
        for (int line = 0, first = at.first; line < n; line++, first += at.next, flux += size) {
            prefetch(size, flux + n * size);
            if (axis == 1) prefetch(n * job->fields, in + at.first + (n + line) * at.stride);
            form_matrix(n, job, flux, ends.half_flux[line]);
            add_line(n, job, in + first, ends.term[line], at.stride, axis > 0, out + first);
        }
    }
}

static void add_line_means(const application *job, int face, lanes factor, const lanes *in,
                           lanes *outside)
{
    const aledg_space *space = job->space;
    const int n = space->size;
    for (int line = 0; line < space->face_points; line++) {
        const sheet at = sheet_at(n, job, face / 2, line / n);
        for (int i = 0; i < n; i++)
            for (int f = 0; f < job->fields; f++)
                outside[f * space->surface_points + at.end[face % 2] + line % n] +=
                    (real)space->rule.weight[i] * factor *
                    in[at.first + line % n * at.next + i * at.stride + f];
    }
}

static void meet_boundary(const application *job, size_t index, const lanes *in, lanes *outside)
{
    const aledg_cargo *cargo = job->stage->cargo;
    const int faces = job->space->layout->faces, points = job->space->face_points;
    const lanes *value = (const lanes *)cargo->value + index * job->fields * faces * points,
                *drift = (const lanes *)cargo->drift + index * job->fields * faces * points;
    const real time = (real)job->stage->time;
    for (int face = 0; face < faces; face++) {
        const lanes own = ((const lanes *)cargo->own)[index * faces + face],
                    mean = ((const lanes *)cargo->mean)[index * faces + face];
        if (!aledg_any_word((aledg_words)(own != 1))) continue;
        for (int first = face * points; first < job->fields * faces * points;
             first += faces * points)
            for (int q = first; q < first + points; q++)
                outside[q] = own * outside[q] + value[q] + time * drift[q];
        if (aledg_any_word((aledg_words)(mean != 0))) add_line_means(job, face, mean, in, outside);
    }
}

ALEDG_KERNEL void advance(int sources, bool keeps, const application *job, size_t batch,
                          const lanes *term)
{
    const aledg_carry_stage *stage = job->stage;
    const int points = job->space->points, fields = job->fields, times = stage->carrier->mass_times;
    const size_t first = batch * points * fields;
    const lanes *inverse = (const lanes *)stage->carrier->inverse_mass + batch * points * times,
                *source = (const lanes *)stage->cargo->source + batch * points * sources,
                *in = (const lanes *)stage->in + first,
                *start = (const lanes *)stage->cargo->values + first;
    lanes *out = (lanes *)stage->out + first;
    const real share = (real)(1 - stage->keep), length = (real)stage->length,
               push = (real)stage->cargo->source_factor;
    for (int q = 0, at = 0; q < points; q++, inverse += times, source += sources) {
        const lanes factor = times > 1 ? at_time(job, inverse) : inverse[0];
        while (at < (q + 1) * fields) {
            ALEDG_UNROLL
            for (int f = 0; f < (sources ? sources : 1); f++, at++) {
                const lanes slope =
                    sources ? push * source[f] - factor * term[at] : -factor * term[at];
                const lanes next = in[at] + length * slope;
                out[at] = keeps ? start[at] + share * (next - start[at]) : next;
            }
        }
    }
}

ALEDG_KERNEL void advance_with(int sources, const application *job, size_t batch, const lanes *term)
{
    if (job->stage->keep > 0)
        advance(sources, true, job, batch, term);
    else
        advance(sources, false, job, batch, term);
}

static const lanes *batch_input(const application *job, size_t batch)
{
    return (const lanes *)job->stage->in + batch * job->space->points * job->fields;
}

static void trace(void *context, int batch, void *inside)
{
    const application *job = context;
    switch (job->space->size) {
        ALEDG_NODE_SIZES(trace_sized, job, batch_input(job, batch), inside)
    default:
        __builtin_trap();
    }
}

static void visit(void *context, int batch, const void *inside, void *outside)
{
    application *job = context;
    const aledg_space *space = job->space;
    const lanes *in = batch_input(job, batch), *const traces[2] = {inside, outside};
    const lanes *flux =
        (const lanes *)job->stage->carrier->flux + (size_t)batch * aledg_carrier_size(space);
    lanes *term = aledg_scratch(space, space->points * job->fields);
    if (space->layout->boundary_index[batch] >= 0)
        meet_boundary(job, space->layout->boundary_index[batch], in, outside);
    switch (space->size) {
        ALEDG_NODE_SIZES(term_sized, job, flux, in, traces, term)
    default:
        __builtin_trap();
    }
    if (job->stage->cargo->sources == 0)
        advance_with(0, job, batch, term);
    else
        ALEDG_IN_DIMENSION(job->stage->cargo->sources, advance_with, job, batch, term);
}

static void take_stage(const aledg_carry_stage *stage)
{
    const aledg_space *space = stage->carrier->space;
    const int n = space->size;
    const double past_middle = (stage->time - 0.5) / (2 * ALEDG_CARRIER_REACH);
    application job;
    job.stage = stage;
    job.space = space;
    job.fields = stage->cargo->fields;
    job.at[0] = (real)(0.5 - past_middle);
    job.at[1] = (real)(0.5 + past_middle);
    for (int i = 0; i < n * n; i++) job.half_slope[i] = (real)(stage->carrier->slope[i] / 2);
    for (int i = 0; i < 2 * n; i++) {
        job.end[i / n][i % n] = (real)stage->carrier->ends[i];
        job.matrix[n * n + i] = (real)stage->carrier->ends[i] - (lanes){0};
    }
    aledg_sweep_vectors(&space->exchange, &(aledg_sweep_plan){job.fields, trace, visit}, 1, &job);
}

#endif
