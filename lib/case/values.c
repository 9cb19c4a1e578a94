#include "base/spelling.h"
#include "case/reading.h"

#include <math.h>
#include <string.h>

/* A key's value on its way into the problem. */
typedef struct {
    aledg_case *owner;
    const aledg_key *key;
    char *text;
    const char *origin;
    void *target;
} setting;

void aledg_case_rule_out(aledg_case *c, int dimension, const char *origin, const char *reason)
{
    aledg_error *unfit = &c->unfit[dimension - 2];
    if (!unfit->message[0])
        aledg_error_set(unfit, "%s: %s, but the mesh is %dD", origin, reason, dimension);
}

const char *aledg_case_origin(aledg_case *c, const aledg_ini_section *s, const char *key,
                              const char *line)
{
    if (strncmp(line, "-s ", 3) == 0) return line;
    return aledg_ini_format(&c->ini, "%s: [%s%s%s] %s", line,
                            aledg_section_kind_named(s->type)->type, *s->name ? " " : "", s->name,
                            key);
}

aledg_formula *aledg_case_compile(const aledg_case *c, const char *text, const char *origin,
                                  unsigned variables, aledg_error *error)
{
    const aledg_vocabulary names = aledg_case_vocabulary(c, variables);
    return aledg_formula_compile_with(text, origin, &names, error);
}

static aledg_formula *compile(const setting *s, const char *text, aledg_error *error)
{
    if (s->key->kind == ALEDG_KEY_VISCOSITY)
        return aledg_case_compile_viscosity(s->owner, text, s->origin, s->key->variables, error);
    return aledg_case_compile(s->owner, text, s->origin, s->key->variables, error);
}

static double value_at_rest(const aledg_formula *formula)
{
    return aledg_formula_value(formula, (const double[ALEDG_VARIABLES]){0});
}

static int read_number(const setting *s, const char *text, double *value, aledg_error *error)
{
    aledg_formula *formula = compile(s, text, error);
    if (!formula) return -1;
    *value = value_at_rest(formula);
    aledg_formula_free(formula);
    return 0;
}

static int store_real(const setting *s, aledg_error *error)
{
    double *value = s->target;
    if (read_number(s, s->text, value, error)) return -1;
    const bool zero_allowed = s->key->kind != ALEDG_KEY_POSITIVE;
    if (*value > 0 || (*value == 0 && zero_allowed)) return 0;
    return aledg_fail(error, "%s: must be %s, not %g", s->origin,
                      zero_allowed ? "0 or more" : "positive", *value);
}

static int store_integer(const setting *s, aledg_error *error)
{
    double value = 0;
    if (read_number(s, s->text, &value, error)) return -1;
    if (value != floor(value) || value < s->key->least || value > s->key->most)
        return aledg_fail(error, "%s: must be a whole number from %d to %d, not %s", s->origin,
                          s->key->least, s->key->most, aledg_text_digits(value).text);
    *(int *)s->target = (int)value;
    return 0;
}

static int store_formula(const setting *s, aledg_error *error)
{
    aledg_case *c = s->owner;
    aledg_owned_formula *owned = aledg_pool_get(&c->ini.pool, 1, sizeof *owned);
    if (!owned) return aledg_pool_check(&c->ini.pool, error);
    *owned = (aledg_owned_formula){compile(s, s->text, error), c->formulas};
    if (!owned->formula) return -1;
    c->formulas = owned;
    *(const aledg_formula **)s->target = owned->formula;
    if (s->key->third && (aledg_formula_uses(owned->formula) || value_at_rest(owned->formula) != 0))
        aledg_case_rule_out(c, 2, s->origin, "this is a z component");
    /* More likely than not, this w is a constant that the case forgot to define. */
    if (aledg_formula_uses(owned->formula) >> ALEDG_W & 1)
        aledg_case_rule_out(c, 2, s->origin, "w, unless a constant, is the velocity along z");
    return 0;
}

static int store_viscosity(const setting *s, aledg_error *error)
{
    if (!aledg_case_viscosity_varies(s->owner, s->text)) return store_real(s, error);
    setting varying = *s;
    varying.target = &s->owner->problem.viscosity_formula;
    return store_formula(&varying, error);
}

/* The effective case must read back, and there these would start a comment. */
static int store_text(const setting *s, aledg_error *error)
{
    *(const char **)s->target = s->text;
    if (!strchr("#;", *s->text)) return 0;
    return aledg_fail(error, "%s: cannot start with '%c'", s->origin, *s->text);
}

static int index_of(const char *const *words, const char *text)
{
    for (int i = 0; words && words[i]; i++)
        if (aledg_text_same(words[i], text)) return i;
    return -1;
}

static int choose(const setting *s, const char *text, aledg_error *error)
{
    const char *const *words = s->key->words;
    const int index = index_of(words, text);
    if (index >= 0) return index;
    aledg_spelling spelling = {.word = text};
    for (int i = 0; words[i]; i++) aledg_spelling_offer(&spelling, words[i]);
    aledg_error_set(error, "%s: unknown value '%.60s'%s", s->origin, text, spelling.hint);
    for (int i = 0; words[i] && !spelling.hint[0]; i++)
        aledg_error_set(error, "%s%s %s", error->message, i ? "," : "; choose from", words[i]);
    return -1;
}

static int choose_yes_or_no(const setting *s, aledg_error *error)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1", NULL};
    const int index = index_of(words, s->text);
    if (index >= 0) return index % 2;
    return aledg_fail(error, "%s: must be yes or no, not '%.60s'", s->origin, s->text);
}

static int store_word(const setting *s, aledg_error *error)
{
    const int index = s->key->words ? choose(s, s->text, error) : choose_yes_or_no(s, error);
    if (index < 0) return -1;
    if (s->key->kind == ALEDG_KEY_COUPLING) {
        s->owner->problem.strong_gradient = index & 1;
        s->owner->problem.strong_divergence = index & 2;
    } else if (s->key->kind == ALEDG_KEY_SWITCH) {
        *(bool *)s->target = index;
    } else {
        _Static_assert(sizeof(aledg_scheme) == sizeof index, "enumerations are stored as int");
        memcpy(s->target, &index, sizeof index);
    }
    return 0;
}

static int store_set(const setting *s, aledg_error *error)
{
    if (aledg_text_same(s->text, "none")) return 0;
    char *rest = NULL;
    for (char *word = strtok_r(s->text, ", \t", &rest); word;
         word = strtok_r(NULL, ", \t", &rest)) {
        const int index = choose(s, word, error);
        if (index < 0) return -1;
        ((bool *)s->target)[index] = true;
    }
    return 0;
}

/* Cuts at the commas outside parentheses, and returns the number of pieces. */
static int split_coordinates(char *text, char *pieces[3])
{
    int count = 1, depth = 0;
    for (pieces[0] = text; *text; text++) {
        depth += (*text == '(') - (*text == ')');
        if (*text != ',' || depth != 0) continue;
        *text = '\0';
        if (count < 3) pieces[count] = text + 1;
        count++;
    }
    return count;
}

/* Returns the number of coordinates. */
static int read_coordinates(const setting *s, aledg_error *error)
{
    char *pieces[3] = {NULL};
    const int count = split_coordinates(s->text, pieces);
    if (count < 2 || count > 3)
        return aledg_fail(error, "%s: needs 2 or 3 coordinates between commas, not %d%s", s->origin,
                          count, count > 3 ? "; write decimals with a point" : "");
    for (int i = 0; i < count; i++)
        if (read_number(s, pieces[i], (double *)s->target + i, error)) return -1;
    return count;
}

static int store_point(const setting *s, aledg_error *error)
{
    const int count = read_coordinates(s, error);
    if (count < 0) return -1;
    if (((double *)s->target)[2] != 0)
        aledg_case_rule_out(s->owner, 2, s->origin, "the point has a z other than 0");
    if (count == 2 && s->key->required)
        aledg_case_rule_out(s->owner, 3, s->origin, "the point has only 2 coordinates");
    return 0;
}

static int store_direction(const setting *s, aledg_error *error)
{
    double *d = s->target;
    const int axis = index_of(s->key->words, s->text);
    if (axis >= 0)
        d[axis] = 1;
    else if (read_coordinates(s, error) < 0)
        return -1;
    const double length = hypot(hypot(d[0], d[1]), d[2]);
    if (!isnormal(length))
        return aledg_fail(error, "%s: a direction cannot have length %g", s->origin, length);
    for (int i = 0; i < 3; i++) d[i] /= length;
    if (d[0] != 0 || d[1] != 0 || d[2] < 0)
        aledg_case_rule_out(s->owner, 2, s->origin, "the axis is not +z");
    return 0;
}

int aledg_case_store(aledg_case *c, const aledg_key *key, const char *value, const char *origin,
                     void *structure, aledg_error *error)
{
    static int (*const store[])(const setting *, aledg_error *) = {
        [ALEDG_KEY_POSITIVE] = store_real,       [ALEDG_KEY_NON_NEGATIVE] = store_real,
        [ALEDG_KEY_INTEGER] = store_integer,     [ALEDG_KEY_FORMULA] = store_formula,
        [ALEDG_KEY_CHOICE] = store_word,         [ALEDG_KEY_SWITCH] = store_word,
        [ALEDG_KEY_COUPLING] = store_word,       [ALEDG_KEY_SET] = store_set,
        [ALEDG_KEY_POINT] = store_point,         [ALEDG_KEY_DIRECTION] = store_direction,
        [ALEDG_KEY_VISCOSITY] = store_viscosity, [ALEDG_KEY_TEXT] = store_text};
    const setting s = {c, key, aledg_pool_string(&c->ini.pool, value), origin,
                       (char *)structure + key->offset};
    return aledg_pool_check(&c->ini.pool, error) ? -1 : store[key->kind](&s, error);
}

int aledg_case_store_section(aledg_case *c, const aledg_ini_section *s, void *structure,
                             aledg_error *error)
{
    for (const aledg_key *key = aledg_section_kind_named(s->type)->keys; key && key->name; key++) {
        const aledg_ini_entry *entry = aledg_ini_find(s, key->name);
        if (!entry && !key->fallback) continue;
        const char *origin = aledg_case_origin(c, s, key->name, entry ? entry->origin : s->origin);
        if (aledg_case_store(c, key, entry ? entry->value : key->fallback, origin, structure,
                             error))
            return -1;
    }
    return 0;
}
