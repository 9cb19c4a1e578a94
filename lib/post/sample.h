/* The fields of a cell between its nodes. In 2D all that belongs to the third axis is 0. */
#ifndef ALEDG_POST_SAMPLE_H
#define ALEDG_POST_SAMPLE_H

#include "base/polynomial.h"
#include "post/frame.h"

typedef struct {
    double position[3], velocity[3], pressure;
    double scalar;         /* the first that the cell has; only on a lattice */
    double gradient[3][3]; /* du_i / dx_j */
    double determinant;    /* of dx / dxi */
} aledg_sample;

typedef struct {
    int dimension;
    aledg_rule nodes, pressure_nodes;
} aledg_element;

aledg_element aledg_element_of(int dimension, int degree);

/* The fields of a run's cell at one place xi in [0,1]^d. */
aledg_sample aledg_sample_at(const aledg_element *element, const aledg_cell_fields *cell,
                             const double xi[3]);

/* The fields at the tensor product of a rule's points, by sum factorisation. */
typedef struct {
    aledg_element element;
    aledg_rule rule;
    int count;
    aledg_sample *sample;                   /* [count], first direction fastest */
    double *value, *slope, *pressure_value; /* matrices from the nodes to the rule */
    double *result, *work;
    double (*jacobian)[3][3];
} aledg_lattice;

/* Check the pool afterwards. */
aledg_lattice aledg_lattice_of(const aledg_element *element, const aledg_rule *rule,
                               aledg_pool *pool);

/* What to fill in besides the position, and the fields that the cell has. */
typedef enum { ALEDG_VALUES, ALEDG_WITH_DETERMINANT, ALEDG_WITH_GRADIENT } aledg_sample_depth;

void aledg_lattice_fill(aledg_lattice *lattice, const aledg_cell_fields *cell,
                        aledg_sample_depth depth);

/* One of the cell's scalars at all points. The next call on the lattice overwrites it. */
const double *aledg_lattice_scalar(aledg_lattice *lattice, const aledg_cell_fields *cell,
                                   int index);

/* The quadrature weight of a point, times the determinant. */
double aledg_lattice_volume(const aledg_lattice *lattice, int point);

void aledg_vorticity(const aledg_sample *sample, double vorticity[3]);

/* Q = (|rotation|^2 - |strain|^2) / 2, positive in the cores of vortices. */
double aledg_q_criterion(const aledg_sample *sample);

#endif
