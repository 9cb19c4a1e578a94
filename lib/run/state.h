/* The inside of a run, for the files of this layer. Calls are collective. */
#ifndef ALEDG_RUN_STATE_H
#define ALEDG_RUN_STATE_H

#include "run/gather.h"
#include "run/run.h"
#include "run/schedule.h"

typedef struct {
    const aledg_run_request *request;
    MPI_Comm comm;
    int rank;
    double started; /* by MPI_Wtime */
    aledg_inputs inputs;
    const aledg_problem *problem;
    aledg_flow *flow;
    const aledg_measures *now;
    aledg_schedule schedule;
    aledg_gather gather;
    aledg_run_writer *writer; /* on the first rank */
    int64_t framed_step;      /* of the latest frame */
    aledg_pool pool;
} aledg_run_state;

/* Reads the inputs, and sets up the flow and its schedule. Release the run after a failure too. */
int aledg_run_prepare(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                      aledg_error *error);

int aledg_run_start_output(aledg_run_state *run, aledg_error *error);

/* Writes the accepted level's record, and perhaps its frame. */
int aledg_run_record_level(aledg_run_state *run, bool is_frame, aledg_error *error);

/* Writes its frame, unless that is there. */
int aledg_run_write_frame(aledg_run_state *run, aledg_error *error);

/* Closes the output, if any, and frees everything even if that fails. */
int aledg_run_release(aledg_run_state *run, bool complete, aledg_error *error);

#endif
