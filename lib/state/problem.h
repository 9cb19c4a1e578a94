/* A plain description of a flow problem: what a case file says, with its defaults filled in.
 * Vectors have three entries; a NULL formula is 0. */
#ifndef ALEDG_STATE_PROBLEM_H
#define ALEDG_STATE_PROBLEM_H

#include "base/formula.h"

#include <stdbool.h>

enum { ALEDG_MAX_ORDER = 3 };

#define ALEDG_USUAL_ACCURACY 1e-3

typedef enum {
    ALEDG_DUAL_SPLITTING,
    ALEDG_PRESSURE_CORRECTION,
    ALEDG_COUPLED,
    ALEDG_AUTO
} aledg_scheme;
typedef enum { ALEDG_EXPLICIT, ALEDG_IMPLICIT, ALEDG_LINEARIZED } aledg_convection_form;
typedef enum {
    ALEDG_VELOCITY,
    ALEDG_TRACTION,
    ALEDG_WALL,
    ALEDG_SLIP,
    ALEDG_OUTFLOW,
    ALEDG_INFLOW
} aledg_condition_type;

typedef struct {
    bool given; /* the section has a velocity or a pressure */
    const aledg_formula *velocity[3];
    const aledg_formula *pressure;
} aledg_state_formulas;

/* A temperature or a concentration, which the flow carries. */
typedef struct {
    const char *name, *origin;
    double diffusivity;
    const aledg_formula *source, *initial, *exact; /* `initial` defaults to `exact` */
} aledg_scalar;

typedef struct {
    const char *name;           /* of a mesh boundary, "*", or free with `where` */
    const char *origin;         /* such as "case.ini:12", for messages */
    const aledg_formula *where; /* NULL: the faces of that name */
    aledg_condition_type type;
    bool exact; /* the values come from the exact solution */
    const aledg_formula *velocity[3];
    const aledg_formula *traction[3];
    const aledg_formula *pressure;
    const aledg_formula *rate; /* of an inflow: volume per time, of t */
    bool is_plug;
    double resistance, capacitance, distal_resistance; /* behind an outflow */
    bool deforms, slides;
    bool driven; /* a program sets its displacement */
    const aledg_formula *displacement[3];
    /* [scalar]: its value, or its diffusive flux into the fluid. NULL here means not given. */
    const aledg_formula *const *value, *const *influx;
} aledg_condition;

/* A body's coordinates are three translations and the angle about its axis. */
enum { ALEDG_TURN = 3, ALEDG_BODY_COORDINATES };

typedef struct {
    const char *name; /* of a condition */
    const char *origin;
    double centre[3];
    bool has_centre; /* the case gives it */
    double axis[3];  /* of length 1 */
    double mass, inertia;
    bool free[ALEDG_BODY_COORDINATES];
    const aledg_formula *motion[ALEDG_BODY_COORDINATES]; /* of t, where not free */
    const aledg_formula *load[ALEDG_BODY_COORDINATES];   /* of t and the body's state */
} aledg_body;

typedef struct {
    const char *name;
    double point[3];
} aledg_probe;

/* In the viscosity's formula these follow the scalars, as if they were two more. */
enum { ALEDG_SHEAR, ALEDG_CELL_SIZE, ALEDG_VISCOSITY_VARIABLES };

typedef struct {
    double viscosity, density;
    const aledg_formula *viscosity_formula; /* NULL for a constant; otherwise that is 0 */
    const aledg_formula *force[3];
    const aledg_formula *bulk[3]; /* the mean velocity to hold, of t; NULL here means none */
    aledg_state_formulas exact;
    aledg_state_formulas initial; /* given only by an [initial] section */
    double noise;
    bool has_motion;
    const aledg_formula *motion[3]; /* displacement, of t and the unmoved position */

    int condition_count, body_count, probe_count, scalar_count;
    const aledg_condition *conditions; /* in the order of the case */
    const aledg_body *bodies;
    const aledg_probe *probes;
    const aledg_scalar *scalars;

    int degree;
    bool strong_gradient, strong_divergence;
    double penalty;

    bool is_steady; /* then formulas are taken at the end, which may be 0 */
    double end;
    double dt; /* 0: from the Courant number */
    double cfl, dt_max;
    double accuracy; /* 0: none is asked for */
    bool adaptive;
    bool controls_error; /* the steps follow their error */
    bool convects_once;  /* explicit convection is that of the extrapolated velocity */
    bool relaxes_cfl;    /* viscosity may keep longer steps stable */
    int order, pressure_order;
    int substeps;        /* of the convection in each step; 0: none */
    aledg_scheme scheme; /* never ALEDG_AUTO, but the one to start with */
    bool chooses_scheme; /* between dual splitting and the coupled one */
    aledg_convection_form convection;
    bool penalty_within, rotational;

    bool has_mean;
    double mean_start;

    double tolerance;  /* 0: the solver's default */
    double interval;   /* between frames; 0: the first and the last only */
    double checkpoint; /* seconds of wall time between checkpoints */
} aledg_problem;

/* The formula in [exact] for u, v, w, p or a scalar; NULL if there is none. */
const aledg_formula *aledg_exact_formula(const aledg_problem *problem, const char *name);

bool aledg_formula_uses_scalar(const aledg_formula *formula, int index);

/* The condition, from `first` on, whose `where` picks an unmoved face; or -1. `opposite` is the
 * centre of the cell's other face along that axis. */
int aledg_picking_condition(const aledg_problem *problem, const double centre[3],
                            const double normal[3], const double opposite[3], int first);

static inline bool aledg_is_viscous(const aledg_problem *problem)
{
    return problem->viscosity > 0 || problem->viscosity_formula;
}

static inline bool aledg_has_resistance(const aledg_condition *condition)
{
    return condition->resistance > 0 || condition->distal_resistance > 0;
}

/* Of which an instant is a small part. */
static inline double aledg_time_scale(const aledg_problem *problem)
{
    return problem->end > 0 ? problem->end : 1;
}

/* What errors are compared with, even where they do not set the steps. */
static inline double aledg_wanted_accuracy(const aledg_problem *problem)
{
    return problem->accuracy > 0 ? problem->accuracy : ALEDG_USUAL_ACCURACY;
}

#endif
