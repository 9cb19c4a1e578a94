#include "base/text.h"
#include "plot.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { MAX_OPTIONS = 32, MAX_PIXELS = 8000, MAX_CHARACTERS = 500 };

static const char *const formats[] = {"png", "svg", "pdf", "gif", "txt", NULL};

static aledg_picture_format choose_format(int given, const char *output)
{
    if (!output || strcmp(output, "-") == 0) {
        if (!isatty(STDOUT_FILENO)) return given < 0 ? ALEDG_PNG : given;
        if (given >= 0 && given != ALEDG_TEXT && given != ALEDG_SVG)
            tool_usage_error("a terminal cannot show %s; name a file with -o", formats[given]);
        return given < 0 ? ALEDG_TEXT : given;
    }
    if (given >= 0) return given;
    const char *dot = strrchr(output, '.');
    for (int format = 0; dot && formats[format]; format++)
        if (aledg_text_same(dot + 1, formats[format])) return format;
    tool_usage_error("--output: '%s' must end in .png, .svg, .pdf, .gif or .txt; or give --format",
                     output);
}

static void take_size(tool_numbers size, aledg_figure *figure)
{
    if (size.count == 0) return;
    const bool is_text = figure->format == ALEDG_TEXT;
    const int least = is_text ? 12 : 200, most = is_text ? MAX_CHARACTERS : MAX_PIXELS;
    if (size.count != 2 || fmin(size.value[0], size.value[1]) < least ||
        fmax(size.value[0], size.value[1]) > most)
        tool_usage_error("--size: give WIDTH,HEIGHT, each from %d to %d", least, most);
    figure->width = (int)size.value[0];
    figure->height = (int)size.value[1];
}

tool_texts plot_parse(const tool_usage *usage, const tool_option *own, int argc, char **argv,
                      aledg_figure *figure, const char **output)
{
    int format = -1;
    tool_numbers size = {0};
    const tool_option shared[] = {
        {"title", 0, "TEXT", "the title", .text = &figure->title},
        {"xlabel", 0, "TEXT", "the name of the horizontal axis", .text = &figure->xlabel},
        {"ylabel", 0, "TEXT", "the name of the vertical axis", .text = &figure->ylabel},
        {"size", 0, "W,H", "the picture's size in pixels, or characters", .numbers = &size},
        {"format", 0, "FORMAT", "png, svg, pdf, gif or txt, whatever the file's name",
         .choice = &format, .choices = formats},
        {"output", 'o', "FILE", "write to FILE, whose ending gives the format", .text = output},
        {0}};
    tool_option options[MAX_OPTIONS];
    int count = 0;
    for (; own[count].name; count++) options[count] = own[count];
    memcpy(&options[count], shared, sizeof shared);
    const tool_texts operands = tool_parse(usage, options, argc, argv);
    figure->format = choose_format(format, *output);
    take_size(size, figure);
    return operands;
}

void plot_take_ranges(const char *option, tool_numbers given, int pairs, double *ranges)
{
    if (given.count != 0 && given.count != 2 * pairs)
        tool_usage_error("%s: give %d numbers, separated by commas", option, 2 * pairs);
    for (int i = 0; i < 2 * pairs; i++) ranges[i] = given.count ? given.value[i] : NAN;
    for (int i = 0; i < given.count; i += 2)
        if (given.value[i] >= given.value[i + 1])
            tool_usage_error("%s: %g is not below %g", option, given.value[i], given.value[i + 1]);
}
