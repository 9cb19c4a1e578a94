/* The inside of the steady solver, for the files of this folder. Calls are collective unless
 * marked. A vector holds the velocity, the pressure and then the scalars. */
#ifndef ALEDG_STEADY_PRIVATE_H
#define ALEDG_STEADY_PRIVATE_H

#include "flow/segregation.h"
#include "flow/steady.h"
#include "scalar/steady.h"
#include "solver/gmres.h"
#include "steady/steady.h"

enum { ALEDG_VELOCITY_PART, ALEDG_PRESSURE_PART, ALEDG_FIRST_SCALAR_PART };

/* The vectors of GMRES are most of the memory that is not matrices. */
static inline int aledg_steady_restart(int dimension)
{
    return dimension == 2 ? 60 : 20;
}

/* One field of the vectors. */
typedef struct {
    const aledg_geometry *geometry;
    int components;
    size_t start, size;
    double scale;   /* that its changes are measured against */
    bool floats[3]; /* [component]: the equations leave its level open, so it keeps its mean */
    aledg_system_field *field; /* for the inverse */
} aledg_steady_part;

typedef struct {
    int count;
    aledg_system_inverse **groups;
    aledg_system_field *fields;
    aledg_linearization_point point;
    aledg_wear wear;
} aledg_steady_inverse;

typedef struct {
    aledg_doubles **responses; /* [constraint], or NULL without any */
    double rate;               /* for which they were found */
} aledg_steady_border;

/* What an iteration hands to the next. */
typedef struct {
    double rate;         /* 1 / the step in pseudo-time; 0 before the first */
    double nonlinearity; /* of the last step: what its linearization missed, over what it did */
    double change;       /* by the last step, over the scales */
    double least_rate;   /* that a step has had */
    double least_change; /* that a step at the last rate has made */
    double idle;         /* iterations since either fell */
    double is_reached;
} aledg_pseudo_time;

struct aledg_steady {
    const aledg_problem *problem;
    aledg_grid *grid;
    aledg_path *path;
    aledg_clock *clock;
    aledg_flow *flow;
    aledg_scalars *scalars;
    aledg_measures *measures;

    int count;
    aledg_steady_part *parts;
    double *largest; /* [part]: the largest size that it has had */
    size_t size;     /* registers of a vector */
    aledg_doubles *x, *residual, *shifted, *change, *right_side, *krylov;

    bool is_local; /* the residual and the products are those of flow/steady.h's local form */
    double rate;   /* of the products */
    int status;    /* of the residuals since the last linearization */
    aledg_error failure;

    aledg_pseudo_time time;
    bool is_placed; /* the grid is at the accepted pose */
    int iterations; /* of GMRES, in this iteration's tries */
    aledg_steady_inverse inverse;
    aledg_steady_border border;
    struct aledg_rest *rest; /* NULL without free bodies */
    int doubt_count;
    aledg_error *doubts; /* room for one per condition, one on the bodies and one on stability */
};

/* equations.c. Takes the accepted level as x, with the data for it. */
int aledg_steady_begin(aledg_steady *steady, aledg_error *error);
int aledg_steady_residual(aledg_steady *steady, const aledg_doubles *x, aledg_doubles *out,
                          aledg_error *error);
/* Sets the residual at x, which the products start from. */
int aledg_steady_linearize(aledg_steady *steady, bool is_local, double rate, aledg_error *error);
/* Takes the steady solver as `self`. out = (rate M + Jacobian) in, or NaN with the status set. */
void aledg_steady_product(void *self, const aledg_doubles *in, aledg_doubles *out);
/* Local. out += factor M in, for all but the pressure. */
void aledg_steady_add_mass(const aledg_steady *steady, double factor, const aledg_doubles *in,
                           aledg_doubles *out);

/* scales.c. The root mean square of a part over its points, and its mean over the volume. */
double aledg_part_size(const aledg_steady *steady, int part, const aledg_doubles *vector);
double aledg_part_mean(const aledg_steady *steady, int part, int component,
                       const aledg_doubles *vector);
/* Local. Adds value + factor times the cells' mass to a component. */
void aledg_shift_part(const aledg_steady *steady, int part, int component, double value,
                      double factor, aledg_doubles *vector);
/* Sets the scales from x, and raises them to the sizes of a change. */
void aledg_choose_scales(aledg_steady *steady);
void aledg_raise_scales(aledg_steady *steady, const aledg_doubles *change);
/* The largest size over its scale of the parts but the pressure. */
double aledg_relative_size(const aledg_steady *steady, const aledg_doubles *vector);
/* Local. The width of a cube of the domain's volume, and the rate of the slowest diffusion there.
 */
double aledg_domain_width(const aledg_steady *steady);
double aledg_slowest_rate(const aledg_steady *steady);
double aledg_least_diffusivity(const aledg_steady *steady);
/* The geometric mean of the cells' widths. */
double aledg_usual_cell_width(const aledg_steady *steady);

/* levels.c. Finds the components that float. */
void aledg_find_floating_levels(aledg_steady *steady);
/* Takes their means off a change, or their sums off a residual, and the pressure's off a change. */
void aledg_hold_levels(const aledg_steady *steady, aledg_doubles *change);
void aledg_balance_levels(const aledg_steady *steady, aledg_doubles *residual);
/* The sum of a component's residual, and of its magnitudes. */
typedef struct {
    double net, gross;
} aledg_total;
aledg_total aledg_sum_residual(const aledg_steady *steady, int part, int component,
                               const aledg_doubles *residual);
/* Local. Whether a scalar's source or influx uses any scalar. */
bool aledg_scalar_reacts(const aledg_problem *problem, int scalar);

/* level_checks.c. Fails if at x one of them is driven to grow without end, or a level depends on
 * the past. It overwrites all other vectors. */
int aledg_check_levels(aledg_steady *steady, bool is_final, aledg_error *error);

/* inverse.c: an approximate inverse of the products. The caller checks the pool. */
void aledg_inverse_init(aledg_steady *steady);
void aledg_inverse_free(const aledg_steady *steady);
/* For x and this rate. Returns 1 if a matrix is singular. */
int aledg_inverse_renew(aledg_steady *steady, double rate, aledg_error *error);
/* Whether the next renewal will give a better kind. */
bool aledg_inverse_strengthen(const aledg_steady *steady);
/* In place. */
void aledg_inverse_apply(const aledg_steady *steady, aledg_doubles *vector);

/* step.c. Sets the change and the pseudo-time's rate and nonlinearity. */
int aledg_find_step(aledg_steady *steady, aledg_error *error);
/* Local. The change at which the iterations end. */
double aledg_steady_tolerance(const aledg_steady *steady);
/* Local. Far below any rate of the flow, and yet enough to hold what the equations leave open. */
double aledg_last_rate(const aledg_steady *steady);

/* linear.c. Solves product(change) = right side, to this part of the error. The right side has
 * been through the inverse, and is destroyed. Fails where the solve does not converge. */
int aledg_steady_solve(aledg_steady *steady, double reduction, aledg_doubles *change,
                       aledg_error *error);
/* Local. A map that takes the steady solver as `self`, in the norm of the scales. */
typedef void (*aledg_linear_map)(void *self, const aledg_doubles *in, aledg_doubles *out);
aledg_gmres_system aledg_steady_krylov(aledg_steady *steady, aledg_linear_map map);

/* border.c. The caller checks the pool. */
void aledg_border_init(aledg_steady *steady);
/* Adds to the change what the flow's constraints call for. It overwrites the right side. */
int aledg_meet_constraints(aledg_steady *steady, aledg_error *error);

/* overshoot.c. Shortens the change where the viscosity calls for that. It overwrites the right side
 * and the vectors of GMRES. */
void aledg_stop_overshoot(aledg_steady *steady);

/* stability.c. Raises a doubt if x is unstable. It overwrites all other vectors. */
int aledg_check_stability(aledg_steady *steady, aledg_error *error);

/* walls.c. Whether a body's wall moves only along itself as the body turns. */
bool aledg_body_is_round(const aledg_steady *steady, int body);
/* Fails, or raises a doubt, where walls move across themselves. */
int aledg_check_walls(aledg_steady *steady, aledg_error *error);

/* rest.c: the search for where free bodies come to rest. The caller checks the pool. */
void aledg_rest_init(aledg_steady *steady);
/* Follows a tried level that is steady. Returns 1 if the bodies rest there, and 0 with a move
 * planned. */
int aledg_rest_judge(aledg_steady *steady, aledg_error *error);
/* Makes that move. Returns 0 if none is planned, else 1. */
int aledg_rest_move(aledg_steady *steady, aledg_error *error);

#endif
