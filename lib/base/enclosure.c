/* Interval arithmetic on the terms of a formula. */
#include "base/term.h"

#include "base/require.h"

#include <math.h>
#include <string.h>

typedef struct {
    double low, high;
} range;

typedef struct {
    const double *variables;
    range time;
    aledg_enclosure *result;
} walk;

typedef struct aledg_enclosure_rule {
    const char *name;
    range (*enclose)(const walk *w, const aledg_term *call, range argument);
    double parameter;
} rule;

static const range anything = {-INFINITY, INFINITY};

static range enclose(const walk *w, const aledg_term *term);

static range between(double a, double b)
{
    if (isnan(a) || isnan(b)) return anything;
    return a < b ? (range){a, b} : (range){b, a};
}

static range hull(range a, range b)
{
    return (range){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

static range magnitude(range a)
{
    const range ends = between(fabs(a.low), fabs(a.high));
    return a.low < 0 && a.high > 0 ? (range){0, ends.high} : ends;
}

/* Notes a branch, by the range of a number that tells which one is taken. A kink that comes at
 * another time in each place is no break: it is smooth in the mean. */
static range branch(const walk *w, const aledg_term *term, bool jumps, range which)
{
    if (!(term->uses & ALEDG_USES_TIME) || (!jumps && term->uses != ALEDG_USES_TIME)) return which;
    const double taken = which.low + 0.5;
    uint64_t bits;
    memcpy(&bits, &taken, sizeof bits);
    w->result->piece = (w->result->piece ^ bits ^ bits >> 32) * UINT64_C(0x100000001B3) + 1;
    w->result->may_break |= which.low != which.high;
    return which;
}

/* Zero times anything is zero, as a pulse is before it starts. */
static range scaled(double factor, range a)
{
    return factor == 0 ? (range){0, 0} : between(factor * a.low, factor * a.high);
}

static range product(range a, range b)
{
    return a.low == a.high ? scaled(a.low, b) : hull(scaled(a.low, b), scaled(a.high, b));
}

static range quotient(range a, range b)
{
    if (b.low <= 0 && b.high >= 0) return anything;
    return hull(between(a.low / b.low, a.high / b.low), between(a.low / b.high, a.high / b.high));
}

static range power(range base, range exponent)
{
    const double n = exponent.low;
    if (n != exponent.high || n != floor(n)) {
        if (base.high < 0) return anything;
        base.low = fmax(base.low, 0);
    } else if (fmod(n, 2) == 0) {
        base = magnitude(base);
    } else if (n < 0 && base.low <= 0 && base.high >= 0) {
        return anything;
    }
    const range first = between(pow(base.low, n), pow(base.high, n));
    if (n == exponent.high) return first;
    return hull(first, between(pow(base.low, exponent.high), pow(base.high, exponent.high)));
}

/* ---- Functions ---- */

static range monotone(const walk *w, const aledg_term *call, range a)
{
    (void)w;
    const double first = call->function->of_one(a.low);
    return between(first, a.low == a.high ? first : call->function->of_one(a.high));
}

static range staircase(const walk *w, const aledg_term *call, range a)
{
    return branch(w, call, true, monotone(w, call, a));
}

static range root(const walk *w, const aledg_term *call, range a)
{
    return monotone(w, call, (range){a.high > 0 ? fmax(a.low, 0) : a.low, a.high});
}

static range even(const walk *w, const aledg_term *call, range a)
{
    return monotone(w, call, magnitude(a));
}

static range absolute(const walk *w, const aledg_term *call, range a)
{
    (void)branch(w, call, false, (range){a.low >= 0, a.high >= 0});
    return magnitude(a);
}

static bool holds_phase(range a, double phase, double period)
{
    return floor((a.low - phase) / period) != floor((a.high - phase) / period);
}

/* The parameter is the phase of a crest. */
static range wave(const walk *w, const aledg_term *call, range a)
{
    if (!isfinite(a.high - a.low)) return (range){-1, 1};
    range value = monotone(w, call, a);
    if (holds_phase(a, call->rule->parameter, 2 * M_PI)) value.high = 1;
    if (holds_phase(a, call->rule->parameter + M_PI, 2 * M_PI)) value.low = -1;
    return value;
}

static range tangent(const walk *w, const aledg_term *call, range a)
{
    return holds_phase(a, M_PI / 2, M_PI) ? anything : monotone(w, call, a);
}

/* Neither a Bessel function nor its second derivative exceeds 1. */
static range bessel(const walk *w, const aledg_term *call, range a)
{
    const range ends = monotone(w, call, a);
    const double bulge = (a.high - a.low) * (a.high - a.low) / 8;
    return (range){fmax(ends.low - bulge, -1), fmin(ends.high + bulge, 1)};
}

static range raised(const walk *w, const aledg_term *call, range a)
{
    return power(a, enclose(w, call->first->next));
}

static range length(const walk *w, const aledg_term *call, range a)
{
    const range x = magnitude(a), y = magnitude(enclose(w, call->first->next));
    return between(hypot(x.low, y.low), hypot(x.high, y.high));
}

static range angle(const walk *w, const aledg_term *call, range y)
{
    const range x = enclose(w, call->first->next);
    if (x.low <= 0 && y.low < 0 && y.high >= 0) return (range){-M_PI, M_PI};
    return hull(between(atan2(y.low, x.low), atan2(y.high, x.low)),
                between(atan2(y.low, x.high), atan2(y.high, x.high)));
}

/* The number of whole periods is taken from the remainder, so that the two round alike. */
static range modulo(const walk *w, const aledg_term *call, range a)
{
    const range period = enclose(w, call->first->next);
    const double low = call->function->of_two(a.low, period.low),
                 high = call->function->of_two(a.high, period.high);
    const range turns =
        between(rint((a.low - low) / period.low), rint((a.high - high) / period.high));
    const bool is_steady = period.low == period.high;
    (void)branch(w, call, true, is_steady ? turns : anything);
    return is_steady && turns.low == turns.high ? between(low, high) : hull(period, (range){0, 0});
}

/* The parameter is 1 for the greatest, and -1 for the least. */
static range extreme(const walk *w, const aledg_term *call, range a)
{
    const double sign = call->rule->parameter;
    a = scaled(sign, a);
    for (const aledg_term *operand = call->first->next; operand; operand = operand->next) {
        const range b = scaled(sign, enclose(w, operand));
        (void)branch(w, call, false, (range){a.low >= b.high, a.high >= b.low});
        a = (range){fmax(a.low, b.low), fmax(a.high, b.high)};
    }
    return scaled(sign, a);
}

static range tabulated(const walk *w, const aledg_term *call, range a)
{
    const aledg_spline *table = call->table;
    const double farthest = aledg_spline_covers(table, a.low) ? a.high : a.low;
    if (!aledg_spline_covers(table, farthest) && !w->result->left) {
        w->result->left = table;
        w->result->outside = farthest;
    }
    if (table->corners > 0)
        (void)branch(
            w, call, false,
            between(aledg_spline_corners_to(table, a.low), aledg_spline_corners_to(table, a.high)));
    const aledg_extent extent = aledg_spline_extent(table, a.low, a.high);
    w->result->bend = fmax(w->result->bend, extent.bend / (table->tree->high - table->tree->low));
    return (range){extent.low, extent.high};
}

const rule *aledg_enclosure_rule_of(const aledg_function *function)
{
    static const rule rules[] = {
        {"sin", wave, M_PI / 2}, {"cos", wave, 0},        {"tan", tangent, 0},
        {"cosh", even, 0},       {"sqrt", root, 0},       {"abs", absolute, 0},
        {"sign", staircase, 0},  {"step", staircase, 0},  {"floor", staircase, 0},
        {"ceil", staircase, 0},  {"round", staircase, 0}, {"j0", bessel, 0},
        {"j1", bessel, 0},       {"pow", raised, 0},      {"atan2", angle, 0},
        {"hypot", length, 0},    {"mod", modulo, 0},      {"min", extreme, -1},
        {"max", extreme, 1},     {NULL, monotone, 0}};
    const rule *found = rules;
    while (found->name && strcmp(found->name, function->name) != 0) found++;
    return found;
}

/* ---- Operators. A truth is the range from "surely" to "perhaps". ---- */

static range truth(range a)
{
    return (range){a.low > 0 || a.high < 0, a.low != 0 || a.high != 0};
}

static range decide(char kind, range a, range b)
{
    const range differs = truth((range){a.low - b.high, a.high - b.low});
    switch (kind) {
    case '<':
        return (range){a.high < b.low, a.low < b.high};
    case '>':
        return (range){a.low > b.high, a.high > b.low};
    case 'l':
        return (range){a.high <= b.low, a.low <= b.high};
    case 'g':
        return (range){a.low >= b.high, a.high >= b.low};
    case '=':
        return (range){1 - differs.high, 1 - differs.low};
    case '!':
        return differs;
    case '&':
        return product(truth(a), truth(b));
    default:
        return (range){fmax(truth(a).low, truth(b).low), fmax(truth(a).high, truth(b).high)};
    }
}

static range combine(const walk *w, const aledg_term *term, range a, range b)
{
    switch (term->kind) {
    case '+':
        return between(a.low + b.low, a.high + b.high);
    case '-':
        return between(a.low - b.high, a.high - b.low);
    case '*':
        return product(a, b);
    case '/':
        return quotient(a, b);
    case '^':
        return power(a, b);
    default:
        return branch(w, term, true, decide(term->kind, a, b));
    }
}

static range choose(const walk *w, const aledg_term *condition)
{
    const range holds = branch(w, condition, true, truth(enclose(w, condition)));
    const aledg_term *yes = condition->next, *no = yes->next;
    if (holds.low == holds.high) return enclose(w, holds.low > 0 ? yes : no);
    const range first = enclose(w, yes);
    return hull(first, enclose(w, no));
}

static range enclose(const walk *w, const aledg_term *term)
{
    if (term->kind == '_') return (range){term->value, term->value};
    if (term->kind == 'v' && term->variable == ALEDG_T) return w->time;
    if (term->kind == 'v')
        return (range){w->variables[term->variable], w->variables[term->variable]};
    if (term->kind == '?') return choose(w, term->first);
    const range first = enclose(w, term->first);
    if (term->kind == 'n') return (range){-first.high, -first.low};
    if (term->kind == 'T') return tabulated(w, term, first);
    if (term->kind == 'f') return term->rule->enclose(w, term, first);
    return combine(w, term, first, enclose(w, term->first->next));
}

aledg_enclosure aledg_term_enclose(const aledg_term *term, const double variables[ALEDG_VARIABLES],
                                   double start, double end)
{
    aledg_require(!(start > end));
    aledg_enclosure result = {0};
    const range value = enclose(&(walk){variables, {start, end}, &result}, term);
    result.low = value.low;
    result.high = value.high;
    return result;
}
