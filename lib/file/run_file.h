/* Run files, as aledg-run(5) describes them: the mesh, the effective case, frames of the fields and
 * a record per step. Writer and reader are serial: one rank calls them. */
#ifndef ALEDG_FILE_RUN_FILE_H
#define ALEDG_FILE_RUN_FILE_H

#include "base/rows.h"
#include "file/dataset.h"
#include "mesh/mesh.h"
#include "state/measures.h"
#include "state/problem.h"
#include "state/registry.h"

typedef struct {
    int count;
    const char *const *name;
} aledg_names;

/* What is known of a run before its first step. */
typedef struct {
    const aledg_mesh *mesh;
    const char *case_text;  /* the effective case, overrides included */
    const char *history;    /* the whole attribute, this command included */
    const char *identifier; /* ties checkpoints to the run */
    int degree;
    bool pressure_is_fixed;
    int64_t frames; /* room for this many, at least 1 */
    aledg_names surfaces, bodies, probes;
    const aledg_registry *contents; /* fields and columns; a reader's have no owners or values */
    aledg_tables tables;            /* of the case */
} aledg_run_header;

/* One field on consecutive cells, at Gauss-Lobatto nodes. */
typedef struct {
    int field; /* among the header's contents */
    aledg_global first, count;
    double *values; /* [cell][component][node] */
} aledg_field_block;

/* The flow's fields on consecutive cells, at Gauss-Lobatto nodes. */
typedef struct {
    aledg_global first, count;
    double *position; /* [cell][axis][(k+1)^d] */
    double *velocity; /* [cell][axis][(k+1)^d] */
    double *pressure; /* [cell][k^d] */
} aledg_cell_block;

/* ---- Writing ---- */

typedef struct aledg_run_writer aledg_run_writer;

/* Starts a run, marked unfinished, under its final name; an old file is replaced only once the
 * new one's header is whole. A NULL path or "-" spools the run for standard output. With a NULL
 * header->identifier a new one is made. The header is needed only during the call, and the values
 * of its columns for as long as steps are written. */
aledg_run_writer *aledg_run_create(const char *path, const aledg_run_header *header,
                                   aledg_error *error);

/* Where a run goes on, and what it becomes. */
typedef struct {
    int64_t step;          /* the last record to keep; it must be in the file */
    double time;           /* frames later than this are dropped */
    int64_t frames;        /* room needed for frames, the kept ones included; 0: as it is */
    const char *case_text; /* NULL: as it is */
    const char *history;   /* NULL: as it is */
    /* The same fields. Columns that are new are NaN up to here, and those that are gone (all, with
     * NULL) from here on. */
    const aledg_registry *contents;
} aledg_run_restart;

/* Reopens a run, marked unfinished, without what came after the restart. This happens in place
 * where it can; for more frames or series the run is copied, and the copy renamed into place. */
aledg_run_writer *aledg_run_resume(const char *path, const aledg_run_restart *restart,
                                   aledg_error *error);

const char *aledg_run_writer_identifier(const aledg_run_writer *writer);

/* Whether the run goes to a pipe or a device, and so cannot be resumed. */
bool aledg_run_writer_is_stream(const aledg_run_writer *writer);

/* The number of whole frames in the file. */
int64_t aledg_run_writer_frames(const aledg_run_writer *writer);

/* Adds the record of a level, with the present values of the columns; the first is the start, step
 * 0. `wall` is the run's wall time so far in seconds. Records are buffered, and reach the file
 * about every half second. */
int aledg_run_write_step(aledg_run_writer *writer, const aledg_measures *measures, double wall,
                         aledg_error *error);

/* Writes cells of the next frame, in any order. The frame counts once it is ended. */
int aledg_run_write_field(aledg_run_writer *writer, const aledg_field_block *block,
                          aledg_error *error);
int aledg_run_end_frame(aledg_run_writer *writer, double time, aledg_error *error);

/* Puts all that was written on the disk. Call it before writing a checkpoint. */
int aledg_run_sync(aledg_run_writer *writer, aledg_error *error);

/* Marks the run, closes it and sends a spooled one on its way; call it after a failed run too.
 * Frees the writer whatever happens. A NULL writer is no error. */
int aledg_run_finish(aledg_run_writer *writer, bool complete, aledg_error *error);

/* ---- Reading ---- */

/* The series with one value per step. */
typedef enum {
    ALEDG_SERIES_STEP,
    ALEDG_SERIES_TIME,
    ALEDG_SERIES_DT,
    ALEDG_SERIES_COURANT,
    ALEDG_SERIES_ENERGY,
    ALEDG_SERIES_ENSTROPHY,
    ALEDG_SERIES_VISCOUS,
    ALEDG_SERIES_PRESSURE_ITERATIONS,
    ALEDG_SERIES_VISCOUS_ITERATIONS,
    ALEDG_SERIES_PENALTY_ITERATIONS,
    ALEDG_SERIES_COUPLED_ITERATIONS,
    ALEDG_SERIES_NEWTON_ITERATIONS,
    ALEDG_SERIES_BODY_ITERATIONS,
    ALEDG_SERIES_WALL,
    ALEDG_SERIES_FIRST_OPTIONAL, /* older runs lack those from here on, which then read as NaN */
    ALEDG_SERIES_TIME_ERROR = ALEDG_SERIES_FIRST_OPTIONAL,
    ALEDG_SERIES_COUNT
} aledg_series;

/* The series with several values per step and named item, laid out as in aledg_measures. */
typedef enum { ALEDG_LOADS, ALEDG_BODIES, ALEDG_PROBES, ALEDG_GROUP_COUNT } aledg_group;

const aledg_names *aledg_run_items(const aledg_run_header *header, aledg_group group);

/* An open run, up to its last whole frame and record. */
typedef struct {
    const char *name;        /* for messages */
    aledg_run_header header; /* its mesh is NULL: see aledg_run_read_mesh */
    bool complete;           /* it reached its end, and none of it is missing */
    int dimension;
    aledg_global cells;
    int nodes, pressure_nodes; /* per cell */
    int64_t frames;
    const double *frame_time; /* [frames], rising */
    int64_t records;          /* the steps and the start */
    aledg_names scalars;      /* the further fields of one component and the full degree */
    struct aledg_run_source *source;
} aledg_run_file;

/* A NULL path or "-" is standard input. */
aledg_run_file *aledg_run_open(const char *path, aledg_error *error);
void aledg_run_close(aledg_run_file *run);

/* The run in an opened dataset, which it takes over even if it fails. */
aledg_run_file *aledg_run_adopt(aledg_dataset *dataset, aledg_error *error);

/* Reads the unmoved mesh; release it with aledg_mesh_free. */
aledg_mesh *aledg_run_read_mesh(const aledg_run_file *run, aledg_error *error);

/* Room for the first cells of the run, about a megabyte of them; check the pool afterwards. */
aledg_cell_block aledg_run_block(const aledg_run_file *run, aledg_pool *pool);

/* Moves the block on to the following cells; false if there are none. */
bool aledg_run_next_block(const aledg_run_file *run, aledg_cell_block *block);

int aledg_run_read_field(const aledg_run_file *run, int64_t frame, const aledg_field_block *block,
                         aledg_error *error);

/* Fills those arrays of the block that are not NULL. */
int aledg_run_read_cells(const aledg_run_file *run, int64_t frame, const aledg_cell_block *block,
                         aledg_error *error);

/* Reads `count` records from `first` on: values[record], or values[record][value] of one item. */
int aledg_run_read_series(const aledg_run_file *run, aledg_series series, int64_t first,
                          int64_t count, double *values, aledg_error *error);
int aledg_run_read_group(const aledg_run_file *run, aledg_group group, int item, int64_t first,
                         int64_t count, double *values, aledg_error *error);
int aledg_run_read_column(const aledg_run_file *run, int column, int item, int64_t first,
                          int64_t count, double *values, aledg_error *error);

#endif
