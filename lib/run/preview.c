#include "run/preview.h"

#include "space/field.h"

/* Integrals over the walls of one boundary: of 1, x . n and n. */
enum { AREA, ENCLOSED, NORMAL, MOMENTS = NORMAL + 3 };

static void add_wall(const aledg_model *model, const aledg_boundary_face *face,
                     double sums[MOMENTS])
{
    const aledg_boundary_values *given = aledg_flow_accepted(model->flow).given;
    const int d = model->grid.space.dimension, stride = given->to.surface_points * ALEDG_LANES;
    const double *area = aledg_on_boundary(given, face, 1, given->area),
                 *normal = aledg_on_boundary(given, face, d, given->normal),
                 *position = aledg_on_boundary(given, face, d, given->position);
    for (int q = 0; q < given->to.face_points * ALEDG_LANES; q += ALEDG_LANES) {
        sums[AREA] += area[q];
        for (int i = 0; i < d; i++) {
            sums[ENCLOSED] += area[q] * normal[i * stride + q] * position[i * stride + q];
            sums[NORMAL + i] += area[q] * normal[i * stride + q];
        }
    }
}

/* An obstacle is a wall that closes round a volume outside the fluid. */
static double measure_length(const aledg_model *model, double (*sums)[MOMENTS])
{
    const int d = model->grid.space.dimension, boundaries = model->grid.domain.mesh->boundaries;
    for (int i = 0; i < model->grid.conditions.count; i++) {
        const aledg_boundary_face *face = &model->grid.conditions.faces[i];
        const aledg_condition_type type = model->problem->conditions[face->condition].type;
        if (type == ALEDG_WALL || type == ALEDG_SLIP) add_wall(model, face, sums[face->boundary]);
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, boundaries * MOMENTS, MPI_DOUBLE, MPI_SUM, model->grid.comm);
    double area = 0, length = INFINITY;
    for (int b = 0; b < boundaries; b++) {
        const double *wall = sums[b];
        area += wall[AREA];
        if (wall[ENCLOSED] < 0 && aledg_distance(wall + NORMAL, (double[3]){0}) < 1e-3 * wall[AREA])
            length = fmin(length, pow(wall[AREA] / M_PI, 1.0 / (d - 1)));
    }
    const double volume = model->grid.geometry.total_volume;
    return area > 0 ? fmin(length, 4 * volume / area) : pow(volume, 1.0 / d);
}

static bool is_uniform_speed(const aledg_problem *problem, const aledg_formula *formula)
{
    bool is = false;
    for (int i = 0; i < 3; i++) is |= formula == problem->bulk[i];
    for (int at = 0; at < 3 * problem->condition_count; at++) {
        const aledg_condition *condition = &problem->conditions[at / 3];
        is |= formula == condition->rate || formula == condition->velocity[at % 3];
    }
    return is && aledg_formula_uses(formula) == ALEDG_USES_TIME;
}

/* A displacement drives the flow by its slope, and a term of a speed together with the others. */
static double share_at(const aledg_problem *problem, const aledg_signal *signal, double time)
{
    const aledg_course *course = &signal->course;
    const double instant = 1e-7 * problem->end, variables[ALEDG_VARIABLES] = {[ALEDG_T] = time};
    const double value = is_uniform_speed(problem, signal->formula)
                             ? aledg_formula_value(signal->formula, variables)
                             : aledg_course_value(course, time);
    return signal->is_displacement
               ? (value - aledg_course_value(course, time - instant)) / (instant * course->slope)
               : value / fmax(-course->low, course->high);
}

static double busiest_time(const aledg_problem *problem, const aledg_signals *signals)
{
    enum { SAMPLES = 4096 };
    const double end = problem->end;
    double busiest = end, most = 0;
    for (int i = SAMPLES; i > 0 && signals->first; i--) {
        const double time = end * (i - fmod(i * M_SQRT2, 1)) / SAMPLES;
        double sum = 0;
        for (const aledg_signal *signal = signals->first; signal; signal = signal->next) {
            const double share = share_at(problem, signal, time);
            if (isfinite(share)) sum += fabs(share);
        }
        if (sum > most) {
            most = sum;
            busiest = time;
        }
    }
    return busiest;
}

/* One step of the flow from rest. Returns the largest speed, or -1 if it fails. */
static double step_from_rest(aledg_model *model, double time, double dt, aledg_preview *preview)
{
    const aledg_component flow = aledg_flow_component(model->flow);
    aledg_error ignored;
    aledg_clock_restart(&model->clock);
    model->clock.solved = 0;
    model->clock.past[0] = time - dt;
    aledg_flow_bring_to_rest(model->flow);
    if (aledg_path_place(&model->path, time - dt, &model->path.past[0], &ignored) ||
        aledg_model_begin(model, time, &ignored) || flow.try_step(flow.self, &ignored))
        return -1;
    const double speed = aledg_flow_tried(model->flow).speed;
    preview->stable_step = fmin(preview->stable_step, flow.stable_step(flow.self, true));
    return speed;
}

static bool is_pushed(const aledg_problem *problem)
{
    bool pushed = problem->body_count > 0;
    for (int i = 0; i < 3; i++) pushed |= problem->force[i] || problem->bulk[i];
    for (int c = 0; c < problem->condition_count; c++)
        pushed |= problem->conditions[c].pressure || problem->conditions[c].type == ALEDG_TRACTION;
    return pushed;
}

static double speed_across(const aledg_boundary_values *given, const aledg_boundary_face *face)
{
    const int d = given->placement->space->dimension,
              stride = given->to.surface_points * ALEDG_LANES;
    const double *normal = aledg_on_boundary(given, face, d, given->normal),
                 *velocity = aledg_on_boundary(given, face, d, given->velocity);
    double largest = 0;
    for (int q = 0; q < given->to.face_points * ALEDG_LANES; q += ALEDG_LANES) {
        double across = 0;
        for (int at = q; at < d * stride; at += stride) across += normal[at] * velocity[at];
        largest = fmax(largest, fabs(across));
    }
    return largest;
}

/* Whether the last step's given velocities pass through the boundary, and not just along it. */
static bool is_fed(const aledg_model *model)
{
    const aledg_conditions *conditions = &model->grid.conditions;
    const aledg_boundary_values *given = aledg_flow_accepted(model->flow).given;
    double speed = 0;
    for (int i = 0; i < conditions->count; i++) {
        const aledg_boundary_face *face = &conditions->faces[i];
        const aledg_condition_type type = model->problem->conditions[face->condition].type;
        if (type == ALEDG_VELOCITY || type == ALEDG_INFLOW)
            speed = fmax(speed, speed_across(given, face));
    }
    return aledg_max(model->grid.comm, speed) > 0.01 * aledg_flow_given_speed(model->flow);
}

static double bulk_speed(const aledg_problem *problem, double time)
{
    const double variables[ALEDG_VARIABLES] = {[ALEDG_T] = time};
    double speed = 0;
    for (int i = 0; i < 3; i++)
        speed = hypot(speed, aledg_formula_value(problem->bulk[i], variables));
    return speed;
}

aledg_preview aledg_model_first_view(const aledg_model *model)
{
    return (aledg_preview){.speed = aledg_flow_accepted(model->flow).speed,
                           .stable_step = aledg_model_stable_step(model, false)};
}

/* A very short step gives the potential flow of the boundaries' velocities. A long one gives what
 * forces and pressures drive against viscosity, or within the time that they have. Where fluid
 * enters, it must be stable, or all the momentum that it brings would pile up in one cell. */
int aledg_model_preview(aledg_model *model, aledg_preview *preview, aledg_error *error)
{
    const aledg_signals *signals = &model->signals;
    const double time = busiest_time(model->problem, signals);
    const aledg_drive drive = aledg_signals_drive(signals, time);
    double(*sums)[MOMENTS] =
        aledg_pool_get(&model->grid.pool, model->grid.domain.mesh->boundaries, sizeof *sums);
    if (aledg_agree_on_pool(model->grid.comm, &model->grid.pool, error)) return -1;
    preview->length = measure_length(model, sums);
    preview->speed = fmax(preview->speed, bulk_speed(model->problem, time));
    if (model->steady) {
        preview->speed = fmax(preview->speed, aledg_flow_given_speed(model->flow));
        return 0;
    }
    if (model->grid.conditions.has_boundary) {
        const double instant = fmin(0.01 / aledg_model_fastest_rate(model, &drive), 1e-3 * time);
        if (step_from_rest(model, time, fmax(instant, 1e-9 * time), preview) >= 0)
            preview->speed = fmax(preview->speed, aledg_flow_given_speed(model->flow));
    }
    double driven = is_pushed(model->problem) ? -1 : 0;
    const double longest =
        fmin(fmin(time, 1 / drive.rate), is_fed(model) ? preview->stable_step : INFINITY);
    for (int tries = 0; tries < 3 && driven < 0; tries++)
        driven = step_from_rest(model, time, longest / pow(10, tries), preview);
    if (driven > 3 * preview->speed) preview->speed = driven;
    return 0;
}
