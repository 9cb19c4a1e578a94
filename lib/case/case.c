#include "case/reading.h"

#include <stdlib.h>
#include <string.h>

static int allocate_arrays(aledg_case *c, aledg_error *error)
{
    aledg_pool *pool = &c->ini.pool;
    c->conditions =
        aledg_pool_get(pool, aledg_ini_count(&c->ini, "boundary"), sizeof *c->conditions);
    c->bodies = aledg_pool_get(pool, aledg_ini_count(&c->ini, "body"), sizeof *c->bodies);
    c->probes = aledg_pool_get(pool, aledg_ini_count(&c->ini, "probe"), sizeof *c->probes);
    c->scalars = aledg_pool_get(pool, c->scalar_count, sizeof *c->scalars);
    c->problem.scalars = c->scalars;
    c->problem.conditions = c->conditions;
    c->problem.bodies = c->bodies;
    c->problem.probes = c->probes;
    return aledg_pool_check(pool, error);
}

/* The structure that takes the section's values. */
static void *start_structure(aledg_case *c, const aledg_section_kind *kind,
                             const aledg_ini_section *s)
{
    aledg_problem *p = &c->problem;
    switch (kind->target) {
    case ALEDG_IN_CONDITION:
        c->conditions[p->condition_count] = (aledg_condition){.name = s->name, .origin = s->origin};
        return &c->conditions[p->condition_count++];
    case ALEDG_IN_BODY:
        c->bodies[p->body_count] = (aledg_body){.name = s->name, .origin = s->origin};
        return &c->bodies[p->body_count++];
    case ALEDG_IN_PROBE:
        c->probes[p->probe_count] = (aledg_probe){.name = s->name};
        return &c->probes[p->probe_count++];
    case ALEDG_IN_SCALAR:
        c->scalars[p->scalar_count] = (aledg_scalar){.name = s->name, .origin = s->origin};
        return &c->scalars[p->scalar_count++];
    default:
        return p;
    }
}

/* Defaults that follow from other keys stay unwritten, so that they follow an override too. */
static void write_section(aledg_buffer *text, const aledg_section_kind *kind,
                          const aledg_ini_section *s)
{
    bool empty = !s->entries && !*s->name;
    for (const aledg_key *key = kind->keys; key && key->name; key++) empty &= !key->fallback;
    if (empty) return;
    aledg_buffer_add(text, "%s[%s%s%s]\n", text->length ? "\n" : "", kind->type,
                     *s->name ? " " : "", s->name);
    for (const aledg_key *key = kind->keys; key && key->name; key++) {
        const aledg_ini_entry *entry = aledg_ini_find(s, key->name);
        if (entry || key->fallback)
            aledg_buffer_add(text, "%s = %s\n", key->name, entry ? entry->value : key->fallback);
    }
    for (const aledg_ini_entry *entry = s->entries; entry; entry = entry->next)
        if (!aledg_key_named(kind, entry->key))
            aledg_buffer_add(text, "%s = %s\n", entry->key, entry->value);
}

static int read_sections(aledg_case *c, aledg_error *error)
{
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++)
        for (const aledg_ini_section *s = c->ini.sections; s; s = s->next)
            if (aledg_text_same(s->type, kind->type) && kind->target != ALEDG_IN_TABLE &&
                aledg_case_store_section(c, s, start_structure(c, kind, s), error))
                return -1;
    return 0;
}

static void write_sections(aledg_case *c)
{
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++)
        for (const aledg_ini_section *s = c->ini.sections; s; s = s->next)
            if (aledg_text_same(s->type, kind->type)) write_section(&c->text, kind, s);
}

static int parse(aledg_case *c, const char *text, const char *name, const char *const *overrides,
                 int override_count, const aledg_table_source *tables, aledg_error *error)
{
    if (aledg_ini_parse(&c->ini, text, name, error)) return -1;
    for (int i = 0; i < override_count; i++)
        if (aledg_ini_override(&c->ini, overrides[i], error)) return -1;
    if (aledg_case_name_scalars(c, error) || aledg_case_complete(c, error)) return -1;
    if (aledg_case_read_tables(c, tables, error)) return -1;
    if (aledg_case_resolve_constants(c, error) || allocate_arrays(c, error)) return -1;
    if (read_sections(c, error) || aledg_case_read_scalar_keys(c, error)) return -1;
    if (aledg_case_choose_steps(c, error) || aledg_case_apply_rules(c, error)) return -1;
    write_sections(c);
    if (aledg_buffer_check(&c->text, error) || aledg_buffer_check(&c->warnings, error)) return -1;
    return aledg_pool_check(&c->ini.pool, error);
}

aledg_case *aledg_case_parse_with(const char *text, const char *name, const char *const *overrides,
                                  int override_count, const aledg_table_source *tables,
                                  aledg_error *error)
{
    aledg_case *c = calloc(1, sizeof *c);
    if (!c) aledg_error_set(error, "%s: out of memory", name);
    if (c && parse(c, text, name, overrides, override_count, tables, error) == 0) return c;
    aledg_case_free(c);
    return NULL;
}

aledg_case *aledg_case_parse(const char *text, const char *name, const char *const *overrides,
                             int override_count, aledg_error *error)
{
    return aledg_case_parse_with(text, name, overrides, override_count, &(aledg_table_source){0},
                                 error);
}

aledg_case *aledg_case_parse_stored(const char *text, const char *name, aledg_tables tables,
                                    aledg_error *error)
{
    return aledg_case_parse_with(text, name, NULL, 0, &(aledg_table_source){.stored = tables},
                                 error);
}

aledg_case *aledg_case_read(const char *name, const char *const *overrides, int override_count,
                            aledg_error *error)
{
    const aledg_table_source files = {.reads_files = true, .case_path = name};
    char *text = aledg_case_load(name, error);
    aledg_case *c =
        text ? aledg_case_parse_with(text, name, overrides, override_count, &files, error) : NULL;
    free(text);
    return c;
}

void aledg_case_free(aledg_case *flow_case)
{
    if (!flow_case) return;
    for (const aledg_owned_formula *owned = flow_case->formulas; owned; owned = owned->next)
        aledg_formula_free(owned->formula);
    aledg_pool_free(&flow_case->ini.pool);
    free(flow_case->text.text);
    free(flow_case->warnings.text);
    free(flow_case);
}

const aledg_problem *aledg_case_problem(const aledg_case *flow_case)
{
    return &flow_case->problem;
}

const char *aledg_case_text(const aledg_case *flow_case)
{
    return flow_case->text.text;
}

const char *aledg_case_warnings(const aledg_case *flow_case)
{
    return flow_case->warnings.text ? flow_case->warnings.text : "";
}

int aledg_case_check_dimension(const aledg_case *flow_case, int dimension, aledg_error *error)
{
    const aledg_error *unfit = &flow_case->unfit[dimension == 3];
    return unfit->message[0] ? aledg_fail(error, "%s", unfit->message) : 0;
}
