#include "post/picture.h"

#include "post/run_resolution.h"
#include "post/scene.h"
#include "post/streamlines.h"

#include <inttypes.h>
#include <math.h>

/* Derivatives peak in thin layers at walls and corners; without this they would take all colours.
 */
static const double outlier_share = 0.01;

static int paint(aledg_scene *view, int64_t frame, aledg_error *error)
{
    if (view->painted == frame) return 0;
    aledg_canvas_clear(&view->canvas);
    for (int side = 0; view->section.velocity && side < 2; side++)
        aledg_canvas_clear(&view->velocity[side]);
    view->painted = frame;
    if (view->run) view->field.time = view->run->frame_time[frame];
    if (view->field.has_resolution &&
        aledg_frame_resolution(view->run, frame, &view->resolution, error))
        return -1;
    return aledg_scene_visit(view, frame, aledg_section_paint, &view->section, error);
}

/* A field of both signs gets a symmetric range, and one that is constant but for round-off gets a
 * range that shows it as constant. */
static void settle_range(double range[2])
{
    const double largest = fmax(fabs(range[0]), fabs(range[1]));
    if (largest == 0) {
        range[0] = -1;
        range[1] = 1;
    } else if (range[1] - range[0] < 1e-5 * largest) {
        range[0] -= 0.1 * largest;
        range[1] += 0.1 * largest;
    } else if (fmin(-range[0], range[1]) > 0.2 * largest) {
        range[0] = -largest;
        range[1] = largest;
    }
}

/* Errors span many decades. Those far below the largest do not matter, nor do any below 1e-8. */
static void settle_decades(double range[2])
{
    range[1] = pow(10, ceil(log10(fmax(range[1], 1e-4))));
    range[0] = 1e-4 * range[1];
}

/* One range serves all frames. */
static int choose_range(aledg_scene *view, aledg_error *error)
{
    double *range = view->sheet.range;
    const bool is_given = !isnan(view->picture->range[0]);
    range[0] = is_given ? view->picture->range[0] : INFINITY;
    range[1] = is_given ? view->picture->range[1] : -INFINITY;
    if (is_given || !view->section.field) return 0;
    const double outliers = view->field.is_derived ? outlier_share : 0;
    for (int64_t frame = view->frames.first; frame < view->frames.end; frame++)
        if (paint(view, frame, error) ||
            aledg_canvas_widen_range(&view->canvas, outliers, range, error))
            return -1;
    if (range[0] > range[1])
        return aledg_fail(error,
                          "no part of the field lies in the window, or none has a finite value");
    (view->field.is_resolution ? settle_decades : settle_range)(range);
    return 0;
}

static void set_title(const aledg_scene *view, int64_t frame, FILE *script)
{
    char what[160], where[64] = "", when[64] = "", title[300];
    if (view->section.field)
        snprintf(what, sizeof what, "%s", view->field.text);
    else
        snprintf(what, sizeof what, "%" PRId64 " cells", view->section.mesh->cells);
    if (view->section.mesh->dimension == 3)
        snprintf(where, sizeof where, ", %c = %g", "xyz"[view->section.plane.normal],
                 view -> level);
    if (view->run) snprintf(when, sizeof when, ", t = %.5g", view->run->frame_time[frame]);
    snprintf(title, sizeof title, "%s%s%s", what, where, when);
    const char *given = view->sheet.figure.title;
    fputs("set title ", script);
    aledg_gnuplot_quote(script, given ? given : title);
    if (given && view->frames.end - view->frames.first > 1) fprintf(script, ".'%s'", when);
    fputc('\n', script);
}

/* Streamlines are traced on pixels that are finer than those shown, as far as memory is cheap. */
static int allocate(aledg_scene *view, aledg_error *error)
{
    const double fineness = fmin(3, fmax(1, sqrt(4e6 / (view->sheet.width * view->sheet.height))));
    for (int side = 0; view->section.velocity && side < 2; side++) {
        view->velocity[side] = view->canvas;
        view->velocity[side].width = (int)(fineness * view->sheet.width);
        view->velocity[side].height = (int)(fineness * view->sheet.height);
        if (aledg_canvas_allocate(&view->velocity[side], error)) return -1;
    }
    return aledg_canvas_allocate(&view->canvas, error);
}

static int finish_frame(aledg_scene *view, int64_t frame, aledg_error *error)
{
    if (paint(view, frame, error)) return -1;
    if (view->sheet.is_logarithmic) aledg_canvas_raise(&view->canvas, view->sheet.range[0]);
    if (!view->section.velocity) return 0;
    return aledg_add_streamlines(&view->canvas, view->velocity,
                                 view->velocity->width / view->sheet.width, error);
}

static int draw(aledg_scene *view, FILE *stream, aledg_error *error)
{
    if (aledg_scene_frame(view, error)) return -1;
    aledg_sheet_lay_out(&view->sheet, &view->section);
    if (allocate(view, error) || choose_range(view, error)) return -1;
    view->sheet.is_logarithmic = view->field.is_resolution && view->sheet.range[0] > 0;
    FILE *script = aledg_gnuplot_begin(&view->sheet.figure, error);
    if (!script) return -1;
    aledg_sheet_set_up(&view->sheet, &view->section, script);
    int status = 0;
    for (int64_t frame = view->frames.first; status == 0 && frame < view->frames.end; frame++) {
        status = finish_frame(view, frame, error);
        set_title(view, frame, script);
        aledg_sheet_plot(&view->sheet, &view->section, script);
    }
    return aledg_gnuplot_finish(&view->sheet.figure, script, status, stream, error);
}

int aledg_draw_picture(const aledg_picture *picture, const aledg_mesh *mesh,
                       const aledg_run_file *run, FILE *stream, aledg_error *error)
{
    if (mesh->dimension == 2 && picture->plane.normal != 2)
        return aledg_fail(error, "the mesh is 2D, so it has no slice across %c",
                          "xyz"[picture->plane.normal]);
    aledg_scene view = {
        .picture = picture, .run = run, .frames = {0, 1}, .field = picture->field, .painted = -1};
    if (run && aledg_choose_frames(run, picture->time, &view.frames, error)) return -1;
    if (picture->figure.format != ALEDG_GIF) view.frames.first = view.frames.end - 1;
    view.sheet = (aledg_sheet){.figure = picture->figure, .edges = picture->edges};
    view.section = (aledg_section){.mesh = mesh,
                                   .field = view.field.formula ? &view.field : NULL,
                                   .plane = picture->plane,
                                   .canvas = &view.canvas,
                                   .velocity = picture->streamlines ? view.velocity : NULL};
    aledg_pool pool = {0};
    aledg_section_prepare(&view.section, run ? run->header.degree : mesh->order, &pool);
    bool failed = aledg_pool_check(&pool, error) ||
                  (view.field.has_resolution &&
                   aledg_run_resolution(run, mesh, &view.resolution, &pool, error));
    view.field.resolution = view.resolution.value;
    failed = failed || draw(&view, stream, error);
    for (int side = 0; side < 2; side++) aledg_canvas_free(&view.velocity[side]);
    aledg_canvas_free(&view.canvas);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}
