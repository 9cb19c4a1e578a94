/* A discontinuous Galerkin form, integrated point by point from its integrands. */
#ifndef ALEDG_TESTS_WEAK_FORM_H
#define ALEDG_TESTS_WEAK_FORM_H

#include "support/patch.h"
#include "support/specimen.h"

/* Each is [cell][component][face][point] at the form's quadrature points, or NULL for 0. */
typedef struct {
    const double *value;
    const double *flux;      /* diffusivity du/dn */
    const double *curvature; /* [cell][face][point][i][j]: adds S u to du/dn on slip faces */
} boundary_data;

typedef struct {
    aledg_global cell;
    jet u;
    double grid[3]; /* velocity */
} cell_point;

/* Slopes are along the normal of the inner side. On the boundary `neighbour` is the cell itself. */
typedef struct {
    aledg_global cell, neighbour;
    unsigned kind;
    double normal[3], grid[3];
    double inside[3], outside[3], inside_slope[3], outside_slope[3];
} face_point;

/* A field of one component has the pressure's conditions, any other the velocity's. An integrand
 * returns what multiplies the test function's value and its gradient. */
typedef struct {
    int points; /* of the quadrature, per direction */
    plain_field trial, grid_velocity;
    int test_size, test_components;
    boundary_data given;
    double diffusivity;     /* if not 0, the face terms have gradients */
    bool walls_follow_grid; /* the normal velocity of a slip face is that of the grid */
    const void *parameters;
    jet (*in_cell)(const void *parameters, const cell_point *at);
    jet (*on_face)(const void *parameters, const face_point *at);
} weak_form;

/* The form against each test function of this rank's cells, and 0 for the other cells. */
double *integrate_form(specimen *s, const weak_form *form);

#endif
