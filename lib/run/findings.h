/* The parts of aledg_run_inspect. They run on the first rank alone. */
#ifndef ALEDG_RUN_FINDINGS_H
#define ALEDG_RUN_FINDINGS_H

#include "run/state.h"

typedef struct {
    const aledg_run_state *run;
    const aledg_mesh *mesh;
    int *condition_of_face; /* [cell][face]; -1 on an inner face */
    aledg_pool pool;
} aledg_inspection;

/* inspect_mesh.c: poor cells, overlaps, pieces, and the faces that groups lost at import. */
int aledg_inspect_mesh(aledg_inspection *inspection, aledg_error *error);

/* inspect_boundaries.c: sections that get no face, and slip on facets. */
int aledg_inspect_boundaries(aledg_inspection *inspection, aledg_error *error);

/* inspect_symmetry.c: vectors that do not turn with a sector's periodic faces. */
int aledg_inspect_symmetry(aledg_inspection *inspection, aledg_error *error);

#endif
