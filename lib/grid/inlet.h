/* All the faces of one inflow, whichever rank has them, with a number for each Gauss-Lobatto node
 * of the continuous functions on them. Calls are local. */
#ifndef ALEDG_GRID_INLET_H
#define ALEDG_GRID_INLET_H

#include "mesh/mesh.h"
#include "state/problem.h"

typedef struct {
    int axes, size, nodes; /* of a face: its directions, the nodes along one, and all its nodes */
    int faces;
    aledg_global *list; /* [face]: cell * 2 d + face in the mesh, rising */
    int unknowns;
    int *unknown;     /* [face][node]; -1 where a wall holds the fluid */
    bool *is_on_rim;  /* [face][node]: where any other boundary begins */
    int held, unheld; /* a face in a piece that a wall holds, and in one that none does; or -1 */
} aledg_inlet;

/* `condition_of_face` covers the whole mesh. Periodic faces join the inlet to itself. */
int aledg_inlet_init(aledg_inlet *inlet, const aledg_mesh *mesh, const aledg_problem *problem,
                     const int *condition_of_face, int condition, aledg_pool *pool,
                     aledg_error *error);

/* The index in the list of a face that is in it. */
int aledg_inlet_find(const aledg_inlet *inlet, aledg_global face);

#endif
