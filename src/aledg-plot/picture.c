#include "post/picture.h"
#include "base/expression.h"
#include "file/mesh_file.h"
#include "plot.h"
#include "report.h"

#include <math.h>
#include <string.h>

static aledg_plane read_slice(const char *text)
{
    if (!text) return (aledg_plane){2, NAN};
    if (text[0] < 'x' || text[0] > 'z' || (text[1] != '\0' && text[1] != '='))
        tool_usage_error("--slice: give an axis, or a plane such as z=0.5, not '%s'", text);
    if (text[1] == '\0') return (aledg_plane){text[0] - 'x', NAN};
    const tool_numbers level = tool_read_numbers("--slice", text + 2);
    if (level.count != 1) tool_usage_error("--slice: give one number after '='");
    return (aledg_plane){text[0] - 'x', level.value[0]};
}

static int write_picture(const aledg_picture *picture, aledg_mesh *mesh, const aledg_run_file *run,
                         const char *output, aledg_error *error)
{
    if (!mesh) return -1;
    FILE *stream = tool_output_open(output, error);
    int status = -1;
    if (stream) {
        status = aledg_draw_picture(picture, mesh, run, stream, error);
        status = tool_output_close(stream, status, error);
    }
    aledg_mesh_free(mesh);
    return status;
}

/* A scalar's name is exact, and so comes before the flow's fields, which may have any case. Within
 * a formula all names are exact. */
static int choose_field(aledg_quantity *field, const aledg_run_file *run, const char *text,
                        aledg_error *error)
{
    const bool is_variable = strlen(text) == 1 && strchr("txyz", *text);
    bool is_name = aledg_expression_name_length(text) == strlen(text) && !is_variable;
    for (int i = 0; i < run->scalars.count; i++)
        is_name |= aledg_text_same(run->scalars.name[i], text);
    if (is_name && aledg_find_name(&run->scalars, text) < 0) {
        aledg_pool pool = {0};
        const char **names = aledg_quantity_names(run, &pool);
        if (aledg_pool_check(&pool, error)) return -1;
        text = names[tool_read_choice("--field", text, names)];
        aledg_pool_free(&pool);
    }
    if (aledg_quantity_compile(field, text, run, error))
        tool_usage_error("--field: %s", error->message);
    return 0;
}

/* Without a field it draws the mesh. */
static int draw(aledg_picture *picture, const char *field, const char *path, const char *output,
                aledg_error *error)
{
    const unsigned kinds = ALEDG_RUN_FILE | (field ? 0 : ALEDG_MESH_FILE);
    aledg_dataset *dataset = aledg_dataset_open(path, kinds, error);
    if (!dataset) return -1;
    if (dataset->kind == ALEDG_MESH_FILE) {
        aledg_mesh *mesh = aledg_mesh_read(dataset, error);
        aledg_dataset_close(dataset);
        return write_picture(picture, mesh, NULL, output, error);
    }
    aledg_run_file *run = aledg_run_adopt(dataset, error);
    if (!run) return -1;
    report_unfinished(run);
    int status = field ? choose_field(&picture->field, run, field, error) : 0;
    if (status == 0)
        status = write_picture(picture, aledg_run_read_mesh(run, error), run, output, error);
    aledg_formula_free(picture->field.formula);
    aledg_run_close(run);
    return status;
}

static int plot_picture(const tool_usage *usage, const char *field, int argc, char **argv)
{
    enum { FIELD_OPTIONS = 3 }; /* the first ones, which a picture of the mesh lacks */
    aledg_picture picture = {.time = NAN};
    bool no_edges = false;
    const char *output = NULL, *slice = NULL;
    tool_numbers window = {0}, range = {0};
    const tool_option options[] = {
        {"field", 'f', "FORMULA", "of speed (the default), u v w p vorticity Q resolution, scalars",
         .text = &field},
        {"streamlines", 0, NULL, "draw them in place of the cells' edges",
         .flag = &picture.streamlines},
        {"range", 0, "LOW,HIGH", "the values at the ends of the colour bar", .numbers = &range},
        {"time", 't', "T", "the frame nearest to T (the last; all in a gif)",
         .number = &picture.time},
        {"slice", 0, "AXIS[=V]", "in 3D, the plane to show (z, through the middle)",
         .text = &slice},
        {"window", 'w', "L,R,B,T", "show only this rectangle", .numbers = &window},
        {"no-edges", 0, NULL, "draw the boundaries only, not every cell", .flag = &no_edges},
        {"fps", 0, "N", "frames per second of a gif (10)", .integer = &picture.figure.frame_rate,
         .least = 1, .most = 50},
        {0}};
    const tool_option *own = field ? options : options + FIELD_OPTIONS;
    const tool_texts operands = plot_parse(usage, own, argc, argv, &picture.figure, &output);
    if (picture.streamlines && picture.figure.format == ALEDG_TEXT)
        tool_usage_error("--streamlines: text cannot show them; name a picture with -o");
    picture.edges = !no_edges && !picture.streamlines;
    picture.plane = read_slice(slice);
    plot_take_ranges("--window", window, 2, picture.window);
    plot_take_ranges("--range", range, 1, picture.range);
    aledg_error error;
    return tool_finish(draw(&picture, field, tool_operand(operands, 0), output, &error), &error);
}

int plot_field(int argc, char **argv)
{
    const tool_usage usage = {
        .name = "aledg-plot field",
        .operands = "[RUN]",
        .most = 1,
        .summary =
            "Draw a field on the curved, moved mesh; in 3D on a slice. A gif shows all frames.",
        .example = "aledg-plot field run.nc -f p -t 0.5 -o pressure.png\n"
                   "aledg-plot field run.nc -f 'p + speed^2/2' --streamlines -o head.png\n"
                   "aledg-plot field run.nc -f vorticity --window 0,0.5,0,0.5 -o corner.gif"};
    return plot_picture(&usage, "speed", argc, argv);
}

int plot_mesh(int argc, char **argv)
{
    const tool_usage usage = {
        .name = "aledg-plot mesh",
        .operands = "[MESH|RUN]",
        .most = 1,
        .summary =
            "Draw the cells and boundaries of a mesh, or of a run's moved mesh; in 3D a slice.",
        .example = "aledg-mesh box -n 8,4 | aledg-plot mesh -o mesh.svg"};
    return plot_picture(&usage, NULL, argc, argv);
}
