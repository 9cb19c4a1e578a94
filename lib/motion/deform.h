/* How the mesh follows boundaries that deform: by the harmonic extension of their displacement,
 * with a stiffness of 1 / volume. It has the full degree, so thin cells bend with their wall.
 *
 * The extension is linear, so solutions are kept, and only that part of a displacement is solved
 * for which earlier ones do not span. A shape times a function of time costs one solve in all. */
#ifndef ALEDG_MOTION_DEFORM_H
#define ALEDG_MOTION_DEFORM_H

#include "base/sampler.h"
#include "motion/supports.h"

enum { ALEDG_MAX_MODES = 16 };

/* The nodes of one condition's faces on this rank, face by face. */
typedef struct {
    size_t first, count;
    aledg_sampler *samplers[3];
} aledg_deformed_nodes;

typedef struct {
    const aledg_conditions *conditions;
    aledg_harmonic harmonic;
    aledg_deformed_nodes *patches; /* [condition]; NULL if no boundary deforms */
    size_t count;                  /* of the nodes of all patches */
    size_t *copy;                  /* [node]: its place in a component */
    double *rest;                  /* [axis][node] */
    double *wanted;  /* [axis][node]: the displacement; the caller sets it on driven boundaries */
    double *missing; /* [axis][node] */
    aledg_doubles *claim; /* the weight of each patch's value at a node; 0 on bodies */

    int modes;
    double largest;          /* norm of a displacement so far */
    double *shapes;          /* [mode][axis][node], orthonormal */
    aledg_doubles *extended; /* [mode][axis][batch][node] */
} aledg_deformation;

bool aledg_condition_moves(const aledg_condition *condition);

/* Collective. `rest` is the unmoved position as [axis][batch][node]. A deformation of all zeros may
 * be used and freed too. */
int aledg_deformation_init(aledg_deformation *deformation, const aledg_conditions *conditions,
                           const aledg_placement *placement, const aledg_supports *supports,
                           const aledg_doubles *rest, aledg_pool *pool, aledg_error *error);
void aledg_deformation_free(aledg_deformation *deformation);

/* Collective. Adds to the bodies' displacement[axis][batch][node] what the boundaries still lack.
 */
int aledg_deform(aledg_deformation *deformation, double time, aledg_doubles *displacement,
                 aledg_error *error);

#endif
