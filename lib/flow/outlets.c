/* Outlets behind which the flow rate Q meets a resistance R, and then a capacitance C that drains
 * through the distal resistance D to the far pressure f:
 *
 *     p = c + R Q,    C dc/dt = Q - (c - f) / D.
 *
 * The multiplier is p - f. A far pressure that varies over the outlet enters here by its mean. */
#include "flow/private.h"

#include "space/jacobian.h"

#include <string.h>

/* velocity[axis][face][point] and pressure[face][point] of one batch, in the scratch. */
static const aledg_doubles *trace_batch(const aledg_flow *flow, int batch,
                                        const aledg_doubles *velocity,
                                        const aledg_doubles *pressure)
{
    const aledg_space *space = &flow->grid->space, *coarser = &flow->grid->pressure_space;
    const int d = space->dimension, surface = space->surface_points;
    aledg_doubles *traces = aledg_scratch(space, (d + 4) * surface),
                  *work = traces + (d + 1) * surface;
    for (int i = 0; i < d; i++)
        aledg_trace(space, velocity + ((size_t)batch * d + i) * space->points, traces + i * surface,
                    NULL);
    if (!pressure) return traces;
    aledg_trace(coarser, pressure + (size_t)batch * coarser->points, work, NULL);
    aledg_contract_all(&flow->coupling.transfer.forward, d - 1, 2 * d, work, traces + d * surface,
                       false, work + surface);
    return traces;
}

static void add_face(const aledg_flow *flow, const aledg_boundary_face *face,
                     const aledg_doubles *traces, bool has_pressure, double *sums)
{
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    const int d = flow->grid->space.dimension, surface = given->to.surface_points,
              lane = face->cell % ALEDG_LANES;
    const double *area = aledg_on_boundary(given, face, 1, given->area),
                 *far = aledg_on_boundary(given, face, 1, given->whole_pressure),
                 *normal = aledg_on_boundary(given, face, d, given->normal),
                 *grid = aledg_on_boundary(given, face, d, given->grid_velocity);
    traces += face->face * given->to.face_points;
    for (int q = 0; q < given->to.face_points; q++) {
        const double weight = area[q * ALEDG_LANES];
        for (int at = q; at < d * surface; at += surface) {
            const double across = weight * normal[at * ALEDG_LANES];
            sums[ALEDG_OUTLET_RATE] += across * traces[at][lane];
            sums[ALEDG_OUTLET_SWEPT] += across * grid[at * ALEDG_LANES];
        }
        sums[ALEDG_OUTLET_AREA] += weight;
        sums[ALEDG_OUTLET_FAR] += weight * far[q * ALEDG_LANES];
        if (has_pressure) sums[ALEDG_OUTLET_PRESSURE] += weight * traces[d * surface + q][lane];
    }
}

void aledg_integrate_outlets(const aledg_flow *flow, const aledg_doubles *velocity,
                             const aledg_doubles *pressure)
{
    const aledg_constraints *self = &flow->constraints;
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int count = self->outlets * ALEDG_OUTLET_SUMS;
    if (count == 0) return;
    memset(self->sums, 0, count * sizeof *self->sums);
    const aledg_doubles *traces = NULL;
    for (int f = 0, batch = -1; f < conditions->count; f++) {
        const aledg_boundary_face *face = &conditions->faces[f];
        const int outlet = self->of_condition[face->condition];
        if (outlet < 0) continue;
        if (!traces || batch != face->cell / ALEDG_LANES)
            traces = trace_batch(flow, batch = face->cell / ALEDG_LANES, velocity, pressure);
        add_face(flow, face, traces, pressure, self->sums + outlet * ALEDG_OUTLET_SUMS);
    }
    MPI_Allreduce(MPI_IN_PLACE, self->sums, count, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
}

void aledg_add_outlet_pressures(const aledg_flow *flow, const aledg_constraint_level *level,
                                const aledg_boundary_values *given)
{
    const aledg_conditions *conditions = &flow->grid->conditions;
    for (int f = 0; flow->constraints.outlets && given->pressure && f < conditions->count; f++) {
        const int outlet = flow->constraints.of_condition[conditions->faces[f].condition];
        if (outlet < 0) continue;
        double *pressure = aledg_on_boundary(given, &conditions->faces[f], 1, given->pressure);
        for (int q = 0; q < given->to.face_points; q++)
            pressure[q * ALEDG_LANES] =
                aledg_departure(&flow->boundary.reference.now, pressure[q * ALEDG_LANES],
                                -level[outlet].multiplier);
    }
}

void aledg_impose_outlets(const aledg_flow *flow)
{
    const aledg_boundary_data *boundary = &flow->boundary;
    const aledg_boundary_values *const sets[] = {&boundary->at_velocity, &boundary->at_pressure};
    for (int s = 0; s < 2; s++) {
        aledg_boundary_values_refer(sets[s], &boundary->reference.now);
        aledg_add_outlet_pressures(flow, flow->step.level.constraints, sets[s]);
    }
}

static const aledg_condition *condition_of(const aledg_flow *flow, int outlet)
{
    return &flow->problem->conditions[flow->constraints.list[outlet].condition];
}

/* With the backward difference a (c - history), c - f = (D Q + a C D (history - f)) / (1 + a C D).
 */
void aledg_set_outlet_equation(const aledg_flow *flow, int outlet)
{
    const aledg_condition *b = condition_of(flow, outlet);
    const double *sums = flow->constraints.sums + outlet * ALEDG_OUTLET_SUMS;
    aledg_constraint *own = &flow->constraints.list[outlet];
    own->area = sums[ALEDG_OUTLET_AREA];
    own->far = sums[ALEDG_OUTLET_FAR] / own->area;
    const double lag =
        flow->problem->is_steady ? 0 : flow->clock->rate * b->capacitance * b->distal_resistance;
    double stored = 0;
    for (int i = 0; lag > 0 && i < flow->clock->bdf.count; i++)
        stored += flow->clock->bdf.weight[i] *
                  (flow->history.level[i].constraints[outlet].reservoir - own->far);
    own->admittance = 1 / (b->resistance + b->distal_resistance / (1 + lag));
    own->target = sums[ALEDG_OUTLET_SWEPT] - own->admittance * stored * lag / (1 + lag);
}

void aledg_fill_reservoir(const aledg_flow *flow, int outlet)
{
    const aledg_constraint *own = &flow->constraints.list[outlet];
    aledg_constraint_level *level = &flow->step.level.constraints[outlet];
    const double rate = own->target + own->admittance * level->multiplier -
                        flow->constraints.sums[outlet * ALEDG_OUTLET_SUMS + ALEDG_OUTLET_SWEPT];
    level->reservoir = own->far + level->multiplier - condition_of(flow, outlet)->resistance * rate;
}

/* The fluid that an outlet moves is between a cell and the domain long. Its inertia makes a decay
 * with the resistance, and with the capacitance a swing, unless that is overdamped. A lone outlet
 * that takes a given flow has neither. A decay far quicker than the flow and the run is a jump,
 * which backward differences take rightly at any step. */
double aledg_outlet_rate(const aledg_flow *flow, int outlet, double flow_rate)
{
    const aledg_constraints *all = &flow->constraints;
    const aledg_condition *b = condition_of(flow, outlet);
    const double jump = 30 * fmax(flow_rate, 30 / aledg_time_scale(flow->problem));
    const double drain = b->capacitance > 0 ? 1 / (b->distal_resistance * b->capacitance) : 0;
    if (all->outlets == all->first_field && flow->path->free.count == 0) return drain;
    const double area = flow->estimator.area[all->list[outlet].condition];
    const double least_inertia = aledg_mean_cell_width(flow->grid) / area,
                 most_inertia = 2 * flow->boundary.reference.radius / area;
    const double swing = b->capacitance > 0 ? 1 / sqrt(least_inertia * b->capacitance) : 0;
    const bool holds_nothing = drain >= 2 * swing;
    const double resistance = b->resistance + (holds_nothing ? b->distal_resistance : 0);
    const bool rings = !holds_nothing && resistance < 2 * sqrt(most_inertia / b->capacitance);
    const double decay = resistance / most_inertia > jump ? 0 : resistance / least_inertia;
    return fmax(fmax(drain, decay), rings ? swing : 0);
}

/* Without a pressure, the first flow rate has lasted for ever. */
static aledg_constraint_level first_state(const aledg_flow *flow, int outlet, bool has_pressure)
{
    const aledg_condition *b = condition_of(flow, outlet);
    const double *sums = flow->constraints.sums + outlet * ALEDG_OUTLET_SUMS;
    const double rate = sums[ALEDG_OUTLET_RATE] - sums[ALEDG_OUTLET_SWEPT],
                 far = sums[ALEDG_OUTLET_FAR] / sums[ALEDG_OUTLET_AREA];
    const double excess = has_pressure ? sums[ALEDG_OUTLET_PRESSURE] / sums[ALEDG_OUTLET_AREA] - far
                                       : (b->resistance + b->distal_resistance) * rate;
    return (aledg_constraint_level){excess, far + excess - b->resistance * rate, 0};
}

void aledg_start_constraints(aledg_flow *flow, int level, bool has_pressure)
{
    const aledg_constraints *self = &flow->constraints;
    const aledg_time_level *past = &flow->history.level[level];
    if (self->outlets == 0 || !isnan(past->constraints[0].multiplier)) return;
    aledg_integrate_outlets(flow, past->field[ALEDG_LEVEL_VELOCITY],
                            past->field[ALEDG_LEVEL_PRESSURE]);
    for (int i = 0; i < self->outlets; i++)
        past->constraints[i] = first_state(flow, i, has_pressure);
    if (level == 0) aledg_keep_constraints(flow);
}
