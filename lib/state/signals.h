/* The case's data as it changes in time. An estimate of a step's error sees only the step's end, so
 * the data is looked at ahead: for pulses that a step would pass over, and for breaks to land on.
 *
 * Each term of each formula of t is followed at a few places, which ignore the partition. All
 * ranks hold all of them, so these calls are local, and agree. */
#ifndef ALEDG_STATE_SIGNALS_H
#define ALEDG_STATE_SIGNALS_H

#include "base/course.h"
#include "state/estimate.h"

/* What the case's data will do, as far as that bears on the errors of steps. */
typedef struct {
    double speed;    /* to which it will drive the fluid, roughly */
    double rate;     /* of its fastest change */
    double instant;  /* over a shorter time, round-off hides the mesh's acceleration */
    double *scalars; /* [scalar]: how far it will drive each, roughly */
} aledg_drive;

typedef struct aledg_signal {
    aledg_course course;
    const aledg_formula *formula;
    bool is_displacement;
    struct aledg_signal *next;
} aledg_signal;

typedef struct {
    aledg_signal *first;
    aledg_drive drive;
    double period; /* the longest time scale of a prescribed motion, or 0 */
} aledg_signals;

aledg_drive aledg_signals_drive(const aledg_signals *signals, double time);

/* Adds the errors with which the clock's step follows the data. */
void aledg_signals_estimate(const aledg_signals *signals, const aledg_clock *clock,
                            aledg_estimate *estimate);

/* The last time before the first break between two times; INFINITY if there is none. */
double aledg_signals_next_break(const aledg_signals *signals, double start, double end);

/* The formula that a step between two times follows least, if it departs from a parabola by more
 * than this part of its range, or from a line by as much as goes with that. Otherwise NULL. */
const aledg_formula *aledg_signals_unresolved(const aledg_signals *signals, double start,
                                              double end, double tolerance);

/* Fails if a displacement jumps between two neighbouring times, which takes an infinite speed. */
int aledg_signals_check_break(const aledg_signals *signals, double before, double after,
                              aledg_error *error);

#endif
