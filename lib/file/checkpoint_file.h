/* Checkpoint files, as aledg-checkpoint(5) describes them: named arrays of doubles, each a list or
 * a row per cell. One rank calls these; the rest is in dataset.h. */
#ifndef ALEDG_FILE_CHECKPOINT_FILE_H
#define ALEDG_FILE_CHECKPOINT_FILE_H

#include "file/run_file.h"

typedef struct {
    const char *name, *meaning;
    size_t cells; /* 0 for a list */
    size_t size;  /* of the list, or of a cell's row */
} aledg_checkpoint_array;

/* Starts the next checkpoint of the run at this path, in define mode. It replaces the last one
 * when it is committed. The caller must be the run's writer. */
aledg_dataset *aledg_checkpoint_create(const char *run_path, const char *identifier,
                                       const char *history, aledg_error *error);
int aledg_checkpoint_define(aledg_dataset *dataset, const aledg_checkpoint_array *array,
                            aledg_error *error);

/* Fails unless the checkpoint beside the run is its own. */
aledg_dataset *aledg_checkpoint_open(const aledg_run_file *run, aledg_error *error);

/* Older checkpoints lack the arrays that were added since. */
bool aledg_checkpoint_holds(const aledg_dataset *dataset, const char *name);

/* The id of the variable, or -1 if it is missing or has another shape. */
int aledg_checkpoint_find(const aledg_dataset *dataset, const aledg_checkpoint_array *array,
                          aledg_error *error);

/* The array that only the checkpoint of a program has. */
#define ALEDG_LED_MARK "led"

/* Whether the file is an unfinished run with a checkpoint, and not one that a program has left:
 * that may close a run at any time, and start it again. */
bool aledg_checkpoint_awaits(const char *run_path);

/* Removes what an earlier run of this name has left. */
void aledg_checkpoint_remove(const char *run_path);

#endif
