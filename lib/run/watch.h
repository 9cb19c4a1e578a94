/* When a run saves a checkpoint, and when it stops before its end. */
#ifndef ALEDG_RUN_WATCH_H
#define ALEDG_RUN_WATCH_H

/* In rising urgency, so that ranks can agree on the largest. */
typedef enum { ALEDG_GO_ON, ALEDG_SAVE, ALEDG_STOP } aledg_verdict;

/* All are seconds of wall time. */
typedef struct {
    double period;    /* between checkpoints; 0: none */
    double deadline;  /* INFINITY: none */
    double saved;     /* when the last checkpoint was done, or the steps began */
    double stepped;   /* when the last step or checkpoint was done */
    double step_cost; /* the longest step so far, with its frame */
    double save_cost; /* the longest checkpoint, or a guess before the first */
} aledg_watch;

/* After a step. It stops while there is still time for twice a step and a checkpoint. */
aledg_verdict aledg_watch_step(aledg_watch *watch, double now);

/* After a checkpoint. */
void aledg_watch_saved(aledg_watch *watch, double now);

#endif
