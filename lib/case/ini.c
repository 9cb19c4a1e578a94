#include "case/ini.h"

#include "base/expression.h"
#include "base/text.h"
#include "case/keys.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    aledg_ini *ini;
    aledg_ini_section *section;
    aledg_ini_entry *entry; /* that a further line may continue */
    const char *origin;
} reader;

const char *aledg_ini_format(aledg_ini *ini, const char *format, ...)
{
    char text[sizeof(aledg_error) / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *copy = aledg_pool_string(&ini->pool, text);
    return copy ? copy : "";
}

aledg_ini_section *aledg_ini_find_section(const aledg_ini *ini, const char *type, const char *name)
{
    aledg_ini_section *s = ini->sections;
    while (s && !(strcmp(s->name, name) == 0 && aledg_text_same(s->type, type))) s = s->next;
    return s;
}

size_t aledg_ini_count(const aledg_ini *ini, const char *type)
{
    size_t count = 0;
    for (const aledg_ini_section *s = ini->sections; s; s = s->next)
        count += aledg_text_same(s->type, type);
    return count;
}

aledg_ini_entry *aledg_ini_find(const aledg_ini_section *section, const char *key)
{
    if (!section) return NULL;
    const aledg_section_kind *kind = aledg_section_kind_named(section->type);
    const bool case_matters = !kind || !aledg_key_named(kind, key);
    for (aledg_ini_entry *e = section->entries; e; e = e->next)
        if (case_matters ? strcmp(e->key, key) == 0 : aledg_text_same(e->key, key)) return e;
    return NULL;
}

aledg_ini_section *aledg_ini_open(aledg_ini *ini, const char *type, const char *name,
                                  const char *origin, aledg_error *error)
{
    aledg_ini_section *found = aledg_ini_find_section(ini, type, name), **end = &ini->sections;
    if (found) return found;
    int count = 0;
    for (; *end; end = &(*end)->next) count++;
    if (count == ALEDG_MAX_SECTIONS) {
        aledg_error_set(error, "more sections than the limit of %d", count);
        return NULL;
    }
    *end = aledg_pool_get(&ini->pool, 1, sizeof **end);
    if (*end)
        **end = (aledg_ini_section){.type = type, .name = name, .origin = origin};
    else
        aledg_pool_explain(&ini->pool, error);
    return *end;
}

int aledg_ini_set(aledg_ini *ini, aledg_ini_section *section, aledg_ini_entry entry,
                  aledg_error *error)
{
    aledg_ini_entry *found = aledg_ini_find(section, entry.key), **end = &section->entries;
    if (!*entry.value) return aledg_fail(error, "'%s' has no value", entry.key);
    if (strchr("\"'", *entry.value))
        return aledg_fail(error,
                          "the quote in '%s' is not closed at the end of the value, or before a "
                          "comment; remove the quotes",
                          entry.key);
    if (found) {
        found->value = entry.value;
        found->origin = entry.origin;
        return 0;
    }
    int count = 0;
    for (; *end; end = &(*end)->next) count++;
    if (count == ALEDG_MAX_KEYS)
        return aledg_fail(error, "more keys in one section than the limit of %d", count);
    *end = aledg_pool_get(&ini->pool, 1, sizeof **end);
    if (*end) **end = entry;
    return aledg_pool_check(&ini->pool, error);
}

static char *skip_space(char *text)
{
    return text + strspn(text, " \t");
}

/* A name may hold any character, so a header ends at the first ']' that has no more than a comment
 * after it. */
static char *header_end(char *text)
{
    char *end = strchr(text, ']');
    while (end && !strchr("#;", *skip_space(end + 1))) end = strchr(end + 1, ']');
    return end;
}

static aledg_ini_section *open_titled(aledg_ini *ini, char *title, const char *origin,
                                      aledg_error *error)
{
    char *type = aledg_text_trim(title), *name = type + strcspn(type, " \t");
    if (*name) *name++ = '\0';
    return aledg_ini_open(ini, type, aledg_text_trim(name), origin, error);
}

static int read_header(reader *r, char *line, aledg_error *error)
{
    char *end = header_end(line);
    if (!end) return aledg_fail(error, "a section's header must end with ']'");
    *end = '\0';
    r->entry = NULL;
    r->section = open_titled(r->ini, line + 1, r->origin, error);
    return r->section ? 0 : -1;
}

static char *unquoted(char *value)
{
    value = aledg_text_trim(value);
    const size_t length = strlen(value);
    if (length < 2 || !strchr("\"'", *value) || value[length - 1] != *value) return value;
    value[length - 1] = '\0';
    return aledg_text_trim(value + 1);
}

/* The '=' of a line "key = value"; NULL for any other line. */
static char *assignment(char *line)
{
    char *sign = skip_space(line + aledg_expression_name_length(line));
    return sign > line && sign[0] == '=' && sign[1] != '=' ? sign : NULL;
}

static int read_entry(reader *r, char *line, char *sign, aledg_error *error)
{
    *sign = '\0';
    const aledg_ini_entry entry = {
        .key = aledg_text_trim(line), .value = unquoted(sign + 1), .origin = r->origin};
    if (!r->section)
        return aledg_fail(error, "'%s' comes before any section, such as [flow]", entry.key);
    const aledg_ini_entry *earlier = aledg_ini_find(r->section, entry.key);
    if (earlier)
        return aledg_fail(error, "'%s' is given twice in [%s%s%s], first at %s; remove one",
                          entry.key, r->section->type, *r->section->name ? " " : "",
                          r->section->name, earlier->origin);
    if (aledg_ini_set(r->ini, r->section, entry, error)) return -1;
    r->entry = aledg_ini_find(r->section, entry.key);
    return 0;
}

/* Keys may be indented too, so a value goes on only across an operator or a parenthesis. */
static bool continues(const aledg_ini_entry *entry, const char *line)
{
    if (!entry) return false;
    const char last = entry->value[strlen(entry->value) - 1];
    return strchr("+-*/^<>=&|?:,(", last) || strchr("+-*/^<>=!&|?:,)", *line);
}

static int continue_entry(reader *r, const char *line, aledg_error *error)
{
    const size_t size = strlen(r->entry->value) + strlen(line) + 2;
    if (size > ALEDG_MAX_FORMULA_LENGTH + 1)
        return aledg_fail(error, "the value of '%s' is longer than the limit of %d characters",
                          r->entry->key, ALEDG_MAX_FORMULA_LENGTH);
    char *joined = aledg_pool_get(&r->ini->pool, size, 1);
    if (!joined) return aledg_pool_check(&r->ini->pool, error);
    (void)snprintf(joined, size, "%s %s", r->entry->value, line);
    r->entry->value = joined;
    return 0;
}

/* The name of a file keeps its dashes and spaces. */
static bool names_file(const aledg_ini_section *section, char *line)
{
    line = skip_space(line);
    return section && aledg_text_same(section->type, "table") &&
           aledg_expression_name_length(line) == 4 && strncasecmp(line, "file", 4) == 0;
}

static int read_line(reader *r, char *line, int number, aledg_error *error)
{
    if (*skip_space(line) != '[') {
        line[strcspn(line, "#;")] = '\0';
        if (!names_file(r->section, line) || !assignment(skip_space(line)))
            aledg_text_simplify(line);
    }
    const bool indented = skip_space(line) > line;
    line = aledg_text_trim(line);
    if (!*line) return 0;
    r->origin = aledg_ini_format(r->ini, "%s:%d", r->ini->name, number);
    if (*line == '[') return read_header(r, line, error);
    char *sign = assignment(line);
    if (sign) return read_entry(r, line, sign, error);
    if (indented && continues(r->entry, line)) return continue_entry(r, line, error);
    return aledg_fail(error, "expected 'key = value' or '[section]', not '%.60s'%s", line,
                      continues(r->entry, line) ? "; indent a line that continues a value" : "");
}

int aledg_ini_parse(aledg_ini *ini, const char *text, const char *name, aledg_error *error)
{
    char *decoded = aledg_text_decode(text, strlen(text), error);
    if (!decoded) return aledg_fail_in(error, "%s", name);
    char *rest = aledg_pool_string(&ini->pool, decoded);
    free(decoded);
    ini->name = aledg_pool_string(&ini->pool, name);
    if (aledg_pool_check(&ini->pool, error)) return -1;
    reader r = {.ini = ini};
    for (int number = 1; *rest; number++)
        if (read_line(&r, aledg_text_next_line(&rest), number, error))
            return aledg_fail_in(error, "%s:%d", name, number);
    return aledg_pool_check(&ini->pool, error);
}

/* A step is set by dt or by cfl, so an override of one drops the other. */
static void drop_rival(aledg_ini_section *section, const char *key)
{
    if (!aledg_text_same(section->type, "time")) return;
    const char *name = aledg_text_same(key, "dt") ? "cfl" : aledg_text_same(key, "cfl") ? "dt" : "";
    const aledg_ini_entry *rival = aledg_ini_find(section, name);
    aledg_ini_entry **link = &section->entries;
    while (*link && *link != rival) link = &(*link)->next;
    if (*link) *link = (*link)->next;
}

static int apply_override(aledg_ini *ini, char *setting, aledg_error *error)
{
    char *dot = strchr(setting, '.');
    while (dot && !assignment(dot + 1)) dot = strchr(dot + 1, '.');
    char *sign = dot ? assignment(dot + 1) : NULL;
    if (!sign) return aledg_fail(error, "expected SECTION.KEY=VALUE, such as time.end=2");
    for (const char *at = setting; *at; at++)
        if ((unsigned char)*at < ' ' && *at != '\t')
            return aledg_fail(error, "a setting must be one line of text");
    *sign = '\0';
    const char *origin = aledg_ini_format(ini, "-s %s", setting);
    *dot = '\0';
    const char *end = header_end(setting);
    if (end && strpbrk(end, "#;"))
        return aledg_fail(error, "a name cannot hold ']' before '#' or ';'");
    aledg_ini_section *section = open_titled(ini, setting, origin, error);
    if (!section) return -1;
    if (!names_file(section, dot + 1)) aledg_text_simplify(sign + 1);
    const aledg_ini_entry entry = {aledg_text_trim(dot + 1), unquoted(sign + 1), origin, true,
                                   NULL};
    drop_rival(section, entry.key);
    return aledg_ini_set(ini, section, entry, error);
}

int aledg_ini_override(aledg_ini *ini, const char *setting, aledg_error *error)
{
    char *copy = aledg_pool_string(&ini->pool, setting);
    if (!copy) return aledg_pool_check(&ini->pool, error);
    if (apply_override(ini, copy, error)) return aledg_fail_in(error, "-s %.60s", setting);
    return 0;
}
