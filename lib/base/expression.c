#include "base/expression.h"

#include "base/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DIGITS

typedef struct {
    const aledg_function *function; /* that this parenthesis belongs to */
    int commas, open_conditions;
    bool compared;
} nesting_level;

typedef struct {
    aledg_expression *out;
    const char *next;
    const aledg_constant *constants;
    size_t constant_count;
    unsigned allowed;
    bool after_operand;
    int depth;
    nesting_level levels[ALEDG_MAX_FORMULA_DEPTH + 1];
} reader;

const char *aledg_variable_name(aledg_variable variable)
{
    static const char *const names[ALEDG_VARIABLES] = {"t",  "x",     "y",  "z",  "x0", "y0",
                                                       "z0", "nx",    "ny", "nz", "dx", "dy",
                                                       "dz", "angle", "vx", "vy", "vz", "omega"};
    return names[variable];
}

/* The set that holds the variable of this name; empty if there is none. */
static unsigned variable_named(const char *name, size_t length)
{
    for (int v = 0; v < ALEDG_VARIABLES; v++) {
        const char *known = aledg_variable_name(v);
        if (strlen(known) == length && strncmp(known, name, length) == 0) return 1U << v;
    }
    return 0;
}

size_t aledg_expression_name_length(const char *text)
{
    return *text >= '0' && *text <= '9' ? 0 : strspn(text, NAME_CHARACTERS);
}

unsigned aledg_expression_uses(const char *start, const char *end)
{
    unsigned uses = 0;
    while (start < end) {
        const size_t length = strspn(start, NAME_CHARACTERS);
        uses |= variable_named(start, length);
        start += length ? length : 1;
    }
    return uses;
}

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

static int open_parenthesis(reader *r, const aledg_function *function, aledg_error *error)
{
    if (r->depth == ALEDG_MAX_FORMULA_DEPTH)
        return aledg_fail(error, "parentheses nest deeper than the limit of %d", r->depth);
    r->levels[++r->depth] = (nesting_level){.function = function};
    aledg_buffer_add(&r->out->normal, "%s(", function ? function->name : "");
    return 0;
}

static int read_call(reader *r, const char *name, aledg_error *error)
{
    aledg_spelling spelling = {.word = name};
    for (const aledg_function *f = aledg_functions; f->name; f++)
        if (strcmp(f->name, name) == 0) return open_parenthesis(r, f, error);
    for (const aledg_function *f = aledg_functions; f->name; f++)
        aledg_spelling_offer(&spelling, f->name);
    return aledg_fail(error, "unknown function '%s'%s", name,
                      spelling.hint[0] ? spelling.hint : "; a product needs '*'");
}

static int fail_unknown_name(const reader *r, const char *name, aledg_error *error)
{
    aledg_spelling spelling = {.word = name};
    for (const aledg_function *f = aledg_functions; f->name; f++)
        if (strcmp(f->name, name) == 0)
            return aledg_fail(error, "the function '%s' needs parentheses", name);
    for (size_t i = 0; i < r->constant_count; i++)
        aledg_spelling_offer(&spelling, r->constants[i].name);
    for (int v = 0; v < ALEDG_VARIABLES; v++)
        if (r->allowed >> v & 1) aledg_spelling_offer(&spelling, aledg_variable_name(v));
    aledg_spelling_offer(&spelling, "pi");
    return aledg_fail(error, "unknown name '%s'%s", name, spelling.hint);
}

static int fail_forbidden(const reader *r, const char *name, aledg_error *error)
{
    aledg_error_set(error, "'%s' cannot be used here; the value %s", name,
                    r->allowed ? "may depend on" : "must be constant");
    for (int v = 0; v < ALEDG_VARIABLES; v++)
        if (r->allowed >> v & 1)
            aledg_error_set(error, "%s %s", error->message, aledg_variable_name(v));
    return -1;
}

static int put_constant(aledg_expression *out, double value)
{
    int i = 0;
    while (i < out->constant_count && out->constants[i] != value) i++;
    if (i == out->constant_count) out->constants[out->constant_count++] = value;
    aledg_buffer_add(&out->normal, "_%d", i);
    return 0;
}

static int read_value_name(reader *r, const char *name, aledg_error *error)
{
    const unsigned variable = variable_named(name, strlen(name));
    r->after_operand = true;
    for (size_t i = 0; i < r->constant_count; i++) {
        if (strcmp(r->constants[i].name, name) != 0) continue;
        if (!(variable & r->allowed)) return put_constant(r->out, r->constants[i].value);
        return aledg_fail(error, "'%s' is both a constant and a variable here; rename the constant",
                          name);
    }
    if (strcmp(name, "pi") == 0) return put_constant(r->out, M_PI);
    if (!variable) return fail_unknown_name(r, name, error);
    if (!(variable & r->allowed)) return fail_forbidden(r, name, error);
    aledg_buffer_add(&r->out->normal, "%s", name);
    return 0;
}

static size_t number_length(const char *text)
{
    size_t length = strspn(text, DIGITS ".");
    if (length == 0 || !text[length] || !strchr("eEdD", text[length])) return length;
    const size_t sign = text[length + 1] == '+' || text[length + 1] == '-';
    const size_t digits = strspn(text + length + 1 + sign, DIGITS);
    return digits ? length + 1 + sign + digits : length;
}

/* Numbers become constants too, so that muparser never has to read one. */
static int read_number(reader *r, const char *word, aledg_error *error)
{
    double value = 0;
    if (!aledg_text_number(word, &value)) return aledg_fail(error, "'%s' is not a number", word);
    if (!isfinite(value)) return aledg_fail(error, "the number %s is too large", word);
    r->after_operand = true;
    return put_constant(r->out, value);
}

static int read_operand(reader *r, aledg_error *error)
{
    bool negative = false;
    for (; *r->next == '+' || *r->next == '-'; skip_space(r)) negative ^= *r->next++ == '-';
    if (negative) aledg_buffer_add(&r->out->normal, "-");
    if (take(r, "(")) return open_parenthesis(r, NULL, error);

    char word[ALEDG_MAX_FORMULA_LENGTH + 1];
    const size_t digits = number_length(r->next);
    const size_t length = digits ? digits : aledg_expression_name_length(r->next);
    if (length == 0) return fail_here(r, "a number, a name or '('", error);
    memcpy(word, r->next, length);
    word[length] = '\0';
    r->next += length;
    skip_space(r);
    if (digits) return read_number(r, word, error);
    return take(r, "(") ? read_call(r, word, error) : read_value_name(r, word, error);
}

static int close_parenthesis(reader *r, aledg_error *error)
{
    const nesting_level *level = &r->levels[r->depth];
    const aledg_function *f = level->function;
    if (r->depth == 0) return aledg_fail(error, "a ')' has no '('");
    if (level->open_conditions) return aledg_fail(error, "a '?' has no ':'");
    if (f && !f->of_many && level->commas != (f->of_two ? 1 : 0))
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
    if (symbol == ',' && !level->function)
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
                          const aledg_constant *constants, size_t constant_count, unsigned allowed,
                          aledg_error *error)
{
    char plain[ALEDG_MAX_FORMULA_LENGTH + 1];
    const size_t length = strlen(text);
    if (length > ALEDG_MAX_FORMULA_LENGTH)
        return aledg_fail(error, "the formula has %zu characters, and the limit is %d", length,
                          ALEDG_MAX_FORMULA_LENGTH);
    memcpy(plain, text, length + 1);
    aledg_text_simplify(plain);
    reader r = {.out = expression,
                .next = plain,
                .constants = constants,
                .constant_count = constant_count,
                .allowed = allowed};
    return read_all(&r, error);
}
