/* The rules of inflows, resistances and the bulk velocity. */
#include "case/reading.h"

static int check_boundary(const aledg_case *c, const aledg_condition *b, aledg_error *error)
{
    const aledg_ini_section *s = aledg_ini_find_section(&c->ini, "boundary", b->name);
    const aledg_ini_entry *capacitance = aledg_ini_find(s, "capacitance");
    if (b->type == ALEDG_INFLOW && !b->rate)
        return aledg_fail(error,
                          "%s: the inflow '%s' needs the key 'rate', its volume per time; for a "
                          "given velocity, write 'type = velocity'",
                          b->origin, b->name);
    if (b->capacitance > 0 && b->distal_resistance == 0)
        return aledg_fail(error,
                          "%s: a capacitance has no effect without a 'distal_resistance' to drain "
                          "through; 'resistance' is the one before it",
                          capacitance->origin);
    return 0;
}

int aledg_case_check_ducts(aledg_case *c, aledg_error *error)
{
    if (c->problem.bulk[2])
        aledg_case_rule_out(c, 2, aledg_formula_origin(c->problem.bulk[2]),
                            "this is a z component");
    for (int i = 0; i < c->problem.condition_count; i++)
        if (check_boundary(c, &c->conditions[i], error)) return -1;
    return 0;
}
