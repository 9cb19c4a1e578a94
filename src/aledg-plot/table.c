#include "plot.h"
#include "post/chart.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *x, *reference_columns;
    tool_texts files, y, group, where, labels, references;
} table_request;

/* The names of an option that may be repeated, and may hold several between commas. */
static aledg_names join_lists(tool_texts lists, aledg_pool *pool)
{
    size_t most = 0;
    for (int i = 0; i < lists.count; i++) most += strlen(lists.text[i]) + 1;
    const char **name = aledg_pool_get(pool, most, sizeof *name);
    int count = 0;
    for (int i = 0; name && i < lists.count; i++) {
        const tool_texts parts = tool_split(lists.text[i]);
        for (int j = 0; j < parts.count; j++) name[count++] = parts.text[j];
    }
    return (aledg_names){count, name};
}

static int add_file(aledg_curves *curves, const char *path, const aledg_selection *selection,
                    aledg_error *error)
{
    if ((!path || strcmp(path, "-") == 0) && isatty(STDIN_FILENO))
        tool_usage_error("name a table, or pipe one in");
    aledg_table table;
    if (aledg_table_read(path, &table, error)) return -1;
    const int status = aledg_curves_add(curves, &table, selection, error);
    aledg_table_free(&table);
    return status;
}

static int add_references(aledg_curves *curves, const table_request *request, aledg_error *error)
{
    const tool_texts columns = tool_split(request->reference_columns);
    if (columns.count < 2) tool_usage_error("--reference-columns: give X,Y");
    for (int i = 0; i < request->references.count; i++) {
        const char *path = request->references.text[i], *slash = strrchr(path, '/');
        const aledg_selection selection = {.x = columns.text[0],
                                           .y = {columns.count - 1, columns.text + 1},
                                           .prefix = slash ? slash + 1 : path,
                                           .is_reference = true};
        if (add_file(curves, path, &selection, error)) return -1;
    }
    return 0;
}

static int gather(aledg_curves *curves, const table_request *request, aledg_error *error)
{
    static const char *const second_column[] = {"2"};
    aledg_selection selection = {.x = request->x,
                                 .y = join_lists(request->y, &curves->pool),
                                 .group = join_lists(request->group, &curves->pool),
                                 .where = {request->where.count, request->where.text}};
    if (selection.y.count == 0) selection.y = (aledg_names){1, second_column};
    for (int i = 0; i == 0 || i < request->files.count; i++) {
        const char *path = tool_operand(request->files, i);
        selection.prefix = request->files.count > 1 ? path : NULL;
        if (add_file(curves, path, &selection, error)) return -1;
    }
    if (add_references(curves, request, error)) return -1;
    if (curves->count > 1 && !*curves->curve[0].label) curves->curve[0].label = curves->ylabel;
    if (request->labels.count > curves->count)
        return aledg_fail(error, "there are %d labels for %d curves", request->labels.count,
                          curves->count);
    for (int i = 0; i < request->labels.count; i++)
        curves->curve[i].label = request->labels.text[i];
    return 0;
}

static int draw(const aledg_chart *chart, const table_request *request, const char *output,
                aledg_error *error)
{
    aledg_curves curves = {0};
    FILE *stream = gather(&curves, request, error) ? NULL : tool_output_open(output, error);
    int status = -1;
    if (stream)
        status = tool_output_close(stream, aledg_draw_chart(chart, &curves, stream, error), error);
    aledg_pool_free(&curves.pool);
    return status;
}

static void take_axes(aledg_chart *chart, const tool_numbers ranges[2], bool both_logarithmic)
{
    static const char *const names[] = {"--xrange", "--yrange"};
    for (int axis = 0; axis < 2; axis++) {
        chart->logarithmic[axis] |= both_logarithmic;
        plot_take_ranges(names[axis], ranges[axis], 1, chart->range[axis]);
        if (chart->logarithmic[axis] && chart->range[axis][0] <= 0)
            tool_usage_error("%s: a logarithmic axis needs positive limits", names[axis]);
    }
}

int plot_table(int argc, char **argv)
{
    static const char *const styles[] = {"auto", "lines", "points", "both", NULL};
    table_request request = {.x = "1", .reference_columns = "1,2"};
    aledg_chart chart = {0};
    tool_numbers ranges[2] = {{0}}, slopes = {0};
    const char *output = NULL;
    bool logarithmic = false;
    int style = ALEDG_MARK_FEW;
    const tool_option options[] = {
        {"x", 'x', "COLUMN", "the horizontal values: a name, number or formula (1)",
         .text = &request.x},
        {"y", 'y', "COLUMN,...", "the vertical values; may be repeated (2)", .texts = &request.y},
        {"group", 'g', "COLUMN,...", "a curve for each value of these", .texts = &request.group},
        {"where", 0, "COLUMN=VALUE", "only such rows; may be repeated", .texts = &request.where},
        {"label", 'l', "TEXT", "the next curve's name; may be repeated", .texts = &request.labels},
        {"reference", 'r', "FILE", "lay this table over the curves, in black; may be repeated",
         .texts = &request.references},
        {"reference-columns", 0, "X,Y", "its columns (1,2)", .text = &request.reference_columns},
        {"log", 0, NULL, "both axes logarithmic", .flag = &logarithmic},
        {"logx", 0, NULL, "the horizontal axis logarithmic", .flag = &chart.logarithmic[0]},
        {"logy", 0, NULL, "the vertical axis logarithmic", .flag = &chart.logarithmic[1]},
        {"slope", 0, "S,...", "guides of these slopes; implies --log", .numbers = &slopes},
        {"xrange", 0, "LOW,HIGH", "the ends of the horizontal axis", .numbers = &ranges[0]},
        {"yrange", 0, "LOW,HIGH", "the ends of the vertical axis", .numbers = &ranges[1]},
        {"style", 0, "STYLE", "auto, lines, points or both", .choice = &style, .choices = styles},
        {0}};
    const tool_usage usage = {
        .name = "aledg-plot table",
        .operands = "[TABLE]...",
        .most = TOOL_ANY_NUMBER,
        .summary = "Draw columns of tables as curves: one for each table, group and -y column.",
        .example =
            "aledg-energy run.nc | aledg-plot table -x time -y dissipation,viscous -o e.png\n"
            "aledg-force run.nc -b wing | aledg-plot table -x time -y '2*fx,fy/fx' -o f.png\n"
            "aledg-plot table errors.tsv -x dt -y error_u -g degree --slope 2 -o e.pdf"};
    request.files = plot_parse(&usage, options, argc, argv, &chart.figure, &output);
    chart.marks = style;
    chart.slopes = slopes.count;
    chart.slope = slopes.value;
    take_axes(&chart, ranges, logarithmic || slopes.count > 0);
    aledg_error error;
    return tool_finish(draw(&chart, &request, output, &error), &error);
}
