/* What [time] leaves unsaid. */
#include "case/reading.h"

static bool is_driven(const aledg_problem *p)
{
    bool driven = false;
    for (int i = 0; i < p->condition_count; i++) driven |= p->conditions[i].driven;
    return driven;
}

static int choose(aledg_case *c, aledg_ini_section *time, const char *name, const char *value,
                  aledg_error *error)
{
    if (aledg_ini_find(time, name)) return 0;
    const aledg_key *key = aledg_key_named(aledg_section_kind_named("time"), name);
    const aledg_ini_entry entry = {.key = name, .value = value, .origin = time->origin};
    return aledg_ini_set(&c->ini, time, entry, error) ||
                   aledg_case_store(c, key, value, time->origin, &c->problem, error)
               ? -1
               : 0;
}

/* Only the coupled scheme is right at the long steps that implicit convection is for. */
static void choose_scheme(aledg_problem *p)
{
    if (p->scheme != ALEDG_AUTO) return;
    p->chooses_scheme = p->convection == ALEDG_EXPLICIT;
    p->scheme = p->chooses_scheme ? ALEDG_DUAL_SPLITTING : ALEDG_COUPLED;
}

static int check_end(aledg_case *c, const aledg_ini_section *time, aledg_error *error)
{
    const aledg_ini_entry *end = aledg_ini_find(time, "end");
    if (!end)
        return aledg_fail(error, "%s: [time] needs the key 'end', or 'steady = yes'", time->origin);
    if (c->problem.end > 0) return 0;
    return aledg_fail(error, "%s: must be positive, not 0",
                      aledg_case_origin(c, time, "end", end->origin));
}

/* The steady equations are those of the coupled scheme, and none of the steps' keys counts. */
static void choose_steady(aledg_problem *p)
{
    p->scheme = ALEDG_COUPLED;
    p->convection = ALEDG_EXPLICIT;
    p->penalty_within = true;
    p->order = 1;
    p->pressure_order = p->substeps = 0;
    p->dt = p->accuracy = p->interval = 0;
}

/* The third order takes far fewer steps for an accuracy, but is stable only up to a lower Courant
 * number, so a case that has tuned its steps keeps the second. A program that drives a boundary
 * cannot be made to repeat a step, and its structure may not bear short ones. */
int aledg_case_choose_steps(aledg_case *c, aledg_error *error)
{
    aledg_problem *p = &c->problem;
    aledg_ini_section *time = aledg_ini_find_section(&c->ini, "time", "");
    if (p->is_steady) {
        choose_steady(p);
        return 0;
    }
    if (check_end(c, time, error) ||
        choose(c, time, "accuracy", is_driven(p) ? "0" : "1e-3", error))
        return -1;
    p->controls_error = p->accuracy > 0 && p->adaptive && p->dt == 0;
    const bool is_free =
        p->scheme == ALEDG_AUTO && p->controls_error && p->cfl == 0 && p->substeps == 0;
    choose_scheme(p);
    if (choose(c, time, "order", is_free ? "3" : "2", error)) return -1;
    p->convects_once = p->chooses_scheme && p->controls_error;
    p->relaxes_cfl = is_free;
    if (!is_free && p->dt == 0) return choose(c, time, "cfl", "0.2", error);
    if (p->cfl == 0) p->cfl = 0.2;
    return 0;
}
