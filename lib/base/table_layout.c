#include "base/table_layout.h"

#include "base/cells.h"

#include <string.h>

enum { SAMPLE = 100 };

/* Goes up from the last line with a number, and stops at a header. */
static int take_sample(aledg_table_layout *layout, int least_columns,
                       aledg_line_content sample[SAMPLE])
{
    int count = 0, seen = 0;
    for (size_t i = layout->lines.count; i-- > 0 && count < SAMPLE && seen < 100 * SAMPLE;) {
        if (!aledg_has_cells(layout->lines.line[i])) continue;
        const aledg_line_content line =
            aledg_line_content_of(layout->lines.line[i], layout->separator);
        seen++;
        if (line.numbers == 0 && line.words > 1 && count > 1) break;
        if (!layout->end && (line.numbers > 0 || line.words == 0 || line.is_split_wrongly))
            layout->end = i + 1;
        if (line.numbers > 0 && line.cells >= least_columns) sample[count++] = line;
    }
    return count;
}

/* Of equally common widths, that of the earliest line. */
static int usual_width(const aledg_line_content *sample, int count)
{
    int width = 0, most = 0;
    for (int i = 0; i < count; i++) {
        int alike = 0;
        for (int j = 0; j < count; j++) alike += sample[j].cells == sample[i].cells;
        if (alike < most) continue;
        most = alike;
        width = sample[i].cells;
    }
    return width;
}

static uint64_t numeric_columns(const aledg_line_content *sample, int count, int width)
{
    uint64_t numeric = 0;
    for (int column = 0; column < ALEDG_SET_SIZE; column++) {
        int lead = 0;
        for (int i = 0; i < count; i++)
            if (sample[i].cells == width)
                lead += (int)(sample[i].number_set >> column & 1) -
                        (int)(sample[i].word_set >> column & 1);
        if (lead > 0) numeric |= UINT64_C(1) << column;
    }
    return numeric;
}

aledg_table_layout aledg_table_layout_with(aledg_lines lines, char separator, int least_columns)
{
    aledg_table_layout layout = {.lines = lines, .separator = separator};
    aledg_line_content sample[SAMPLE];
    const int count = take_sample(&layout, least_columns, sample);
    layout.columns = usual_width(sample, count);
    layout.numeric = numeric_columns(sample, count, layout.columns);
    for (int i = 0; i < count; i++) {
        if (sample[i].cells != layout.columns) continue;
        layout.votes += sample[i].is_split_wrongly ? 1 : 4;
        if (sample[i].filled > layout.filled) layout.filled = sample[i].filled;
    }
    if (layout.votes > 0) aledg_table_find_header(&layout);
    return layout;
}

/* The entry of the list that starts the line, or NULL. */
static const char *total_named(const char *line)
{
    static const char *const words[] = {"Total",   "TOTAL", "Sum", "Summe",      "Gesamt", "Mean",
                                        "Average", "Min",   "Max", "Mittelwert", NULL};
    line += strspn(line, " \t,;\"");
    const size_t length = strcspn(line, " \t,;\":");
    const char *const *word = words;
    while (*word && (strlen(*word) != length || strncmp(*word, line, length) != 0)) word++;
    return *word;
}

/* A word that starts an earlier row too is the name of a group. */
static bool is_total(const aledg_lines *lines, size_t last)
{
    const char *word = total_named(lines->line[last]);
    for (size_t i = last > SAMPLE ? last - SAMPLE : 0; word && i < last; i++)
        if (total_named(lines->line[i]) == word) return false;
    return word;
}

void aledg_drop_totals(aledg_lines *lines)
{
    for (size_t i = lines->count; i-- > 0;) {
        if (!aledg_has_cells(lines->line[i])) continue;
        if (!is_total(lines, i)) return;
        lines->count = i;
    }
}
