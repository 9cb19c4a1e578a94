/* The sections and keys of a case as text, before they have any meaning. */
#ifndef ALEDG_CASE_INI_H
#define ALEDG_CASE_INI_H

#include "base/pool.h"

#include <stdbool.h>

enum {
    ALEDG_MAX_CASE_BYTES = 1 << 22,
    ALEDG_MAX_SECTIONS = 10000,
    ALEDG_MAX_KEYS = 500 /* in one section */
};

typedef struct aledg_ini_entry {
    const char *key, *value;
    const char *origin; /* "case.ini:12", or "-s time.end" */
    bool added;         /* by an override, to a file that lacks it */
    struct aledg_ini_entry *next;
} aledg_ini_entry;

typedef struct aledg_ini_section {
    const char *type, *name; /* [type name]; the name may be empty */
    const char *origin;
    aledg_ini_entry *entries;
    struct aledg_ini_section *next;
} aledg_ini_section;

typedef struct {
    aledg_pool pool;
    const char *name;
    aledg_ini_section *sections; /* in the order of their first headers */
} aledg_ini;

/* Fills a zeroed document. Free its pool afterwards, after a failure too. */
int aledg_ini_parse(aledg_ini *ini, const char *text, const char *name, aledg_error *error);

/* Applies "SECTION.KEY=VALUE". */
int aledg_ini_override(aledg_ini *ini, const char *setting, aledg_error *error);

/* NULL if absent. A NULL section has no keys. Only built-in keys ignore letter case. */
aledg_ini_section *aledg_ini_find_section(const aledg_ini *ini, const char *type, const char *name);
aledg_ini_entry *aledg_ini_find(const aledg_ini_section *section, const char *key);

size_t aledg_ini_count(const aledg_ini *ini, const char *type);

/* These find or append. Their strings must live as long as the document. */
aledg_ini_section *aledg_ini_open(aledg_ini *ini, const char *type, const char *name,
                                  const char *origin, aledg_error *error);
int aledg_ini_set(aledg_ini *ini, aledg_ini_section *section, aledg_ini_entry entry,
                  aledg_error *error);

/* Text that lives as long as the document; "" if memory has run out, which the pool remembers. */
const char *aledg_ini_format(aledg_ini *ini, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
