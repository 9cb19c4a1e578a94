/* Probes, derivatives, sections and spectra, on moved meshes. */
#include "post/probe.h"
#include "post/section.h"
#include "post/spectrum.h"
#include "support/synthetic_run.h"

#include <string.h>

static aledg_error error;

/* Linear in x, so a cell of degree 3 holds it exactly under a motion of degree 2. */
static void linear(double time, const double x[3], double values[4])
{
    values[0] = x[0] - 3 * x[1] + time;
    values[1] = 2 * x[0] - x[1] + 5 * x[2];
    values[2] = 0;
    values[3] = x[0] + 7 * x[1] - x[2];
}

static void probes_follow_the_moved_mesh(void **path)
{
    enum { POINTS = 50 };
    for (int dimension = 2; dimension <= 3; dimension++) {
        const synthetic flow = {dimension,        3,           2, 1, .move = synthetic_bend,
                                .fields = linear, .scalars = 3};
        aledg_run_file *run = synthetic_run(&flow, *path, 4);
        aledg_probe_point points[POINTS] = {0};
        aledg_probe_line((double[]){0, 0, 0}, (double[]){1, 1, dimension - 2}, points, POINTS);
        for (int i = 0; i < POINTS; i++) synthetic_bend(0.5, points[i].point);
        points[1].point[0] = 0.1; /* inside at the start, but left behind */
        points[1].point[1] = 0.9;
        double scalars[POINTS][3];
        assert_succeeds(aledg_probe_frame(run, 2, points, POINTS, (double *)scalars, &error),
                        error);
        assert_true(isnan(points[1].value[0]) && isnan(points[1].value[3]) && isnan(scalars[1][2]));
        for (int i = 0; i < POINTS; i++) {
            double exact[4];
            linear(0.5, points[i].point, exact);
            for (int c = 0; i != 1 && c < 4; c++)
                assert_within(points[i].value[c], exact[c], 1e-12);
            for (int s = 0; i != 1 && s < 3; s++)
                assert_within(scalars[i][s], synthetic_scalar(s, 0.5, points[i].point), 1e-12);
        }
        aledg_run_close(run);
    }
}

static int check_derivatives(const aledg_cell_fields *cell, void *context, aledg_error *unused)
{
    (void)unused;
    aledg_lattice *lattice = context;
    aledg_lattice_fill(lattice, cell, ALEDG_WITH_GRADIENT);
    const aledg_sample samples[2] = {
        lattice->sample[7], aledg_sample_at(&lattice->element, cell, (double[]){0.1, 0.7, 0.4})};
    for (int i = 0; i < 2; i++) {
        double vorticity[3];
        aledg_vorticity(&samples[i], vorticity);
        assert_within(vorticity[0], lattice->element.dimension == 3 ? -5 : 0, 1e-12);
        assert_within(vorticity[1], 0, 1e-12);
        assert_within(vorticity[2], 5, 1e-12);
        assert_within(aledg_q_criterion(&samples[i]), 5, 1e-11);
    }
    return 0;
}

static void vorticity_and_q_are_exact_on_curved_cells(void **path)
{
    for (int dimension = 2; dimension <= 3; dimension++) {
        const synthetic flow = {dimension, 3, 2, 1, .move = synthetic_bend, .fields = linear};
        aledg_run_file *run = synthetic_run(&flow, *path, 4);
        aledg_pool pool = {0};
        const aledg_element element = aledg_element_of(dimension, 3);
        const aledg_rule rule = aledg_uniform(3);
        aledg_lattice lattice = aledg_lattice_of(&element, &rule, &pool);
        assert_succeeds(aledg_visit_frame(run, 2, check_derivatives, &lattice, &error), error);
        aledg_pool_free(&pool);
        aledg_run_close(run);
    }
}

/* Checks each painted pixel, and returns their area. */
static double painted_area(const aledg_canvas *canvas, double z)
{
    double area = 0;
    for (int row = 0; row < canvas->height; row++)
        for (int column = 0; column < canvas->width; column++) {
            const double value = canvas->pixel[row * canvas->width + column];
            if (isnan(value)) continue;
            assert_within(value, (column + 0.5) / 200 + 7 * (row + 0.5) / 200 - z, 1e-11);
            area += 1.0 / 200 / 200;
        }
    return area;
}

static void a_section_covers_the_cells_with_their_field(void **path)
{
    for (int dimension = 2; dimension <= 3; dimension++) {
        const synthetic flow = {dimension, 3, 2, 1, .move = synthetic_bend, .fields = linear};
        aledg_run_file *run = synthetic_run(&flow, *path, 4);
        aledg_mesh *mesh = aledg_run_read_mesh(run, &error);
        aledg_canvas canvas = {.upper = {1.5, 1.25}, .width = 300, .height = 250};
        aledg_quantity pressure;
        assert_succeeds(aledg_quantity_compile(&pressure, "p", run, &error), error);
        aledg_section section = {
            .mesh = mesh, .field = &pressure, .plane = {2, 0.3}, .canvas = &canvas};
        aledg_pool pool = {0};
        aledg_section_prepare(&section, 3, &pool);
        assert_succeeds(aledg_canvas_allocate(&canvas, &error) ||
                            aledg_visit_frame(run, 2, aledg_section_paint, &section, &error),
                        error);
        assert_within(painted_area(&canvas, dimension == 3 ? 0.3 : 0), 1, 2e-3);
        aledg_formula_free(pressure.formula);
        aledg_canvas_free(&canvas);
        aledg_pool_free(&pool);
        aledg_mesh_free(mesh);
        aledg_run_close(run);
    }
}

/* Energy 1/2 at k = 0, 1 at k = pi, and 1/16 at |k| = 5 pi. */
static void waves(double time, const double x[3], double values[4])
{
    (void)time;
    values[0] = 1 + 2 * sin(ALEDG_PI * x[1]);
    values[1] = 0.5 * cos(ALEDG_PI * (3 * x[0] - 4 * x[1]));
    values[2] = values[3] = 0;
}

static void drift(double time, double x[3])
{
    const double x0 = x[0];
    x[0] += time * (7 + 0.3 * sin(ALEDG_PI * x[1]));
    x[1] += time * 0.3 * sin(ALEDG_PI * x0);
}

static void a_spectrum_finds_the_waves_and_keeps_their_energy(void **path)
{
    for (int dimension = 2; dimension <= 3; dimension++) {
        const synthetic flow = {dimension, 11, 4, 2, true, .move = drift, .fields = waves};
        aledg_run_file *run = synthetic_run(&flow, *path, 2);
        aledg_pool pool = {0};
        aledg_spectrum spectrum;
        const int points = dimension == 2 ? 0 : 11;
        assert_succeeds(aledg_measure_spectrum(run, 1, points, &pool, &spectrum, &error), error);
        assert_within(spectrum.spacing, ALEDG_PI, 1e-14);
        const double energy[] = {0.5, 1, 0, 0, 0, 1 / 16.0};
        double total = 0;
        for (int shell = 0; shell < spectrum.shells; shell++) {
            assert_within(spectrum.density[shell] * ALEDG_PI, shell < 6 ? energy[shell] : 0, 1e-5);
            total += spectrum.density[shell] * ALEDG_PI;
        }
        assert_within(total, 1.5625, 1e-5);
        aledg_pool_free(&pool);
        aledg_run_close(run);
    }
}

static void a_spectrum_needs_a_periodic_box(void **path)
{
    aledg_run_file *run = synthetic_run(&(synthetic){2, 2, 2, 2, .fields = waves}, *path, 0);
    aledg_spectrum spectrum;
    assert_int_equal(aledg_measure_spectrum(run, 0, 0, &(aledg_pool){0}, &spectrum, &error), -1);
    assert_non_null(strstr(error.message, "periodic along every axis"));
    aledg_run_close(run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        synthetic_test(probes_follow_the_moved_mesh),
        synthetic_test(vorticity_and_q_are_exact_on_curved_cells),
        synthetic_test(a_section_covers_the_cells_with_their_field),
        synthetic_test(a_spectrum_finds_the_waves_and_keeps_their_energy),
        synthetic_test(a_spectrum_needs_a_periodic_box)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
