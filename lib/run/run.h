/* A whole run, from the names of a case and a mesh to a run file. */
#ifndef ALEDG_RUN_RUN_H
#define ALEDG_RUN_RUN_H

#include "run/inputs.h"
#include "state/measures.h"
#include "state/profile.h"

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
    const char *from;       /* a run whose last frame is the start, or NULL */
    bool resume;            /* go on with `output`; of the inputs only the overrides count */
    bool force;             /* replace even an unfinished run that has a checkpoint */
    bool is_led;            /* a program chooses the steps, through aledg.h */
    double max_wall;        /* seconds from the call; 0: no limit */
    aledg_profile *profile; /* unless NULL, gets the mean over the ranks */
    /* Each rank calls these, unless NULL: the first before the steps of a run that can be resumed,
     * and the second after each step. One rank's wish stops all. */
    void (*listen)(void);
    bool (*wants_stop)(void);
} aledg_run_request;

enum { ALEDG_RUN_STOPPED = 1 };

/* Collective. The output is touched only once case and mesh have passed their checks. A run that
 * fails later is marked unfinished, and keeps its frames, its steps and its last good state.
 * ALEDG_RUN_STOPPED, with a message, means that it stopped early and can be resumed. */
int aledg_run(const aledg_run_request *request, MPI_Comm comm, aledg_error *error);

#endif
