/* Fields that a known flow w carries through one interval of time: dv/ds + (w . grad) v = 0.
 *
 * The term is taken at the space's own Gauss points, which costs a fifth of the finer rule of
 * convection.h. Its split form keeps it stable all the same. Along a line of points, with the flux
 * f = weight det J (J^-1 w) along it, the derivative D, and l for the value at either end,
 *
 *     (f D - D^T f) v / 2 + the sum over the ends of l (|F| v_end / 2 - max(-F, 0) v_outside),
 *
 * for the outward flux F there, less the same for v = 1 times v. The first part is skew, and the
 * second only dissipates. The last is half the divergence of w, and keeps a constant as it is. */
#ifndef ALEDG_OPERATOR_CARRY_H
#define ALEDG_OPERATOR_CARRY_H

#include "space/space.h"

/* Times here are parts of the interval. The flow is linear in time, through its values at the two
 * Gauss points; what that misses cancels to the fourth order. */
enum { ALEDG_CARRIER_TIMES = 2 };
#define ALEDG_CARRIER_REACH 0.28867513459481288 /* from the middle to each */

/* All arrays are in the precision of the space. Mass and flux may share any factor. */
typedef struct {
    const aledg_space *space;
    void *flux;         /* [batch][axis][line][f at each point, then F at both ends][time] */
    void *inverse_mass; /* [batch][point][time], of `mass_times` */
    int mass_times;     /* 1 on a fixed mesh */
    double rate;        /* the largest sum over the axes of |J^-1 w| */
    double slope[(ALEDG_MAX_DEGREE + 1) * (ALEDG_MAX_DEGREE + 1)]; /* D */
    double ends[2 * (ALEDG_MAX_DEGREE + 1)];                       /* l */
} aledg_carrier;

/* On the boundary, v_outside = own v_end + mean (v's mean along the line) + value + s drift. */
typedef struct {
    int fields;   /* up to ALEDG_TRACE_FIELDS */
    void *values; /* [batch][point][field] */
    void *stage;  /* room for as many */
    int sources;  /* 0, or a divisor of `fields`: each run of so many has the same */
    void *source; /* [batch][point][source]: dv/ds gains this times the factor */
    double source_factor;
    void *own, *mean;    /* [boundary batch][face]; 1 and 0 between cells */
    void *value, *drift; /* [boundary batch][field][face][point] */
} aledg_cargo;

/* Registers of one batch's flux. */
static inline int aledg_carrier_size(const aledg_space *space)
{
    return space->dimension * space->face_points * (space->size + 2) * ALEDG_CARRIER_TIMES;
}

/* The caller checks the pools. That of a cargo's `passing` arrays may be lent, as they hold nothing
 * between two intervals. */
void aledg_carrier_init(aledg_carrier *carrier, const aledg_space *space, bool moves,
                        aledg_pool *pool);
void aledg_cargo_init(aledg_cargo *cargo, const aledg_space *space, int most_fields,
                      aledg_pool *pool, aledg_pool *passing);

/* Zeroes all that an interval reads of the last batch, whose spare half nobody sets. */
void aledg_carry_clear_last(const aledg_carrier *carrier, const aledg_cargo *cargo);

/* The largest product of a sub-step and the rate that is stable. */
double aledg_substep_limit(int degree);

/* Collective. Takes the values from the start to the end, in so many Runge-Kutta steps. */
void aledg_carry(const aledg_carrier *carrier, const aledg_cargo *cargo, int substeps);

/* out = keep values + (1 - keep) (in - length (w . grad) in), with w and the boundary at `time`. */
typedef struct {
    const aledg_carrier *carrier;
    const aledg_cargo *cargo;
    const void *in;
    void *out;
    double time, length, keep;
} aledg_carry_stage;

void aledg_carry_stage_double(const aledg_carry_stage *stage);
void aledg_carry_stage_single(const aledg_carry_stage *stage);

#endif
