#include "base/names.h"

#include "base/require.h"
#include "base/spelling.h"

#include <math.h>
#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" ALEDG_DIGITS

const char *aledg_variable_name(aledg_variable variable)
{
    aledg_require(variable < ALEDG_VARIABLES);
    static const char *const names[ALEDG_VARIABLES] = {
        "t",  "x",  "y",     "z",  "x0", "y0", "z0",    "nx", "ny", "nz", "dx",
        "dy", "dz", "angle", "vx", "vy", "vz", "omega", "u",  "v",  "w",  "s0",
        "s1", "s2", "s3",    "s4", "s5", "s6", "s7",    "s8", "s9"};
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

const aledg_spline *aledg_table_named(const aledg_vocabulary *names, const char *name)
{
    for (int i = 0; i < names->table_count; i++)
        if (strcmp(names->tables[i].rows.name, name) == 0) return &names->tables[i];
    return NULL;
}

int aledg_expression_put_table(aledg_expression *out, const aledg_spline *table, aledg_error *error)
{
    aledg_slots *slots = &out->slots;
    int index = 0;
    while (index < slots->tables && slots->table[index] != table) index++;
    if (index == ALEDG_TABLES_PER_FORMULA)
        return aledg_fail(error, "one formula can use at most %d tables", index);
    slots->tables += index == slots->tables;
    slots->table[index] = table;
    aledg_buffer_add(&out->normal, "T%d", index);
    return 0;
}

static int fail_unknown(const aledg_vocabulary *names, const char *name, aledg_error *error)
{
    aledg_spelling spelling = {.word = name};
    if (aledg_function_named(name))
        return aledg_fail(error, "the function '%s' needs parentheses", name);
    if (aledg_table_named(names, name))
        return aledg_fail(error, "the table '%s' needs an argument, as in %s(t)", name, name);
    for (size_t i = 0; i < names->constant_count; i++)
        aledg_spelling_offer(&spelling, names->constants[i].name);
    for (int i = 0; i < names->scalar_count; i++)
        aledg_spelling_offer(&spelling, names->scalars[i]);
    for (int v = 0; v < ALEDG_SLOT; v++)
        if (names->allowed >> v & 1) aledg_spelling_offer(&spelling, aledg_variable_name(v));
    aledg_spelling_offer(&spelling, "pi");
    return aledg_fail(error, "unknown name '%s'%s", name, spelling.hint);
}

static int fail_forbidden(const aledg_vocabulary *names, const char *name, aledg_error *error)
{
    aledg_error_set(error, "'%s' cannot be used here; the value %s", name,
                    names->allowed ? "may depend on" : "must be constant");
    for (int v = 0; v < ALEDG_SLOT; v++)
        if (names->allowed >> v & 1)
            aledg_error_set(error, "%s %s", error->message, aledg_variable_name(v));
    if (names->allowed & ALEDG_USES_SLOTS)
        aledg_error_set(error, "%s and the scalars", error->message);
    return -1;
}

void aledg_expression_put_number(aledg_expression *out, double value)
{
    int i = 0;
    while (i < out->constant_count && out->constants[i] != value) i++;
    if (i == out->constant_count) out->constants[out->constant_count++] = value;
    aledg_buffer_add(&out->normal, "_%d", i);
}

static int put_scalar(aledg_expression *out, const aledg_vocabulary *names, int scalar,
                      aledg_error *error)
{
    aledg_slots *slots = &out->slots;
    const char *name = names->scalars[scalar];
    if (!(names->allowed & ALEDG_USES_SLOTS)) return fail_forbidden(names, name, error);
    int slot = 0;
    while (slot < slots->count && slots->scalar[slot] != scalar) slot++;
    if (slot == ALEDG_SLOTS)
        return aledg_fail(error, "one formula can use at most %d scalars, and '%s' is one more",
                          ALEDG_SLOTS, name);
    slots->count += slot == slots->count;
    slots->scalar[slot] = scalar;
    slots->name[slot] = name;
    aledg_buffer_add(&out->normal, "%s", aledg_variable_name(ALEDG_SLOT + slot));
    return 0;
}

static const aledg_constant *constant_named(const aledg_vocabulary *names, const char *name)
{
    static const aledg_constant pi = {"pi", M_PI};
    for (size_t i = 0; i < names->constant_count; i++)
        if (strcmp(names->constants[i].name, name) == 0) return &names->constants[i];
    return strcmp(name, pi.name) == 0 ? &pi : NULL;
}

int aledg_expression_put_name(aledg_expression *out, const aledg_vocabulary *names,
                              const char *name, aledg_error *error)
{
    const unsigned variable = variable_named(name, strlen(name)) & ~ALEDG_USES_SLOTS;
    const aledg_constant *constant = constant_named(names, name);
    if (constant && variable & names->allowed & ~ALEDG_USES_VELOCITY)
        return aledg_fail(error, "'%s' is both a constant and a variable here; rename the constant",
                          name);
    if (constant) {
        aledg_expression_put_number(out, constant->value);
        return 0;
    }
    for (int i = 0; i < names->scalar_count; i++)
        if (strcmp(names->scalars[i], name) == 0) return put_scalar(out, names, i, error);
    if (!variable) return fail_unknown(names, name, error);
    if (!(variable & names->allowed)) return fail_forbidden(names, name, error);
    aledg_buffer_add(&out->normal, "%s", name);
    return 0;
}
