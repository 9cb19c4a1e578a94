#include "base/spelling.h"
#include "case/foreign.h"
#include "case/reading.h"
#include "state/registry.h"

#include <string.h>

/* Offers every key of the kind as a spelling, and lists them. */
static void offer_keys(const aledg_case *c, const aledg_section_kind *kind,
                       aledg_spelling *spelling, aledg_error *list)
{
    for (const aledg_key *key = kind->keys; key->name; key++) {
        aledg_spelling_offer(spelling, key->name);
        aledg_error_set(list, "%s %s", list->message, key->name);
    }
    for (int s = 0; s < c->scalar_count; s++)
        for (const aledg_key *key = kind->scalar_keys; key && key->name; key++) {
            char name[2 * ALEDG_LONGEST_NAME];
            (void)snprintf(name, sizeof name, "%s%s", c->scalar_names[s], key->name);
            aledg_spelling_offer(spelling, name);
            aledg_error_set(list, "%s %s", list->message, name);
        }
}

/* The only kind of section that has this key, or NULL. */
static const aledg_section_kind *home_of(const char *key)
{
    const aledg_section_kind *home = NULL;
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++) {
        if (!aledg_key_named(kind, key)) continue;
        if (home) return NULL;
        home = kind;
    }
    return home;
}

static int fail_unknown_key(const aledg_case *c, const aledg_section_kind *kind,
                            const aledg_ini_entry *entry, aledg_error *error)
{
    aledg_spelling spelling = {.word = entry->key};
    aledg_error list = {{0}};
    offer_keys(c, kind, &spelling, &list);
    aledg_error_set(error, "%s: unknown key '%s' in [%s]%s", entry->origin, entry->key, kind->type,
                    spelling.hint);
    if (spelling.hint[0]) return -1;
    const aledg_section_kind *home = home_of(entry->key);
    if (home) return aledg_fail(error, "%s; it belongs in [%s]", error->message, home->type);
    return aledg_fail(error, "%s; the keys are%s%s", error->message, list.message,
                      kind->scalar_keys ? "; each [scalar NAME] adds its own" : "");
}

/* This comes before the keys, which are then likely to be the other code's too. */
static int check_foreign_type(const aledg_ini_section *s, aledg_error *error)
{
    const aledg_ini_entry *type = aledg_ini_find(s, "type");
    for (int i = 0; type && aledg_condition_words[i]; i++)
        if (aledg_text_same(type->value, aledg_condition_words[i])) return 0;
    const char *advice = type ? aledg_advice_on_type(type->value) : NULL;
    if (!advice) return 0;
    return aledg_fail(error, "%s: '%.60s' is not a boundary type here; %s", type->origin,
                      type->value, advice);
}

static int check_section(const aledg_case *c, const aledg_ini_section *s, aledg_error *error)
{
    const aledg_section_kind *kind = aledg_section_kind_named(s->type);
    if (!kind) {
        aledg_spelling spelling = {.word = s->type};
        for (kind = aledg_section_kinds; kind->type; kind++)
            aledg_spelling_offer(&spelling, kind->type);
        return aledg_fail(error, "%s: unknown section [%.60s]%s", s->origin, s->type,
                          spelling.hint[0] ? spelling.hint : "; see aledg-case(5)");
    }
    if (kind->target == ALEDG_IN_PROBLEM && *s->name)
        return aledg_fail(error, "%s: [%s] takes no name", s->origin, kind->type);
    if (kind->target != ALEDG_IN_PROBLEM && !*s->name)
        return aledg_fail(error, "%s: the section needs a name, as in [%s NAME]", s->origin,
                          kind->type);
    if (kind->target == ALEDG_IN_CONDITION && check_foreign_type(s, error)) return -1;
    for (const aledg_ini_entry *entry = s->entries; entry && kind->keys; entry = entry->next)
        if (!aledg_key_named(kind, entry->key) &&
            !aledg_case_scalar_key(c, kind, entry->key, &(int){0}))
            return fail_unknown_key(c, kind, entry, error);
    return 0;
}

/* A body's boundary is a wall unless the case says otherwise. */
static int imply_wall(aledg_ini *ini, const aledg_ini_section *body, aledg_error *error)
{
    if (strcmp(body->name, "*") == 0)
        return aledg_fail(error, "%s: a body needs the name of one boundary, not '*'",
                          body->origin);
    aledg_ini_section *boundary = aledg_ini_open(ini, "boundary", body->name, body->origin, error);
    if (!boundary) return -1;
    if (aledg_ini_find(boundary, "type")) return 0;
    const aledg_ini_entry wall = {.key = "type", .value = "wall", .origin = body->origin};
    return aledg_ini_set(ini, boundary, wall, error);
}

static int check_required(const aledg_ini_section *s, aledg_error *error)
{
    const aledg_section_kind *kind = aledg_section_kind_named(s->type);
    for (const aledg_key *key = kind->keys; key && key->name; key++) {
        if (!key->required || aledg_ini_find(s, key->name)) continue;
        aledg_error_set(error, "%s: [%s%s%s] needs the key '%s'", s->origin, kind->type,
                        *s->name ? " " : "", s->name, key->name);
        for (int i = 0; key->words && key->words[i]; i++)
            aledg_error_set(error, "%s%s %s", error->message, i ? "," : "; choose from",
                            key->words[i]);
        return -1;
    }
    return 0;
}

int aledg_case_complete(aledg_case *c, aledg_error *error)
{
    aledg_ini *ini = &c->ini;
    for (const aledg_ini_section *s = ini->sections; s; s = s->next)
        if (check_section(c, s, error)) return -1;
    aledg_ini_section *mean = aledg_ini_find_section(ini, "mean", "");
    c->problem.has_mean = mean;
    if (mean && !aledg_ini_find(mean, "start") &&
        aledg_ini_set(ini, mean,
                      (aledg_ini_entry){.key = "start", .value = "0", .origin = mean->origin},
                      error))
        return -1;
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++)
        if (kind->target == ALEDG_IN_PROBLEM &&
            !aledg_ini_open(ini, kind->type, "", ini->name, error))
            return aledg_fail_in(error, "%s", ini->name);
    for (const aledg_ini_section *s = ini->sections; s; s = s->next)
        if (aledg_text_same(s->type, "body") && imply_wall(ini, s, error)) return -1;
    for (const aledg_ini_section *s = ini->sections; s; s = s->next)
        if (check_required(s, error)) return -1;
    return 0;
}
