/* A scalar's name becomes a variable, a key, a column and a field, so it must be new as each. */
#include "base/expression.h"
#include "case/reading.h"
#include "state/registry.h"

#include <string.h>

/* Those of the tables that hold no scalars, each between spaces. */
static const char columns[] =
    " file cells degree dofs error_u error_p order_u order_p dissipation numerical k E fx fy fz tx "
    "ty tz fx_pressure fy_pressure fz_pressure tx_pressure ty_pressure tz_pressure fx_viscous "
    "fy_viscous fz_viscous tx_viscous ty_viscous tz_viscous ";

static bool is_among(const char *words, const char *name)
{
    for (const char *at = words; (at = strstr(at + 1, name));)
        if (at[-1] == ' ' && at[strlen(name)] == ' ') return true;
    return false;
}

static bool is_variable(const char *name)
{
    return aledg_expression_uses(name, strchr(name, '\0')) & ~ALEDG_USES_SLOTS;
}

static bool is_constant(const aledg_case *c, const char *name)
{
    return strcmp(name, "pi") == 0 || strcmp(name, "nu") == 0 ||
           aledg_ini_find(aledg_ini_find_section(&c->ini, "constants", ""), name);
}

static bool is_key(const char *name)
{
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++)
        if (kind->scalar_keys && aledg_key_named(kind, name)) return true;
    return false;
}

static bool is_flux(const aledg_case *c, const char *name)
{
    const char *suffix = strrchr(name, '_');
    if (!suffix || !is_among(" _influx _flux ", suffix)) return false;
    const size_t length = suffix - name;
    for (int s = 0; s < c->scalar_count; s++)
        if (strlen(c->scalar_names[s]) == length && strncmp(c->scalar_names[s], name, length) == 0)
            return true;
    return false;
}

/* NULL if it has none. */
static const char *other_meaning(const aledg_case *c, const char *name)
{
    if (is_variable(name)) return "a variable of formulas";
    if (aledg_function_named(name)) return "a function";
    if (is_constant(c, name)) return "a constant";
    if (is_key(name)) return "a key of [boundary], and those ignore letter case";
    if (is_flux(c, name)) return "the flux of another scalar";
    if (is_among(columns, name)) return "a column of the tools' tables";
    return aledg_name_is_taken(name) ? "a name in the run file or in the tools' output" : NULL;
}

static int check_name(const aledg_case *c, const aledg_ini_section *s, aledg_error *error)
{
    const size_t length = strlen(s->name);
    if (*s->name == '_' || aledg_expression_name_length(s->name) != length ||
        length > ALEDG_LONGEST_NAME)
        return aledg_fail(error,
                          "%s: '%.60s' cannot name a scalar; start with a letter, and use at most "
                          "%d letters, digits and _",
                          s->origin, s->name, ALEDG_LONGEST_NAME);
    const char *meaning = other_meaning(c, s->name);
    if (!meaning) return 0;
    return aledg_fail(error, "%s: '%s' is already %s; rename the scalar", s->origin, s->name,
                      meaning);
}

/* One without a name is refused later, like any such section. */
static bool is_scalar(const aledg_ini_section *s)
{
    return aledg_text_same(s->type, "scalar") && *s->name;
}

int aledg_case_name_scalars(aledg_case *c, aledg_error *error)
{
    size_t count = 0;
    for (const aledg_ini_section *s = c->ini.sections; s; s = s->next) count += is_scalar(s);
    c->scalar_names = aledg_pool_get(&c->ini.pool, count, sizeof *c->scalar_names);
    if (aledg_pool_check(&c->ini.pool, error)) return -1;
    for (const aledg_ini_section *s = c->ini.sections; s; s = s->next)
        if (is_scalar(s)) c->scalar_names[c->scalar_count++] = s->name;
    for (const aledg_ini_section *s = c->ini.sections; s; s = s->next)
        if (is_scalar(s) && check_name(c, s, error)) return -1;
    return 0;
}
