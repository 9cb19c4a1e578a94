/* The inside of a run, for the files of this layer. Calls are collective. */
#ifndef ALEDG_RUN_STATE_H
#define ALEDG_RUN_STATE_H

#include "run/doubts.h"
#include "run/gather.h"
#include "run/run.h"
#include "run/watch.h"

typedef struct {
    const aledg_run_request *request;
    MPI_Comm comm;
    int rank;
    double launched; /* by MPI_Wtime */
    double started;  /* the same, less the wall time before a resumption */
    aledg_inputs inputs;
    const aledg_problem *problem;
    aledg_model *model;
    const aledg_measures *now;
    aledg_driver driver;
    aledg_doubts doubts;
    aledg_gatherer gather;
    aledg_run_writer *writer; /* on the first rank */
    int64_t framed_step;      /* of the latest frame */
    bool resumable;           /* it goes to a file, and so has checkpoints */
    bool lost_records;        /* a step or its frame could not be written */
    aledg_watch watch;
    aledg_pool pool;
} aledg_run_state;

/* set_up.c. Local. */
aledg_run_state aledg_run_new(const aledg_run_request *request, MPI_Comm comm);

/* Reads the inputs, and sets up the flow at time 0. */
int aledg_run_set_up(aledg_run_state *run, const aledg_input_names *names, aledg_error *error);

/* Reads the inputs, and sets up the flow and its schedule. Release the run after a failure too. */
int aledg_run_prepare(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                      aledg_error *error);

/* resume.c: the same from the request's output and its checkpoint, with the output open again. If
 * that is finished, and no program leads it, the run gets no flow. */
int aledg_run_prepare_resumed(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                              aledg_error *error);

/* take_over.c: starts the flow from the last frame of a run, which the first rank has open. */
int aledg_run_take_over(aledg_run_state *run, const aledg_run_file *old, aledg_error *error);

/* advance.c: steps on from the recorded level. Returns what aledg_run does. */
int aledg_run_advance(aledg_run_state *run, aledg_error *error);

/* Its parts, which a program that takes the steps calls too. The second records an accepted step,
 * and saves or stops if it is time; it returns what aledg_run does. The last leaves a frame and a
 * checkpoint of the accepted level. */
void aledg_run_begin_steps(aledg_run_state *run);
int aledg_run_keep_step(aledg_run_state *run, bool is_frame, aledg_error *error);
int aledg_run_end_steps(aledg_run_state *run, aledg_error *error);

/* led.c. Local. A program's steps are not known ahead, so a frame falls on the first at or after
 * its time. This counts the frames that are due by a time, after the one at 0. */
double aledg_frames_due(const aledg_problem *problem, double time);

/* Local, but fail on all ranks alike. These adapt the schedule to a program that takes over the
 * steps, and to one that has left them. */
int aledg_run_hand_over(aledg_run_state *run, aledg_error *error);
int aledg_run_take_back(aledg_run_state *run, aledg_error *error);

/* checkpoint.c. Only the first rank has the file. */
int aledg_run_save_checkpoint(aledg_run_state *run, aledg_error *error);
int aledg_run_load_checkpoint(aledg_run_state *run, aledg_dataset *file, aledg_error *error);

/* record.c. Local. Gives the first rank's observer a line, "where: warning: what" or a note. */
void aledg_run_remark(const aledg_run_state *run, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

int aledg_run_start_output(aledg_run_state *run, aledg_error *error);

/* Writes the accepted level's record, and perhaps its frame. */
int aledg_run_record_level(aledg_run_state *run, bool is_frame, aledg_error *error);

/* Writes its frame, unless that is there. */
int aledg_run_write_frame(aledg_run_state *run, aledg_error *error);

/* set_up.c: closes the output, if any, and frees everything even if that fails. */
int aledg_run_release(aledg_run_state *run, bool complete, aledg_error *error);

#endif
