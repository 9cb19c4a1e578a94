/* The case and the mesh of a run: the first rank reads them, and every rank gets a copy. */
#ifndef ALEDG_RUN_INPUTS_H
#define ALEDG_RUN_INPUTS_H

#include "case/case.h"
#include "mesh/mesh.h"

#include <mpi.h>

typedef struct {
    const char *case_name; /* a file, a bundled case, or "-" */
    const char *const *overrides;
    int override_count;
    const char *mesh_path; /* NULL or "-": standard input */
    /* From an earlier run, and on the first rank only: */
    const char *case_text; /* in place of the named case and its files; or NULL */
    aledg_tables tables;
    double start; /* the time at which this run starts */
} aledg_input_names;

typedef struct {
    aledg_case *flow_case;
    aledg_mesh *mesh;    /* with a part for each rank; on one rank, without a partition */
    const char *history; /* of the mesh's file; on the first rank only */
} aledg_inputs;

/* Collective. Free the inputs after a failure too. */
int aledg_inputs_load(aledg_inputs *inputs, const aledg_input_names *names, MPI_Comm comm,
                      aledg_error *error);
void aledg_inputs_free(aledg_inputs *inputs);

#endif
