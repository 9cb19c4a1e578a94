/* The values that the conditions give, at the points of one rule on the boundary faces. All calls
 * are local. */
#ifndef ALEDG_GRID_BOUNDARY_VALUES_H
#define ALEDG_GRID_BOUNDARY_VALUES_H

#include "base/sampler.h"
#include "grid/linear_pressure.h"
#include "grid/velocities.h"

enum {
    ALEDG_GIVE_VELOCITY = 1,
    ALEDG_GIVE_SLIP_VELOCITY = 2, /* (u_G . n) n on slip faces, with the velocity */
    ALEDG_GIVE_TRACTION = 4,
    ALEDG_GIVE_PRESSURE = 8
};

typedef struct {
    const aledg_conditions *conditions;
    const aledg_placement *placement;
    aledg_resampler to;
    const aledg_velocities *velocities; /* the caller updates them first */
    double *from_gauss;                 /* the matrix to the rule's points */
    unsigned wanted;
    bool steady, current;
    struct aledg_patch *patches; /* [condition] */

    /* [boundary batch][component][face][point]. The first four are NULL unless wanted, and zero
     * where they are not given. The pressure is the departure from a reference. */
    aledg_doubles *velocity, *traction, *pressure, *whole_pressure;
    aledg_doubles *position, *normal, *grid_velocity;
    aledg_doubles *area;     /* dA */
    aledg_doubles *tangents; /* scratch */
    aledg_pool shape;        /* holds the position, the normal and the area */
} aledg_boundary_values;

/* A structure of all zeros may be freed and updated too. */
int aledg_boundary_values_init(aledg_boundary_values *given, const aledg_conditions *conditions,
                               const aledg_velocities *velocities, const aledg_rule *rule,
                               unsigned wanted, aledg_pool *pool, aledg_error *error);
void aledg_boundary_values_free(aledg_boundary_values *given);

/* For a caller that has no more need of the position, the normal and the area. They are freed
 * unless the values need them. */
void aledg_boundary_values_drop_shape(aledg_boundary_values *given);

/* The grid velocity may be NULL for 0. */
int aledg_boundary_values_update(aledg_boundary_values *given, double time,
                                 const aledg_doubles *position, const aledg_doubles *grid_velocity,
                                 aledg_error *error);

/* Sets the pressure from the whole one. */
void aledg_boundary_values_refer(const aledg_boundary_values *given,
                                 const aledg_linear_pressure *reference);

/* A face in the first component of an array over the boundary; its points are a register apart. */
static inline double *aledg_on_boundary(const aledg_boundary_values *given,
                                        const aledg_boundary_face *face, int components,
                                        aledg_doubles *array)
{
    const size_t rim = given->placement->space->layout->boundary_index[face->cell / ALEDG_LANES];
    return (double *)(array + rim * components * given->to.surface_points +
                      face->face * given->to.face_points) +
           face->cell % ALEDG_LANES;
}

/* One component of such an array on the listed faces, to a plain column[face][point] and back. */
void aledg_read_faces(const aledg_boundary_values *given, int count,
                      const aledg_boundary_face *const *faces, int components, int component,
                      aledg_doubles *array, double *column);
void aledg_write_faces(const aledg_boundary_values *given, int count,
                       const aledg_boundary_face *const *faces, int components, int component,
                       const double *column, aledg_doubles *array);

#endif
