#include "base/numeral.h"

#include "base/text.h"

#include <string.h>

typedef struct {
    char group, decimal; /* the marks that it has, or 0 */
    bool is_doubtful;    /* its only mark, taken for decimal here, might set thousands apart */
    bool is_sound;
} numeral;

static const char *after_digits(const char *at)
{
    while (*at >= '0' && *at <= '9') at++;
    return at;
}

static bool is_mark(char c)
{
    return c == '.' || c == ',';
}

/* Passes over thousands, which follow one to three digits that do not start with 0. */
static const char *after_groups(const char *start, int *groups)
{
    const char *at = after_digits(start), mark = *at;
    if (at == start || at - start > 3 || *start == '0') return at;
    if (!is_mark(mark) && mark != ' ' && mark != '\'') return at;
    for (; *at == mark && after_digits(at + 1) == at + 4; at += 4) ++*groups;
    return at;
}

static numeral scan(const char *text)
{
    const char *start = text + (*text == '-' || *text == '+');
    int groups = 0;
    const char *at = after_groups(start, &groups);
    numeral form = {0};
    if (groups > 0) form.group = *after_digits(start);
    if (is_mark(*at)) {
        form.decimal = *at;
        at = after_digits(at + 1);
    } else if (groups == 1 && is_mark(form.group)) {
        form = (numeral){.decimal = form.group, .is_doubtful = !*at};
    }
    const bool has_exponent = *at && strchr("eEdD", *at) && at[1];
    if (has_exponent) at = after_digits(at + 1 + (at[1] == '-' || at[1] == '+'));
    form.is_sound = !*at && at > start + !!form.decimal && form.group != form.decimal;
    return form;
}

void aledg_notation_learn(aledg_notation *notation, const char *text)
{
    const numeral form = scan(text);
    if (!form.is_sound || form.is_doubtful) return;
    if (form.decimal) notation->is_decimal[form.decimal == ','] = true;
    if (is_mark(form.group)) notation->groups[form.group == ','] = true;
}

/* False if the table does not tell what the mark is. */
static bool settle(const aledg_notation *notation, numeral *form)
{
    const bool is_comma = form->decimal == ',';
    const bool own = notation->is_decimal[is_comma], other = notation->is_decimal[!is_comma];
    const bool groups =
        notation->groups[is_comma] || (is_comma && other && !notation->has_semicolons);
    if (groups && !own) *form = (numeral){.group = form->decimal, .is_sound = true};
    if (groups || own) return groups != own;
    return !other && (!is_comma || notation->has_semicolons || notation->groups[0]);
}

aledg_numeral_kind aledg_numeral_read(const aledg_notation *notation, const char *text,
                                      double *value)
{
    numeral form = scan(text);
    if (form.is_doubtful && !settle(notation, &form)) return ALEDG_AMBIGUOUS_NUMBER;
    char plain[400], *out = plain;
    if (form.is_sound && (form.group || form.decimal == ',') && strlen(text) < sizeof plain) {
        for (; *text; text++)
            if (*text != form.group) *out++ = (char)(*text == ',' ? '.' : *text);
        *out = '\0';
        text = plain;
    }
    double number = 0;
    if (!aledg_text_number(text, &number)) return ALEDG_NO_NUMBER;
    *value = number;
    return ALEDG_NUMBER;
}
