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

static aledg_operands operands_of(aledg_span text)
{
    text = aledg_span_without_parentheses(text);
    return (aledg_operands){.rest = text, .operation = aledg_span_operation(text)};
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
