/* More fields than a block holds, from their owners to a frame and on to another run. */
#include "run/carry.h"
#include "support/synthetic_run.h"

enum { DEGREE = 15, SIDE = DEGREE + 1, NODES = SIDE * SIDE, SCALARS = 520, CELLS = 4 };
_Static_assert(SCALARS *NODES > ALEDG_BLOCK_VALUES, "a cell must not fit one block");

static aledg_error error;

/* Field number `index` on the unit box of 2 by 2 cells. */
static double value_at(int index, aledg_global cell, const aledg_rule *rule, int point)
{
    const int column = (int)cell % 2, row = (int)cell / 2;
    const double x[3] = {(column + rule->point[point % rule->size]) / 2,
                         (row + rule->point[point / rule->size % rule->size]) / 2};
    return synthetic_scalar(index, 0, x);
}

typedef struct {
    const aledg_registry *registry;
    aledg_rule nodes, points;
    int loaded;
} owner;

static void export_cell(void *context, int index, aledg_global cell, double *values)
{
    const owner *self = context;
    for (int i = 0; i < aledg_field_size(&self->registry->fields[index], 2); i++)
        values[i] = value_at(index, cell, &self->nodes, i);
}

static void check_cell(void *context, int index, aledg_global cell, const double *values)
{
    owner *self = context;
    for (int i = 0; i < NODES; i++)
        assert_within(values[i], value_at(index, cell, &self->points, i), 1e-9);
    self->loaded++;
}

static void any_number_of_fields_goes_out_and_comes_back(void **path)
{
    const synthetic flow = {2, DEGREE, 2, 1, .scalars = SCALARS};
    aledg_mesh *mesh = aledg_mesh_box(2, (aledg_global[3]){2, 2}, (double[3]){0}, (double[3]){1, 1},
                                      (bool[3]){false}, &error);
    aledg_registry registry = synthetic_contents(&flow, &mesh->pool);
    owner self = {&registry, aledg_lobatto(SIDE), .points = aledg_gauss(SIDE)};
    for (int i = 0; i < registry.field_count; i++) {
        registry.fields[i].owner = &self;
        registry.fields[i].index = i;
        registry.fields[i].export_cell = export_cell;
        if (i > ALEDG_FLOW_FIELDS) registry.fields[i].load_cell = check_cell;
    }
    aledg_gatherer gather = aledg_gather_prepare(mesh, MPI_COMM_SELF, &mesh->pool);
    aledg_run_writer *writer = synthetic_start(&flow, *path, 1);
    assert_succeeds(aledg_gather_frame(&gather, &registry, 0, writer, &error) ||
                        aledg_run_finish(writer, true, &error),
                    error);

    registry.fields[9].name = "new";
    bool is_loaded[ALEDG_FLOW_FIELDS + 1 + SCALARS] = {false};
    aledg_run_file *old = aledg_run_open(*path, &error);
    assert_succeeds(!old || aledg_carry_fields(&gather, &registry, old, is_loaded, &error), error);
    for (int i = 0; i < registry.field_count; i++)
        assert_int_equal(is_loaded[i], i > ALEDG_FLOW_FIELDS && i != 9);
    assert_int_equal(self.loaded, (SCALARS - 1) * CELLS);
    aledg_run_close(old);
    aledg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        synthetic_test(any_number_of_fields_goes_out_and_comes_back)};
    MPI_Init(NULL, NULL);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failures;
}
