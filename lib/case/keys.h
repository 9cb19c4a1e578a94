/* The sections and keys of a case, as the tables that reading, defaults, checks and the effective
 * case all follow. */
#ifndef ALEDG_CASE_KEYS_H
#define ALEDG_CASE_KEYS_H

#include "state/problem.h"

typedef enum {
    ALEDG_KEY_POSITIVE,     /* double */
    ALEDG_KEY_NON_NEGATIVE, /* double */
    ALEDG_KEY_INTEGER,      /* int, from `least` to `most` */
    ALEDG_KEY_FORMULA,      /* const aledg_formula *, of `variables` */
    ALEDG_KEY_VISCOSITY,    /* a double of 0 or more, or the problem's formula for it */
    ALEDG_KEY_CHOICE,       /* enum: the index in `words` */
    ALEDG_KEY_SWITCH,       /* bool: the index in `words`; without them, no or yes */
    ALEDG_KEY_COUPLING,     /* both of the problem's strong_ flags */
    ALEDG_KEY_SET,          /* bool[]: any of `words` */
    ALEDG_KEY_TEXT,         /* const char * */
    ALEDG_KEY_POINT,        /* double[3] */
    ALEDG_KEY_DIRECTION     /* double[3] of length 1, or one of `words` */
} aledg_key_kind;

typedef struct {
    const char *name;
    aledg_key_kind kind;
    size_t offset;
    const char *fallback; /* the value when none is given; without one, 0 or see rules.c */
    const char *const *words;
    unsigned variables;
    unsigned types; /* bit set of the boundary types that take it; 0 for all */
    int least, most;
    bool required;
    bool third; /* a z component */
} aledg_key;

/* What a boundary's section says of one scalar. */
typedef struct {
    const aledg_formula *value, *influx;
} aledg_scalar_condition;

typedef struct {
    const char *file, *x, *y;
    bool is_periodic, is_linear;
    double smooth;
} aledg_table_section;

/* The structure that a section's offsets refer to. All but the first have a name. */
typedef enum {
    ALEDG_IN_PROBLEM,
    ALEDG_IN_CONDITION,
    ALEDG_IN_BODY,
    ALEDG_IN_PROBE,
    ALEDG_IN_SCALAR,
    ALEDG_IN_TABLE
} aledg_section_target;

typedef struct {
    const char *type;
    const aledg_key *keys; /* NULL for [constants], whose keys are free */
    aledg_section_target target;
    /* Those that each scalar adds. Their names follow the scalar's, and their offsets refer to an
     * aledg_scalar, or for a boundary to an aledg_scalar_condition. */
    const aledg_key *scalar_keys;
} aledg_section_kind;

/* Every list ends with a NULL name. */
extern const aledg_section_kind aledg_section_kinds[];
extern const char *const aledg_condition_words[], *const aledg_coordinate_words[];

/* NULL if unknown. */
const aledg_section_kind *aledg_section_kind_named(const char *type);
const aledg_key *aledg_key_named(const aledg_section_kind *kind, const char *name);

#endif
