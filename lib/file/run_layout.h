/* The variables of a run file, and what its reader and writer share. Private to lib/file. */
#ifndef ALEDG_FILE_RUN_LAYOUT_H
#define ALEDG_FILE_RUN_LAYOUT_H

#include "file/dataset.h"
#include "file/run_file.h"

/* A track is a variable with the step dimension: the series, the groups, and then the columns. */
enum { ALEDG_FIRST_COLUMN = ALEDG_SERIES_COUNT + ALEDG_GROUP_COUNT };

enum { ALEDG_STAGED_VALUES = 1 << 15 }; /* more than a cell has */

typedef struct {
    int id;          /* -1 if it is absent */
    size_t shape[3]; /* of one record: items, then their values; an absent group has no items */
} aledg_track;

typedef struct {
    int id;
    size_t size;   /* values per cell */
    double offset; /* to add to what it stores */
} aledg_field_place;

typedef struct {
    size_t dimension, cells, nodes, pressure_nodes, frames;
    int degree, time, tracks;
    aledg_registry contents;
    aledg_field_place *field; /* for each of its fields */
    aledg_track *track;
} aledg_run_layout;

static inline size_t aledg_track_width(const aledg_track *track)
{
    return track->shape[0] * track->shape[1] * track->shape[2];
}

/* Defines a new run, and writes its mesh, its names and the fill value for every frame's time. */
int aledg_run_layout_define(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error);

/* Finds the variables of a run, and checks their shapes against each other. */
int aledg_run_layout_find(const aledg_dataset *dataset, aledg_run_layout *layout, aledg_pool *pool,
                          aledg_error *error);

int aledg_run_read_names(const aledg_dataset *dataset, aledg_group group, aledg_pool *pool,
                         aledg_names *names, aledg_error *error);

/* Sets the attribute `complete`, which needs no define mode. */
int aledg_run_mark(aledg_dataset *dataset, bool complete, aledg_error *error);

/* Sets the times of the frames from `first` up to `end` to the fill value. */
int aledg_run_clear_frames(aledg_dataset *dataset, int time, size_t first, size_t end,
                           aledg_error *error);

typedef struct {
    size_t start[4], count[4];
} aledg_hyperslab;

static inline aledg_hyperslab aledg_track_slab(const aledg_track *track, size_t first,
                                               size_t records)
{
    return (aledg_hyperslab){{first}, {records, track->shape[0], track->shape[1], track->shape[2]}};
}

/* Reads a slab of a track; that of an absent one, or of the index -1, is NaN. */
int aledg_run_read_track(const aledg_run_file *run, int index, const aledg_hyperslab *slab,
                         double *values, aledg_error *error);

struct aledg_run_source {
    aledg_dataset *dataset;
    aledg_run_layout layout;
    bool is_cut; /* the header counts records that the file lacks */
    aledg_pool pool;
};

struct aledg_run_writer {
    aledg_dataset *dataset;
    aledg_run_layout layout;
    const char *identifier;
    int64_t frames;
    size_t records;           /* in the file */
    size_t pending, capacity; /* records in the buffers, and room for them */
    double **buffer;          /* [track][record][value] */
    double *staged;           /* part of a field, as the file holds it */
    double flushed;           /* when, in seconds */
    bool broken;              /* a write failed, so the tracks may disagree */
    aledg_pool pool;
};

/* A writer at the start of a dataset, which it takes over even if it fails. The file's columns get
 * the values of their namesakes among the contents. */
aledg_run_writer *aledg_run_writer_attach(aledg_dataset *dataset, const aledg_registry *contents,
                                          aledg_error *error);

/* A writer on a new run that does not have its name yet. */
aledg_run_writer *aledg_run_writer_start(const char *path, const aledg_run_header *header,
                                         aledg_error *error);

/* Moves the pending records into the file, where readers see them. */
int aledg_run_writer_flush(aledg_run_writer *writer, aledg_error *error);

/* Frees the writer and writes nothing more. */
void aledg_run_writer_abandon(aledg_run_writer *writer);

/* ---- Fields ---- */

int aledg_run_define_fields(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error);
int aledg_run_find_fields(const aledg_dataset *dataset, aledg_run_layout *layout,
                          aledg_error *error);

int aledg_run_get_field(const aledg_dataset *dataset, const aledg_run_layout *layout, size_t frame,
                        const aledg_field_block *block, aledg_error *error);

/* Into the writer's next frame. */
int aledg_run_put_field(aledg_run_writer *writer, const aledg_field_block *block,
                        aledg_error *error);

/* Makes the fields unwritten again, from the writer's next frame on. */
int aledg_run_blank_later_frames(aledg_run_writer *writer, aledg_error *error);

/* ---- Further fields and columns ---- */

aledg_dataset_variable aledg_field_variable(const aledg_frame_field *field, int degree);

int aledg_run_mark_further(aledg_dataset *dataset, int variable, aledg_error *error);

/* Fills the layout's contents from the file. */
int aledg_run_list_contents(const aledg_dataset *dataset, aledg_run_layout *layout,
                            aledg_error *error);

/* The values per step of a column. One without any is left out of the file. */
size_t aledg_scope_items(const aledg_dataset *dataset, aledg_scope scope);

int aledg_run_define_columns(aledg_dataset *dataset, const aledg_registry *contents,
                             aledg_error *error);
int aledg_run_find_column(const aledg_dataset *dataset, const aledg_column *column,
                          aledg_track *track, aledg_error *error);

/* ---- Tables ---- */

int aledg_run_define_tables(aledg_dataset *dataset, aledg_tables tables, aledg_error *error);
int aledg_run_write_tables(aledg_dataset *dataset, aledg_tables tables, aledg_error *error);
int aledg_run_read_tables(const aledg_dataset *dataset, aledg_tables *tables, aledg_pool *pool,
                          aledg_error *error);

/* ---- Names ---- */

/* The bytes of a row that holds any of the names. */
size_t aledg_names_width(const aledg_names *names);
int aledg_names_write(aledg_dataset *dataset, const char *variable, const aledg_names *names,
                      aledg_error *error);

/* The names along each of the run's dimensions that has some. */
int aledg_run_define_labels(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error);
int aledg_run_write_labels(aledg_dataset *dataset, const aledg_run_header *header,
                           aledg_error *error);

#endif
