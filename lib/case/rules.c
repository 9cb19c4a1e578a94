#include "case/reading.h"

#include <math.h>
#include <string.h>

static const double max_steps = 1e9;

static const aledg_ini_section *section(const aledg_case *c, const char *type)
{
    return aledg_ini_find_section(&c->ini, type, "");
}

/* Where a key is given, or else its section. */
static const char *place(const aledg_ini_section *s, const char *key)
{
    const aledg_ini_entry *entry = aledg_ini_find(s, key);
    return entry ? entry->origin : s->origin;
}

static void warn(aledg_case *c, const aledg_ini_section *s, const char *key, const char *what)
{
    aledg_buffer_add(&c->warnings, "%s: warning: %s\n", place(s, key), what);
}

static void note_unused(aledg_case *c, const aledg_ini_section *s, const char *key, const char *why)
{
    if (aledg_ini_find(s, key))
        aledg_buffer_add(&c->warnings, "%s: note: '%s' has no effect %s\n", place(s, key), key,
                         why);
}

static int refuse(const aledg_ini_section *s, const char *key, const char *why, aledg_error *error)
{
    return aledg_fail(error, "%s: %s", place(s, key), why);
}

static bool is_given(const aledg_state_formulas *state)
{
    return state->velocity[0] || state->velocity[1] || state->velocity[2] || state->pressure;
}

static void settle_states(aledg_case *c)
{
    aledg_problem *p = &c->problem;
    p->has_motion = section(c, "motion")->entries;
    p->exact.given = is_given(&p->exact);
    p->initial.given = is_given(&p->initial);
    if (!p->initial.given) return;
    for (int i = 0; i < 3; i++)
        if (!p->initial.velocity[i]) p->initial.velocity[i] = p->exact.velocity[i];
    if (!p->initial.pressure) p->initial.pressure = p->exact.pressure;
}

/* A quotient that misses a whole number by round-off counts as that number. */
static void shrink_step(aledg_case *c, const aledg_ini_section *time)
{
    aledg_problem *p = &c->problem;
    const double steps = fmax(1, ceil(p->end / p->dt * (1 - 1e-12))), dt = p->end / steps;
    if (dt < p->dt * (1 - 1e-11))
        aledg_buffer_add(
            &c->warnings,
            "%s: note: dt shrinks from %.10g to %.10g, to reach the end in %.0f step%s\n",
            place(time, "dt"), p->dt, dt, steps, steps > 1 ? "s" : "");
    p->dt = dt;
    p->dt_max = fmax(p->dt_max, dt);
    p->adaptive = false;
}

static int settle_step(aledg_case *c, const aledg_ini_section *time, aledg_error *error)
{
    aledg_problem *p = &c->problem;
    if (p->dt > 0 && aledg_ini_find(time, "cfl"))
        return refuse(time, "dt", "'dt' and 'cfl' both set the step; remove one", error);
    if (p->accuracy > 0.1 || (p->accuracy > 0 && p->accuracy < 1e-10))
        return refuse(time, "accuracy",
                      "'accuracy' is a relative error, from 1e-10 to 0.1; 0 turns it off", error);
    if (p->dt_max == 0) p->dt_max = p->controls_error ? p->end : p->end / 100;
    const char *key = p->dt > 0 ? "dt" : "dt_max";
    const double steps = p->end / (p->dt > 0 ? p->dt : p->dt_max);
    if (steps > max_steps)
        return aledg_fail(error, "%s: the run needs %.3g steps, and the limit is %g; raise '%s'",
                          place(time, key), steps, max_steps, key);
    if (p->dt > 0) shrink_step(c, time);
    return 0;
}

static int settle_pressure_order(aledg_case *c, const aledg_ini_section *time, aledg_error *error)
{
    aledg_problem *p = &c->problem;
    const char *key = "pressure_order";
    const int stable = p->scheme == ALEDG_PRESSURE_CORRECTION ? 1 : 2;
    if (p->scheme == ALEDG_COUPLED) note_unused(c, time, key, "on the coupled scheme");
    if (p->scheme == ALEDG_COUPLED || !aledg_ini_find(time, key))
        p->pressure_order = p->order > 1 ? stable : stable - 1;
    if (p->pressure_order > p->order)
        return refuse(time, key,
                      "'pressure_order' cannot exceed 'order', which is the number of "
                      "earlier steps to extrapolate from",
                      error);
    if (p->pressure_order == 0 && p->scheme == ALEDG_DUAL_SPLITTING)
        return refuse(time, key,
                      "dual splitting needs a 'pressure_order' of at least 1, or its "
                      "pressure boundary condition is inconsistent",
                      error);
    if (p->pressure_order > stable)
        warn(c, time, key,
             stable == 1 ? "pressure correction with 'pressure_order' above 1 can be unstable"
                         : "dual splitting with 'pressure_order' above 2 can be unstable");
    return 0;
}

static int check_scheme(aledg_case *c, const aledg_ini_section *time, aledg_error *error)
{
    const aledg_problem *p = &c->problem;
    if (p->scheme == ALEDG_DUAL_SPLITTING && p->convection != ALEDG_EXPLICIT)
        return refuse(time, "convection",
                      "dual splitting has explicit convection only, as a step "
                      "before the pressure; use scheme = pressure-correction or coupled",
                      error);
    if (p->substeps > 0 && p->convection != ALEDG_EXPLICIT)
        return refuse(time, "substeps",
                      "'substeps' divides the step of explicit convection, and this one is "
                      "not explicit; remove it, or use convection = explicit",
                      error);
    if (!p->rotational && p->scheme != ALEDG_PRESSURE_CORRECTION)
        note_unused(c, time, "rotational", "except on pressure correction");
    return settle_pressure_order(c, time, error);
}

static int check_steady(aledg_case *c, const aledg_ini_section *time, aledg_error *error)
{
    static const char *const unused[] = {"dt", "cfl", "dt_max", "accuracy", "order", "substeps"};
    const aledg_problem *p = &c->problem;
    if (!aledg_is_viscous(p))
        return refuse(time, "steady",
                      "a flow without viscosity has no one steady state, as it keeps whatever "
                      "vortices it has; give it a viscosity, or march in time",
                      error);
    for (int b = 0; b < p->condition_count; b++)
        if (p->conditions[b].driven)
            return aledg_fail(error,
                              "%s: a program drives this boundary step by step, and a steady "
                              "run has no steps; remove 'driven' or 'steady'",
                              p->conditions[b].origin);
    for (size_t i = 0; i < sizeof unused / sizeof *unused; i++)
        note_unused(c, time, unused[i], "on a steady run");
    return 0;
}

static int check_boundary_values(const aledg_case *c, const aledg_condition *b,
                                 const aledg_ini_section *s, aledg_error *error)
{
    const char *type = aledg_condition_words[b->type];
    if (b->exact && !section(c, "exact")->entries)
        return refuse(s, "values", "'values = exact' needs an [exact] section", error);
    if (b->exact && !c->problem.exact.given && c->problem.initial.given)
        return refuse(s, "values",
                      "'values = exact' would stop the fluid here, as [exact] has only scalars; "
                      "give it the velocity too",
                      error);
    if (b->exact && b->type != ALEDG_VELOCITY && b->type != ALEDG_TRACTION)
        return aledg_fail(error,
                          "%s: 'values = exact' suits the types velocity and traction, not "
                          "%s; set 'values = given'",
                          place(s, "values"), type);
    for (const aledg_key *key = aledg_section_kind_named("boundary")->keys; key->name; key++) {
        if (!key->types || !aledg_ini_find(s, key->name)) continue;
        if (!(key->types >> b->type & 1))
            return aledg_fail(error, "%s: a boundary of type %s takes no '%s'", place(s, key->name),
                              type, key->name);
        if (b->exact)
            return aledg_fail(error,
                              "%s: '%s' conflicts with 'values = exact'; remove it, or set "
                              "'values = given'",
                              place(s, key->name), key->name);
    }
    return 0;
}

static int settle_boundary(aledg_case *c, aledg_condition *b, aledg_error *error)
{
    const aledg_ini_section *s = aledg_ini_find_section(&c->ini, "boundary", b->name);
    if (b->where && strcmp(b->name, "*") == 0)
        return refuse(s, "where",
                      "[boundary *] takes the faces that are left; give a section "
                      "with 'where' a name of its own",
                      error);
    b->deforms = b->displacement[0] || b->displacement[1] || b->displacement[2];
    const char *motions[5] = {NULL};
    int count = 0;
    if (c->problem.has_motion) motions[count++] = "[motion]";
    if (aledg_ini_find_section(&c->ini, "body", b->name)) motions[count++] = "its [body] section";
    if (b->deforms) motions[count++] = "its own dx, dy or dz";
    if (b->driven) motions[count++] = "'driven'";
    if (b->slides) motions[count++] = "'slide'";
    if (count > 1)
        return aledg_fail(error, "%s: boundary '%s' has two motions, %s and %s; remove one",
                          b->origin, b->name, motions[0], motions[1]);
    return check_boundary_values(c, b, s, error);
}

static int check_free_coordinate(const aledg_case *c, const aledg_body *body,
                                 const aledg_ini_section *s, int i, aledg_error *error)
{
    const char *inertia = i < 3 ? "mass" : "inertia", *coordinate = aledg_coordinate_words[i];
    if (body->motion[i])
        return aledg_fail(error, "%s: prescribes %s, which is also free; remove one",
                          aledg_formula_origin(body->motion[i]), coordinate);
    if (!aledg_ini_find(s, inertia))
        return aledg_fail(error, "%s: body '%s' is free in %s and needs its '%s'", place(s, "free"),
                          body->name, coordinate, inertia);
    const aledg_condition *b = c->conditions;
    while (strcmp(b->name, body->name) != 0) b++;
    if (b->type == ALEDG_WALL || b->type == ALEDG_SLIP) return 0;
    return aledg_fail(error,
                      "%s: the boundary of the free body '%s' must be of type wall or slip, "
                      "so that the fluid follows it",
                      b->origin, b->name);
}

static int check_body(aledg_case *c, aledg_body *body, aledg_error *error)
{
    static const char *const loads[ALEDG_BODY_COORDINATES] = {"fx", "fy", "fz", "torque"};
    const aledg_ini_section *s = aledg_ini_find_section(&c->ini, "body", body->name);
    for (int i = 0; i < ALEDG_BODY_COORDINATES; i++) {
        if (!body->free[i])
            note_unused(c, s, loads[i], "on a coordinate that is not free");
        else if (check_free_coordinate(c, body, s, i, error))
            return -1;
    }
    body->has_centre = aledg_ini_find(s, "centre");
    if (body->free[2]) aledg_case_rule_out(c, 2, place(s, "free"), "the body is free in z");
    return 0;
}

int aledg_case_apply_rules(aledg_case *c, aledg_error *error)
{
    const aledg_ini_section *time = section(c, "time");
    settle_states(c);
    if (c->problem.is_steady ? check_steady(c, time, error)
                             : settle_step(c, time, error) || check_scheme(c, time, error))
        return -1;
    if (c->problem.tolerance >= 1)
        return refuse(section(c, "solver"), "tolerance",
                      "'tolerance' is relative and must be below 1, such as 1e-8", error);
    for (int i = 0; i < c->problem.condition_count; i++)
        if (settle_boundary(c, &c->conditions[i], error)) return -1;
    for (int i = 0; i < c->problem.body_count; i++)
        if (check_body(c, &c->bodies[i], error)) return -1;
    return aledg_case_check_ducts(c, error);
}
