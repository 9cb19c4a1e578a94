#include "base/formula.h"

#include "base/expression.h"
#include "base/pool.h"
#include "base/require.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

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
    define_values(formula);
    mupSetExpr(formula->parser, formula->normal);
    bool failed = mupError(formula->parser);
    if (!failed) {
        formula->value = mupEval(formula->parser);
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
    return mupEval(formula->parser);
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
