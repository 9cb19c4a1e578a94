#include "flow/preview.h"

#include "flow/state.h"
#include "space/field.h"

/* Integrals over the walls of one boundary: of 1, x . n and n. */
enum { AREA, ENCLOSED, NORMAL, MOMENTS = NORMAL + 3 };

static void add_wall(const aledg_flow *flow, const aledg_rim_face *face, double sums[MOMENTS])
{
    const aledg_given_values *given = &flow->boundary.at_velocity;
    const int d = flow->space.dimension, stride = given->to.surface_points * ALEDG_LANES;
    const double *area = aledg_on_rim(given, face, 1, given->area),
                 *normal = aledg_on_rim(given, face, d, given->normal),
                 *position = aledg_on_rim(given, face, d, given->position);
    for (int q = 0; q < given->to.face_points * ALEDG_LANES; q += ALEDG_LANES) {
        sums[AREA] += area[q];
        for (int i = 0; i < d; i++) {
            sums[ENCLOSED] += area[q] * normal[i * stride + q] * position[i * stride + q];
            sums[NORMAL + i] += area[q] * normal[i * stride + q];
        }
    }
}

/* An obstacle is a wall that closes round a volume outside the fluid. */
static double measure_length(const aledg_flow *flow, double (*sums)[MOMENTS])
{
    const int d = flow->space.dimension, boundaries = flow->domain.mesh->boundaries;
    for (int i = 0; i < flow->conditions.count; i++) {
        const aledg_rim_face *face = &flow->conditions.faces[i];
        const aledg_condition_type type = flow->problem->conditions[face->condition].type;
        if (type == ALEDG_WALL || type == ALEDG_SLIP) add_wall(flow, face, sums[face->boundary]);
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, boundaries * MOMENTS, MPI_DOUBLE, MPI_SUM, flow->comm);
    double area = 0, length = INFINITY;
    for (int b = 0; b < boundaries; b++) {
        const double *wall = sums[b];
        area += wall[AREA];
        if (wall[ENCLOSED] < 0 && aledg_distance(wall + NORMAL, (double[3]){0}) < 1e-3 * wall[AREA])
            length = fmin(length, pow(wall[AREA] / M_PI, 1.0 / (d - 1)));
    }
    const double volume = flow->geometry.total_volume;
    return area > 0 ? fmin(length, 4 * volume / area) : pow(volume, 1.0 / d);
}

static double largest_given_speed(const aledg_flow *flow)
{
    const int d = flow->space.dimension, surface = flow->space.surface_points;
    const aledg_doubles *given = flow->boundary.at_velocity.velocity;
    aledg_doubles largest = {0};
    for (int rim = 0; rim < flow->layout.rim_batches; rim++, given += d * surface)
        for (int q = 0; q < surface; q++) {
            aledg_doubles square = {0};
            for (int i = 0; i < d; i++) square += given[i * surface + q] * given[i * surface + q];
            largest = aledg_larger(largest, square);
        }
    return sqrt(aledg_max(flow->comm, aledg_lane_max(largest)));
}

/* A displacement drives the flow by its slope. */
static double busiest_time(const aledg_signals *signals, double end)
{
    enum { SAMPLES = 4096 };
    double busiest = end, most = 0;
    for (int i = SAMPLES; i > 0 && signals->first; i--) {
        const double time = end * (i - fmod(i * M_SQRT2, 1)) / SAMPLES, instant = 1e-7 * end;
        double sum = 0;
        for (const aledg_signal *signal = signals->first; signal; signal = signal->next) {
            const aledg_course *course = &signal->course;
            const double value = aledg_course_value(course, time);
            const double share = signal->is_displacement
                                     ? (value - aledg_course_value(course, time - instant)) /
                                           (instant * course->slope)
                                     : value / fmax(-course->low, course->high);
            if (isfinite(share)) sum += fabs(share);
        }
        if (sum > most) {
            most = sum;
            busiest = time;
        }
    }
    return busiest;
}

/* One step from rest. Returns the largest speed, or -1 if it fails. */
static double step_from_rest(aledg_flow *flow, double time, double dt, aledg_preview *preview)
{
    aledg_time_level *level = &flow->history.level[0];
    aledg_error ignored;
    flow->history.known = 1;
    flow->history.started = flow->measures.step;
    aledg_zero(flow->size + flow->pressure_size, level->field[ALEDG_LEVEL_VELOCITY]);
    flow->history.solved = 0;
    flow->measures.energy = 0;
    if (aledg_place_level(flow, level, time - dt, &ignored) ||
        aledg_try_with(flow, time, flow->problem->scheme, &ignored))
        return -1;
    aledg_measure_tried(flow);
    preview->stable_step = fmin(preview->stable_step, aledg_flow_tried_stable_step(flow));
    return flow->step.measured.speed;
}

static bool is_pushed(const aledg_problem *problem)
{
    bool pushed = problem->body_count > 0;
    for (int i = 0; i < 3; i++) pushed |= problem->force[i] != NULL;
    for (int c = 0; c < problem->condition_count; c++)
        pushed |= problem->conditions[c].pressure || problem->conditions[c].type == ALEDG_TRACTION;
    return pushed;
}

aledg_preview aledg_flow_first_view(const aledg_flow *flow)
{
    return (aledg_preview){.speed = flow->largest_speed,
                           .stable_step = aledg_flow_stable_step(flow)};
}

/* A very short step gives the potential flow of the boundaries' velocities. A long one gives what
 * forces and pressures drive against viscosity, or within the time that they have. */
int aledg_flow_preview(aledg_flow *flow, const aledg_signals *signals, aledg_preview *preview,
                       aledg_error *error)
{
    const double time = busiest_time(signals, flow->problem->end);
    const aledg_drive drive = aledg_signals_drive(signals, time);
    double(*sums)[MOMENTS] =
        aledg_pool_get(&flow->pool, flow->domain.mesh->boundaries, sizeof *sums);
    if (aledg_agree_on_pool(flow->comm, &flow->pool, error)) return -1;
    preview->length = measure_length(flow, sums);
    if (flow->conditions.has_boundary) {
        const double instant = fmin(0.01 / aledg_flow_fastest_rate(flow, &drive), 1e-3 * time);
        if (step_from_rest(flow, time, fmax(instant, 1e-9 * time), preview) >= 0)
            preview->speed = fmax(preview->speed, largest_given_speed(flow));
    }
    double driven = is_pushed(flow->problem) ? -1 : 0;
    for (int tries = 0; tries < 3 && driven < 0; tries++)
        driven = step_from_rest(flow, time, fmin(time, 1 / drive.rate) / pow(10, tries), preview);
    if (driven > 3 * preview->speed) preview->speed = driven;
    return 0;
}
