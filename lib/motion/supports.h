/* How the boundary holds a mesh that follows it. Calls are collective, and take memory from the
 * pool. */
#ifndef ALEDG_MOTION_SUPPORTS_H
#define ALEDG_MOTION_SUPPORTS_H

#include "grid/conditions.h"
#include "solver/harmonic.h"

/* For a displacement: faces that slide guide it, and on the rest of the boundary it is given. */
int aledg_displacement_supports(aledg_supports *supports, const aledg_conditions *conditions,
                                const aledg_placement *placement, aledg_pool *pool,
                                aledg_error *error);

/* For the angle of a body's turn. It is free only where the turn keeps the nodes on their
 * sliding wall, or keeps two periodic faces alike. */
int aledg_turn_supports(aledg_supports *supports, const aledg_supports *of_displacement,
                        const aledg_layout *layout, const aledg_body *body, aledg_pool *pool,
                        aledg_error *error);

/* Counts the faces of a body, or with -1 of all bodies, that meet at each node. */
void aledg_count_body_faces(const aledg_harmonic *harmonic, const aledg_conditions *conditions,
                            int body, aledg_doubles *count);

#endif
