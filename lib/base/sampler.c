/* The formula is split at its sums and products into a tree. Each node merges its operands into
 *
 *     f(t)  op  g(unchanging columns)  op  h(anything)  op  child ...
 *
 * where f is computed once per call, g once, and only h at each point of each call, a block at a
 * time. The splitting works on the normal form of expression.h. */
#include "base/sampler.h"

#include "base/block_formula.h"
#include "base/span.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = ALEDG_BLOCK };
enum { OF_TIME, OF_PLACE, OF_ANYTHING, PARTS };

typedef struct node {
    aledg_operation operation;
    bool inverse; /* subtracted from the parent, or dividing it */
    bool negative;
    aledg_buffer texts[PARTS];
    aledg_formula *parts[PARTS];
    aledg_block_formula *of_anything;
    double of_time;
    double *of_place; /* at each point, padded to whole blocks */
    double *block;    /* the node's values */
    struct node *parent;
    struct node *next; /* children come before their parent, and the root is last */
} node;

/* An operand that has yet to join its node. */
typedef struct operand {
    aledg_span text;
    bool inverse;
    node *node;
    struct operand *next;
} operand;

struct aledg_sampler {
    aledg_pool pool;
    const aledg_formula *formula;
    size_t points;
    const double *columns[ALEDG_VARIABLES];
    unsigned present, changing; /* sets of columns */
    bool started;
    node *nodes; /* none if the value is the same at all points */
};

bool aledg_formula_is_zero(const aledg_formula *formula)
{
    return !formula || aledg_span_is_zero(formula, aledg_span_of(formula));
}

static node *add_node(aledg_sampler *s, aledg_operation kind, node *parent, bool inverse)
{
    node *n = aledg_pool_get(&s->pool, 1, sizeof *n);
    if (!n) return NULL;
    *n = (node){.operation = kind, .inverse = inverse, .parent = parent, .next = s->nodes};
    n->block = aledg_pool_get(&s->pool, BLOCK, sizeof(double));
    s->nodes = n;
    return n;
}

static void add_to_part(const operand *o, int part)
{
    const bool sum = o->node->operation == ALEDG_SUM;
    aledg_buffer *text = &o->node->texts[part];
    if (text->length == 0 && o->inverse) aledg_buffer_add(text, sum ? "0" : "1");
    if (text->length > 0) aledg_buffer_add(text, sum ? " %c" : "%c", "*/+-"[2 * sum + o->inverse]);
    aledg_buffer_add(text, "%.*s", (int)(o->text.end - o->text.start), o->text.start);
}

/* Queues the terms or factors of the text for the node, in their order, right after `last`. */
static void queue_operands(aledg_sampler *s, operand *last, aledg_span text, node *n, bool inverse)
{
    for (aledg_operands list = {.rest = text, .operation = n->operation};
         aledg_next_operand(&list);) {
        operand *o = aledg_pool_get(&s->pool, 1, sizeof *o);
        if (!o) return;
        n->negative ^= list.negative;
        *o = (operand){list.operand, inverse != list.inverse, n, last->next};
        last = last->next = o;
    }
}

/* What has only changing columns gains nothing from a split. */
static void place_operand(aledg_sampler *s, operand *o)
{
    const unsigned uses = aledg_expression_uses(o->text.start, o->text.end);
    const unsigned columns = uses & s->present, time = uses & ALEDG_USES_TIME;
    const aledg_span inner = aledg_span_without_parentheses(o->text);
    const aledg_operation kind = aledg_span_operation(inner);
    const bool all_changes = !time && !(columns & ~s->changing);
    if (!columns) {
        add_to_part(o, OF_TIME);
    } else if (!time && !(columns & s->changing)) {
        add_to_part(o, OF_PLACE);
    } else if (kind == ALEDG_WHOLE || all_changes) {
        add_to_part(o, OF_ANYTHING);
    } else if (kind == o->node->operation) {
        queue_operands(s, o, inner, o->node, o->inverse);
    } else {
        node *child = add_node(s, kind, o->node, o->inverse);
        if (child) queue_operands(s, o, inner, child, false);
    }
}

static int compile_parts(aledg_sampler *s, node *n, aledg_error *error)
{
    for (int part = 0; part < PARTS; part++) {
        if (aledg_buffer_check(&n->texts[part], error)) return -1;
        if (n->texts[part].length == 0) continue;
        n->parts[part] = aledg_formula_part(s->formula, n->texts[part].text, error);
        if (!n->parts[part]) return -1;
    }
    if (n->parts[OF_ANYTHING])
        n->of_anything = aledg_block_formula_create(n->parts[OF_ANYTHING], s->columns, &s->pool);
    if (n->parts[OF_PLACE])
        n->of_place = aledg_pool_get(&s->pool, s->points / BLOCK + 1, BLOCK * sizeof(double));
    return aledg_pool_check(&s->pool, error);
}

/* A formula that does not split is the only factor of the root. */
static int build_tree(aledg_sampler *s, aledg_error *error)
{
    operand first = {.text = aledg_span_of(s->formula)};
    const bool sum = aledg_span_operation(aledg_span_without_parentheses(first.text)) == ALEDG_SUM;
    first.node = add_node(s, sum ? ALEDG_SUM : ALEDG_PRODUCT, NULL, false);
    for (operand *o = &first; o && o->node; o = o->next) place_operand(s, o);
    for (node *n = s->nodes; n; n = n->next)
        if (compile_parts(s, n, error)) return -1;
    return aledg_pool_check(&s->pool, error);
}

aledg_sampler *aledg_sampler_create(const aledg_formula *formula, size_t points,
                                    const double *const columns[ALEDG_VARIABLES], unsigned changing,
                                    aledg_error *error)
{
    aledg_sampler *s = calloc(1, sizeof *s);
    if (!s) {
        aledg_error_set(error, "out of memory for a formula");
        return NULL;
    }
    *s = (aledg_sampler){.formula = formula, .points = points, .changing = changing};
    for (int v = ALEDG_X; v < ALEDG_VARIABLES; v++) {
        s->columns[v] = columns[v];
        if (columns[v]) s->present |= 1U << v;
    }
    if (!(aledg_formula_uses(formula) & s->present) || build_tree(s, error) == 0) return s;
    aledg_error_locate(error, "%s", aledg_formula_origin(formula));
    aledg_sampler_free(s);
    return NULL;
}

void aledg_sampler_free(aledg_sampler *sampler)
{
    if (!sampler) return;
    for (node *n = sampler->nodes; n; n = n->next)
        for (int part = 0; part < PARTS; part++) {
            free(n->texts[part].text);
            aledg_formula_free(n->parts[part]);
        }
    aledg_pool_free(&sampler->pool);
    free(sampler);
}

static void sample_plainly(const aledg_sampler *s, const aledg_formula *formula, double time,
                           size_t first, size_t count, double *values)
{
    double variables[ALEDG_VARIABLES] = {[ALEDG_T] = time};
    const unsigned columns = aledg_formula_uses(formula) & s->present;
    for (size_t i = 0; i < count; i++) {
        for (unsigned rest = columns; rest; rest &= rest - 1) {
            const int v = __builtin_ctz(rest);
            variables[v] = s->columns[v][first + i];
        }
        values[i] = aledg_formula_value(formula, variables);
    }
}

/* Whole blocks have a fixed length, so that the compiler vectorises their loops. */
static void combine(double *restrict a, aledg_operation kind, bool inverse,
                    const double *restrict b)
{
    if (kind == ALEDG_SUM && !inverse)
        for (int i = 0; i < BLOCK; i++) a[i] += b[i];
    else if (kind == ALEDG_SUM)
        for (int i = 0; i < BLOCK; i++) a[i] -= b[i];
    else if (!inverse)
        for (int i = 0; i < BLOCK; i++) a[i] *= b[i];
    else
        for (int i = 0; i < BLOCK; i++) a[i] /= b[i];
}

/* Returns the root's block. */
static const double *sample_block(const aledg_sampler *s, size_t first, size_t count)
{
    const node *only = s->nodes->next ? NULL : s->nodes;
    if (only && !only->negative && !only->parts[OF_TIME] && !only->parts[OF_PLACE])
        return aledg_block_formula_values(only->of_anything, first, count);
    const double *result = NULL;
    for (const node *n = s->nodes; n; n = n->next) {
        double *restrict block = n->block;
        const double of_time = n->of_time;
        for (int i = 0; i < BLOCK; i++) block[i] = of_time;
    }
    for (const node *n = s->nodes; n; n = n->next) {
        if (n->of_place) combine(n->block, n->operation, false, n->of_place + first);
        if (n->of_anything)
            combine(n->block, n->operation, false,
                    aledg_block_formula_values(n->of_anything, first, count));
        if (n->parent) combine(n->parent->block, n->parent->operation, n->inverse, n->block);
        result = n->block;
    }
    return result;
}

static bool all_finite(const double *block)
{
    long others = 0;
    for (int i = 0; i < BLOCK; i++) others += !(fabs(block[i]) <= DBL_MAX);
    return others == 0;
}

static int fail_at(const aledg_sampler *s, size_t point, double time, double value,
                   aledg_error *error)
{
    const unsigned shown = aledg_formula_uses(s->formula) | ALEDG_USES_POSITION;
    aledg_error_set(error, "%s: the value is %s at t = %g", aledg_formula_origin(s->formula),
                    isnan(value) ? "undefined" : "infinite", time);
    for (int v = ALEDG_X; v < ALEDG_VARIABLES; v++)
        if ((shown & s->present) >> v & 1)
            aledg_error_set(error, "%s, %s = %g", error->message,
                            aledg_formula_variable_name(s->formula, v), s->columns[v][point]);
    aledg_formula_explain(s->formula, error);
    return -1;
}

/* Regrouped factors may overflow where the formula as written does not, and a block is NaN in any
 * doubt, so that one decides. */
static int redo_as_written(const aledg_sampler *s, double time, size_t first, size_t count,
                           double *values, aledg_error *error)
{
    for (size_t i = first; i < first + count; i++) {
        if (!isfinite(values[i])) sample_plainly(s, s->formula, time, i, 1, &values[i]);
        if (!isfinite(values[i])) return fail_at(s, i, time, values[i], error);
    }
    return 0;
}

static void prepare_nodes(aledg_sampler *s, double time)
{
    for (node *n = s->nodes; n; n = n->next) {
        n->of_time = n->operation == ALEDG_SUM ? 0 : 1;
        if (n->parts[OF_TIME]) sample_plainly(s, n->parts[OF_TIME], time, 0, 1, &n->of_time);
        if (n->of_anything) aledg_block_formula_set_time(n->of_anything, time);
        if (n->negative) n->of_time = -n->of_time;
        if (n->of_place && !s->started)
            sample_plainly(s, n->parts[OF_PLACE], time, 0, s->points, n->of_place);
    }
    s->started = true;
}

int aledg_sampler_evaluate(aledg_sampler *sampler, double time, double *values, aledg_error *error)
{
    if (sampler->points == 0) return 0;
    prepare_nodes(sampler, time);
    if (!sampler->nodes) {
        double value = 0;
        sample_plainly(sampler, sampler->formula, time, 0, 1, &value);
        for (size_t i = 0; i < sampler->points; i++) values[i] = value;
        return isfinite(value) ? 0 : fail_at(sampler, 0, time, value, error);
    }
    for (size_t first = 0; first < sampler->points; first += BLOCK) {
        const size_t count = sampler->points - first < BLOCK ? sampler->points - first : BLOCK;
        const double *block = sample_block(sampler, first, count);
        memcpy(values + first, block, count * sizeof *values);
        if (!all_finite(block) && redo_as_written(sampler, time, first, count, values, error))
            return -1;
    }
    return 0;
}
