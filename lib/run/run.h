/* A whole run, from the names of a case and a mesh to a run file. */
#ifndef ALEDG_RUN_RUN_H
#define ALEDG_RUN_RUN_H

#include "flow/flow.h"
#include "run/inputs.h"

/* What the first rank is told on the way. Either function may be NULL. */
typedef struct {
    void (*remark)(void *context, const char *line); /* a warning or a note, without a newline */
    void (*progress)(void *context, const aledg_measures *now, double end); /* at each level */
    void *context;
} aledg_run_observer;

typedef struct {
    aledg_input_names inputs;
    const char *output;  /* NULL or "-": standard output */
    const char *command; /* for the file's history */
    aledg_run_observer observer;
} aledg_run_request;

/* Collective. The output is touched only once case and mesh have passed their checks. A run that
 * fails later is marked unfinished, and keeps its frames, its steps and its last good state. */
int aledg_run(const aledg_run_request *request, MPI_Comm comm, aledg_error *error);

#endif
