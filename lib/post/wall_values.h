/* What the flow does at a point of a boundary. */
#ifndef ALEDG_POST_WALL_VALUES_H
#define ALEDG_POST_WALL_VALUES_H

#include "post/sample.h"

/* The places in a row of values. Each scalar and its outward diffusive flux follow, and then the
 * means if the run has any. */
enum {
    ALEDG_WALL_POSITION,
    ALEDG_WALL_NORMAL = ALEDG_WALL_POSITION + 3, /* out of the fluid */
    ALEDG_WALL_AREA = ALEDG_WALL_NORMAL + 3,     /* per unit of the face's own coordinates */
    ALEDG_WALL_PRESSURE,
    ALEDG_WALL_SHEAR, /* the viscous stress on the boundary */
    ALEDG_WALL_SCALARS = ALEDG_WALL_SHEAR + 3
};

/* The places among the means: of the shear, of its magnitude, and the oscillatory shear index. They
 * are NaN before the means start. */
enum { ALEDG_MEAN_SHEAR, ALEDG_MEAN_MAGNITUDE = 3, ALEDG_SHEAR_INDEX, ALEDG_WALL_MEANS };

/* One frame of a run, or a bare mesh. */
typedef struct {
    const aledg_run_file *run;    /* NULL for a mesh */
    const aledg_problem *problem; /* the run's */
    int64_t frame;
    aledg_element element;
    aledg_rule points; /* at which the means were taken */
    int first_mean;    /* in a row */
    int size;          /* of a row */
    bool is_averaged;  /* the means have started */
    int field_count, *fields;
} aledg_walls;

aledg_walls aledg_walls_of_mesh(const aledg_mesh *mesh);
int aledg_walls_of_run(aledg_walls *walls, const aledg_run_file *run, const aledg_problem *problem,
                       int64_t frame, aledg_pool *pool, aledg_error *error);

/* The run's cells, with the fields that their rows need. */
int aledg_visit_walls(const aledg_walls *walls, aledg_cell_visitor *visit, void *context,
                      aledg_error *error);

/* Fills a zeroed row at a place xi on a face of such a cell. A cell of a bare mesh gives the values
 * up to the area. */
void aledg_wall_values(const aledg_walls *walls, const aledg_cell_fields *cell, int face,
                       const double xi[3], double *row);

#endif
