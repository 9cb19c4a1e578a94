#include "base/table_reach.h"

#include "base/term.h"

#include <math.h>

enum { BUDGET = 10000 }; /* the bounds of an argument such as t - t never close */

static const double unknown[ALEDG_VARIABLES];

/* A time at which a term of t alone leaves a table, the end if that is one; or NaN. */
static double find_exit(const aledg_term *term, double start, double end, int *budget)
{
    if (--*budget < 0 || !aledg_term_enclose(term, unknown, start, end).left) return NAN;
    if (aledg_term_enclose(term, unknown, end, end).left) return end;
    if (aledg_term_enclose(term, unknown, start, start).left) return start;
    const double middle = start + (end - start) / 2;
    if (!(middle > start && middle < end)) return NAN;
    const double first = find_exit(term, start, middle, budget);
    return isnan(first) ? find_exit(term, middle, end, budget) : first;
}

/* A branch may be taken only at some times or places, which the run will find. */
static int check_term(const aledg_term *term, double start, double end, aledg_error *error)
{
    if (term->uses & ~ALEDG_USES_TIME) {
        for (const aledg_term *operand = term->first; operand; operand = operand->next) {
            if (check_term(operand, start, end, error)) return -1;
            if (term->kind == '?') break;
        }
        return 0;
    }
    const double time = find_exit(term, start, end, &(int){BUDGET});
    if (isnan(time)) return 0;
    const aledg_enclosure there = aledg_term_enclose(term, unknown, time, time);
    aledg_error_set(error, "the value would be undefined at t = %g", time);
    aledg_explain_exit(there.left, there.outside, error);
    return -1;
}

int aledg_formula_check_reach(const aledg_formula *formula, double start, double end,
                              aledg_error *error)
{
    if (!aledg_formula_table(formula, 0)) return 0;
    aledg_pool pool = {0};
    const aledg_term *term = aledg_term_read(formula, &pool);
    const bool failed = aledg_pool_check(&pool, error) || check_term(term, start, end, error);
    aledg_pool_free(&pool);
    return failed ? aledg_fail_in(error, "%s", aledg_formula_origin(formula)) : 0;
}
