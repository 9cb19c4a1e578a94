#include "base/cells.h"

#include "base/text.h"

#include <string.h>

enum { MOST_LINES_OF_CELL = 20 };

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool ends_cell(char c, char separator)
{
    return !c || c == separator || (separator == ALEDG_BLANKS && c == '\t');
}

static const char *skip_padding(const char *at, char separator)
{
    while (is_blank(*at) && !ends_cell(*at, separator)) at++;
    return at;
}

/* Within a cell a quote is written twice. */
static const char *closing_quote(const char *opening)
{
    const char *quote = strchr(opening + 1, '"');
    while (quote && quote[1] == '"') quote = strchr(quote + 2, '"');
    return quote;
}

/* Both return the separator after the cell. A quote that does not enclose a cell is plain text. */
static const char *take_quoted(aledg_cells *cells)
{
    const char *quote = *cells->start == '"' ? closing_quote(cells->start) : NULL;
    const char *after = quote ? skip_padding(quote + 1, cells->separator) : NULL;
    cells->is_quoted = after && ends_cell(*after, cells->separator);
    if (!cells->is_quoted) return NULL;
    cells->end = quote;
    for (cells->start++; is_blank(*cells->start);) cells->start++;
    return after;
}

static const char *take_plain(aledg_cells *cells)
{
    for (cells->end = cells->start; !ends_cell(*cells->end, cells->separator);) cells->end++;
    return cells->end;
}

bool aledg_next_cell(aledg_cells *cells)
{
    if (!cells->rest) return false;
    const bool by_blanks = cells->separator == ALEDG_BLANKS;
    cells->start = skip_padding(cells->rest, by_blanks ? '\n' : cells->separator);
    if (by_blanks && !*cells->start) return false;
    const char *after = take_quoted(cells);
    if (!after) after = take_plain(cells);
    while (cells->end > cells->start && is_blank(cells->end[-1])) cells->end--;
    cells->rest = *after ? after + 1 : NULL;
    return true;
}

char *aledg_cut_cell(const aledg_cells *cells, char *line)
{
    char *start = line + (cells->start - line),
         *out = cells->is_quoted ? start : line + (cells->end - line);
    for (const char *in = out; in < cells->end; in += 1 + (*in == '"')) *out++ = *in;
    *out = '\0';
    return start;
}

/* Returns the closing quote, or the opening one if that encloses no cell. */
static char *join_quoted(char *opening, size_t *joined)
{
    const char *quote = closing_quote(opening);
    if (!quote || !strchr(",;\t \n", quote[1])) return opening;
    size_t lines = 0;
    for (const char *at = opening; at < quote; at++) lines += *at == '\n';
    if (lines > MOST_LINES_OF_CELL) return opening;
    for (char *at = opening; at < quote; at++)
        if (*at == '\n') *at = ' ';
    *joined += lines;
    return opening + (quote - opening);
}

char *aledg_end_of_row(char *text, size_t *joined)
{
    if (aledg_is_comment(text)) return text + strcspn(text, "\n");
    char *at = text + strcspn(text, "\"\n");
    for (; *at == '"'; at += 1 + strcspn(at + 1, "\"\n"))
        if (at == text || strchr(",;\t", at[-1])) at = join_quoted(at, joined);
    return at;
}

bool aledg_is_gap(const char *cell, size_t length)
{
    static const char *const gaps[] = {"",       "-",     "--",     "---",     "?",       "na",
                                       "n/a",    "n.a.",  "null",   "none",    "missing", "#N/A",
                                       "#NV",    "#N/D",  "#NULL!", "#DIV/0!", "#VALUE!", "#WERT!",
                                       "#NAME?", "#NUM!", "#REF!",  "#ZAHL!",  NULL};
    char word[8] = "";
    if (length >= sizeof word || (length > 0 && *cell >= '0' && *cell <= '9')) return false;
    memcpy(word, cell, length);
    for (const char *const *gap = gaps; *gap; gap++)
        if (aledg_text_same(word, *gap)) return true;
    return false;
}

bool aledg_is_comment(const char *line)
{
    while (is_blank(*line)) line++;
    return *line == '#' && !aledg_is_gap(line, strcspn(line, ",;\t \n"));
}

bool aledg_has_cells(const char *line)
{
    const char *first = line;
    while (*first && (is_blank(*first) || *first == ',' || *first == ';' || *first == '"')) first++;
    return *first && !aledg_is_comment(line);
}
