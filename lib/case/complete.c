#include "base/spelling.h"
#include "case/foreign.h"
#include "case/reading.h"

#include <string.h>

static int fail_unknown_key(const aledg_section_kind *kind, const aledg_ini_entry *entry,
                            aledg_error *error)
{
    aledg_spelling spelling = {.word = entry->key};
    for (const aledg_key *key = kind->keys; key->name; key++)
        aledg_spelling_offer(&spelling, key->name);
    aledg_error_set(error, "%s: unknown key '%s' in [%s]%s", entry->origin, entry->key, kind->type,
                    spelling.hint);
    if (spelling.hint[0]) return -1;
    const aledg_section_kind *home = NULL;
    int homes = 0;
    for (const aledg_section_kind *other = aledg_section_kinds; other->type; other++) {
        if (!aledg_key_named(other, entry->key)) continue;
        home = other;
        homes++;
    }
    if (homes == 1) return aledg_fail(error, "%s; it belongs in [%s]", error->message, home->type);
    aledg_error_set(error, "%s; the keys are", error->message);
    for (const aledg_key *key = kind->keys; key->name; key++)
        aledg_error_set(error, "%s %s", error->message, key->name);
    return -1;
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

static int check_section(const aledg_ini_section *s, aledg_error *error)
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
        if (!aledg_key_named(kind, entry->key)) return fail_unknown_key(kind, entry, error);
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
        if (check_section(s, error)) return -1;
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
