#include "structure/rigid.h"

#include "base/dense.h"

#include <float.h>
#include <string.h>

enum { MOST_NEWTON_STEPS = 50, MOST_HALVINGS = 30 };

int aledg_given_loads(const aledg_path *path, double *loads, aledg_error *error)
{
    for (int f = 0; f < path->free.count; f++) {
        const aledg_freedom *freedom = &path->free.freedoms[f];
        const aledg_formula *load =
            path->grid->problem->bodies[freedom->body].load[freedom->coordinate];
        double variables[ALEDG_VARIABLES] = {[ALEDG_T] = path->clock->time};
        memcpy(variables + ALEDG_DX, path->tried.bodies + freedom->body * ALEDG_BODY_VALUES,
               ALEDG_BODY_VALUES * sizeof(double));
        loads[f] = aledg_formula_value(load, variables);
        if (!isfinite(loads[f]))
            return aledg_fail_at(load, error, "%s is not finite at t = %g",
                                 aledg_formula_origin(load), path->clock->time);
    }
    return 0;
}

int aledg_body_condition(const aledg_path *path, int body)
{
    int condition = 0;
    while (path->grid->conditions.body_of_condition[condition] != body) condition++;
    return condition;
}

double aledg_load_on_freedom(const aledg_path *path, const aledg_freedom *freedom,
                             const double *loads)
{
    const double *pressure = loads, *viscous = pressure + ALEDG_LOAD_VALUES / 2;
    if (freedom->coordinate != ALEDG_TURN)
        return pressure[freedom->coordinate] + viscous[freedom->coordinate];
    const double *axis = path->grid->problem->bodies[freedom->body].axis;
    double torque = 0;
    for (int i = 0; i < 3; i++) torque += axis[i] * (pressure[3 + i] + viscous[3 + i]);
    return torque;
}

int aledg_accelerate_bodies(aledg_path *path, const double *acceleration, double *needed,
                            aledg_error *error)
{
    const aledg_free_coordinates *list = &path->free;
    double *bodies = path->tried.bodies;
    for (int f = 0; f < list->count; f++) {
        const int place = list->freedoms[f].body * ALEDG_BODY_VALUES + list->freedoms[f].coordinate;
        const int speed = place + ALEDG_BODY_COORDINATES;
        bodies[speed] = aledg_body_history(path, speed) + acceleration[f] / path->clock->rate;
        bodies[place] = aledg_body_history(path, place) + bodies[speed] / path->clock->rate;
    }
    if (aledg_given_loads(path, needed, error)) return -1;
    for (int f = 0; f < list->count; f++)
        needed[f] = list->freedoms[f].inertia * acceleration[f] - needed[f];
    return 0;
}

typedef struct {
    aledg_path *path;
    const double *added_mass;
    int count;
    double *acceleration;
    double *offset; /* the model's load without any acceleration */
    double *residual, *trial, *change, *jacobian;
    aledg_error *error;
} model;

/* Returns the residual's norm, as a force; NaN if a formula fails. */
static double take_residual(const model *m, double *residual)
{
    const double *added_mass = m->added_mass;
    if (aledg_accelerate_bodies(m->path, m->acceleration, residual, m->error)) return NAN;
    double norm = 0;
    for (int i = 0; i < m->count; i++) {
        residual[i] -= m->offset[i];
        for (int j = 0; j < m->count; j++)
            residual[i] += added_mass[i * m->count + j] * m->acceleration[j];
        norm = hypot(norm, residual[i] / m->path->free.freedoms[i].reach);
    }
    return norm;
}

/* By differences that move a body by a tiny part of its size. */
static int take_jacobian(const model *m)
{
    const aledg_free_coordinates *list = &m->path->free;
    const double rate = m->path->clock->rate;
    for (int j = 0; j < m->count; j++) {
        const double kept = m->acceleration[j],
                     size = list->radius[list->freedoms[j].body] / list->freedoms[j].reach;
        const double step = 1e-10 * size * rate * rate + 1e-7 * fabs(kept);
        m->acceleration[j] += step;
        const double norm = take_residual(m, m->trial);
        m->acceleration[j] = kept;
        if (isnan(norm)) return -1;
        for (int i = 0; i < m->count; i++)
            m->jacobian[i * m->count + j] = (m->trial[i] - m->residual[i]) / step;
    }
    return 0;
}

/* Takes as much of the change as lowers the norm. Returns the new one, or the old if none does. */
static double descend(const model *m, double norm)
{
    memcpy(m->trial, m->acceleration, m->count * sizeof *m->trial);
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (int i = 0; i < m->count; i++)
            m->acceleration[i] = m->trial[i] - ldexp(m->change[i], -halvings);
        const double lower = take_residual(m, m->residual);
        if (lower < norm) return lower;
    }
    memcpy(m->acceleration, m->trial, m->count * sizeof *m->trial);
    return norm;
}

/* Newton's method, since a load may be stiff or have kinks. It goes on to round-off. */
int aledg_solve_structure(aledg_path *path, aledg_fluid_response fluid, double *acceleration,
                          double *work, aledg_error *error)
{
    const int n = path->free.count;
    double *const unknowns = acceleration, *const rows = work;
    const model m = {path,         fluid.added_mass, n,    unknowns, rows, rows + n, rows + 2 * n,
                     rows + 3 * n, rows + 4 * n,     error};
    for (int i = 0; i < n; i++) {
        m.offset[i] = fluid.load[i];
        for (int j = 0; j < n; j++) m.offset[i] += fluid.added_mass[i * n + j] * acceleration[j];
    }
    double norm = take_residual(&m, m.residual);
    const double enough = 100 * DBL_EPSILON * norm;
    for (int step = 0; step < MOST_NEWTON_STEPS && norm > enough; step++) {
        if (take_jacobian(&m)) return -1;
        memcpy(m.change, m.residual, n * sizeof *m.change);
        if (!aledg_solve_dense(n, m.jacobian, m.change))
            return aledg_fail(error,
                              "at t = %g nothing resists a free body's motion; give it a mass or "
                              "an inertia above 0",
                              path->clock->time);
        const double before = norm;
        norm = descend(&m, before);
        if (norm == before) break;
    }
    return isnan(norm) ? -1 : 0;
}

static double load_slope(const aledg_path *path, const aledg_freedom *freedom, int variable,
                         double change)
{
    const aledg_formula *load =
        path->grid->problem->bodies[freedom->body].load[freedom->coordinate];
    double variables[ALEDG_VARIABLES] = {[ALEDG_T] = path->clock->time};
    memcpy(variables + ALEDG_DX, path->tried.bodies + freedom->body * ALEDG_BODY_VALUES,
           ALEDG_BODY_VALUES * sizeof(double));
    const double before = aledg_formula_value(load, variables);
    variables[variable] += change;
    return fabs(aledg_formula_value(load, variables) - before) / change;
}

/* The fluid's load is a spring too, as on a pendulum that buoyancy holds up. */
double aledg_structure_rate(const aledg_path *path, aledg_fluid_response fluid)
{
    const aledg_free_coordinates *list = &path->free;
    double rate = 0;
    for (int f = 0; f < list->count; f++) {
        const aledg_freedom *freedom = &list->freedoms[f];
        const double size = list->radius[freedom->body] / freedom->reach,
                     inertia = freedom->inertia + fabs(fluid.added_mass[f * list->count + f]);
        const double stiffness =
            load_slope(path, freedom, ALEDG_DX + freedom->coordinate, 1e-6 * size) +
            fabs(fluid.load[f]) / size;
        const double damping = load_slope(path, freedom, ALEDG_VX + freedom->coordinate,
                                          1e-9 * size * path->clock->rate);
        rate = fmax(rate, fmax(sqrt(stiffness / inertia), damping / inertia));
    }
    return rate;
}
