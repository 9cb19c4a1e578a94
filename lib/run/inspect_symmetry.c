/* A sector stands for the whole only if the case's vectors turn with it. Their formulas are
 * compared at the corners of the faces that are a rotation apart. */
#include "mesh/periods.h"
#include "run/findings.h"
#include "space/turns.h"

typedef struct {
    const aledg_inspection *inspection;
    const aledg_formula *const *formulas;
    int condition; /* on which they hold, or -1 for everywhere */
    double time;

    double size;     /* the largest value */
    double gap;      /* the largest between a turned value and that at the image */
    double change;   /* the largest from a corner to its image */
    double place[3]; /* of the gap */
} comparison;

/* The fluid's velocity and the normal are arbitrary, but turned along. */
static void evaluate(comparison *c, const double point[3], const aledg_isometry *turn,
                     double value[3])
{
    double variables[ALEDG_VARIABLES] = {[ALEDG_T] = c->time};
    for (int i = 0; i < 3; i++) variables[ALEDG_X + i] = variables[ALEDG_X0 + i] = point[i];
    const double flat[3] = {0.6, 0.8, 0}, solid[3] = {0.48, 0.64, 0.6};
    const double *unit = c->inspection->mesh->dimension == 2 ? flat : solid;
    aledg_turn_vector(turn, unit, variables + ALEDG_U);
    aledg_turn_vector(turn, unit, variables + ALEDG_NX);
    for (int slot = 0; slot < ALEDG_SLOTS; slot++) variables[ALEDG_SLOT + slot] = 0.3 + 0.1 * slot;
    for (int i = 0; i < 3; i++)
        value[i] =
            i < c->inspection->mesh->dimension ? aledg_formula_value(c->formulas[i], variables) : 0;
    if (isfinite(aledg_length(value))) c->size = fmax(c->size, aledg_length(value));
}

/* Whether the formulas hold at a corner of a cell's face. */
static bool hold_at(const comparison *c, aledg_global cell, int face, int corner)
{
    const int d = c->inspection->mesh->dimension;
    const int vertex = aledg_face_node(face, 2, corner % 2, corner / 2);
    const int *conditions = c->inspection->condition_of_face + cell * 2 * d;
    bool hold = c->condition < 0;
    for (int axis = 0; axis < d; axis++)
        hold |= conditions[2 * axis + vertex / (1 << axis) % 2] == c->condition;
    return hold;
}

static void compare_at(comparison *c, aledg_face_pair pair, int corner, const aledg_isometry *turn)
{
    const aledg_isometry none = aledg_translation((const double[3]){0});
    const int order = pair.mesh->order;
    double own[3], image[3], middle[3], here[3], there[3];
    aledg_pair_nodes(pair, order * (corner % 2 + corner / 2 * (order + 1)), own, image);
    aledg_mesh_cell_centre(pair.mesh, pair.cell, middle);
    if (aledg_distance(own, image) < 1e-6 * aledg_distance(own, middle)) return; /* on the axis */
    evaluate(c, middle, &none, here); /* for a size, where the values vanish on the face */
    evaluate(c, own, &none, here);
    evaluate(c, image, &none, there);
    c->change = fmax(c->change, aledg_distance(here, there));
    evaluate(c, image, turn, there);
    aledg_turn_vector(turn, here, here);
    if (!(aledg_distance(here, there) > c->gap)) return;
    c->gap = aledg_distance(here, there);
    for (int i = 0; i < 3; i++) c->place[i] = own[i];
}

typedef struct {
    const aledg_inspection *inspection;
    const aledg_axis *axis;
    aledg_global *faces; /* one of each turned pair, as cell * 2 d + face */
    size_t count;
} seams;

static aledg_face_pair pair_at(const aledg_mesh *mesh, aledg_global at)
{
    return aledg_mesh_pair(mesh, at / (2 * mesh->dimension), (int)(at % (2 * mesh->dimension)));
}

/* Counts them, and lists them if there is room. */
static void list_seams(seams *s)
{
    const aledg_mesh *mesh = s->inspection->mesh;
    s->count = 0;
    for (aledg_global at = 0; at < mesh->cells * 2 * mesh->dimension; at++) {
        const aledg_face_pair pair = pair_at(mesh, at);
        if (pair.other.neighbour < pair.cell || aledg_pair_angle(pair, s->axis) == 0) continue;
        if (s->faces) s->faces[s->count] = at;
        s->count++;
    }
}

static const char *origin_of(const aledg_formula *const formulas[3])
{
    for (int i = 0; i < 3; i++)
        if (!aledg_formula_is_zero(formulas[i])) return aledg_formula_origin(formulas[i]);
    return NULL;
}

static comparison compare(const seams *s, const aledg_formula *const formulas[3], int condition,
                          double time)
{
    comparison c = {s->inspection, formulas, condition, .time = time};
    for (size_t i = 0; origin_of(formulas) && i < s->count; i++) {
        const aledg_face_pair pair = pair_at(s->inspection->mesh, s->faces[i]);
        const aledg_isometry turn = aledg_rotation(s->axis, aledg_pair_angle(pair, s->axis));
        for (int corner = 0; corner < 1 << (pair.mesh->dimension - 1); corner++)
            if (hold_at(&c, pair.cell, pair.face, corner) &&
                hold_at(&c, pair.other.neighbour, pair.other.neighbour_face,
                        aledg_face_point(pair.other.orientation, 2, corner % 2, corner / 2)))
                compare_at(&c, pair, corner, &turn);
    }
    return c;
}

/* Data may jump on the periodic faces, as they may anywhere, and get a warning. A vector that stays
 * the same there, such as gravity across the axis, is of a flow without the symmetry. */
typedef enum { MAY_JUMP, MUST_TURN, MUST_FIT } demand;

static int judge(const seams *s, comparison c, demand demanded, aledg_error *error)
{
    const double tolerance = 1e-4 * c.size;
    if (!(c.gap > tolerance)) return 0;
    const char *const fault = "the vector does not turn with the periodic faces at";
    const aledg_place place = aledg_mesh_place(s->inspection->mesh->dimension, c.place);
    if (demanded == MUST_FIT || (demanded == MUST_TURN && c.change <= tolerance))
        return aledg_fail(error,
                          "%s: %s %s, which are a rotation apart; give it the mesh's symmetry, or "
                          "mesh the whole domain",
                          origin_of(c.formulas), fault, place.text);
    aledg_run_remark(s->inspection->run,
                     "%s: warning: %s %s, which are a rotation apart, so it jumps there",
                     origin_of(c.formulas), fault, place.text);
    return 0;
}

/* The worst of some times that are no simple parts of the run. */
static int check(const seams *s, const aledg_formula *const formulas[3], int condition,
                 demand demanded, aledg_error *error)
{
    enum { TIMES = 4 };
    comparison worst = {0};
    for (int i = 0; i < TIMES; i++) {
        const double time = s->inspection->run->problem->end * fmod(i * sqrt(0.5), 1);
        const comparison c = compare(s, formulas, condition, time);
        const double size = fmax(worst.size, c.size);
        if (c.gap >= worst.gap) worst = c;
        worst.size = size;
    }
    return judge(s, worst, demanded, error);
}

int aledg_inspect_symmetry(aledg_inspection *inspection, aledg_error *error)
{
    const aledg_problem *problem = inspection->run->problem;
    const aledg_turns *turns = inspection->run->model->grid.domain.turns;
    if (!turns) return 0;
    seams s = {.inspection = inspection, .axis = &turns->axis};
    list_seams(&s);
    s.faces = aledg_pool_get(&inspection->pool, s.count, sizeof *s.faces);
    if (aledg_pool_check(&inspection->pool, error)) return -1;
    list_seams(&s);
    if (check(&s, problem->force, -1, MUST_TURN, error)) return -1;
    for (int i = 0; i < problem->condition_count; i++) {
        const aledg_condition *condition = &problem->conditions[i];
        const bool is_exact = condition->exact && condition->type == ALEDG_VELOCITY;
        if (check(&s, is_exact ? problem->exact.velocity : condition->velocity, i, MUST_TURN,
                  error) ||
            check(&s, condition->traction, i, MUST_TURN, error) ||
            check(&s, condition->displacement, i, MUST_FIT, error))
            return -1;
    }
    return judge(&s, compare(&s, problem->initial.velocity, -1, 0), MAY_JUMP, error);
}
