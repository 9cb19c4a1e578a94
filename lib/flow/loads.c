/* The force and the torque of the fluid on the boundary, from the whole stress
 * -p I + nu (grad u + grad u^T).
 *
 * The terms are those by which the scheme itself exchanges momentum with the boundary, which makes
 * their integrals converge faster than the stress does at a point: du/dn comes with its penalty on
 * the jump, and (grad u)^T n - n div u, which has derivatives along the face only, is taken from
 * the face's mean velocity, so from the wall's own where that is given. A viscosity that
 * varies has the whole stress in the scheme already.
 *
 * Pressure correction exchanges momentum through its intermediate velocity and p* + phi. Its final
 * velocity slips by dt grad phi, and forces from that make a light free body unstable. Where
 * steps may have sub-steps, dual splitting does so through the velocity before the penalty terms,
 * which in a long step change the wall's shear by a per cent. */
#include "flow/private.h"

#include "space/field.h"
#include "space/jacobian.h"

#include <string.h>

enum { PRESSURE_PART, VISCOUS_PART, PARTS, LOAD = ALEDG_LOAD_VALUES / PARTS };

/* On the faces of one batch, each [component][face][point]. */
typedef struct {
    aledg_doubles *pressure, *velocity, *jump;
    aledg_doubles *gradient, *mean_gradient; /* [component][axis] */
    bool has_strain;                         /* from an earlier stage's velocity */
} face_state;

static void take_jump(const aledg_flow *flow, int batch, const face_state *state)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_mirrors *mirrors = &flow->grid->conditions.mirrors;
    const aledg_boundary_values *values = &flow->boundary.at_velocity;
    const aledg_doubles *given =
        aledg_given(&flow->grid->layout, batch, d * surface, values->velocity);
    const aledg_doubles *normal =
        aledg_given(&flow->grid->layout, batch, d * surface, values->normal);
    for (int q = 0; q < surface; q++) {
        const int face = batch * 2 * d + q / flow->grid->space.face_points;
        aledg_doubles across = {0};
        for (int at = q; mirrors->slip && at < d * surface; at += surface)
            across += 2 * mirrors->slip[face] * state->velocity[at] * normal[at];
        for (int at = q; at < d * surface; at += surface) {
            state->jump[at] = (1 - mirrors->velocity_sign[face]) * state->velocity[at] +
                              across * normal[at] - 2 * given[at];
            state->velocity[at] -= state->jump[at] / 2;
        }
    }
}

static void trace_velocity(const aledg_flow *flow, const aledg_doubles *velocity, int batch,
                           const face_state *state)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    aledg_physical_trace(&flow->grid->geometry, batch, d, velocity, state->velocity,
                         state->gradient);
    take_jump(flow, batch, state);
    for (int c = 0; c < d; c++)
        aledg_tangential_gradient(&flow->grid->geometry, batch, state->velocity + c * surface,
                                  state->mean_gradient + c * d * surface);
}

/* dA (grad u + grad u^T) n at one point. */
static void point_strain(const aledg_flow *flow, int batch, const face_state *state, int q,
                         aledg_doubles *strain)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const int face = batch * 2 * d + q / flow->grid->space.face_points;
    const aledg_doubles *normal =
        flow->grid->geometry.normal + ((size_t)batch * surface + q) * (d + 1);
    const aledg_doubles *tau = flow->grid->geometry.diffusion.penalty;
    aledg_doubles divergence = {0};
    for (int i = 0; i < d; i++) divergence += state->mean_gradient[(i * d + i) * surface + q];
    for (int i = 0; i < d; i++)
        strain[i] =
            aledg_inner_strided(d, normal, state->gradient + i * d * surface + q, surface) -
            tau[face] * state->jump[i * surface + q] / normal[d] +
            aledg_inner_strided(d, normal, state->mean_gradient + i * surface + q, d * surface) -
            normal[i] * divergence;
}

static void take_strain(const aledg_flow *flow, const aledg_doubles *velocity, int batch,
                        face_state *state)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    state->has_strain = true;
    if (flow->problem->viscosity_formula) {
        const aledg_stress stress = aledg_stress_operator(flow, 0, true);
        const aledg_doubles *flux = aledg_stress_on_boundary(&stress, batch, velocity);
        for (int at = 0; at < d * surface; at++)
            flow->exchanged.strain[at] = flux[at % d * surface + at / d];
        return;
    }
    trace_velocity(flow, velocity, batch, state);
    for (int q = 0; q < surface; q++)
        point_strain(flow, batch, state, q, flow->exchanged.strain + q * d);
}

static face_state trace_batch(const aledg_flow *flow, const aledg_time_level *level, int batch)
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    face_state state = {.pressure = flow->grid->space.scratch};
    state.velocity = state.pressure + surface;
    state.jump = state.velocity + d * surface;
    state.gradient = state.jump + d * surface;
    state.mean_gradient = state.gradient + d * d * surface;
    const aledg_doubles *pressure =
        flow->exchanged.is_known ? flow->exchanged.pressure : level->field[ALEDG_LEVEL_PRESSURE];
    aledg_trace(&flow->grid->pressure_space,
                pressure + (size_t)batch * flow->grid->pressure_space.points, state.jump, NULL);
    aledg_contract_all(&flow->coupling.transfer.forward, d - 1, 2 * d, state.jump, state.pressure,
                       false, state.gradient);
    const size_t size = (size_t)d * flow->grid->space.points;
    const aledg_doubles *velocity = level->field[ALEDG_LEVEL_VELOCITY] + batch * size;
    if (flow->exchanged.is_known) {
        take_strain(flow, flow->exchanged.velocity + batch * size, batch, &state);
    } else if (level->penalized_for > 0) {
        aledg_doubles *before = state.mean_gradient + d * d * surface;
        aledg_combine(size, 2, (double[]){1, -level->penalized_for},
                      (const aledg_doubles *[]){velocity, level->field[ALEDG_LEVEL_PENALTY_CHANGE] +
                                                              batch * size},
                      before);
        take_strain(flow, before, batch, &state);
    } else if (flow->problem->viscosity_formula) {
        take_strain(flow, velocity, batch, &state);
    }
    trace_velocity(flow, velocity, batch, &state);
    return state;
}

/* The force on one point of a face, as [part][axis]. */
static void point_force(const aledg_flow *flow, int batch, const face_state *state, int q,
                        aledg_doubles force[PARTS][3])
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const int face = batch * 2 * d + q / flow->grid->space.face_points;
    const aledg_doubles *normal =
        flow->grid->geometry.normal + ((size_t)batch * surface + q) * (d + 1);
    const aledg_doubles normal_jump =
        aledg_inner_strided(d, normal, state->jump + q, surface) * normal[d];
    aledg_doubles strain[3] = {0};
    if (state->has_strain)
        aledg_copy(d, flow->exchanged.strain + q * d, strain);
    else if (flow->problem->viscosity > 0)
        point_strain(flow, batch, state, q, strain);
    for (int i = 0; i < d; i++) {
        force[PRESSURE_PART][i] =
            (state->pressure[q] + flow->penalty.continuity[face] * normal_jump) * normal[i];
        force[VISCOUS_PART][i] = -aledg_viscous_factor(flow) * strain[i];
    }
}

static const aledg_time_level *level_of(const aledg_flow *flow, bool pending)
{
    return pending ? &flow->step.level : &flow->history.level[0];
}

void aledg_flow_face_forces(const aledg_flow *flow, bool pending, const aledg_boundary_face *face,
                            aledg_face_forces *forces)
{
    const aledg_time_level *level = level_of(flow, pending);
    const int d = flow->grid->space.dimension, batch = face->cell / ALEDG_LANES,
              lane = face->cell % ALEDG_LANES;
    const aledg_doubles *normal =
        flow->grid->geometry.normal + (size_t)batch * flow->grid->space.surface_points * (d + 1);
    const aledg_boundary_values *given = &flow->boundary.at_velocity;
    const double *position = aledg_on_boundary(given, face, d, given->position);
    const face_state state = trace_batch(flow, level, batch);
    for (int q = 0; q < flow->grid->space.face_points; q++) {
        const int point = face->face * flow->grid->space.face_points + q;
        aledg_doubles force[PARTS][3] = {0};
        state.pressure[point] +=
            aledg_linear_value(&flow->boundary.reference.now, d, position + q * ALEDG_LANES,
                               flow->grid->space.surface_points * ALEDG_LANES);
        point_force(flow, batch, &state, point, force);
        for (int i = 0; i < 3; i++)
            forces->force[q][i] =
                flow->problem->density * (force[PRESSURE_PART][i] + force[VISCOUS_PART][i])[lane];
        forces->area[q] = 1 / normal[point * (d + 1) + d][lane];
    }
}

static void integrate_face(const aledg_flow *flow, int batch, const face_state *state, int face,
                           aledg_doubles load[PARTS][LOAD])
{
    const int d = flow->grid->space.dimension, surface = flow->grid->space.surface_points;
    const aledg_doubles *position =
        aledg_given(&flow->grid->layout, batch, d * surface, flow->boundary.at_velocity.position);
    aledg_zero(ALEDG_LOAD_VALUES, load);
    for (int q = face * flow->grid->space.face_points;
         q < (face + 1) * flow->grid->space.face_points; q++) {
        aledg_doubles force[PARTS][3] = {0}, arm[3] = {0};
        point_force(flow, batch, state, q, force);
        for (int i = 0; i < d; i++) arm[i] = position[i * surface + q];
        for (int part = 0; part < PARTS; part++)
            ALEDG_FOR_AXES (i, 3) {
                const int j = (i + 1) % 3, k = (i + 2) % 3;
                load[part][i] += force[part][i];
                load[part][3 + i] += arm[j] * force[part][k] - arm[k] * force[part][j];
            }
    }
}

/* Adds the listed faces of one batch, from `first` on. Returns the first of the next batch. */
static int add_batch(const aledg_flow *flow, const aledg_time_level *level, int first)
{
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int batch = conditions->faces[first].cell / ALEDG_LANES;
    const face_state state = trace_batch(flow, level, batch);
    aledg_doubles loads[6][PARTS][LOAD];
    bool integrated[6] = {false};
    for (; first < conditions->count && conditions->faces[first].cell / ALEDG_LANES == batch;
         first++) {
        const aledg_boundary_face *face = &conditions->faces[first];
        if (!integrated[face->face])
            integrate_face(flow, batch, &state, face->face, loads[face->face]);
        integrated[face->face] = true;
        int sinks[ALEDG_MOST_SINKS];
        for (int s = aledg_load_sinks(conditions, face, sinks) - 1; s >= 0; s--)
            for (int i = 0; i < ALEDG_LOAD_VALUES; i++)
                flow->loads[sinks[s] * ALEDG_LOAD_VALUES + i] +=
                    flow->problem->density *
                    loads[face->face][i / LOAD][i % LOAD][face->cell % ALEDG_LANES];
    }
    return first;
}

static void shift_torques(const double centre[3], double *loads)
{
    for (int part = 0; part < PARTS; part++, loads += LOAD)
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            loads[3 + i] -= centre[j] * loads[k] - centre[k] * loads[j];
        }
}

static void refer_to_body(const aledg_flow *flow, const aledg_pose *pose, int condition,
                          double *loads)
{
    const aledg_conditions *conditions = &flow->grid->conditions;
    const int body = conditions->body_of_condition[condition];
    if (body < 0) return;
    const aledg_body *described = &flow->problem->bodies[body];
    double centre[3];
    for (int i = 0; i < 3; i++)
        centre[i] = described->centre[i] + pose->bodies[body * ALEDG_BODY_VALUES + i];
    shift_torques(centre, loads + (conditions->surfaces + condition) * ALEDG_LOAD_VALUES);
    for (int s = 0; s < conditions->surfaces; s++)
        if (strcmp(conditions->surface_names[s], described->name) == 0)
            shift_torques(centre, loads + s * ALEDG_LOAD_VALUES);
}

void aledg_integrate_loads(aledg_flow *flow, bool pending)
{
    const aledg_time_level *level = level_of(flow, pending);
    const aledg_pose *pose = pending ? &flow->path->tried : &flow->path->past[0];
    const int count =
        (flow->grid->conditions.surfaces + flow->problem->condition_count) * ALEDG_LOAD_VALUES;
    if (!flow->grid->conditions.has_boundary) return;
    memset(flow->loads, 0, count * sizeof *flow->loads);
    for (int face = 0; face < flow->grid->conditions.count;) face = add_batch(flow, level, face);
    MPI_Allreduce(MPI_IN_PLACE, flow->loads, count, MPI_DOUBLE, MPI_SUM, flow->grid->comm);
    double *departure = flow->boundary.reference.departure_loads;
    memcpy(departure, flow->loads, count * sizeof *departure);
    aledg_add_reference_loads(flow);
    for (int c = 0; c < flow->problem->condition_count; c++) {
        refer_to_body(flow, pose, c, flow->loads);
        refer_to_body(flow, pose, c, departure);
    }
}

const double *aledg_flow_departure_loads(const aledg_flow *flow, int condition)
{
    return flow->boundary.reference.departure_loads +
           (flow->grid->conditions.surfaces + condition) * ALEDG_LOAD_VALUES;
}

const double *aledg_flow_loads(const aledg_flow *flow, int condition)
{
    return flow->loads + (flow->grid->conditions.surfaces + condition) * ALEDG_LOAD_VALUES;
}

void aledg_flow_integrate_loads(aledg_flow *flow)
{
    aledg_integrate_loads(flow, true);
}
