#include "mesh/gmsh_scanner.h"

#include "base/text.h"

#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <string.h>

enum { MAX_WORD = 128 };

void aledg_scan_fail(gmsh_scanner *in, const char *format, ...)
{
    if (in->failed) return;
    in->failed = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(in->error->message, sizeof in->error->message, format, arguments);
    va_end(arguments);
    size_t line = 1;
    for (const char *c = in->start; c < in->at; c++) line += *c == '\n';
    if (in->is_binary)
        aledg_error_locate(in->error, "%s: byte %td", in->name, in->at - in->start);
    else
        aledg_error_locate(in->error, "%s:%zu", in->name, line);
}

static void fail_short(gmsh_scanner *in)
{
    aledg_scan_fail(in, "the file is cut short in $%s", in->section);
}

static bool is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Copies the next word, in printable ASCII and cut to fit. It is empty at the end of the file. */
static void next_word(gmsh_scanner *in, char word[MAX_WORD])
{
    size_t length = 0;
    while (in->at < in->end && is_space(*in->at)) in->at++;
    for (; in->at < in->end && !is_space(*in->at); in->at++)
        if (length < MAX_WORD - 1) word[length++] = *in->at > ' ' && *in->at < 127 ? *in->at : '?';
    if (length == MAX_WORD - 1) word[length - 1] = '?';
    word[length] = '\0';
}

static void fail_word(gmsh_scanner *in, const char *word, const char *expected)
{
    if (in->at == in->end) fail_short(in);
    aledg_scan_fail(in, "expected %s in $%s, but found '%.40s'", expected, in->section, word);
}

void aledg_scan_line(gmsh_scanner *in, char *text, size_t room)
{
    const char *end = memchr(in->at, '\n', in->end - in->at);
    const size_t length = (end ? end : in->end) - in->at;
    if (text) snprintf(text, room, "%.*s", (int)(length < room ? length : room), in->at);
    in->at = end ? end + 1 : in->end;
}

void aledg_scan_line_end(gmsh_scanner *in)
{
    if (in->raw || in->failed) return;
    while (in->at < in->end && *in->at != '\n' && is_space(*in->at)) in->at++;
    if (in->at == in->end || *in->at == '\n') return;
    char word[MAX_WORD];
    next_word(in, word);
    fail_word(in, word, "the end of the line");
}

bool aledg_scan_word(gmsh_scanner *in, const char *word)
{
    const char *before = in->at;
    char found[MAX_WORD];
    next_word(in, found);
    if (aledg_text_same(found, word)) return true;
    in->at = before;
    return false;
}

bool aledg_scan_section(gmsh_scanner *in)
{
    while (!in->failed && in->at < in->end) {
        char word[MAX_WORD];
        next_word(in, word);
        aledg_scan_line(in, NULL, 0);
        if (word[0] != '$') continue;
        snprintf(in->section, sizeof in->section, "%.60s", word + 1);
        return true;
    }
    return false;
}

void aledg_scan_section_end(gmsh_scanner *in, bool skip)
{
    char expected[MAX_WORD], word[MAX_WORD];
    snprintf(expected, sizeof expected, "$End%s", in->section);
    while (!in->failed) {
        const char *dollar = skip ? memchr(in->at, '$', in->end - in->at) : in->at;
        in->at = dollar ? dollar : in->end;
        next_word(in, word);
        if (aledg_text_same(word, expected)) return;
        if (!skip || !dollar) fail_word(in, word, expected);
    }
}

/* The next bytes, in this machine's order. */
static void read_raw(gmsh_scanner *in, void *value, int width)
{
    if (in->end - in->at < width) fail_short(in);
    if (in->failed) return;
    for (int i = 0; i < width; i++) ((char *)value)[i] = in->at[in->swapped ? width - 1 - i : i];
    in->at += width;
}

static int64_t read_integer(gmsh_scanner *in, int width)
{
    int32_t narrow = 0;
    int64_t value = 0;
    if (in->failed) return 0;
    if (in->raw) {
        read_raw(in, width == 4 ? (void *)&narrow : (void *)&value, width);
        return value + narrow;
    }
    char word[MAX_WORD];
    next_word(in, word);
    const char *digits = word + (word[0] == '-' || word[0] == '+'), *c = digits;
    for (; *c >= '0' && *c <= '9' && c - digits < 18; c++) value = 10 * value + (*c - '0');
    if (*c || c == digits) fail_word(in, word, "a whole number");
    if (in->failed) return 0;
    return word[0] == '-' ? -value : value;
}

int aledg_scan_int(gmsh_scanner *in)
{
    const int64_t value = read_integer(in, 4);
    if (value >= -INT_MAX && value <= INT_MAX) return (int)value;
    aledg_scan_fail(in, "the number %" PRId64 " in $%s is too large", value, in->section);
    return 0;
}

int64_t aledg_scan_size(gmsh_scanner *in)
{
    return read_integer(in, in->size_width);
}

int64_t aledg_scan_tag(gmsh_scanner *in)
{
    return read_integer(in, in->version == 41 ? in->size_width : 4);
}

double aledg_scan_double(gmsh_scanner *in)
{
    double value = 0;
    char word[MAX_WORD];
    if (in->raw) read_raw(in, &value, sizeof value);
    if (in->raw || in->failed) return value;
    next_word(in, word);
    if (!aledg_text_number(word, &value)) fail_word(in, word, "a number");
    return in->failed ? 0 : value;
}

int64_t aledg_scan_plausible(gmsh_scanner *in, int64_t count, const char *what)
{
    if (count < 0 || count > (in->end - in->at) / 2)
        aledg_scan_fail(in,
                        "$%s claims %" PRId64 " %s, but only %td bytes follow; the file is cut "
                        "short or damaged",
                        in->section, count, what, in->end - in->at);
    return in->failed ? 0 : count;
}

int64_t aledg_scan_count(gmsh_scanner *in, const char *what)
{
    return aledg_scan_plausible(in, aledg_scan_size(in), what);
}
