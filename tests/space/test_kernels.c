/* The fast kernels against plain loops. Plain data are [lane][register]. */
#include "space/resample.h"
#include "support/plain.h"
#include "support/unit.h"

typedef struct {
    aledg_pool pool;
    aledg_precision precision;
    int lanes;
} bench;

static bench bench_of(aledg_precision precision)
{
    return (bench){.precision = precision,
                   .lanes = precision == ALEDG_SINGLE ? ALEDG_WORDS : ALEDG_LANES};
}

static double *draw(bench *b, int registers)
{
    return new_noise(&b->pool, b->lanes * registers);
}

static double *zeros(bench *b, int registers)
{
    return new_numbers(&b->pool, b->lanes * registers);
}

static void *pack(bench *b, int registers, const double *plain)
{
    void *packed = new_zeros(&b->pool, registers, ALEDG_REGISTER_BYTES);
    for (int lane = 0; lane < b->lanes; lane++)
        for (int i = 0; i < registers; i++, plain++)
            if (b->precision == ALEDG_SINGLE)
                ((aledg_floats *)packed)[i][lane] = (float)*plain;
            else
                ((aledg_doubles *)packed)[i][lane] = *plain;
    return packed;
}

/* Room that a kernel must overwrite. */
static void *room(bench *b, int registers)
{
    return pack(b, registers, draw(b, registers));
}

/* In units of the precision's round-off. */
static double error_of(bench *b, int registers, const void *packed, const double *expected)
{
    const bool single = b->precision == ALEDG_SINGLE;
    double *actual = zeros(b, registers);
    for (int lane = 0; lane < b->lanes; lane++)
        for (int i = 0; i < registers; i++)
            actual[lane * registers + i] = single ? ((const aledg_floats *)packed)[i][lane]
                                                  : ((const aledg_doubles *)packed)[i][lane];
    return relative_difference(b->lanes * registers, actual, expected) / (single ? 6e-8 : 1e-16);
}

static const double ROUND_OFFS = 100;

static double *draw_matrix(bench *b, aledg_symmetry symmetry, int rows, int columns)
{
    const int count = rows * columns;
    const double *general = new_noise(&b->pool, count);
    double *entries = new_numbers(&b->pool, count);
    for (int i = 0; i < count; i++) entries[i] = general[i] + symmetry * general[count - 1 - i];
    return entries;
}

static void check_contraction(aledg_precision precision, aledg_symmetry symmetry, int rows,
                              int columns)
{
    enum { INNER = 3, OUTER = 2 };
    bench b = bench_of(precision);
    describe_case("%d by %d, symmetry %d, precision %d", rows, columns, symmetry, precision);
    const int inputs = OUTER * columns * INNER, outputs = OUTER * rows * INNER;
    const double *entries = draw_matrix(&b, symmetry, rows, columns), *in = draw(&b, inputs);
    const aledg_matrix matrix = aledg_matrix_make(precision, symmetry, rows, columns, entries);
    double *expected = zeros(&b, outputs);
    plain_contract(rows, columns, entries, INNER, b.lanes * OUTER, in, expected);
    void *packed = pack(&b, inputs, in), *out = room(&b, outputs);
    aledg_contract(&matrix, INNER, OUTER, packed, out, false);
    assert_small(error_of(&b, outputs, out, expected), ROUND_OFFS);
    if (symmetry == ALEDG_GENERAL) {
        out = packed;
    } else {
        for (int i = 0; i < b.lanes * outputs; i++) expected[i] *= 2;
    }
    aledg_contract(&matrix, INNER, OUTER, packed, out, symmetry != ALEDG_GENERAL);
    assert_small(error_of(&b, outputs, out, expected), ROUND_OFFS);
    aledg_pool_free(&b.pool);
}

/* From every space to any rule, and back from the points of the convective term. */
static void contractions_of_all_shapes(void **state)
{
    (void)state;
    for (aledg_precision precision = ALEDG_DOUBLE; precision <= ALEDG_SINGLE; precision++)
        for (int size = 2; size <= ALEDG_MAX_DEGREE + 1; size++) {
            check_contraction(precision, ALEDG_GENERAL, size, size);
            check_contraction(precision, ALEDG_EVEN, size, 3 * (size - 1) / 2 + 1);
            for (int rows = 2; rows <= ALEDG_MAX_POINTS; rows++) {
                check_contraction(precision, ALEDG_EVEN, rows, size);
                check_contraction(precision, ALEDG_ODD, rows, size);
            }
        }
}

/* An entry of the gradient in a face's own axes is the derivative along this axis of the cell. */
static int cell_axis(int dimension, int face, int own_axis)
{
    if (face == IN_CELL || own_axis == NO_DERIVATIVE) return own_axis;
    return own_axis == dimension - 1 ? face / 2 : own_axis + (own_axis >= face / 2);
}

/* A linear map from a cell's values to [axis][face][point], in the cell or on all faces: the
 * values, the gradient, or both. */
typedef struct {
    const aledg_space *space;
    const aledg_rule *rule;
    bool on_faces;
    int first_axis, axes; /* NO_DERIVATIVE is the axis of the values */
} sampling;

static int size_of(sampling s)
{
    const int d = s.space->dimension;
    return s.axes * aledg_power(s.rule->size, d - 1) * (s.on_faces ? 2 * d : s.rule->size);
}

/* Sets the samples from the cell's values, or adds the transpose to those. */
static void apply_plainly(const bench *b, sampling s, bool transposed, double *cell,
                          double *samples)
{
    const int d = s.space->dimension, size = size_of(s);
    for (int piece = 0; piece < (s.on_faces ? 2 * d : 1); piece++) {
        const int face = s.on_faces ? piece : IN_CELL;
        plain_basis basis;
        plain_basis_init(&basis, d, &s.space->rule, s.rule, face);
        for (int at = 0; at < b->lanes * s.axes; at++) {
            const int axis = cell_axis(d, face, s.first_axis + at % s.axes);
            double *values = cell + at / s.axes * basis.nodes;
            double *points = samples + at * (size / s.axes) + piece * basis.points;
            if (transposed)
                plain_integrate(&basis, axis, points, values);
            else
                plain_evaluate(&basis, axis, values, points);
        }
    }
}

static double sampling_error(bench *b, sampling s, double *in, const void *actual)
{
    double *expected = zeros(b, size_of(s));
    apply_plainly(b, s, false, in, expected);
    return error_of(b, size_of(s), actual, expected);
}

typedef void space_check(bench *b, const aledg_space *space);

static void check_spaces(aledg_precision precision, space_check *check)
{
    for (int dimension = 2; dimension <= 3; dimension++)
        for (int degree = 1; degree <= ALEDG_MAX_DEGREE; degree++) {
            bench b = bench_of(precision);
            const aledg_layout no_cells = {.precision = precision,
                                           .dimension = dimension,
                                           .faces = 2 * dimension,
                                           .lanes = b.lanes};
            aledg_space space;
            aledg_space_init(&space, &no_cells, degree, &b.pool);
            describe_case("%dD, degree %d, precision %d", dimension, degree, precision);
            check(&b, &space);
            aledg_pool_free(&b.pool);
        }
}

static void check_derivatives(bench *b, const aledg_space *space)
{
    const sampling slopes = {space, &space->rule, false, 0, space->dimension};
    const int points = space->points;
    double *in = draw(b, points), *flux = draw(b, size_of(slopes)), *expected = zeros(b, points);
    void *gradient = room(b, size_of(slopes)), *out = room(b, points);
    aledg_gradient(space, 1, pack(b, points, in), gradient);
    assert_small(sampling_error(b, slopes, in, gradient), ROUND_OFFS);
    const void *packed = pack(b, size_of(slopes), flux);
    for (int add = 0; add < 2; add++) {
        apply_plainly(b, slopes, true, expected, flux);
        aledg_gradient_back(space, 1, packed, out, add);
        assert_small(error_of(b, points, out, expected), ROUND_OFFS);
    }
}

static void derivatives_and_their_transposes(void **state)
{
    (void)state;
    check_spaces(ALEDG_DOUBLE, check_derivatives);
    check_spaces(ALEDG_SINGLE, check_derivatives);
}

static void check_traces_and_lifts(bench *b, const aledg_space *space)
{
    const int points = space->points, surface = space->surface_points;
    const sampling values = {space, &space->rule, true, NO_DERIVATIVE, 1};
    const sampling slopes = {space, &space->rule, true, 0, space->dimension};
    for (int with_gradient = 0; with_gradient < 2; with_gradient++) {
        double *cell = draw(b, points), *value = draw(b, surface), *flux = draw(b, size_of(slopes));
        void *packed = pack(b, points, cell), *trace = room(b, surface);
        void *gradient = with_gradient ? room(b, size_of(slopes)) : NULL;
        aledg_trace(space, packed, trace, gradient);
        assert_small(sampling_error(b, values, cell, trace), ROUND_OFFS);
        if (with_gradient) assert_small(sampling_error(b, slopes, cell, gradient), ROUND_OFFS);

        aledg_lift(space, pack(b, surface, value),
                   with_gradient ? pack(b, size_of(slopes), flux) : NULL, packed);
        apply_plainly(b, values, true, cell, value);
        if (with_gradient) apply_plainly(b, slopes, true, cell, flux);
        assert_small(error_of(b, points, packed, cell), ROUND_OFFS);
    }
}

static void traces_and_lifts(void **state)
{
    (void)state;
    check_spaces(ALEDG_DOUBLE, check_traces_and_lifts);
    check_spaces(ALEDG_SINGLE, check_traces_and_lifts);
}

static void check_resampler(bench *b, const aledg_space *space, aledg_rule rule)
{
    const int d = space->dimension;
    aledg_resampler to;
    aledg_resampler_init(&to, space, &rule, &b->pool);
    double *in = draw(b, space->points);
    const aledg_doubles *packed = pack(b, space->points, in);
    for (int on_faces = 0; on_faces < 2; on_faces++) {
        const sampling values = {space, &rule, on_faces, NO_DERIVATIVE, 1};
        const sampling slopes = {space, &rule, on_faces, 0, d};
        aledg_doubles *value = room(b, size_of(values)), *gradient = room(b, size_of(slopes));
        if (on_faces) {
            aledg_resample_faces(&to, packed, value, gradient);
        } else {
            aledg_resample(&to, packed, value);
            aledg_resample_gradient(&to, packed, gradient);
        }
        assert_small(sampling_error(b, values, in, value), ROUND_OFFS);
        assert_small(sampling_error(b, slopes, in, gradient), ROUND_OFFS);
    }
}

/* Coarser and finer rules; the convective term's is checked with that term. */
static void check_resamplers(bench *b, const aledg_space *space)
{
    check_resampler(b, space, aledg_gauss(2));
    if (space->size > 8) return;
    check_resampler(b, space, space->rule);
    check_resampler(b, space, aledg_lobatto(space->size));
    check_resampler(b, space, aledg_gauss(2 * space->size));
}

static void values_and_gradients_at_other_points(void **state)
{
    (void)state;
    check_spaces(ALEDG_DOUBLE, check_resamplers);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(contractions_of_all_shapes),
                                       cmocka_unit_test(derivatives_and_their_transposes),
                                       cmocka_unit_test(traces_and_lifts),
                                       cmocka_unit_test(values_and_gradients_at_other_points)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
