#include "base/block_operations.h"

#include "base/register.h"

#include <string.h>

typedef aledg_block_operands operands;

enum { MOST_FACTORS = 16 };

/* Defines an operation by its value for the registers a and b. */
#define DEFINE_OPERATION(name, value)                                                              \
    static void name(const operands *o, int count)                                                 \
    {                                                                                              \
        const operands own = *o;                                                                   \
        for (int i = 0; i < count; i += ALEDG_LANES) {                                             \
            const aledg_doubles a = load(own.a + i), b = load(own.b + i);                          \
            *(aledg_doubles *)(own.result + i) = (value);                                          \
            (void)b;                                                                               \
        }                                                                                          \
    }

ALEDG_KERNEL aledg_doubles load(const double *values)
{
    return *(const aledg_doubles *)values;
}

/* A mask of all ones is a NaN. */
ALEDG_KERNEL aledg_doubles unless_undefined(aledg_doubles value, aledg_doubles a, aledg_doubles b)
{
    const aledg_mask defined = (aledg_mask)(a <= HUGE_VAL) & (aledg_mask)(b <= HUGE_VAL);
    return (aledg_doubles)((aledg_mask)value | ~defined);
}

#define TRUTH(condition)                                                                           \
    unless_undefined((aledg_doubles)((aledg_mask)(condition) & (aledg_mask)aledg_splat(1)), a, b)

DEFINE_OPERATION(add, a + b)
DEFINE_OPERATION(subtract, a - b)
DEFINE_OPERATION(multiply, (a * b))
DEFINE_OPERATION(divide, a / b)
DEFINE_OPERATION(negate, -a)
DEFINE_OPERATION(invert, 1 / a)
DEFINE_OPERATION(root, aledg_root(a))
DEFINE_OPERATION(magnitude, (aledg_doubles)((aledg_mask)a &INT64_MAX))
DEFINE_OPERATION(least, unless_undefined(aledg_smaller(b, a), a, b))
DEFINE_OPERATION(greatest, unless_undefined(aledg_larger(b, a), a, b))
DEFINE_OPERATION(below, TRUTH(a < b))
DEFINE_OPERATION(above, TRUTH(a > b))
DEFINE_OPERATION(at_most, TRUTH(a <= b))
DEFINE_OPERATION(at_least, TRUTH(a >= b))
DEFINE_OPERATION(equal, TRUTH(a == b))
DEFINE_OPERATION(unequal, TRUTH(a != b))
DEFINE_OPERATION(both, TRUTH((a != 0) & (b != 0)))
DEFINE_OPERATION(either, TRUTH((a != 0) | (b != 0)))
DEFINE_OPERATION(choose,
                 unless_undefined(aledg_select((aledg_mask)(a != 0), b, load(own.c + i)), a, a))

static void exponential(const operands *o, int count)
{
    aledg_block_exp(count, o->a, o->result);
}

static void logarithm(const operands *o, int count)
{
    aledg_block_log(count, o->a, o->result);
}

static void power(const operands *o, int count)
{
    aledg_block_power(count, o->a, o->b, o->result);
}

/* A whole or half exponent needs only products and a root. */
static void uniform_power(const operands *o, int count)
{
    const double size = fabs(*o->b);
    if (!(size > 0 && size <= MOST_FACTORS && 2 * size == floor(2 * size))) {
        power(o, count);
        return;
    }
    operands product = {.a = o->a, .b = o->a, .result = o->result};
    const bool has_root = size != floor(size);
    if (has_root) root(&product, count);
    if (has_root) product.a = o->result;
    for (int i = !has_root; i < (int)size; i++, product.a = o->result) multiply(&product, count);
    if (*o->b < 0) invert(&product, count);
    if (*o->b == 1) memcpy(o->result, o->a, count * sizeof *o->result);
}

static void look_up(const operands *o, int count)
{
    aledg_spline_values(o->term->table, count, o->a, o->result);
}

static void call(const operands *o, int count)
{
    const aledg_function *f = o->term->function;
    for (int i = 0; i < count; i++) {
        if (isnan(o->a[i]) || isnan(o->b[i]))
            o->result[i] = NAN;
        else
            o->result[i] = f->of_one ? f->of_one(o->a[i]) : f->of_two(o->a[i], o->b[i]);
    }
}

static aledg_block_operation *function_named(const char *name)
{
    static const struct {
        const char *name;
        aledg_block_operation *operation;
    } known[] = {{"exp", exponential}, {"log", logarithm}, {"ln", logarithm}, {"sqrt", root},
                 {"abs", magnitude},   {"min", least},     {"max", greatest}, {"pow", power}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (strcmp(known[i].name, name) == 0) return known[i].operation;
    return call;
}

aledg_block_operation *aledg_block_operation_of(const aledg_term *term, bool second_is_uniform)
{
    static aledg_block_operation *const of_kind[128] = {
        ['+'] = add,     ['-'] = subtract, ['*'] = multiply, ['/'] = divide,
        ['n'] = negate,  ['^'] = power,    ['<'] = below,    ['>'] = above,
        ['l'] = at_most, ['g'] = at_least, ['='] = equal,    ['!'] = unequal,
        ['&'] = both,    ['|'] = either,   ['?'] = choose,   ['T'] = look_up};
    aledg_block_operation *operation =
        term->kind == 'f' ? function_named(term->function->name) : of_kind[(int)term->kind];
    return operation == power && second_is_uniform ? uniform_power : operation;
}
