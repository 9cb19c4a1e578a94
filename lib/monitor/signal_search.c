#include "monitor/signal_search.h"

#include "base/sampler.h"
#include "grid/survey.h"

enum { PLACES = 4, IN_CELLS = -1, NOWHERE = -2 };

typedef enum {
    VELOCITY,
    RATE,
    DISPLACEMENT,
    ANGLE,
    ACCELERATION,
    STRESS,
    FORCE,
    TORQUE,
    VISCOSITY,
    SCALAR,
    SOURCE,
    INFLUX
} quantity;

typedef struct {
    aledg_signals *signals;
    const aledg_grid *grid;
    aledg_pool *pool;
    const aledg_formula *formula;
    quantity kind;
    int where; /* a condition, or one of the two above */
    int body, scalar;
    double area;   /* of an inflow */
    bool is_inner; /* the term is a part of one, and has not the quantity's unit */
} search;

/* Sets the variables at the centre of one of this rank's cells or boundary faces. Returns its
 * number in the mesh, or -1 if the formula does not hold there. */
static int64_t locate(const search *s, int index, double variables[ALEDG_VARIABLES])
{
    const aledg_grid *grid = s->grid;
    int64_t number = 0;
    if (s->where == IN_CELLS) {
        number = grid->domain.global[index];
        aledg_mesh_cell_centre(grid->domain.mesh, number, variables + ALEDG_X);
    } else {
        const aledg_boundary_face *face = &grid->conditions.faces[index];
        if (face->condition != s->where) return -1;
        number = grid->domain.global[face->cell] * 6 + face->face;
        aledg_face_centre(&grid->placement, grid->placement.unmoved, face->cell, face->face,
                          variables + ALEDG_X, variables + ALEDG_NX);
    }
    for (int i = 0; i < 3; i++) variables[ALEDG_X0 + i] = variables[ALEDG_X + i];
    return number;
}

/* From 1 to 2, and different for all places. */
static double scatter(int64_t number, int round)
{
    static const double primes[PLACES] = {2, 3, 5, 7};
    return 1 + fmod((double)(number + 1) * sqrt(primes[round]), 1);
}

/* Collective. Picks a place where the term varies much; each round another. False if none does. */
static bool pick_place(const search *s, aledg_course *course, int round)
{
    const aledg_grid *grid = s->grid;
    struct {
        double score;
        int rank;
    } best = {0, grid->domain.rank};
    for (int i = 0; i < (s->where == IN_CELLS ? grid->domain.cells : grid->conditions.count); i++) {
        aledg_course here = *course;
        const int64_t number = locate(s, i, here.variables);
        if (number < 0) continue;
        const aledg_enclosure bounds =
            aledg_term_enclose(here.term, here.variables, 0, grid->problem->end);
        const double width = fmin(bounds.high - bounds.low, 1e300);
        const double score = pow(width, round ? 0.1 : 1) * scatter(number, round);
        if (!(score > best.score)) continue;
        best.score = score;
        *course = here;
    }
    MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, grid->comm);
    MPI_Bcast(course->variables, ALEDG_VARIABLES, MPI_DOUBLE, best.rank, grid->comm);
    return best.score > 0;
}

/* An acceleration acts for the time of the signal, unless viscosity or inertia stops it sooner. */
static double speed_after(const aledg_grid *grid, double acceleration, double time, double length)
{
    const double width = aledg_mean_cell_width(grid);
    return fmin(acceleration * fmin(time, width * width / grid->problem->viscosity),
                sqrt(acceleration * length));
}

/* A rough guess, and rather too low. */
static double driven_speed(const search *s, double span, double time)
{
    const aledg_grid *grid = s->grid;
    const double volume = grid->geometry.total_volume, width = aledg_mean_cell_width(grid);
    const double length = width * (double)grid->domain.mesh->cells;
    const aledg_body *body = s->body >= 0 ? &grid->problem->bodies[s->body] : NULL;
    const double mass = grid->problem->density * volume + (body ? body->mass : 0);
    switch (s->kind) {
    case VELOCITY:
        return span;
    case RATE:
        return span / s->area;
    case DISPLACEMENT:
        return span / time;
    case ANGLE:
        return width * span / time;
    case ACCELERATION:
        return speed_after(grid, span, time, width);
    case STRESS:
        return speed_after(grid, span / length, time, width);
    case VISCOSITY:
        return 0;
    case FORCE:
        return speed_after(grid, span / mass, time, width);
    default:
        return speed_after(grid, span / (mass * length + (body ? body->inertia : 0) / width), time,
                           width);
    }
}

static double driven_scalar(const search *s, double span, double time)
{
    const double width = aledg_mean_cell_width(s->grid);
    const double acting =
        fmin(time, width * width / s->grid->problem->scalars[s->scalar].diffusivity);
    if (s->kind == SCALAR) return span;
    return span * acting / (s->kind == INFLUX ? width : 1);
}

static void add_signal(const search *s, aledg_course course)
{
    aledg_signals *signals = s->signals;
    aledg_course_survey(&course, s->grid->problem->end);
    aledg_signal *signal = aledg_pool_get(s->pool, 1, sizeof *signal);
    if (!signal) return;
    *signal = (aledg_signal){course, s->formula, s->kind == DISPLACEMENT || s->kind == ANGLE,
                             signals->first};
    signals->first = signal;
    const double span = course.high - course.low, time = span / (2 * course.slope);
    if (!(span > 1e-9 * fabs(course.high) && isfinite(time))) return;
    signals->drive.rate = fmax(signals->drive.rate, 1 / time);
    if (signal->is_displacement) signals->period = fmax(signals->period, time);
    if (course.term->uses & (ALEDG_USES_BODY | ALEDG_USES_UNKNOWNS) || s->is_inner) return;
    if (s->kind >= SCALAR)
        signals->drive.scalars[s->scalar] =
            fmax(signals->drive.scalars[s->scalar], driven_scalar(s, span, time));
    else
        signals->drive.speed = fmax(signals->drive.speed, driven_speed(s, span, time));
}

/* Whether it is a shape times a function of time, and so alike at all places. */
static bool is_separable(const aledg_term *term)
{
    if (!(term->uses & ALEDG_USES_TIME) || term->uses == ALEDG_USES_TIME) return true;
    if (term->kind == 'n') return is_separable(term->first);
    return (term->kind == '*' || term->kind == '/') && is_separable(term->first) &&
           is_separable(term->first->next);
}

static bool follow_whole(const search *s, const aledg_term *term)
{
    aledg_course course = {.term = term};
    for (int v = ALEDG_DX; v < ALEDG_VARIABLES; v++) course.variables[v] = 1;
    if (s->where == NOWHERE || term->uses == ALEDG_USES_TIME) {
        add_signal(s, course);
        return true;
    }
    for (int round = 0; round < (is_separable(term) ? 1 : PLACES); round++) {
        if (!pick_place(s, &course, round)) return false;
        add_signal(s, course);
    }
    return true;
}

/* A term that acts only between the places, as a narrow jet does, is followed by its parts. */
static void follow(search s, const aledg_term *term)
{
    const bool is_sum = term->kind == '+' || term->kind == '-' || term->kind == 'n';
    if (!(term->uses & ALEDG_USES_TIME) || (!is_sum && follow_whole(&s, term))) return;
    s.is_inner |= !is_sum;
    for (const aledg_term *operand = term->first; operand; operand = operand->next)
        follow(s, operand);
}

static int add_formulas(search s, quantity kind, const aledg_formula *const *formulas, int count,
                        aledg_error *error)
{
    s.kind = kind;
    for (int i = 0; i < count; i++) {
        s.formula = formulas[i];
        if (!(aledg_formula_uses(s.formula) & ALEDG_USES_TIME) || aledg_formula_is_zero(s.formula))
            continue;
        const aledg_term *term = aledg_term_read(s.formula, s.pool);
        if (aledg_agree_on_pool(s.grid->comm, s.pool, error)) return -1;
        follow(s, term);
    }
    return 0;
}

static int add_condition(search s, aledg_error *error)
{
    const aledg_condition *given = &s.grid->problem->conditions[s.where];
    const aledg_state_formulas *exact = given->exact ? &s.grid->problem->exact : NULL;
    const bool gives_pressure = aledg_gives_pressure(given->type);
    if (given->rate) s.area = aledg_grid_condition_area(s.grid, s.where);
    return add_formulas(s, RATE, &given->rate, s.area > 0, error) ||
           add_formulas(s, VELOCITY, exact ? exact->velocity : given->velocity, 3, error) ||
           add_formulas(s, STRESS, exact ? &exact->pressure : &given->pressure, gives_pressure,
                        error) ||
           add_formulas(s, STRESS, given->traction, 3, error) ||
           add_formulas(s, DISPLACEMENT, given->displacement, 3, error);
}

static int add_body(search s, aledg_error *error)
{
    const aledg_body *body = &s.grid->problem->bodies[s.body];
    for (int i = 0; i < ALEDG_BODY_COORDINATES; i++)
        if (body->free[i]
                ? add_formulas(s, i == ALEDG_TURN ? TORQUE : FORCE, &body->load[i], 1, error)
                : add_formulas(s, i == ALEDG_TURN ? ANGLE : DISPLACEMENT, &body->motion[i], 1,
                               error))
            return -1;
    return 0;
}

static int add_scalar(search s, aledg_error *error)
{
    const aledg_problem *problem = s.grid->problem;
    s.where = IN_CELLS;
    if (add_formulas(s, SOURCE, &problem->scalars[s.scalar].source, 1, error)) return -1;
    for (s.where = 0; s.where < problem->condition_count; s.where++)
        if (add_formulas(s, SCALAR, &problem->conditions[s.where].value[s.scalar], 1, error) ||
            add_formulas(s, INFLUX, &problem->conditions[s.where].influx[s.scalar], 1, error))
            return -1;
    return 0;
}

int aledg_signals_init(aledg_signals *signals, const aledg_grid *grid, aledg_pool *pool,
                       aledg_error *error)
{
    const aledg_problem *problem = grid->problem;
    *signals = (aledg_signals){.drive.scalars =
                                   aledg_pool_get(pool, problem->scalar_count, sizeof(double))};
    if (aledg_agree_on_pool(grid->comm, pool, error)) return -1;
    search s = {signals, grid, pool, .where = IN_CELLS, .body = -1};
    if (add_formulas(s, ACCELERATION, problem->force, 3, error) ||
        add_formulas(s, DISPLACEMENT, problem->motion, 3, error) ||
        add_formulas(s, VELOCITY, problem->bulk, 3, error) ||
        add_formulas(s, VISCOSITY, &problem->viscosity_formula, 1, error))
        return -1;
    for (s.where = 0; s.where < problem->condition_count; s.where++)
        if (add_condition(s, error)) return -1;
    for (s.scalar = 0; s.scalar < problem->scalar_count; s.scalar++)
        if (add_scalar(s, error)) return -1;
    for (s.where = NOWHERE, s.body = 0; s.body < problem->body_count; s.body++)
        if (add_body(s, error)) return -1;
    return aledg_agree_on_pool(grid->comm, pool, error);
}
