#include "grid/face_formula.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { MOST_LINE = ALEDG_MAX_DEGREE + 1, PANEL = 5 };

/* The variables along the face's first axis, at one value of the second coordinate. */
typedef struct {
    double second;
    double geometry[ALEDG_FACE_VARIABLES][MOST_LINE];
} line;

static void take_line(const aledg_face_formula *face, double second, line *out)
{
    const int n = face->rule->size, rows = face->axes == 2 ? n : 1;
    const unsigned uses = aledg_formula_uses(face->formula);
    double basis[MOST_LINE] = {1};
    if (face->axes == 2) aledg_lagrange(face->rule, second, basis, NULL);
    *out = (line){.second = second};
    for (int v = ALEDG_X; v < ALEDG_FACE_VARIABLES; v++)
        for (int at = 0; uses >> v & 1U && at < rows * n; at++)
            out->geometry[v][at % n] += basis[at / n] * face->geometry[v * rows * n + at];
}

/* An undefined value between the points that the schemes sample counts as 0. */
static double value_on(const aledg_face_formula *face, const line *along, double first)
{
    const unsigned uses = aledg_formula_uses(face->formula);
    double basis[MOST_LINE], variables[ALEDG_VARIABLES] = {[ALEDG_T] = face->time};
    aledg_lagrange(face->rule, first, basis, NULL);
    for (int v = ALEDG_X; v < ALEDG_FACE_VARIABLES; v++)
        for (int i = 0; uses >> v & 1U && i < face->rule->size; i++)
            variables[v] += basis[i] * along->geometry[v][i];
    const double value = aledg_formula_value(face->formula, variables);
    return isfinite(value) ? value : 0;
}

static double value_at(const aledg_face_formula *face, const double place[2])
{
    line along;
    take_line(face, place[1], &along);
    return value_on(face, &along, place[0]);
}

/* An integral along one axis: of the formula on a line, or else of such lines' projections. */
typedef struct {
    const aledg_face_formula *face;
    const aledg_rule *cuts;
    double scale;
    aledg_jump_marks *marks;
    const line *along;
    double *projection; /* [point along the axis][value of a sample] */
} integral;

typedef struct {
    double place, values[MOST_LINE];
} sample;

static void integrate(const integral *job);

static int width_of(const integral *job)
{
    return job->along ? 1 : job->face->rule->size;
}

static void take_sample(const integral *job, double place, sample *out)
{
    *out = (sample){.place = place};
    if (job->along) {
        out->values[0] = value_on(job->face, job->along, place);
        return;
    }
    line along;
    take_line(job->face, place, &along);
    integrate(&(integral){job->face, job->cuts, job->scale, job->marks, &along, out->values});
}

/* Once the marks are full, a later jump replaces one with a falling chance. Between two lines the
 * mark goes where they differ most. */
static void mark_jump(const integral *job, double from, double to)
{
    const int axis = !job->along;
    const uint32_t count = (uint32_t)job->marks->found[axis]++;
    const uint32_t slot = count < ALEDG_MOST_MARKS ? count : (count * 2654435761U >> 8) % count;
    double largest = -1;
    for (int i = 0; slot < ALEDG_MOST_MARKS && i < (axis ? job->cuts->size : 1); i++) {
        double places[2][2], values[2];
        for (int side = 0; side < 2; side++) {
            places[side][axis] = side ? to : from;
            places[side][!axis] = job->along ? job->along->second : job->cuts->point[i];
            values[side] = value_at(job->face, places[side]);
        }
        if (fabs(values[1] - values[0]) <= largest) continue;
        largest = fabs(values[1] - values[0]);
        for (int side = 0; side < 2; side++) {
            memcpy(job->marks->at[axis][slot][side].place, places[side], sizeof *places);
            job->marks->at[axis][slot][side].value = values[side];
        }
    }
}

/* Boole's rule. At Gauss points the mass matrix is the diagonal of the weights. */
static void add_panel(const integral *job, const sample *const at[PANEL])
{
    static const double weight[PANEL] = {7, 32, 12, 32, 7};
    const aledg_rule *rule = job->face->rule;
    const int width = width_of(job);
    const double length = at[PANEL - 1]->place - at[0]->place;
    for (int s = 0; s < PANEL; s++) {
        double basis[MOST_LINE];
        aledg_lagrange(rule, at[s]->place, basis, NULL);
        for (int i = 0; i < rule->size; i++)
            for (int j = 0; j < width; j++)
                job->projection[i * width + j] +=
                    length * weight[s] / 90 * basis[i] / rule->weight[i] * at[s]->values[j];
    }
}

/* Halves an interval until its fourth difference, which no jump escapes, no longer matters. The
 * tolerance across lines must lie above the errors on them. */
static void refine(const integral *job, const sample *first, const sample *middle,
                   const sample *last)
{
    const double tolerance = job->face->axes == 1 ? 1e-9 : (job->along ? 1e-5 : 1e-4);
    const double length = last->place - first->place;
    sample left, right;
    take_sample(job, first->place + length / 4, &left);
    take_sample(job, last->place - length / 4, &right);
    double roughness = 0;
    for (int j = 0; j < width_of(job); j++)
        roughness = fmax(roughness, fabs(first->values[j] + 6 * middle->values[j] +
                                         last->values[j] - 4 * (left.values[j] + right.values[j])));
    if (roughness * length > tolerance * job->scale && length > 0.01 * tolerance) {
        refine(job, first, &left, middle);
        refine(job, middle, &right, last);
        return;
    }
    if (roughness > 0.01 * job->scale) mark_jump(job, first->place, last->place);
    add_panel(job, (const sample *const[PANEL]){first, &left, middle, &right, last});
}

static void integrate(const integral *job)
{
    sample first, middle, last;
    memset(job->projection, 0, (size_t)job->face->rule->size * width_of(job) * sizeof(double));
    take_sample(job, job->cuts->point[0], &last);
    for (int i = 1; i < job->cuts->size; i++) {
        first = last;
        take_sample(job, job->cuts->point[i], &last);
        take_sample(job, (first.place + last.place) / 2, &middle);
        refine(job, &first, &middle, &last);
    }
}

void aledg_project_formula(const aledg_face_formula *face, const aledg_rule *cuts, double scale,
                           double *projection, aledg_jump_marks *marks)
{
    line only;
    take_line(face, 0, &only);
    *marks = (aledg_jump_marks){0};
    integrate(&(integral){face, cuts, scale, marks, face->axes == 1 ? &only : NULL, projection});
}

double aledg_sampled_mean(const aledg_face_formula *face, const aledg_rule *rule)
{
    double mean = 0;
    for (int q = 0, n = rule->size; q < aledg_power(n, face->axes); q++)
        mean += rule->weight[q % n] * (face->axes == 2 ? rule->weight[q / n] : 1) *
                value_at(face, (const double[2]){rule->point[q % n], rule->point[q / n]});
    return mean;
}

bool aledg_jumps_stay(const aledg_face_formula *face, const aledg_jump_marks *marks, double factor,
                      double tolerance)
{
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < marks->found[axis] && i < ALEDG_MOST_MARKS; i++)
            for (int side = 0; side < 2; side++)
                if (fabs(value_at(face, marks->at[axis][i][side].place) -
                         factor * marks->at[axis][i][side].value) > tolerance)
                    return false;
    return true;
}
