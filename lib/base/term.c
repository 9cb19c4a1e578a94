/* Reads the normal form of expression.h, which is known to be sound. */
#include "base/term.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const aledg_formula *formula;
    const char *next;
    aledg_pool *pool;
    aledg_term spare; /* stands in for every term once the pool has failed */
} reader;

static aledg_term *read_choice(reader *r);

static aledg_term *new_term(reader *r, char kind)
{
    aledg_term *term = aledg_pool_get(r->pool, 1, sizeof *term);
    if (!term) term = &r->spare;
    *term = (aledg_term){.kind = kind};
    return term;
}

static aledg_term *adopt(aledg_term *parent, aledg_term *operand)
{
    aledg_term **link = &parent->first;
    while (*link && *link != operand) link = &(*link)->next;
    *link = operand;
    parent->uses |= operand->uses;
    return parent;
}

static aledg_term *read_call(reader *r, const char *name, size_t length)
{
    const aledg_spline *table = aledg_formula_table_named(r->formula, name);
    aledg_term *call = new_term(r, table ? 'T' : 'f');
    call->table = table;
    for (const aledg_function *f = aledg_functions; f->name; f++) {
        if (strlen(f->name) != length || strncmp(f->name, name, length) != 0) continue;
        call->function = f;
        call->rule = aledg_enclosure_rule_of(f);
    }
    while (*r->next++ != ')') adopt(call, read_choice(r));
    return call;
}

static aledg_term *read_operand(reader *r)
{
    const char *name = r->next;
    const size_t length = aledg_expression_name_length(name);
    r->next += length;
    if (*r->next == '(' && length > 0) return read_call(r, name, length);
    if (*r->next == '(') {
        r->next++;
        aledg_term *inner = read_choice(r);
        r->next++;
        return inner;
    }
    const unsigned uses = aledg_expression_uses(name, r->next);
    aledg_term *term = new_term(r, uses ? 'v' : '_');
    term->uses = uses;
    if (uses)
        term->variable = (aledg_variable)__builtin_ctz(uses);
    else if (length == 0) /* the 0 or 1 with which a part of a formula may start */
        term->value = *r->next++ - '0';
    else
        term->value = aledg_formula_constant(r->formula, (int)strtol(name + 1, NULL, 10));
    return term;
}

/* A power binds more tightly than a sign, and from right to left. */
static aledg_term *read_factor(reader *r)
{
    if (*r->next == '-') {
        r->next++;
        aledg_term *operand = read_factor(r);
        return adopt(new_term(r, 'n'), operand);
    }
    aledg_term *base = read_operand(r);
    if (*r->next != '^') return base;
    r->next++;
    aledg_term *exponent = read_factor(r);
    return adopt(adopt(new_term(r, '^'), base), exponent);
}

static char read_operator(reader *r)
{
    r->next += *r->next == ' ';
    const char symbol = *r->next++;
    if (*r->next != '=') return symbol;
    r->next++;
    if (symbol == '<') return 'l';
    if (symbol == '>') return 'g';
    return symbol;
}

static aledg_term *read_chain(reader *r, size_t level)
{
    static const char *const symbols[] = {"|", "&", "<>=!", " ", "*/"};
    if (level == sizeof symbols / sizeof *symbols) return read_factor(r);
    aledg_term *left = read_chain(r, level + 1);
    while (*r->next && strchr(symbols[level], *r->next)) {
        const char kind = read_operator(r);
        aledg_term *right = read_chain(r, level + 1);
        left = adopt(adopt(new_term(r, kind), left), right);
    }
    return left;
}

static aledg_term *read_choice(reader *r)
{
    aledg_term *condition = read_chain(r, 0);
    if (*r->next != '?') return condition;
    aledg_term *choice = adopt(new_term(r, '?'), condition);
    for (int branch = 0; branch < 2; branch++) {
        r->next++;
        adopt(choice, read_choice(r));
    }
    return choice;
}

const aledg_term *aledg_term_read(const aledg_formula *formula, aledg_pool *pool)
{
    reader r = {.formula = formula, .next = aledg_formula_normal(formula), .pool = pool};
    const aledg_term *root = read_choice(&r);
    return pool->refused == 0 && root != &r.spare ? root : NULL;
}
