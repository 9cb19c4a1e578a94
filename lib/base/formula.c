#include "base/formula.h"

#include "base/expression.h"
#include "base/pool.h"
#include "base/require.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

/* What the parser hands to a table's function. */
typedef struct {
    const aledg_formula *formula;
    const aledg_spline *table;
} table_call;

typedef struct {
    const aledg_spline *table; /* NULL if none was left */
    double argument;
} table_exit;

struct aledg_formula {
    aledg_pool pool;
    const char *origin, *normal;
    double *constants;
    int constant_count;
    aledg_slots slots;
    unsigned uses;
    double value;            /* if it uses no variable */
    muParserHandle_t parser; /* if it does */
    double *variables;       /* where the parser reads them */
    table_call *calls;
    table_exit *exit; /* of the last evaluation */
};

/* muparser's own && and || truncate constant operands to integers. */
static double both(double a, double b)
{
    return a != 0 && b != 0;
}

static double either(double a, double b)
{
    return a != 0 || b != 0;
}

static void define_functions(muParserHandle_t parser)
{
    enum { OR_PRECEDENCE = 1, AND_PRECEDENCE = 2 };
    mupClearFun(parser);
    for (const aledg_function *f = aledg_functions; f->name; f++) {
        if (f->of_one) mupDefineFun1(parser, f->name, f->of_one, true);
        if (f->of_two) mupDefineFun2(parser, f->name, f->of_two, true);
        if (f->of_many) mupDefineMultFun(parser, f->name, f->of_many, true);
    }
    mupDefineOprt(parser, "&", both, AND_PRECEDENCE, muOPRT_ASCT_LEFT, true);
    mupDefineOprt(parser, "|", either, OR_PRECEDENCE, muOPRT_ASCT_LEFT, true);
}

/* A run that goes on from another is first set up at t = 0, and one that starts there may fill its
 * past levels from the exact solution. Neither asks the table to reach back so far. */
static double call_table(void *data, double x)
{
    const table_call *call = data;
    const aledg_formula *formula = call->formula;
    const aledg_spline *table = call->table;
    if (aledg_spline_covers(table, x)) return aledg_spline_held(table, x);
    if (isfinite(x) && formula->uses & ALEDG_USES_TIME &&
        formula->variables[ALEDG_T] < table->start)
        return table->start > 0 ? aledg_spline_held(table, x) : aledg_spline_continued(table, x);
    if (!formula->exit->table) *formula->exit = (table_exit){table, x};
    return NAN;
}

/* The parser must not fold a call in a branch that is never taken. */
static void define_tables(const aledg_formula *formula)
{
    for (int i = 0; i < formula->slots.tables; i++) {
        char name[16];
        (void)snprintf(name, sizeof name, "T%d", i);
        formula->calls[i] = (table_call){formula, formula->slots.table[i]};
        mupDefineFunUserData1(formula->parser, name, call_table, &formula->calls[i], false);
    }
}

static double evaluate(const aledg_formula *formula)
{
    formula->exit->table = NULL;
    const double value = mupEval(formula->parser);
    return formula->exit->table ? NAN : value;
}

static void define_values(const aledg_formula *formula)
{
    for (int v = 0; v < ALEDG_VARIABLES; v++)
        if (formula->uses >> v & 1)
            mupDefineVar(formula->parser, aledg_variable_name(v), &formula->variables[v]);
    for (const char *at = strchr(formula->normal, '_'); at; at = strchr(at + 1, '_')) {
        char name[16];
        const long index = strtol(at + 1, NULL, 10);
        (void)snprintf(name, sizeof name, "_%d", (int)index);
        mupDefineConst(formula->parser, name, formula->constants[index]);
    }
}

/* muparser compiles, and so finds errors, at the first evaluation. */
static int start_parser(aledg_formula *formula, aledg_error *error)
{
    formula->uses = aledg_expression_uses(formula->normal, strchr(formula->normal, '\0'));
    formula->parser = mupCreate(muBASETYPE_FLOAT);
    if (!formula->parser) return aledg_fail(error, "out of memory for a formula");
    define_functions(formula->parser);
    define_tables(formula);
    define_values(formula);
    mupSetExpr(formula->parser, formula->normal);
    bool failed = mupError(formula->parser);
    if (!failed) {
        formula->value = evaluate(formula);
        failed = mupError(formula->parser);
    }
    if (failed) return aledg_fail(error, "bad formula: %s", mupGetErrorMsg(formula->parser));
    if (formula->uses) return 0;
    mupRelease(formula->parser);
    formula->parser = NULL;
    return 0;
}

static aledg_formula *create(const char *normal, const char *origin, const double *constants,
                             int constant_count, const aledg_slots *slots, aledg_error *error)
{
    aledg_formula *formula = calloc(1, sizeof *formula);
    if (!formula) {
        aledg_error_set(error, "out of memory for a formula");
        return NULL;
    }
    formula->origin = aledg_pool_string(&formula->pool, origin);
    formula->normal = aledg_pool_string(&formula->pool, normal);
    formula->variables = aledg_pool_get(&formula->pool, ALEDG_VARIABLES, sizeof(double));
    formula->constants = aledg_pool_get(&formula->pool, constant_count, sizeof(double));
    formula->calls = aledg_pool_get(&formula->pool, slots->tables, sizeof *formula->calls);
    formula->exit = aledg_pool_get(&formula->pool, 1, sizeof *formula->exit);
    formula->constant_count = constant_count;
    formula->slots = *slots;
    for (int i = 0; i < slots->count; i++)
        formula->slots.name[i] = aledg_pool_string(&formula->pool, slots->name[i]);
    if (aledg_pool_check(&formula->pool, error) == 0) {
        memcpy(formula->constants, constants, constant_count * sizeof(double));
        if (start_parser(formula, error) == 0) return formula;
    }
    aledg_formula_free(formula);
    return NULL;
}

aledg_formula *aledg_formula_compile_with(const char *text, const char *origin,
                                          const aledg_vocabulary *names, aledg_error *error)
{
    aledg_expression expression = {0};
    aledg_formula *formula = NULL;
    if (aledg_expression_read(&expression, text, names, error) == 0)
        formula = create(expression.normal.text, origin ? origin : "", expression.constants,
                         expression.constant_count, &expression.slots, error);
    free(expression.normal.text);
    if (formula && !formula->uses && !isfinite(formula->value)) {
        aledg_error_set(error, "the value is %s", isnan(formula->value) ? "undefined" : "infinite");
        aledg_formula_explain(formula, error);
        aledg_formula_free(formula);
        formula = NULL;
    }
    if (!formula && origin) aledg_error_locate(error, "%s", origin);
    return formula;
}

aledg_formula *aledg_formula_compile(const char *text, const char *origin,
                                     const aledg_constant *constants, size_t constant_count,
                                     unsigned allowed, aledg_error *error)
{
    const aledg_vocabulary names = {constants, constant_count, .allowed = allowed};
    return aledg_formula_compile_with(text, origin, &names, error);
}

aledg_formula *aledg_formula_part(const aledg_formula *whole, const char *normal,
                                  aledg_error *error)
{
    return create(normal, whole->origin, whole->constants, whole->constant_count, &whole->slots,
                  error);
}

void aledg_formula_free(aledg_formula *formula)
{
    if (!formula) return;
    if (formula->parser) mupRelease(formula->parser);
    aledg_pool_free(&formula->pool);
    free(formula);
}

double aledg_formula_value(const aledg_formula *formula, const double variables[ALEDG_VARIABLES])
{
    if (!formula) return 0;
    if (!formula->uses) return formula->value;
    for (unsigned rest = formula->uses; rest; rest &= rest - 1) {
        const int v = __builtin_ctz(rest);
        formula->variables[v] = variables[v];
    }
    return evaluate(formula);
}

void aledg_explain_exit(const aledg_spline *table, double argument, aledg_error *error)
{
    if (!isfinite(argument)) return;
    aledg_error_set(error,
                    "%s: %s(%.9g) is outside the table, which runs from %.9g to %.9g; extend it, "
                    "make it periodic, or bound the argument with min and max",
                    error->message, table->rows.name, argument, aledg_spline_first(table),
                    aledg_spline_last(table));
}

void aledg_formula_explain(const aledg_formula *formula, aledg_error *error)
{
    if (formula && formula->exit->table)
        aledg_explain_exit(formula->exit->table, formula->exit->argument, error);
}

const aledg_spline *aledg_formula_table(const aledg_formula *formula, int index)
{
    return formula && index < formula->slots.tables ? formula->slots.table[index] : NULL;
}

const aledg_spline *aledg_formula_table_named(const aledg_formula *formula, const char *name)
{
    return *name == 'T' ? aledg_formula_table(formula, (int)strtol(name + 1, NULL, 10)) : NULL;
}

unsigned aledg_formula_uses(const aledg_formula *formula)
{
    return formula ? formula->uses : 0;
}

const char *aledg_formula_origin(const aledg_formula *formula)
{
    return formula ? formula->origin : "";
}

int aledg_formula_slot(const aledg_formula *formula, int slot)
{
    return formula && slot >= 0 && slot < formula->slots.count ? formula->slots.scalar[slot] : -1;
}

const char *aledg_formula_variable_name(const aledg_formula *formula, aledg_variable variable)
{
    const int slot = (int)variable - ALEDG_SLOT;
    return aledg_formula_slot(formula, slot) >= 0 ? formula->slots.name[slot]
                                                  : aledg_variable_name(variable);
}

const char *aledg_formula_normal(const aledg_formula *formula)
{
    return formula->normal;
}

double aledg_formula_constant(const aledg_formula *formula, int index)
{
    aledg_require(index >= 0 && index < formula->constant_count);
    return formula->constants[index];
}

int aledg_formula_number(const char *text, double *value, aledg_error *error)
{
    aledg_formula *formula = aledg_formula_compile(text, NULL, NULL, 0, 0, error);
    if (!formula) return aledg_fail_in(error, "'%.60s'", text);
    *value = formula->value;
    aledg_formula_free(formula);
    return 0;
}
