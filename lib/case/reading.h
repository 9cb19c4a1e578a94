/* The stages that turn a case's text into a problem; case.c runs them in this order. */
#ifndef ALEDG_CASE_READING_H
#define ALEDG_CASE_READING_H

#include "base/spline.h"
#include "base/text.h"
#include "case/case.h"
#include "case/ini.h"
#include "case/keys.h"

typedef struct aledg_owned_formula {
    aledg_formula *formula;
    struct aledg_owned_formula *next;
} aledg_owned_formula;

struct aledg_case {
    aledg_ini ini; /* its pool holds the problem's arrays too */
    aledg_constant constants[ALEDG_MAX_KEYS + 1];
    size_t constant_count;
    aledg_owned_formula *formulas;
    aledg_problem problem;
    aledg_condition *conditions; /* the problem's arrays, to write to */
    aledg_body *bodies;
    aledg_probe *probes;
    aledg_scalar *scalars;
    const char **scalar_names; /* known before any section is read */
    int scalar_count;
    aledg_tables tables;   /* as they were read */
    aledg_spline *splines; /* [table] */
    const char *lost_end;  /* a line at an end of a table that was left out, or NULL */
    aledg_buffer text, warnings;
    aledg_error unfit[2]; /* why the case does not suit 2D, and 3D; empty if it does */
};

/* Lists the scalars, and refuses a name that has another meaning. */
int aledg_case_name_scalars(aledg_case *c, aledg_error *error);

/* Refuses unknown sections and keys and missing ones, and adds the implied ones. */
int aledg_case_complete(aledg_case *c, aledg_error *error);

/* Makes a function of each [table]. */
int aledg_case_read_tables(aledg_case *c, const aledg_table_source *source, aledg_error *error);

/* Evaluates [constants] and `nu`, which may refer to each other in any order. */
int aledg_case_resolve_constants(aledg_case *c, aledg_error *error);

/* Whether a formula has the name as a value, rather than as a function or a part of a word. */
bool aledg_case_mentions(const char *text, const char *name);

bool aledg_case_viscosity_varies(const aledg_case *c, const char *text);
aledg_formula *aledg_case_compile_viscosity(aledg_case *c, const char *text, const char *origin,
                                            unsigned variables, aledg_error *error);

/* A formula of these variables, the constants so far, and the scalars if the set has slots. */
aledg_vocabulary aledg_case_vocabulary(const aledg_case *c, unsigned variables);
aledg_formula *aledg_case_compile(const aledg_case *c, const char *text, const char *origin,
                                  unsigned variables, aledg_error *error);

/* Stores the value of one key in the structure of its section. */
int aledg_case_store(aledg_case *c, const aledg_key *key, const char *value, const char *origin,
                     void *structure, aledg_error *error);

/* The same for all keys of a section, with their defaults. */
int aledg_case_store_section(aledg_case *c, const aledg_ini_section *s, void *structure,
                             aledg_error *error);

/* The one of the kind's scalar_keys that a name such as T_influx stands for, and its scalar; or
 * NULL. */
const aledg_key *aledg_case_scalar_key(const aledg_case *c, const aledg_section_kind *kind,
                                       const char *name, int *scalar);

/* Stores the keys that the scalars add to other sections, and settles their defaults. */
int aledg_case_read_scalar_keys(aledg_case *c, aledg_error *error);

/* The start of messages about a key that is given at `line`, such as "a.ini:3: [flow] fx". */
const char *aledg_case_origin(aledg_case *c, const aledg_ini_section *s, const char *key,
                              const char *line);

/* Chooses what [time] leaves unsaid, and adds to it what a resumed run must find again. */
int aledg_case_choose_steps(aledg_case *c, aledg_error *error);

/* Defaults, refusals and warnings that involve more than one key. */
int aledg_case_apply_rules(aledg_case *c, aledg_error *error);

/* Those of inflows, resistances and the bulk velocity. */
int aledg_case_check_ducts(aledg_case *c, aledg_error *error);

/* Keeps the first reason why a mesh of this dimension will be refused. */
void aledg_case_rule_out(aledg_case *c, int dimension, const char *origin, const char *reason);

#endif
