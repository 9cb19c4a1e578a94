#include "grid/projection.h"

#include "base/expression.h"
#include "base/sampler.h"
#include "grid/face_formula.h"

#include <string.h>

/* What is known of one component on one face. The projection belongs to the values seen, and
 * serves any multiple of them, so a shape times a function of time is integrated once. */
typedef struct {
    const aledg_boundary_face *face;
    bool is_smooth; /* for good: it needs no projection */
    double factor;
    int peak; /* the witness of the largest value seen */
    double *geometry, *seen, *projection;
    aledg_jump_marks marks;
} face_record;

typedef struct aledg_watch {
    const aledg_formula *formula;
    bool can_jump, is_current;
    int faces, watched; /* those that are not smooth for good */
    face_record *records;
    double *columns[ALEDG_VARIABLES], *values; /* [face][witness] */
    aledg_sampler *sampler;
} watch;

static bool has_switch(const aledg_formula *formula)
{
    static const char *const names[] = {"sign", "step", "floor", "ceil", "round", "mod", "atan2"};
    const char *text = aledg_formula_normal(formula);
    bool can = strpbrk(text, "<>=?&|");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) can |= strstr(text, names[i]) != NULL;
    return can;
}

static void transform(const aledg_projection *self, const double *matrix, int rows, int columns,
                      const double *in, double *out)
{
    aledg_tensor_product(self->placement->space->dimension - 1, rows, columns,
                         (const double *const[3]){matrix, matrix, matrix}, in, out, self->work);
}

/* Sets the normal, and the position in the variables from `first` on. */
static void locate(const aledg_projection *self, const watch *w, int f,
                   const aledg_doubles *position, int first)
{
    const aledg_space *space = self->placement->space;
    const face_record *record = &w->records[f];
    const int n = space->size, points = space->face_points;
    for (int q = 0; q < points; q++) {
        const double place[2] = {space->rule.point[q % n], space->rule.point[q / n]};
        double point[3] = {0}, normal[3] = {0};
        aledg_face_place(self->placement, position, record->face->cell, record->face->face, place,
                         point, normal);
        for (int i = 0; i < 3; i++) {
            record->geometry[(first + i) * points + q] = point[i];
            record->geometry[(ALEDG_NX + i) * points + q] = normal[i];
        }
    }
    for (int v = ALEDG_X; v < ALEDG_FACE_VARIABLES; v++)
        if (w->columns[v])
            transform(self, self->to_witnesses, self->witnesses.size, n,
                      record->geometry + v * points,
                      w->columns[v] + (size_t)f * self->witness_points);
}

static int init_watch(const aledg_projection *self, const aledg_conditions *conditions,
                      int condition, watch *w, aledg_pool *pool, aledg_error *error)
{
    const size_t points = self->placement->space->face_points, seen = self->witness_points;
    for (int i = 0; i < conditions->count; i++)
        w->faces += conditions->faces[i].condition == condition;
    w->watched = w->faces;
    w->can_jump = has_switch(w->formula);
    w->records = aledg_pool_get(pool, w->faces, sizeof *w->records);
    w->values = aledg_pool_get(pool, w->faces, seen * sizeof(double));
    for (int v = ALEDG_X; v < ALEDG_FACE_VARIABLES; v++)
        if (aledg_formula_uses(w->formula) >> v & 1U)
            w->columns[v] = aledg_pool_get(pool, w->faces, seen * sizeof(double));
    const size_t room = seen + (1 + ALEDG_FACE_VARIABLES) * points;
    double *store = aledg_pool_get(pool, w->faces, room * sizeof(double));
    if (aledg_pool_check(pool, error)) return -1;
    for (int i = 0, f = 0; i < conditions->count; i++) {
        if (conditions->faces[i].condition != condition) continue;
        w->records[f] = (face_record){.face = &conditions->faces[i],
                                      .seen = store,
                                      .projection = store + seen,
                                      .geometry = store + seen + points};
        locate(self, w, f, self->placement->unmoved, ALEDG_X0);
        locate(self, w, f++, self->placement->unmoved, ALEDG_X);
        store += room;
    }
    w->sampler = aledg_sampler_create(
        w->formula, w->faces * seen, (const double *const *)w->columns,
        self->placement->moves ? ALEDG_USES_POSITION | ALEDG_USES_NORMAL : 0, error);
    return w->sampler ? 0 : -1;
}

/* A jump on a face's edge belongs to neither side, so the witnesses stay off it. */
static void place_witnesses(aledg_projection *self)
{
    const aledg_rule *rule = &self->placement->space->rule;
    const int n = rule->size, m = self->witnesses.size;
    self->witnesses.point[0] = 1e-9;
    self->witnesses.point[m - 1] = 1 - 1e-9;
    aledg_rule whole = aledg_lobatto(m);
    aledg_lagrange_matrices(rule, &whole, self->to_witnesses, NULL);
    for (int at = 0; at < m * n; at++)
        self->from_witnesses[at % n * m + at / n] =
            self->to_witnesses[at] * whole.weight[at / n] / rule->weight[at % n];
    aledg_lagrange_matrices(rule, &self->witnesses, self->to_witnesses, NULL);
}

/* An influx that uses scalars is known at the schemes' own points only. */
static const aledg_formula *formula_of(const aledg_condition *condition, int quantity,
                                       int component)
{
    if (quantity == ALEDG_OF_VELOCITY) return condition->velocity[component];
    const aledg_formula *formula =
        condition->value[quantity] ? condition->value[quantity] : condition->influx[quantity];
    return component > 0 || aledg_formula_uses(formula) & ALEDG_USES_SLOTS ? NULL : formula;
}

int aledg_projection_init(aledg_projection *projection, const aledg_conditions *conditions,
                          int quantity, const aledg_placement *placement, aledg_pool *pool,
                          aledg_error *error)
{
    const aledg_problem *problem = conditions->problem;
    const int d = placement->space->dimension, n = placement->space->size;
    const int m = d == 2 ? ALEDG_MAX_POINTS - 1 : n + 9, points = aledg_power(m, d - 1);
    *projection = (aledg_projection){
        .placement = placement,
        .witnesses = aledg_lobatto(m),
        .witness_points = points,
        .to_witnesses = aledg_pool_get(pool, m, n * sizeof(double)),
        .from_witnesses = aledg_pool_get(pool, m, n * sizeof(double)),
        .work = aledg_pool_get(pool, aledg_power(ALEDG_MAX_POINTS, d - 1), 3 * sizeof(double)),
        .watches = aledg_pool_get(pool, problem->condition_count, 3 * sizeof(watch))};
    if (aledg_pool_check(pool, error)) return -1;
    projection->count = 3 * problem->condition_count;
    place_witnesses(projection);
    for (int at = 0; at < projection->count; at++) {
        const aledg_condition *condition = &problem->conditions[at / 3];
        watch *w = &projection->watches[at];
        w->formula = formula_of(condition, quantity, at % 3);
        if (at % 3 < d && aledg_formula_uses(w->formula) & ~ALEDG_USES_TIME &&
            init_watch(projection, conditions, at / 3, w, pool, error))
            return -1;
    }
    return 0;
}

void aledg_projection_free(aledg_projection *projection)
{
    for (int at = 0; at < projection->count; at++)
        aledg_sampler_free(projection->watches[at].sampler);
    projection->count = 0;
}

/* The largest |a - factor b|. */
static double distance(int count, const double *a, double factor, const double *b)
{
    double largest = 0;
    for (int i = 0; i < count; i++) {
        const double gap = fabs(a[i] - factor * b[i]);
        largest = gap > largest ? gap : largest;
    }
    return largest;
}

static bool is_multiple(const aledg_projection *self, const aledg_face_formula *face,
                        const double *values, face_record *record)
{
    const double *seen = record->seen;
    record->factor = seen[record->peak] == 0 ? 0 : values[record->peak] / seen[record->peak];
    const double tolerance = 1e-12 * fabs(values[record->peak]);
    return distance(self->witness_points, values, record->factor, seen) <= tolerance &&
           aledg_jumps_stay(face, &record->marks, record->factor, tolerance);
}

/* Whether the schemes' own points find the mean that the witnesses do. */
static bool samples_suffice(const aledg_projection *self, const aledg_face_formula *face,
                            const double *projection, double scale)
{
    const aledg_rule *rule = face->rule;
    double mean = 0;
    for (int q = 0, n = rule->size; q < aledg_power(n, face->axes); q++)
        mean += rule->weight[q % n] * (face->axes == 2 ? rule->weight[q / n] : 1) * projection[q];
    return fabs(aledg_sampled_mean(face, rule) - mean) <= 1e-3 * scale &&
           fabs(aledg_sampled_mean(face, &self->placement->nodes) - mean) <= 1e-3 * scale;
}

/* Returns whether the face needs no projection after all. */
static bool project(const aledg_projection *self, const aledg_face_formula *face, bool can_jump,
                    const double *values, face_record *record)
{
    const int n = face->rule->size, m = self->witnesses.size, count = self->witness_points;
    double *fitted = self->work + 2 * count;
    memcpy(record->seen, values, count * sizeof *values);
    for (int i = 0; i < count; i++)
        if (fabs(values[i]) > fabs(values[record->peak])) record->peak = i;
    const double scale = fabs(values[record->peak]);
    record->factor = 1;
    record->marks.found[0] = record->marks.found[1] = 0;
    transform(self, self->from_witnesses, n, m, values, record->projection);
    transform(self, self->to_witnesses, m, n, record->projection, fitted);
    const double misfit = distance(count, values, 1, fitted) / scale;
    if (!can_jump && misfit < 0.1 && samples_suffice(self, face, record->projection, scale))
        return true;
    if (misfit > 3e-3)
        aledg_project_formula(face, &self->witnesses, scale, record->projection, &record->marks);
    return false;
}

/* A formula that is undefined at a witness is left to the schemes' own points. */
static void update_watch(const aledg_projection *self, watch *w, double time,
                         const aledg_doubles *position)
{
    const aledg_space *space = self->placement->space;
    const unsigned uses = aledg_formula_uses(w->formula);
    const bool moves = self->placement->moves && uses & (ALEDG_USES_POSITION | ALEDG_USES_NORMAL);
    if (w->is_current && !moves && !(uses & ALEDG_USES_TIME)) return;
    for (int f = 0; moves && f < w->faces; f++)
        if (!w->records[f].is_smooth) locate(self, w, f, position, ALEDG_X);
    w->is_current = aledg_sampler_evaluate(w->sampler, time, w->values, &(aledg_error){{0}}) == 0;
    for (int f = 0; w->is_current && f < w->faces; f++) {
        face_record *record = &w->records[f];
        const double *values = w->values + (size_t)f * self->witness_points;
        const aledg_face_formula face = {w->formula, time, space->dimension - 1, &space->rule,
                                         record->geometry};
        if (record->is_smooth || is_multiple(self, &face, values, record)) continue;
        record->is_smooth = project(self, &face, w->can_jump, values, record);
        w->watched -= record->is_smooth;
    }
}

void aledg_projection_update(const aledg_projection *projection, double time,
                             const aledg_doubles *position)
{
    for (int at = 0; at < projection->count; at++)
        if (projection->watches[at].watched)
            update_watch(projection, &projection->watches[at], time, position);
}

void aledg_projection_apply(const aledg_projection *projection, int condition, int component,
                            const double *matrix, int size, double *values)
{
    const watch *w = &projection->watches[3 * condition + component];
    const aledg_space *space = projection->placement->space;
    const int points = aledg_power(size, space->dimension - 1);
    for (int f = 0; w->watched && w->is_current && f < w->faces; f++, values += points) {
        const face_record *record = &w->records[f];
        if (record->is_smooth) continue;
        transform(projection, matrix, size, space->size, record->projection, values);
        for (int q = 0; q < points; q++) values[q] *= record->factor;
    }
}
