/* The viscosity: a number, or a formula that has the shear rate and the cell's size as two more
 * scalars. A constant or a scalar of the case hides either. */
#include "case/reading.h"

static const char *const own_names[ALEDG_VISCOSITY_VARIABLES] = {"shear", "h"};

static bool mentions_variable(const aledg_case *c, const char *text, const char *name)
{
    return aledg_case_mentions(text, name) &&
           !aledg_ini_find(aledg_ini_find_section(&c->ini, "constants", ""), name);
}

bool aledg_case_viscosity_varies(const aledg_case *c, const char *text)
{
    bool varies = false;
    for (int v = ALEDG_T; v <= ALEDG_Z0; v++)
        varies |= mentions_variable(c, text, aledg_variable_name(v));
    for (int v = ALEDG_U; v <= ALEDG_W; v++) /* so that its refusal lists what is allowed */
        varies |= mentions_variable(c, text, aledg_variable_name(v));
    for (int s = 0; s < c->scalar_count; s++)
        varies |= aledg_case_mentions(text, c->scalar_names[s]);
    for (int i = 0; i < ALEDG_VISCOSITY_VARIABLES; i++)
        varies |= mentions_variable(c, text, own_names[i]);
    return varies;
}

aledg_formula *aledg_case_compile_viscosity(aledg_case *c, const char *text, const char *origin,
                                            unsigned variables, aledg_error *error)
{
    const int count = c->scalar_count + ALEDG_VISCOSITY_VARIABLES;
    const char **names = aledg_pool_get(&c->ini.pool, count, sizeof *names);
    if (aledg_pool_check(&c->ini.pool, error)) return NULL;
    for (int s = 0; s < c->scalar_count; s++) names[s] = c->scalar_names[s];
    for (int i = 0; i < ALEDG_VISCOSITY_VARIABLES; i++) names[c->scalar_count + i] = own_names[i];
    aledg_vocabulary vocabulary = aledg_case_vocabulary(c, variables);
    vocabulary.scalars = names;
    vocabulary.scalar_count = count;
    return aledg_formula_compile_with(text, origin, &vocabulary, error);
}
