#include "base/text.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { BYTE_ORDER_MARK = 0xFEFF, END_OF_FILE_MARK = 0x1A };

typedef struct {
    const unsigned char *next, *end;
    int width; /* bytes of a code unit */
    bool big_endian;
} decoder;

/* Without a mark, wide text shows by the zero bytes of its first two characters. */
static decoder detect_encoding(const unsigned char *b, size_t size)
{
    decoder d = {b, b + size, 1, false};
    if (size < 2) return d;
    const bool little = b[0] == 0xFF && b[1] == 0xFE, big = b[0] == 0xFE && b[1] == 0xFF;
    if (size >= 4 && size % 4 == 0 && !b[0] && !b[1] && b[3]) return (decoder){b, d.end, 4, true};
    if (size >= 4 && size % 4 == 0 && (little || (b[0] && !b[1])) && !b[2] && !b[3])
        return (decoder){b, d.end, 4, false};
    if (size % 2 == 0 && (little || (b[0] && !b[1]))) return (decoder){b, d.end, 2, false};
    if (size % 2 == 0 && (big || (!b[0] && b[1]))) return (decoder){b, d.end, 2, true};
    return d;
}

static uint32_t next_unit(decoder *d)
{
    uint32_t unit = 0;
    for (int i = 0; i < d->width; i++)
        unit = unit << 8 | d->next[d->big_endian ? i : d->width - 1 - i];
    d->next += d->width;
    return unit;
}

/* Windows-1252 is Latin-1 with signs in place of its second set of controls. */
static uint32_t from_windows(uint32_t byte)
{
    static const uint16_t signs[32] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? signs[byte - 0x80] : byte;
}

/* The character that a byte starts, or that of the byte alone where the sequence is not UTF-8. */
static uint32_t finish_utf8(decoder *d, uint32_t lead)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (more == 0 || lead > 0xF4 || d->end - d->next < more) return from_windows(lead);
    uint32_t code = lead & (0x3FU >> more);
    for (int i = 0; i < more; i++) {
        if ((d->next[i] & 0xC0) != 0x80) return lead;
        code = code << 6 | (d->next[i] & 0x3FU);
    }
    if (code < smallest[more]) return lead;
    d->next += more;
    return code;
}

static uint32_t next_character(decoder *d)
{
    uint32_t code = next_unit(d);
    if (d->width == 1) code = finish_utf8(d, code);
    if (d->width == 2 && code >> 10 == 0x36 && d->next < d->end) {
        decoder ahead = *d;
        const uint32_t low = next_unit(&ahead);
        if (low >> 10 == 0x37) {
            *d = ahead;
            code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        }
    }
    return code > 0x10FFFF || code >> 11 == 0x1B ? 0xFFFD : code;
}

static char *put_utf8(char *out, uint32_t code)
{
    static const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(lead[more] | code >> 6 * more);
    for (int i = more - 1; i >= 0; i--) *out++ = (char)(0x80 | (code >> 6 * i & 0x3F));
    return out;
}

static bool is_space(uint32_t code)
{
    return code == ' ' || (code >= '\t' && code <= '\r');
}

static bool is_workbook(const void *bytes, size_t size)
{
    return size >= 4 && (!memcmp(bytes, "PK\3\4", 4) || !memcmp(bytes, "\xD0\xCF\x11\xE0", 4));
}

static void explain_binary(const void *bytes, size_t size, const char *so_far, aledg_error *error)
{
    size_t line = 1;
    for (; *so_far; so_far++) line += *so_far == '\n';
    aledg_error_set(error, "holds binary data, not text");
    if (is_workbook(bytes, size))
        aledg_error_set(error, "%s; save a workbook's sheet as CSV", error->message);
    else if (line > 1)
        aledg_error_set(error, "%s: a control character is on line %zu", error->message, line);
}

char *aledg_text_decode(const void *bytes, size_t size, aledg_error *error)
{
    char *text = size < SIZE_MAX / 3 - 1 ? calloc(3 * size + 2, 1) : NULL;
    if (!text) {
        aledg_error_set(error, "out of memory for %zu bytes of text", size);
        return NULL;
    }
    char *out = text;
    uint32_t last = 0;
    for (decoder d = detect_encoding(bytes, size); d.next < d.end;) {
        if (d.width == 1 && *d.next >= ' ' && *d.next < 0x80) {
            last = *d.next++;
            *out++ = (char)last;
            continue;
        }
        const uint32_t code = next_character(&d);
        if (code == END_OF_FILE_MARK && d.next == d.end) break;
        if (code < ' ' && !is_space(code)) {
            explain_binary(bytes, size, text, error);
            free(text);
            return NULL;
        }
        if (code != BYTE_ORDER_MARK && !(code == '\n' && last == '\r'))
            out = put_utf8(out, code == '\r' ? '\n' : code);
        last = code;
    }
    if (out > text && out[-1] != '\n') *out = '\n';
    return text;
}

static bool reserve(aledg_buffer *buffer, size_t more)
{
    if (buffer->failed) return false;
    if (buffer->capacity - buffer->length > more) return true;
    const size_t capacity = 2 * (buffer->length + more) + 1;
    char *text = realloc(buffer->text, capacity);
    buffer->failed = !text;
    if (!text) return false;
    buffer->text = text;
    buffer->capacity = capacity;
    return true;
}

void aledg_buffer_add(aledg_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0) buffer->failed = true;
    if (!reserve(buffer, (size_t)length)) return;
    va_start(arguments, format);
    (void)vsnprintf(buffer->text + buffer->length, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->length += (size_t)length;
}

int aledg_buffer_check(const aledg_buffer *buffer, aledg_error *error)
{
    if (!buffer->failed) return 0;
    return aledg_fail(error, "out of memory after %zu bytes of text", buffer->length);
}

static int read_bytes(FILE *stream, size_t limit, aledg_buffer *bytes, aledg_error *error)
{
    enum { CHUNK = 1 << 16 };
    struct stat about;
    const bool is_too_long = fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode) &&
                             (uintmax_t)about.st_size > limit;
    for (size_t got = CHUNK; got == CHUNK && bytes->length <= limit && !is_too_long;
         bytes->length += got) {
        if (!reserve(bytes, CHUNK)) return aledg_buffer_check(bytes, error);
        got = fread(bytes->text + bytes->length, 1, CHUNK, stream);
    }
    if (ferror(stream)) return aledg_fail(error, "cannot read: %s", strerror(errno));
    if (is_too_long || bytes->length > limit)
        return aledg_fail(error, "longer than the limit of %zu bytes for such a file", limit);
    return 0;
}

char *aledg_text_read(FILE *stream, const char *name, size_t limit, aledg_error *error)
{
    aledg_buffer bytes = {0};
    char *text = NULL;
    if (read_bytes(stream, limit, &bytes, error) == 0)
        text = aledg_text_decode(bytes.text, bytes.length, error);
    if (!text) aledg_error_locate(error, "%s", name);
    free(bytes.text);
    return text;
}

/* The ASCII spelling of a typographic character, never longer than its UTF-8; or NULL. */
static const char *plain_spelling(uint32_t code)
{
    static const char wide[][2] = {"+", ",", "-", ".", "/", "0", "1", "2",
                                   "3", "4", "5", "6", "7", "8", "9"};
    if (code >= 0xFF0B && code <= 0xFF19) return wide[code - 0xFF0B];
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2014)) return "-";
    if (code == 0xD7 || code == 0xB7 || code == 0x22C5) return "*";
    if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000)
        return " ";
    return code == 0x200B || code == BYTE_ORDER_MARK ? "" : NULL;
}

void aledg_text_simplify(char *text)
{
    while (*text && !(*text & 0x80)) text++;
    const unsigned char *bytes = (const unsigned char *)text;
    for (decoder d = {bytes, bytes + strlen(text), 1, false}; d.next < d.end;) {
        const unsigned char *start = d.next;
        const uint32_t code = next_character(&d);
        const char *plain = d.next - start > 1 ? plain_spelling(code) : NULL;
        while (!plain && start < d.next) *text++ = (char)*start++;
        while (plain && *plain) *text++ = *plain++;
    }
    *text = '\0';
}

char *aledg_text_next_line(char **rest)
{
    char *line = *rest;
    if (!*line) return NULL;
    *rest += strcspn(line, "\n");
    if (**rest) *(*rest)++ = '\0';
    return line;
}

char *aledg_text_trim(char *text)
{
    while (is_space((unsigned char)*text)) text++;
    size_t length = strlen(text);
    while (length > 0 && is_space((unsigned char)text[length - 1])) text[--length] = '\0';
    return text;
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool aledg_text_same(const char *a, const char *b)
{
    for (; *a && lower(*a) == lower(*b); a++) b++;
    return !*a && !*b;
}

/* Gives this thread the "C" locale, and returns the one to go back to. */
static locale_t enter_c_locale(void)
{
    static _Thread_local locale_t c_locale;
    if (!c_locale) c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return uselocale(c_locale);
}

/* Up to 15 digits and their power of ten are exact, so one division rounds as strtod does. */
static bool read_short_decimal(const char *text, double *value)
{
    const char *at = text + (*text == '-'), *point = NULL;
    int64_t whole = 0, power = 1;
    int digits = 0;
    for (; digits < 15 && ((*at >= '0' && *at <= '9') || (*at == '.' && !point)); at++) {
        if (*at == '.') point = at;
        if (point == at) continue;
        whole = 10 * whole + (*at - '0');
        power *= point ? 10 : 1;
        digits++;
    }
    *value = (*text == '-' ? -(double)whole : (double)whole) / (double)power;
    return digits > 0 && !*at;
}

bool aledg_text_number(const char *text, double *value)
{
    if (read_short_decimal(text, value)) return true;
    char copy[400];
    const size_t length = strlen(text);
    if (length >= sizeof copy || strpbrk(text, "xX(")) return false;
    memcpy(copy, text, length + 1);
    aledg_text_simplify(copy);
    char *number = aledg_text_trim(copy), *end = NULL;
    char *fortran_exponent = strpbrk(number, "dD");
    if (fortran_exponent) *fortran_exponent = 'e';
    locale_t before = enter_c_locale();
    *value = strtod(number, &end);
    uselocale(before);
    return end != number && !*end;
}

aledg_digits aledg_text_digits(double value)
{
    aledg_digits digits;
    locale_t before = enter_c_locale();
    for (int count = 15; count <= 17; count++) {
        (void)snprintf(digits.text, sizeof digits.text, "%.*g", count, value);
        if (strtod(digits.text, NULL) == value) break;
    }
    uselocale(before);
    return digits;
}
