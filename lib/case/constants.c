#include "base/spelling.h"
#include "case/reading.h"

#include <math.h>
#include <string.h>

static bool is_used(const aledg_ini *ini, const char *name)
{
    for (const aledg_ini_section *s = ini->sections; s; s = s->next)
        for (const aledg_ini_entry *e = s->entries; e; e = e->next)
            if (aledg_case_mentions(e->value, name)) return true;
    return false;
}

/* The names of a body's state, such as omega, stay free: they clash only in a body's loads. */
static bool is_reserved(const char *name)
{
    for (int v = 0; v < ALEDG_DX; v++)
        if (strcmp(name, aledg_variable_name(v)) == 0) return true;
    return strcmp(name, "pi") == 0;
}

/* A misspelt override would otherwise define a new constant and change nothing. */
static int check_constant(const aledg_ini *ini, const aledg_ini_section *constants,
                          const aledg_ini_entry *entry, aledg_error *error)
{
    if (is_reserved(entry->key))
        return aledg_fail(error, "%s: '%s' has a meaning in formulas already; rename the constant",
                          entry->origin, entry->key);
    if (!entry->added || is_used(ini, entry->key)) return 0;
    aledg_spelling spelling = {.word = entry->key};
    for (const aledg_ini_entry *other = constants->entries; other; other = other->next)
        if (!other->added) aledg_spelling_offer(&spelling, other->key);
    return aledg_fail(error, "%s: the case neither defines nor uses a constant '%s'%s",
                      entry->origin, entry->key, spelling.hint);
}

static int evaluate(const aledg_case *c, const aledg_ini_entry *entry, double *value,
                    aledg_error *error)
{
    aledg_formula *formula = aledg_case_compile(c, entry->value, NULL, 0, error);
    if (!formula) return aledg_fail_in(error, "%s: %s", entry->origin, entry->key);
    *value = aledg_formula_value(formula, (const double[ALEDG_VARIABLES]){0});
    aledg_formula_free(formula);
    return 0;
}

typedef struct {
    const char *name;
    const aledg_ini_entry *entry;
} pending_constant;

/* Follows references from the first pending constant to one that needs no other. A walk of more
 * steps than there are constants has entered a circle. */
static int find_ready(const pending_constant *pending, int count, aledg_error *error)
{
    int current = 0;
    for (int steps = 0; steps <= count; steps++) {
        int needed = 0;
        while (needed < count &&
               !aledg_case_mentions(pending[current].entry->value, pending[needed].name))
            needed++;
        if (needed == count) return current;
        current = needed;
    }
    return aledg_fail(error, "%s: '%s' is defined in terms of itself",
                      pending[current].entry->origin, pending[current].name);
}

static int resolve(aledg_case *c, pending_constant *pending, int count, aledg_error *error)
{
    for (; count > 0; count--) {
        const int ready = find_ready(pending, count, error);
        if (ready < 0) return -1;
        aledg_constant constant = {.name = pending[ready].name};
        if (evaluate(c, pending[ready].entry, &constant.value, error)) return -1;
        c->constants[c->constant_count++] = constant;
        memmove(pending + ready, pending + ready + 1, (count - ready - 1) * sizeof *pending);
    }
    return 0;
}

int aledg_case_resolve_constants(aledg_case *c, aledg_error *error)
{
    const aledg_ini_section *constants = aledg_ini_find_section(&c->ini, "constants", "");
    const aledg_ini_entry *own_nu = aledg_ini_find(constants, "nu");
    const aledg_ini_entry *viscosity =
        aledg_ini_find(aledg_ini_find_section(&c->ini, "flow", ""), "viscosity");
    pending_constant pending[ALEDG_MAX_KEYS + 1];
    int count = 0;
    for (const aledg_ini_entry *entry = constants->entries; entry; entry = entry->next) {
        if (check_constant(&c->ini, constants, entry, error)) return -1;
        pending[count++] = (pending_constant){entry->key, entry};
    }
    const bool varies = aledg_case_viscosity_varies(c, viscosity->value);
    if (!own_nu && varies && is_used(&c->ini, "nu"))
        return aledg_fail(error,
                          "%s: the viscosity varies, so 'nu' does not stand for it; give nu a "
                          "value in [constants]",
                          viscosity->origin);
    if (!own_nu && !varies) pending[count++] = (pending_constant){"nu", viscosity};
    if (resolve(c, pending, count, error)) return -1;
    if (!own_nu || varies) return 0;

    double nu = 0, given = 0;
    if (evaluate(c, own_nu, &nu, error) || evaluate(c, viscosity, &given, error)) return -1;
    if (fabs(nu - given) <= 1e-14 * fabs(given)) return 0;
    return aledg_fail(error,
                      "%s: 'nu' stands for the viscosity, which is %g, not %g; remove this "
                      "constant, or write 'viscosity = nu' and set only nu",
                      own_nu->origin, given, nu);
}
