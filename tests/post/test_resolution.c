#include "post/resolution.h"
#include "support/synthetic_run.h"

enum { DEGREE = 3, SIZE = DEGREE + 1, NODES = SIZE * SIZE };

typedef struct {
    aledg_resolution resolution;
    double step; /* added to u in the cell at the origin */
} swirl;

/* u = r^2 (-y, x) on 2 x 2 unit cells, and no pressure. */
static int digest_swirl(void *context, int field, aledg_error *error)
{
    (void)error;
    swirl *s = context;
    const aledg_rule rule = aledg_lobatto(SIZE);
    for (int cell = 0; cell < 4; cell++) {
        double values[2 * NODES] = {0}, digest[ALEDG_MAX_DIGEST];
        for (int i = 0; field == ALEDG_VELOCITY_FIELD && i < NODES; i++) {
            const double x = cell % 2 + rule.point[i % SIZE], y = (cell > 1) + rule.point[i / SIZE];
            values[i] = -(x * x + y * y) * y + (cell == 0 ? s->step : 0);
            values[NODES + i] = (x * x + y * y) * x;
        }
        aledg_digest_cell(&s->resolution, field, values, digest);
        aledg_keep_digest(&s->resolution, field, cell, digest);
    }
    return 0;
}

/* The cubes x^3 and y^3 have highest modes of mean square 1/2800 each, and both components span
 * 16. The sides x = 0 and y = 0 are a quarter turn apart, so their components differ. */
static void the_estimate_is_that_of_the_modes_and_the_jumps(void **state)
{
    (void)state;
    aledg_error error;
    aledg_mesh *mesh = aledg_mesh_box(2, (const aledg_global[3]){2, 2}, (const double[3]){0},
                                      (const double[3]){2, 2}, (const bool[3]){false}, &error);
    assert_succeeds(!mesh, error);
    aledg_mesh_join(mesh, 0, 0, 0, 2, 0);
    aledg_mesh_join(mesh, 2, 0, 1, 2, 0);
    aledg_frame_field fields[ALEDG_FLOW_FIELDS];
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++) fields[i] = aledg_flow_field_shape(i, 2, DEGREE);
    const aledg_registry contents = {.field_count = ALEDG_FLOW_FIELDS, .fields = fields};
    swirl s = {aledg_resolution_of(mesh, &contents, 1, true, &mesh->pool), -0.5};
    assert_succeeds(aledg_measure_resolution(&s.resolution, digest_swirl, &s, &error), error);
    const double modes = sqrt(2.0 / 2800),
                 expected[4] = {0.25, 0.125, 0.125, 0}; /* jumps squared */
    for (int cell = 0; cell < 4; cell++)
        assert_within(s.resolution.value[cell], cbrt(modes * expected[cell]) / 16, 1e-6);
    aledg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_estimate_is_that_of_the_modes_and_the_jumps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
