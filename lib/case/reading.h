/* The stages that turn a case's text into a problem; case.c runs them in this order. */
#ifndef ALEDG_CASE_READING_H
#define ALEDG_CASE_READING_H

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
    aledg_buffer text, warnings;
    aledg_error unfit[2]; /* why the case does not suit 2D, and 3D; empty if it does */
};

/* Refuses unknown sections and keys and missing ones, and adds the implied ones. */
int aledg_case_complete(aledg_case *c, aledg_error *error);

/* Evaluates [constants] and `nu`, which may refer to each other in any order. */
int aledg_case_resolve_constants(aledg_case *c, aledg_error *error);

/* Stores the value of one key in the structure of its section. */
int aledg_case_store(aledg_case *c, const aledg_key *key, const char *value, const char *origin,
                     void *structure, aledg_error *error);

/* Chooses what [time] leaves unsaid, and adds to it what a resumed run must find again. */
int aledg_case_choose_steps(aledg_case *c, aledg_error *error);

/* Defaults, refusals and warnings that involve more than one key. */
int aledg_case_apply_rules(aledg_case *c, aledg_error *error);

/* Keeps the first reason why a mesh of this dimension will be refused. */
void aledg_case_rule_out(aledg_case *c, int dimension, const char *origin, const char *reason);

#endif
