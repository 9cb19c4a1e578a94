/* The keys that each scalar adds to [exact], [initial] and [boundary]. */
#include "case/reading.h"

#include <string.h>

const aledg_key *aledg_case_scalar_key(const aledg_case *c, const aledg_section_kind *kind,
                                       const char *name, int *scalar)
{
    for (const aledg_key *key = kind->scalar_keys; key && key->name; key++)
        for (*scalar = 0; *scalar < c->scalar_count; ++*scalar) {
            const size_t length = strlen(c->scalar_names[*scalar]);
            if (strncmp(name, c->scalar_names[*scalar], length) == 0 &&
                strcmp(name + length, key->name) == 0)
                return key;
        }
    return NULL;
}

/* Scalar s has its values in the structure at `first + s * size`. */
static int read_keys(aledg_case *c, const aledg_ini_section *section, void *first, size_t size,
                     aledg_error *error)
{
    const aledg_section_kind *kind = aledg_section_kind_named(section->type);
    for (const aledg_ini_entry *entry = section->entries; entry; entry = entry->next) {
        int s = 0;
        const aledg_key *key = aledg_case_scalar_key(c, kind, entry->key, &s);
        if (!key) continue;
        const char *origin = aledg_case_origin(c, section, entry->key, entry->origin);
        if (aledg_case_store(c, key, entry->value, origin, (char *)first + s * size, error))
            return -1;
    }
    return 0;
}

static int check_influx(const aledg_scalar *scalar, const aledg_scalar_condition *given,
                        aledg_error *error)
{
    const char *origin = aledg_formula_origin(given->influx);
    if (given->influx && given->value)
        return aledg_fail(error, "%s: the boundary has the value of %s too, from %s; remove one",
                          origin, scalar->name, aledg_formula_origin(given->value));
    if (given->influx && scalar->diffusivity == 0)
        return aledg_fail(error,
                          "%s: this is a diffusive flux, and %s has no diffusivity; give the value "
                          "of %s where fluid enters",
                          origin, scalar->name, scalar->name);
    return 0;
}

/* `given` is room for each scalar. */
static int read_boundary(aledg_case *c, aledg_condition *b, aledg_scalar_condition *given,
                         aledg_error *error)
{
    const int count = c->scalar_count;
    const aledg_formula **value =
        aledg_pool_get(&c->ini.pool, 2 * (size_t)count, sizeof(const aledg_formula *));
    if (aledg_pool_check(&c->ini.pool, error)) return -1;
    const aledg_formula **influx = value + count;
    memset(given, 0, count * sizeof *given);
    if (read_keys(c, aledg_ini_find_section(&c->ini, "boundary", b->name), given, sizeof *given,
                  error))
        return -1;
    for (int s = 0; s < count; s++) {
        if (check_influx(&c->scalars[s], &given[s], error)) return -1;
        influx[s] = given[s].influx;
        value[s] = b->exact && !given[s].value && !influx[s] ? c->scalars[s].exact : given[s].value;
    }
    b->value = value;
    b->influx = influx;
    return 0;
}

static int read_state(aledg_case *c, const char *type, aledg_error *error)
{
    return read_keys(c, aledg_ini_find_section(&c->ini, type, ""), c->scalars, sizeof *c->scalars,
                     error);
}

static bool is_ever_set(const aledg_case *c, int s)
{
    bool set = c->scalars[s].source || c->scalars[s].initial;
    for (int i = 0; i < c->problem.condition_count; i++)
        set |= c->conditions[i].value[s] || c->conditions[i].influx[s];
    return set;
}

static bool is_from_override(const aledg_scalar *scalar)
{
    return strncmp(scalar->origin, "-s ", 3) == 0;
}

/* A misspelt override would otherwise add a scalar that stays 0, and change nothing. */
static int check_overrides(const aledg_case *c, aledg_error *error)
{
    if (is_from_override(&c->scalars[0])) return 0;
    for (int s = 1; s < c->scalar_count; s++)
        if (is_from_override(&c->scalars[s]) && !is_ever_set(c, s))
            return aledg_fail(error,
                              "%s: the case has no scalar '%s', though it has '%s'; a new one "
                              "needs a source, or an initial or boundary value",
                              c->scalars[s].origin, c->scalars[s].name, c->scalars[0].name);
    return 0;
}

int aledg_case_read_scalar_keys(aledg_case *c, aledg_error *error)
{
    if (c->scalar_count == 0) return 0;
    if (read_state(c, "exact", error) || read_state(c, "initial", error)) return -1;
    for (int s = 0; s < c->scalar_count; s++)
        if (!c->scalars[s].initial) c->scalars[s].initial = c->scalars[s].exact;
    aledg_scalar_condition *given = aledg_pool_get(&c->ini.pool, c->scalar_count, sizeof *given);
    for (int i = 0; i < c->problem.condition_count; i++)
        if (read_boundary(c, &c->conditions[i], given, error)) return -1;
    return check_overrides(c, error);
}
