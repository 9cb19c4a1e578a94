#include "base/expression.h"

#include "base/names.h"
#include "base/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    aledg_function function; /* that this parenthesis belongs to; a table has only its name */
    int commas, open_conditions;
    bool compared;
} nesting_level;

typedef struct {
    aledg_expression *out;
    const char *next;
    const aledg_vocabulary *names;
    bool after_operand;
    int depth;
    nesting_level levels[ALEDG_MAX_FORMULA_DEPTH + 1];
} reader;

static void skip_space(reader *r)
{
    r->next += strspn(r->next, " \t\r\n");
}

static bool take(reader *r, const char *token)
{
    if (strncmp(r->next, token, strlen(token)) != 0) return false;
    r->next += strlen(token);
    return true;
}

static int fail_here(const reader *r, const char *expected, aledg_error *error)
{
    if (!*r->next) return aledg_fail(error, "the formula ends where %s should follow", expected);
    int shown = (int)strnlen(r->next, 20);
    while ((r->next[shown] & 0xC0) == 0x80) shown++;
    return aledg_fail(error, "expected %s at '%.*s'", expected, shown, r->next);
}

static int open_parenthesis(reader *r, aledg_function function, aledg_error *error)
{
    if (r->depth == ALEDG_MAX_FORMULA_DEPTH)
        return aledg_fail(error, "parentheses nest deeper than the limit of %d", r->depth);
    r->levels[++r->depth] = (nesting_level){.function = function};
    aledg_buffer_add(&r->out->normal, "(");
    return 0;
}

static int read_call(reader *r, const char *name, aledg_error *error)
{
    aledg_spelling spelling = {.word = name};
    const aledg_function *function = aledg_function_named(name);
    const aledg_spline *table = aledg_table_named(r->names, name);
    if (function) {
        aledg_buffer_add(&r->out->normal, "%s", name);
        return open_parenthesis(r, *function, error);
    }
    if (table)
        return aledg_expression_put_table(r->out, table, error)
                   ? -1
                   : open_parenthesis(r, (aledg_function){.name = table->rows.name}, error);
    for (int i = 0; i < r->names->table_count; i++)
        aledg_spelling_offer(&spelling, r->names->tables[i].rows.name);
    for (const aledg_function *f = aledg_functions; f->name; f++)
        aledg_spelling_offer(&spelling, f->name);
    return aledg_fail(error, "unknown function '%s'%s", name,
                      spelling.hint[0] ? spelling.hint : "; a product needs '*'");
}

static size_t number_length(const char *text)
{
    size_t length = strspn(text, ALEDG_DIGITS ".");
    if (length == 0 || !text[length] || !strchr("eEdD", text[length])) return length;
    const size_t sign = text[length + 1] == '+' || text[length + 1] == '-';
    const size_t digits = strspn(text + length + 1 + sign, ALEDG_DIGITS);
    return digits ? length + 1 + sign + digits : length;
}

/* Numbers become constants too, so that muparser never has to read one. */
static int read_number(reader *r, const char *word, aledg_error *error)
{
    double value = 0;
    if (!aledg_text_number(word, &value)) return aledg_fail(error, "'%s' is not a number", word);
    if (!isfinite(value)) return aledg_fail(error, "the number %s is too large", word);
    aledg_expression_put_number(r->out, value);
    return 0;
}

static int read_operand(reader *r, aledg_error *error)
{
    bool negative = false;
    for (; *r->next == '+' || *r->next == '-'; skip_space(r)) negative ^= *r->next++ == '-';
    if (negative) aledg_buffer_add(&r->out->normal, "-");
    if (take(r, "(")) return open_parenthesis(r, (aledg_function){0}, error);

    char word[ALEDG_MAX_FORMULA_LENGTH + 1];
    const size_t digits = number_length(r->next);
    const size_t length = digits ? digits : aledg_expression_name_length(r->next);
    if (length == 0) return fail_here(r, "a number, a name or '('", error);
    memcpy(word, r->next, length);
    word[length] = '\0';
    r->next += length;
    skip_space(r);
    if (!digits && take(r, "(")) return read_call(r, word, error);
    r->after_operand = true;
    return digits ? read_number(r, word, error)
                  : aledg_expression_put_name(r->out, r->names, word, error);
}

static int close_parenthesis(reader *r, aledg_error *error)
{
    const nesting_level *level = &r->levels[r->depth];
    const aledg_function *f = &level->function;
    if (r->depth == 0) return aledg_fail(error, "a ')' has no '('");
    if (level->open_conditions) return aledg_fail(error, "a '?' has no ':'");
    if (f->name && !f->of_many && level->commas != (f->of_two ? 1 : 0))
        return aledg_fail(error, "'%s' takes %s, not %d%s", f->name,
                          f->of_two ? "2 arguments" : "1 argument", level->commas + 1,
                          level->commas ? "; write decimals with a point" : "");
    r->depth--;
    aledg_buffer_add(&r->out->normal, ")");
    return 0;
}

/* Keeps track of commas, conditions and comparisons, by the operator's first character. */
static int check_operator(nesting_level *level, char symbol, aledg_error *error)
{
    if (symbol == ',' && !level->function.name)
        return aledg_fail(error, "a comma outside a function's arguments; write decimals with a "
                                 "point, and no separator of thousands");
    if (symbol == ',' && level->open_conditions) return aledg_fail(error, "a '?' has no ':'");
    if (symbol == ':' && !level->open_conditions) return aledg_fail(error, "a ':' has no '?'");
    const bool compares = strchr("<>=!", symbol);
    if (compares && level->compared)
        return aledg_fail(error, "comparisons do not chain; write 'a < b && b < c'");
    level->commas += symbol == ',';
    level->open_conditions += (symbol == '?') - (symbol == ':');
    level->compared = compares || (level->compared && !strchr(",?:&|", symbol));
    return 0;
}

static int read_operator(reader *r, aledg_error *error)
{
    static const char *const spellings[][2] = {
        {"**", "^"},  {"&&", "&"}, {"||", "|"}, {"<=", "<="}, {">=", ">="}, {"==", "=="},
        {"!=", "!="}, {"+", " +"}, {"-", " -"}, {"*", "*"},   {"/", "/"},   {"^", "^"},
        {"<", "<"},   {">", ">"},  {"?", "?"},  {":", ":"},   {",", ","}};
    if (take(r, ")")) return close_parenthesis(r, error);
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        if (!take(r, spellings[i][0])) continue;
        r->after_operand = false;
        aledg_buffer_add(&r->out->normal, "%s", spellings[i][1]);
        return check_operator(&r->levels[r->depth], spellings[i][0][0], error);
    }
    if (*r->next == '=') return aledg_fail(error, "a formula cannot assign; compare with '=='");
    return fail_here(r, "an operator such as '*'", error);
}

static int read_all(reader *r, aledg_error *error)
{
    skip_space(r);
    if (!*r->next) return aledg_fail(error, "the formula is empty");
    for (; *r->next || !r->after_operand; skip_space(r))
        if (r->after_operand ? read_operator(r, error) : read_operand(r, error)) return -1;
    if (r->depth > 0) return aledg_fail(error, "a '(' has no ')'");
    if (r->levels[0].open_conditions) return aledg_fail(error, "a '?' has no ':'");
    return aledg_buffer_check(&r->out->normal, error);
}

int aledg_expression_read(aledg_expression *expression, const char *text,
                          const aledg_vocabulary *names, aledg_error *error)
{
    char plain[ALEDG_MAX_FORMULA_LENGTH + 1];
    const size_t length = strlen(text);
    if (length > ALEDG_MAX_FORMULA_LENGTH)
        return aledg_fail(error, "the formula has %zu characters, and the limit is %d", length,
                          ALEDG_MAX_FORMULA_LENGTH);
    memcpy(plain, text, length + 1);
    aledg_text_simplify(plain);
    reader r = {.out = expression, .next = plain, .names = names};
    return read_all(&r, error);
}
