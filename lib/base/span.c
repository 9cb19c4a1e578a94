#include "base/span.h"

#include <stdlib.h>
#include <string.h>

aledg_span aledg_span_of(const aledg_formula *formula)
{
    const char *normal = aledg_formula_normal(formula);
    return (aledg_span){normal, strchr(normal, '\0')};
}

/* The first of the symbols outside all parentheses, or the end. */
static const char *find_outside(aledg_span text, const char *symbols)
{
    int depth = 0;
    for (const char *at = text.start; at < text.end; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0 && strchr(symbols, *at)) return at;
    }
    return text.end;
}

aledg_span aledg_span_without_parentheses(aledg_span text)
{
    while (*text.start == '(' && find_outside(text, ")") == text.end - 1)
        text = (aledg_span){text.start + 1, text.end - 1};
    return text;
}

aledg_operation aledg_span_operation(aledg_span text)
{
    if (find_outside(text, "?<>=&|") < text.end) return ALEDG_WHOLE;
    if (find_outside(text, " ") < text.end) return ALEDG_SUM;
    return *text.start == '-' || find_outside(text, "*/") < text.end ? ALEDG_PRODUCT : ALEDG_WHOLE;
}

bool aledg_next_operand(aledg_operands *list)
{
    const bool sum = list->operation == ALEDG_SUM;
    aledg_span *rest = &list->rest;
    if (rest->start == rest->end) return false;
    if (list->operand.start) {
        rest->start += sum;
        list->inverse = *rest->start++ == (sum ? '-' : '/');
    }
    list->negative = !sum && *rest->start == '-';
    rest->start += list->negative;
    list->operand = (aledg_span){rest->start, find_outside(*rest, sum ? " " : "*/")};
    rest->start = list->operand.end;
    return true;
}

int aledg_span_power(const aledg_formula *whole, aledg_span text)
{
    const char *rest = text.start + aledg_expression_name_length(text.start);
    if (!aledg_expression_uses(text.start, rest)) return 0;
    if (rest == text.end) return 1;
    if (strncmp(rest, "^_", 2) != 0) return 0;
    char *end = NULL;
    const double power = aledg_formula_constant(whole, (int)strtol(rest + 2, &end, 10));
    return end == text.end && (power == 2 || power == 3 || power == 4) ? (int)power : 0;
}

const aledg_spline *aledg_span_lookup(const aledg_formula *whole, aledg_span text)
{
    const char *argument = text.start + aledg_expression_name_length(text.start) + 1;
    if (argument >= text.end || argument[-1] != '(') return NULL;
    return aledg_span_power(whole, (aledg_span){argument, text.end - 1}) == 1
               ? aledg_formula_table_named(whole, text.start)
               : NULL;
}

static aledg_operands operands_of(aledg_span text)
{
    text = aledg_span_without_parentheses(text);
    return (aledg_operands){.rest = text, .operation = aledg_span_operation(text)};
}

bool aledg_span_is_rational(const aledg_formula *whole, aledg_span text)
{
    if (!aledg_expression_uses(text.start, text.end)) return true;
    aledg_operands list = operands_of(text);
    if (list.operation == ALEDG_WHOLE)
        return aledg_span_power(whole, list.rest) > 0 || aledg_span_lookup(whole, list.rest);
    while (aledg_next_operand(&list))
        if (!aledg_span_is_rational(whole, list.operand)) return false;
    return true;
}

static bool is_constant_zero(const aledg_formula *whole, aledg_span text)
{
    char *normal = strndup(text.start, text.end - text.start);
    aledg_formula *part = normal ? aledg_formula_part(whole, normal, &(aledg_error){{0}}) : NULL;
    const bool zero = part && aledg_formula_value(part, (double[ALEDG_VARIABLES]){0}) == 0;
    aledg_formula_free(part);
    free(normal);
    return zero;
}

bool aledg_span_is_zero(const aledg_formula *whole, aledg_span text)
{
    if (!aledg_expression_uses(text.start, text.end)) return is_constant_zero(whole, text);
    aledg_operands list = operands_of(text);
    if (list.operation == ALEDG_WHOLE) return false;
    const bool product = list.operation == ALEDG_PRODUCT;
    while (aledg_next_operand(&list)) {
        const bool zero = !(product && list.inverse) && aledg_span_is_zero(whole, list.operand);
        if (zero == product) return zero;
    }
    return !product;
}
