/* A formula on one face, and its projection on the face's polynomials by a quadrature that closes
 * in on jumps. All calls are local. */
#ifndef ALEDG_GRID_FACE_FORMULA_H
#define ALEDG_GRID_FACE_FORMULA_H

#include "base/formula.h"
#include "base/polynomial.h"

#include <stdbool.h>

enum { ALEDG_FACE_VARIABLES = ALEDG_NZ + 1, ALEDG_MOST_MARKS = 8 };

typedef struct {
    const aledg_formula *formula;
    double time;
    int axes;               /* of the face */
    const aledg_rule *rule; /* Gauss */
    const double *geometry; /* [variable][point of the rule] */
} aledg_face_formula;

/* Pairs of places on either side of a jump, with the values there: a sample of those found along
 * each of the face's axes. */
typedef struct {
    int found[2];
    struct {
        double place[2], value;
    } at[2][ALEDG_MOST_MARKS][2];
} aledg_jump_marks;

/* The projection, as values at the rule's points. The quadrature starts from the intervals between
 * the points of `cuts`, and its tolerance is relative to `scale`. */
void aledg_project_formula(const aledg_face_formula *face, const aledg_rule *cuts, double scale,
                           double *projection, aledg_jump_marks *marks);

/* The mean over the face's own coordinates, as a rule finds it. */
double aledg_sampled_mean(const aledg_face_formula *face, const aledg_rule *rule);

/* Whether the formula now has this multiple of the marked values, so that no jump has moved. */
bool aledg_jumps_stay(const aledg_face_formula *face, const aledg_jump_marks *marks, double factor,
                      double tolerance);

#endif
