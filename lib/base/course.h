/* The course in time of one term of a formula, at one place. Interval arithmetic guides every
 * search here, so none misses a pulse however short it is. */
#ifndef ALEDG_BASE_COURSE_H
#define ALEDG_BASE_COURSE_H

#include "base/term.h"

typedef struct {
    const aledg_term *term;
    double variables[ALEDG_VARIABLES];
    double low, high; /* of its values */
    double slope;     /* the steepest, between its breaks */
} aledg_course;

/* Sets the last three members for the time from 0 to `end`, each to within a third or so. */
void aledg_course_survey(aledg_course *course, double end);

/* NaN where it has none. */
double aledg_course_value(const aledg_course *course, double time);

/* The width of its range, or of its round-off if that is more. */
double aledg_course_span(const aledg_course *course);

/* The last time before the first break between two times; INFINITY if there is none. */
double aledg_course_next_break(const aledg_course *course, double start, double end);

/* How far the course is from a straight line between two times, as fractions of its whole range. */
typedef struct {
    double bulge;  /* of the parabola through its ends and its middle */
    double ripple; /* the largest departure from that parabola */
} aledg_course_shape;

/* The search ends at the first ripple above the tolerance, and may miss smaller ones. */
aledg_course_shape aledg_course_measure(const aledg_course *course, double start, double end,
                                        double tolerance);

#endif
