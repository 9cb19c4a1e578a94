#include "post/streamlines.h"
#include "support/synthetic_run.h"

enum { PIXELS = 400 };

typedef void flow(double x, double y, double u[2]);

/* The streamlines of a flow in [-1, 1]^2, after a wall from (0.1, -0.5) to (0.3, 0.5) if asked. */
static aledg_canvas draw(flow *velocity_at, bool has_wall)
{
    aledg_error error;
    aledg_canvas canvas = {{-1, -1}, {1, 1}, PIXELS, .height = PIXELS};
    aledg_canvas velocity[2] = {canvas, canvas};
    for (int side = 0; side < 2; side++) {
        assert_succeeds(aledg_canvas_allocate(&velocity[side], &error), error);
        for (int i = 0; i < PIXELS * PIXELS; i++) {
            const int column = i % PIXELS, row = i / PIXELS;
            double u[2];
            velocity_at((2 * column + 1.0) / PIXELS - 1, (2 * row + 1.0) / PIXELS - 1, u);
            velocity[side].pixel[i] = u[side];
        }
    }
    if (has_wall)
        aledg_canvas_segment(&canvas, (aledg_vertex){0.1, -0.5, 0}, (aledg_vertex){0.3, 0.5, 0}, 0);
    assert_succeeds(aledg_add_streamlines(&canvas, velocity, 1, &error), error);
    for (int side = 0; side < 2; side++) aledg_canvas_free(&velocity[side]);
    return canvas;
}

static double distance_to_lines(const aledg_canvas *canvas, double x, double y)
{
    double least = INFINITY;
    for (size_t i = 0; i < canvas->segments; i++)
        least = fmin(least, hypot(canvas->segment[i].x[0] - x, canvas->segment[i].y[0] - y));
    return least;
}

/* A line has steps of two pixels. An arrow's strokes are longer. */
static bool is_arrow(const aledg_segment *s)
{
    return hypot(s->x[1] - s->x[0], s->y[1] - s->y[0]) > 8.0 / PIXELS;
}

static void turning(double x, double y, double u[2])
{
    u[0] = -y;
    u[1] = x;
}

static void a_rotation_has_evenly_spread_circles_drawn_once(void **state)
{
    (void)state;
    aledg_canvas canvas = draw(turning, false);
    double last = 0, radii[PIXELS];
    int crossings = 0;
    for (const aledg_segment *s = canvas.segment; s < canvas.segment + canvas.segments; s++) {
        if (is_arrow(s)) continue;
        assert_within(hypot(s->x[1], s->y[1]), hypot(s->x[0], s->y[0]), 1e-4);
        if (s->y[0] < 0 && s->y[1] >= 0) radii[crossings++] = s->x[0];
    }
    for (int i = 0; i < crossings; i++) { /* 36 spacings span the side */
        assert_within(radii[i] - last, i ? 2.0 / 36 : 1.0 / 36, 0.005);
        last = radii[i];
    }
    assert_true(last > 0.93);
    aledg_canvas_free(&canvas);
}

static void slanted(double x, double y, double u[2])
{
    (void)x, (void)y;
    u[0] = 1e-9;
    u[1] = 0.25e-9;
}

static void lines_stop_at_a_thin_wall_and_go_on_behind_it(void **state)
{
    (void)state;
    aledg_canvas canvas = draw(slanted, true);
    for (const aledg_segment *s = canvas.segment + 1; s < canvas.segment + canvas.segments; s++)
        if (!is_arrow(s) && fabs(s->y[0]) < 0.49)
            assert_true((s->x[0] - 0.2 - 0.2 * s->y[0]) * (s->x[1] - 0.2 - 0.2 * s->y[1]) > 0);
    for (int i = -4; i <= 4; i++)
        for (int j = -4; j <= 4; j++)
            assert_true(distance_to_lines(&canvas, i / 5.0, j / 5.0) < 0.06);
    aledg_canvas_free(&canvas);
}

/* The stream function is (y^3 / 3 - c y) with c = 0.025^2 (1 - 9 x^2): two bubbles, thinner than
 * the spacing, round (0, +-0.025). */
static void bubbles(double x, double y, double u[2])
{
    u[0] = y * y - 0.000625 * (1 - 9 * x * x);
    u[1] = -0.000625 * 18 * x * y;
}

static void thin_bubbles_get_their_loops(void **state)
{
    (void)state;
    aledg_canvas canvas = draw(bubbles, false);
    int backwards[2] = {0};
    for (const aledg_segment *s = canvas.segment; s < canvas.segment + canvas.segments; s++)
        backwards[s->y[0] > 0] += !is_arrow(s) && s->x[0] > 0 && s->x[1] <= 0;
    assert_true(backwards[0] > 0 && backwards[1] > 0);
    aledg_canvas_free(&canvas);
}

static void resting(double x, double y, double u[2])
{
    (void)x, (void)y;
    u[0] = u[1] = 0;
}

static void a_fluid_at_rest_has_none(void **state)
{
    (void)state;
    aledg_canvas canvas = draw(resting, false);
    assert_int_equal(canvas.segments, 0);
    aledg_canvas_free(&canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rotation_has_evenly_spread_circles_drawn_once),
        cmocka_unit_test(lines_stop_at_a_thin_wall_and_go_on_behind_it),
        cmocka_unit_test(thin_bubbles_get_their_loops), cmocka_unit_test(a_fluid_at_rest_has_none)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
