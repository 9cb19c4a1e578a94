/* What all netCDF files of aledg share: safe opening, safe replacing, and checked access.
 *
 * A path that is NULL or "-" means standard input or output. Every message starts with the file's
 * name. A "row" of a variable is one index of its first dimension; a scalar has one row. */
#ifndef ALEDG_FILE_DATASET_H
#define ALEDG_FILE_DATASET_H

#include "base/error.h"

#include <netcdf.h>
#include <stdbool.h>
#include <stddef.h>

enum { ALEDG_FORMAT_VERSION = 1 };

/* Bits, so that a reader can accept several kinds. */
typedef enum { ALEDG_MESH_FILE = 1, ALEDG_RUN_FILE = 2, ALEDG_CHECKPOINT_FILE = 4 } aledg_file_kind;

typedef struct {
    int id;           /* for calls to netCDF itself */
    const char *name; /* for messages: the path as given, "standard input" or "standard output" */
    const char *history; /* of an opened file, else "" */
    aledg_file_kind kind;
    bool is_stream; /* a pipe or device: it cannot be reopened, and output arrives only on commit */
    struct aledg_dataset_state *state;
} aledg_dataset;

/* ---- Opening and closing ---- */

/* Opens for reading a file of one of the kinds, in any netCDF format. The file may be cut short or
 * still growing: aledg_dataset_rows says what was there when it was opened. With no kinds, it
 * may be from any program. */
aledg_dataset *aledg_dataset_open(const char *path, unsigned kinds, aledg_error *error);

/* Opens a CDF-5 file to write on in place. Fails while another writer has it. */
aledg_dataset *aledg_dataset_update(const char *path, unsigned kinds, aledg_error *error);

/* Starts a CDF-5 file in define mode, under a temporary name. Whatever is at the path stays until
 * aledg_dataset_publish or _commit, and is never replaced while a writer has it (so hold it by
 * _open, not _update, to replace it by a copy). Nothing is prefilled: write fill values yourself.
 */
aledg_dataset *aledg_dataset_create(const char *path, aledg_file_kind kind, aledg_error *error);

/* The same under the temporary name `draft`, where nothing else may be written. NULL: any. */
aledg_dataset *aledg_dataset_create_via(const char *path, const char *draft, aledg_file_kind kind,
                                        aledg_error *error);

/* Removes the temporary files of all open datasets: for the handler of a deadly signal. */
void aledg_dataset_discard_temporaries(void);

/* Hands all that was written to the system, where readers see it and it survives a kill. With
 * `durable` it also waits for the disk. */
int aledg_dataset_sync(aledg_dataset *dataset, bool durable, aledg_error *error);

/* Gives a created file its name now, and keeps it open and locked: for runs. Streams wait. */
int aledg_dataset_publish(aledg_dataset *dataset, aledg_error *error);

/* Finishes a written file: it gets its name, or goes down its stream. Frees the dataset always. */
int aledg_dataset_commit(aledg_dataset *dataset, aledg_error *error);

/* Frees the dataset, which may be NULL. A created file that was not published is removed. */
void aledg_dataset_close(aledg_dataset *dataset);

/* ---- Contents ---- */

/* Turns a netCDF status into 0, or -1 with "name: what: reason". */
int aledg_dataset_check(const aledg_dataset *dataset, int status, const char *what,
                        aledg_error *error);

typedef struct {
    const char *name;
    nc_type type;
    const char *dimensions; /* their names, separated by spaces; "" for a scalar */
    const char *long_name;
} aledg_dataset_variable;

/* Defines a dimension; NC_UNLIMITED makes it that of the records. */
int aledg_dataset_define_dimension(aledg_dataset *dataset, const char *name, size_t length,
                                   aledg_error *error);

/* Defines a variable and returns its id, or -1. */
int aledg_dataset_define(aledg_dataset *dataset, const aledg_dataset_variable *variable,
                         aledg_error *error);

/* These set an attribute of a variable. */
int aledg_dataset_describe(aledg_dataset *dataset, int variable, const char *name, const char *text,
                           aledg_error *error);
int aledg_dataset_set_number(aledg_dataset *dataset, int variable, const char *name, double value,
                             aledg_error *error);

/* Sets a global text attribute. */
int aledg_dataset_set_text(aledg_dataset *dataset, const char *name, const char *text,
                           aledg_error *error);

/* Sets `history` to the earlier lines (or NULL) and a line with the command. */
int aledg_dataset_set_history(aledg_dataset *dataset, const char *earlier, const char *command,
                              aledg_error *error);

/* Leaves define mode. The header keeps 4 kB of room for attributes that grow later. */
int aledg_dataset_end_definitions(aledg_dataset *dataset, aledg_error *error);

/* By how many bytes the header of an opened file can grow before netCDF must move the data. A copy
 * by nccopy has no such room. */
size_t aledg_dataset_header_room(const aledg_dataset *dataset);

/* The length that the header claims for a dimension, 0 if there is none. Before allocating by it,
 * ask aledg_dataset_rows about a variable that has the dimension. */
size_t aledg_dataset_dimension(const aledg_dataset *dataset, const char *name);

bool aledg_dataset_has(const aledg_dataset *dataset, const char *variable);

/* The id of a variable, or -1 if it is missing or has another type or other dimensions. */
int aledg_dataset_find(const aledg_dataset *dataset, const aledg_dataset_variable *variable,
                       aledg_error *error);

/* The same, and it also fails unless the file holds all of the variable. */
int aledg_dataset_find_whole(const aledg_dataset *dataset, const aledg_dataset_variable *variable,
                             aledg_error *error);

/* A global text attribute, owned by the dataset. NULL if it is missing. */
const char *aledg_dataset_text(aledg_dataset *dataset, const char *name, aledg_error *error);

/* A global attribute that is one number. */
int aledg_dataset_number(const aledg_dataset *dataset, const char *name, double *value,
                         aledg_error *error);

/* How many rows of the variable lay wholly within the file when it was opened. For a variable with
 * the unlimited dimension, that is the number of records that are whole in all their variables. */
size_t aledg_dataset_rows(const aledg_dataset *dataset, int variable);

/* Whole rows, in the variable's own type. Reading fails past aledg_dataset_rows. */
int aledg_dataset_read(const aledg_dataset *dataset, int variable, size_t first, size_t rows,
                       void *values, aledg_error *error);
int aledg_dataset_write(aledg_dataset *dataset, int variable, size_t first, size_t rows,
                        const void *values, aledg_error *error);

#endif
