/* The interface of aledg.h, on a box of fluid under gravity whose lid a program moves. */
#include "aledg.h"

#include "file/mesh_file.h"
#include "support/synthetic_run.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_POINTS = 64 };

static const char case_text[] = "[flow]\nviscosity = 0.1\ndensity = 2\nfx = 3\n"
                                "[boundary ymax]\ntype = wall\ndriven = yes\n"
                                "[boundary xmin]\ntype = outflow\nslide = yes\n"
                                "[boundary *]\ntype = wall\nslide = yes\n"
                                "[boundary ymin]\ntype = wall\n"
                                "[time]\nend = 1\ndt = 0.25\n[solver]\ntolerance = 1e-12\n";

static aledg_error error;

static aledg_simulation *open_box(int dimension)
{
    char case_path[] = "/tmp/aledg-case-XXXXXX", mesh_path[] = "/tmp/aledg-mesh-XXXXXX";
    const int case_file = mkstemp(case_path), mesh_file = mkstemp(mesh_path);
    assert_true(case_file >= 0 && mesh_file >= 0);
    assert_int_equal(write(case_file, case_text, strlen(case_text)), strlen(case_text));
    close(case_file);
    close(mesh_file);
    aledg_mesh *mesh = aledg_mesh_box(dimension, (aledg_global[3]){2, 2, 2}, (double[3]){0},
                                      (double[3]){1, 1, 1}, (bool[3]){false}, &error);
    assert_succeeds(!mesh || aledg_mesh_save(mesh, mesh_path, NULL, "", &error), error);
    aledg_mesh_free(mesh);
    aledg_simulation *box = aledg_open(case_path, mesh_path, NULL, NULL, MPI_COMM_WORLD, &error);
    unlink(case_path);
    unlink(mesh_path);
    assert_succeeds(!box, error);
    return box;
}

static void lift_lid(aledg_simulation *box, double height)
{
    double displacements[MOST_POINTS][3] = {0};
    for (int p = 0; p < MOST_POINTS; p++) displacements[p][1] = height;
    assert_succeeds(aledg_set_displacement(box, "ymax", *displacements, &error), error);
}

static double force_on_lid(aledg_simulation *box)
{
    double force[3];
    assert_succeeds(aledg_get_force(box, "ymax", force, NULL, &error), error);
    return force[1];
}

static void assert_refused(int status, const char *text)
{
    assert_int_equal(status, -1);
    if (!strstr(error.message, text)) fail_msg("no '%s' in: %s", text, error.message);
}

/* At rest the pressure is 3 x, times the density. */
static void tractions_are_hydrostatic(void **state)
{
    (void)state;
    for (int d = 2; d <= 3; d++) {
        aledg_simulation *box = open_box(d);
        const int count = aledg_count_points(box, "ymax", &error);
        assert_int_equal(count, d == 2 ? 8 : 64);
        double points[MOST_POINTS][3] = {0}, tractions[MOST_POINTS][3] = {0},
               areas[MOST_POINTS] = {0}, force[3] = {0}, torque[3] = {0}, area = 0;
        assert_succeeds(aledg_get_points(box, "ymax", *points, &error) ||
                            aledg_try_step(box, 0.1, &error) ||
                            aledg_get_tractions(box, "ymax", *tractions, areas, &error) ||
                            aledg_get_force(box, "ymax", force, torque, &error),
                        error);
        for (int p = 0; p < count; p++) {
            assert_within(points[p][1], 1, 1e-14);
            for (int i = 0; i < 3; i++)
                assert_within(tractions[p][i], i == 1 ? 6 * points[p][0] : 0, 1e-8);
            area += areas[p];
        }
        assert_within(area, 1, 1e-13);
        assert_within(force[1], 3, 1e-8);
        assert_within(torque[2], 2, 1e-8);
        assert_succeeds(aledg_close(box, &error), error);
    }
}

static void a_try_leaves_no_trace(void **state)
{
    (void)state;
    aledg_simulation *box = open_box(2);
    lift_lid(box, 0.01);
    assert_succeeds(aledg_try_step(box, 0.25, &error), error);
    const double first = force_on_lid(box);
    lift_lid(box, 0.1);
    assert_succeeds(aledg_try_step(box, 0.1, &error), error);
    assert_true(fabs(force_on_lid(box) - first) > 1);
    lift_lid(box, -2);
    assert_refused(aledg_try_step(box, 0.25, &error), "is inverted");
    assert_refused(aledg_get_force(box, "ymax", NULL, NULL, &error), "the last try failed");
    assert_refused(aledg_accept_step(box, &error), "no step to accept");
    lift_lid(box, 0.01);
    assert_succeeds(aledg_try_step(box, 0.25, &error) || aledg_accept_step(box, &error), error);
    assert_within(force_on_lid(box), first, 1e-9);
    assert_succeeds(aledg_close(box, &error), error);
}

static void times_follow_the_case_or_the_caller(void **state)
{
    (void)state;
    aledg_simulation *box = open_box(2);
    assert_within(aledg_next_time(box), 0.25, 0);
    assert_succeeds(aledg_try_step(box, 0.45, &error) || aledg_accept_step(box, &error), error);
    assert_within(aledg_time(box), 0.45, 0);
    assert_within(aledg_next_time(box), 0.75, 0);
    assert_refused(aledg_try_step(box, 0.45, &error), "must end after");
    assert_refused(aledg_try_step(box, 1.1, &error), "time.end");
    assert_succeeds(aledg_try_step(box, 1 - 1e-14, &error) || aledg_accept_step(box, &error),
                    error);
    assert_within(aledg_time(box), aledg_end_time(box), 0);
    assert_succeeds(aledg_close(box, &error), error);
}

static void misuse_is_explained(void **state)
{
    (void)state;
    aledg_simulation *box = open_box(2);
    const double values[MOST_POINTS][3] = {{0}, {NAN}};
    assert_refused(aledg_count_points(box, "ymaxx", &error), "did you mean 'ymax'");
    assert_refused(aledg_set_displacement(box, "ymin", *values, &error), "driven = yes");
    assert_refused(aledg_set_displacement(box, "ymax", *values, &error), "point 1");
    assert_refused(aledg_accept_step(box, &error), "no step to accept");
    assert_succeeds(aledg_close(box, &error) || aledg_close(NULL, &error), error);
    assert_null(aledg_open("vortex", "/nonexistent.nc", NULL, NULL, MPI_COMM_WORLD, &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(tractions_are_hydrostatic),
                                       cmocka_unit_test(a_try_leaves_no_trace),
                                       cmocka_unit_test(times_follow_the_case_or_the_caller),
                                       cmocka_unit_test(misuse_is_explained)};
    MPI_Init(NULL, NULL);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
