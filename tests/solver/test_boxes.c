#include "solver/boxes.h"
#include "support/fixture.h"

/* Every cell becomes a cube in its own frame, and keeps its neighbours however they are turned. */
static void make_cubes(fixture *f)
{
    const int n = f->space.size, points = f->space.points;
    for (int at = 0; at < f->layout.batches * f->velocity_size; at++) {
        const int index = at % points / aledg_power(n, at / points % f->dimension) % n;
        f->position[at] = aledg_splat(0.3 * f->space.rule.point[index]);
    }
    assert_true(aledg_geometry_refresh(&f->pressure_geometry, f->position));
}

typedef struct {
    fixture *f;
    aledg_box_operator boxes;
    aledg_modal_transfer to_points;
    aledg_floats *work;
    aledg_doubles *out;
} box_product;

/* Modes are orthonormal, so S^T W takes values to coefficients, and W S takes a product back. */
static void weigh(const box_product *job, aledg_floats *values)
{
    for (int q = 0; q < job->boxes.points; q++)
        values[q] *= (float)job->f->pressure_geometry.to.weight[q];
}

static void take_product(void *context, int batch, void *product)
{
    const box_product *job = context;
    const int points = job->boxes.points;
    aledg_modal_apply(&job->to_points.forward, job->f->dimension, product, product, job->work);
    weigh(job, product);
    aledg_widen(&job->f->layout, batch, points, points, 1, product, job->out);
}

static void apply_boxes(const void *self, const void *in, void *out, const aledg_hooks *hooks)
{
    box_product job = *(const box_product *)self;
    fixture *f = job.f;
    const int points = job.boxes.points;
    aledg_floats *modes = aledg_layout_allocate(&f->floats, points, f->pool);
    (void)hooks;
    job.out = out;
    aledg_narrow_field(&f->layout, points, in, modes);
    for (aledg_floats *at = modes; at < modes + f->floats.batches * points; at += points) {
        weigh(&job, at);
        aledg_modal_apply(&job.to_points.back, f->dimension, at, at, job.work);
    }
    aledg_box_apply(&job.boxes, modes, &(aledg_hooks){.after = take_product, .context = &job});
}

static aledg_operator box_operator(fixture *f, double mass_factor)
{
    aledg_error error;
    box_product *job = aledg_pool_get(f->pool, 1, sizeof *job);
    aledg_box *boxes = aledg_pool_get(f->pool, f->floats.batches, sizeof *boxes);
    if (aledg_measure_boxes(&f->pressure_geometry, f->mirrors.pressure_sign, boxes, &error))
        fail_msg("%s", error.message);
    job->f = f;
    const int n = f->pressure_space.size;
    aledg_box_operator_init(&job->boxes, &f->floats, boxes, n - 1, n * n, f->pool);
    aledg_box_operator_refresh(&job->boxes, mass_factor);
    job->to_points = aledg_modes_to_points(&job->boxes.modes);
    job->work = aledg_pool_get(f->pool, 2 * f->pressure_size, sizeof(aledg_floats));
    return (aledg_operator){apply_boxes, job, f->pressure_size};
}

static void check_on_cubes(fixture *f)
{
    make_cubes(f);
    const aledg_helmholtz helmholtz = pressure_helmholtz(f, 500);
    const aledg_doubles *x = noisy_field(f, f->pressure_size);
    assert_small(field_mismatch(f, f->pressure_size, product_of(f, box_operator(f, 500), x),
                                product_of(f, aledg_helmholtz_operator(&helmholtz), x)),
                 1e-5);
}

static void on_boxes_it_is_the_helmholtz_operator(void **state)
{
    (void)state;
    check_everywhere(check_on_cubes);
}

static void check_symmetry(fixture *f)
{
    assert_small(asymmetry(f, box_operator(f, 0)), 1e-5);
}

static void it_is_symmetric_and_positive_on_curved_cells(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_symmetry);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_boxes_it_is_the_helmholtz_operator),
        cmocka_unit_test(it_is_symmetric_and_positive_on_curved_cells)};
    return run_on_all_ranks(tests);
}
