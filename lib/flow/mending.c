#include "flow/mending.h"

#include "base/dense.h"
#include "flow/private.h"

int aledg_constraint_count(const aledg_flow *flow)
{
    return flow->constraints.count;
}

int aledg_first_response(const aledg_flow *flow)
{
    return flow->constraints.first_field;
}

static void measure(const aledg_flow *flow, const aledg_doubles *velocity, double *measures)
{
    const aledg_constraints *self = &flow->constraints;
    double mean[3] = {0};
    aledg_integrate_outlets(flow, velocity, NULL);
    if (self->count > self->outlets) aledg_volume_mean(flow, velocity, NULL, mean);
    for (int i = 0; i < self->count; i++)
        measures[i] = i < self->outlets ? self->sums[i * ALEDG_OUTLET_SUMS + ALEDG_OUTLET_RATE]
                                        : mean[self->list[i].axis];
}

static int set_bulk_equation(const aledg_flow *flow, aledg_constraint *own, aledg_error *error)
{
    const aledg_formula *bulk = flow->problem->bulk[own->axis];
    const double time = flow->clock->time;
    own->target = aledg_formula_value(bulk, (const double[ALEDG_VARIABLES]){[ALEDG_T] = time});
    if (isfinite(own->target)) return 0;
    return aledg_fail_at(bulk, error, "%s: the value is %s at t = %g", aledg_formula_origin(bulk),
                         isnan(own->target) ? "undefined" : "infinite", time);
}

int aledg_find_defects(aledg_flow *flow, const aledg_doubles *velocity, double *speed,
                       aledg_error *error)
{
    const aledg_constraints *self = &flow->constraints;
    measure(flow, velocity, self->defects);
    *speed = 0;
    for (int i = 0; i < self->count; i++) {
        aledg_constraint *own = &self->list[i];
        if (i < self->outlets)
            aledg_set_outlet_equation(flow, i);
        else if (set_bulk_equation(flow, own, error))
            return -1;
        self->defects[i] -=
            own->target + own->admittance * flow->step.level.constraints[i].multiplier;
        *speed = fmax(*speed, fabs(self->defects[i]) / own->area);
    }
    return 0;
}

void aledg_set_multiplier(aledg_flow *flow, int index, double value)
{
    flow->step.level.constraints[index].multiplier = value;
    if (index < flow->constraints.outlets) aledg_impose_outlets(flow);
}

/* An outlet's pressure drives the fluid over the length of the domain. */
double aledg_nudge_multiplier(aledg_flow *flow, int index, double acceleration, double *change)
{
    const aledg_reference *reference = &flow->boundary.reference;
    const double former = flow->step.level.constraints[index].multiplier;
    const double wanted = index < flow->constraints.outlets
                              ? fmax(acceleration * reference->radius, 1e7 * reference->now.noise)
                              : acceleration;
    const double value = former + fmax(wanted, 1e-8 * fabs(former));
    aledg_set_multiplier(flow, index, value);
    *change = value - former;
    return former;
}

void aledg_measure_response(aledg_flow *flow, int index, const aledg_doubles *velocity)
{
    measure(flow, velocity, flow->constraints.effects + index * flow->constraints.count);
}

/* How far a unit of response j moves multiplier i. */
static double share(const aledg_constraints *self, int i, int j)
{
    return i == j || (j < self->first_field && i < self->outlets);
}

const double *aledg_find_amounts(aledg_flow *flow, double scale, aledg_error *error)
{
    const aledg_constraints *self = &flow->constraints;
    const int n = self->count;
    for (int i = 0; i < n; i++) {
        const aledg_constraint *own = &self->list[i];
        for (int j = 0; j < n; j++)
            self->matrix[i * n + j] =
                (own->admittance * share(self, i, j) - scale * self->effects[j * n + i]) /
                own->area;
        self->amounts[i] = self->defects[i] / own->area;
    }
    if (aledg_solve_dense(n, self->matrix, self->amounts)) return self->amounts;
    aledg_error_set(error, "the flow does not answer to %s",
                    n > self->outlets ? "the force that should hold its bulk velocity"
                                      : "the pressures of its outlets");
    return NULL;
}

void aledg_scale_amounts(const aledg_flow *flow, double factor)
{
    for (int j = 0; j < flow->constraints.count; j++) flow->constraints.amounts[j] *= factor;
}

double aledg_adjust_multipliers(aledg_flow *flow)
{
    const aledg_constraints *self = &flow->constraints;
    for (int i = 0; i < self->count; i++) {
        for (int j = 0; j < self->count; j++)
            flow->step.level.constraints[i].multiplier += share(self, i, j) * self->amounts[j];
        if (i < self->outlets) aledg_fill_reservoir(flow, i);
    }
    if (self->outlets == 0) return 0;
    const double rise = aledg_level_step(flow);
    return aledg_departure(&flow->boundary.reference.now, self->first_field ? self->amounts[0] : 0,
                           rise);
}
