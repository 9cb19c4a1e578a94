#include "base/block_formula.h"

#include "base/block_operations.h"

#include <string.h>

/* Without an operation it loads its column, or else the time. */
typedef struct step {
    aledg_block_operation *operation;
    aledg_block_operands operands;
    const double *column;
    struct step *next;
} step;

typedef struct {
    step *first, **end;
} steps;

struct aledg_block_formula {
    steps uniform, varying; /* operands come before their use */
    const double *result;
};

typedef struct {
    aledg_block_formula *out;
    const double *const *columns;
    unsigned present; /* the set of columns */
    aledg_pool *pool;
    const double *loaded[ALEDG_VARIABLES];
} compiler;

static void fill(double *block, size_t first, size_t end, double value)
{
    for (size_t i = first; i < end; i++) block[i] = value;
}

/* Returns the block of its result. */
static const double *add_step(const compiler *c, const aledg_term *term, step wanted)
{
    step *added = aledg_pool_get(c->pool, 1, sizeof *added);
    wanted.operands.result = aledg_pool_get(c->pool, ALEDG_BLOCK, sizeof(double));
    if (!added) return NULL;
    steps *list = term->uses & c->present ? &c->out->varying : &c->out->uniform;
    *added = wanted;
    *list->end = added;
    list->end = &added->next;
    return wanted.operands.result;
}

static const double *compile_leaf(compiler *c, const aledg_term *term)
{
    if (term->uses & (c->present | ALEDG_USES_TIME)) {
        const double **loaded = &c->loaded[term->variable];
        if (!*loaded) *loaded = add_step(c, term, (step){.column = c->columns[term->variable]});
        return *loaded;
    }
    double *block = aledg_pool_get(c->pool, ALEDG_BLOCK, sizeof *block);
    if (block) fill(block, 0, ALEDG_BLOCK, term->value);
    return block;
}

/* An operation of one operand gets it twice. */
static const double *compile(compiler *c, const aledg_term *term)
{
    if (!term->first) return compile_leaf(c, term);
    const aledg_term *next = term->first->next;
    step s = {.operation = aledg_block_operation_of(term, next && !(next->uses & c->present)),
              .operands = {.term = term, .a = compile(c, term->first)}};
    do {
        s.operands.b = next ? compile(c, next) : s.operands.a;
        if (next) next = next->next;
        if (next && term->kind == '?') s.operands.c = compile(c, next);
        s.operands.a = add_step(c, term, s);
    } while (next && term->kind != '?');
    return s.operands.a;
}

aledg_block_formula *aledg_block_formula_create(const aledg_formula *formula,
                                                const double *const columns[ALEDG_VARIABLES],
                                                aledg_pool *pool)
{
    aledg_block_formula *out = aledg_pool_get(pool, 1, sizeof *out);
    const aledg_term *term = aledg_term_read(formula, pool);
    if (!out || !term) return NULL;
    out->uniform.end = &out->uniform.first;
    out->varying.end = &out->varying.first;
    compiler c = {.out = out, .columns = columns, .pool = pool};
    for (int v = ALEDG_X; v < ALEDG_VARIABLES; v++)
        if (columns[v]) c.present |= 1U << v;
    out->result = compile(&c, term);
    return out;
}

void aledg_block_formula_set_time(const aledg_block_formula *formula, double time)
{
    for (const step *s = formula->uniform.first; s; s = s->next) {
        if (s->operation) s->operation(&s->operands, ALEDG_LEAST_BLOCK);
        fill(s->operands.result, 0, ALEDG_BLOCK, s->operation ? *s->operands.result : time);
    }
}

const double *aledg_block_formula_values(const aledg_block_formula *formula, size_t first,
                                         size_t count)
{
    const size_t padded = (count + ALEDG_LEAST_BLOCK - 1) / ALEDG_LEAST_BLOCK * ALEDG_LEAST_BLOCK;
    for (const step *s = formula->varying.first; s; s = s->next) {
        if (s->operation) {
            s->operation(&s->operands, (int)padded);
            continue;
        }
        memcpy(s->operands.result, s->column + first, count * sizeof *s->column);
        fill(s->operands.result, count, padded, s->column[first]);
    }
    return formula->result;
}
