/* A field or a series is registered once, by its owner, before the output is created. Frames,
 * records, checkpoints and a start from another run all walk the registry, and the tools walk what
 * the run file then holds. Calls and callbacks are local, and alike on all ranks, unless marked. */
#ifndef ALEDG_STATE_REGISTRY_H
#define ALEDG_STATE_REGISTRY_H

#include "base/polynomial.h"
#include "base/pool.h"
#include "mesh/mesh.h"

enum { ALEDG_LONGEST_NAME = 64 }; /* in bytes, of a name that a user gives to a field */

/* A field of the frames. A cell's values are [component][point], with (degree + 1)^d points. The
 * callbacks get one of this rank's cells, and the field's own `owner` and `index`. */
typedef struct {
    const char *name, *meaning;
    int components; /* 1, or the dimension */
    int degree;     /* k or k - 1 */
    void *owner;
    int index;
    /* The accepted level, at the Gauss-Lobatto nodes. */
    void (*export_cell)(void *owner, int index, aledg_global cell, double *values);
    /* Unless NULL, takes the values at the Gauss points from another run that has the field. */
    void (*load_cell)(void *owner, int index, aledg_global cell, const double *values);
    /* Unless NULL, is called on a start from another run, once all fields are loaded and the grid
     * stands at that run's time. Collective. */
    int (*start)(void *owner, int index, bool is_loaded, aledg_error *error);
} aledg_frame_field;

/* The values of a cell. */
static inline int aledg_field_size(const aledg_frame_field *field, int dimension)
{
    return field->components * aledg_power(field->degree + 1, dimension);
}

/* The first fields of every run. */
enum { ALEDG_POSITION_FIELD, ALEDG_VELOCITY_FIELD, ALEDG_PRESSURE_FIELD, ALEDG_FLOW_FIELDS };

/* The name, meaning, shape and index of one of the first fields. */
aledg_frame_field aledg_flow_field_shape(int field, int dimension, int degree);

/* What a series has one value for. That sets the table of which it is a column. */
typedef enum {
    ALEDG_PER_STEP,    /* aledg-log */
    ALEDG_PER_SURFACE, /* aledg-flux */
    ALEDG_PER_BODY,    /* aledg-force, for a body */
    ALEDG_PER_PROBE,   /* aledg-probe, where the column of a field has the field's name */
    ALEDG_SCOPES
} aledg_scope;

/* A series beyond those of aledg_measures. Columns come in the order of their registration. */
typedef struct {
    const char *name, *meaning; /* the name is that of the column, and unique within its scope */
    aledg_scope scope;
    const double *values; /* of the accepted level, on the first rank at least; it must not move */
    int stride;           /* from one item's value to the next; 0 counts as 1 */
} aledg_column;

/* A field of the checkpoint, by whatever values its owner keeps. */
typedef struct {
    char name[ALEDG_LONGEST_NAME + 32]; /* unique in the checkpoint, such as "scalar_T_0" */
    const char *meaning;
    int size;         /* values per cell */
    int level, index; /* for the owner's use */
} aledg_stored_field;

/* An owner's stored fields. Their number may follow the numbers in its archive, which are read
 * before them. */
typedef struct {
    void *owner;
    /* Describes the fields that count at present, from 0 on; false past the last. */
    bool (*describe)(void *owner, int number, aledg_stored_field *field);
    void (*save_cell)(void *owner, const aledg_stored_field *field, aledg_global cell,
                      double *values);
    void (*load_cell)(void *owner, const aledg_stored_field *field, aledg_global cell,
                      const double *values);
} aledg_store;

/* It starts as {.pool = ...}. */
typedef struct {
    aledg_pool *pool;
    int field_count, column_count, store_count;
    aledg_frame_field *fields;
    aledg_column *columns;
    aledg_store *stores;
} aledg_registry;

/* These copy the entry with its texts. Check the pool afterwards. */
void aledg_register_field(aledg_registry *registry, const aledg_frame_field *field);
void aledg_register_column(aledg_registry *registry, const aledg_column *column);
void aledg_register_store(aledg_registry *registry, const aledg_store *store);

/* These return an index, or -1. */
int aledg_find_field(const aledg_registry *registry, const char *name);
int aledg_find_column(const aledg_registry *registry, aledg_scope scope, const char *name);

/* Fails if a field has the name of another, or of a series per step. Names that only some cases
 * have are not taken, so that a scalar may bear them in the others. */
int aledg_check_field_names(const aledg_registry *registry, aledg_error *error);

/* Whether a user's field of this name would collide with a variable or a dimension of a run file,
 * or with a column or a field of the tools, or is longer than ALEDG_LONGEST_NAME. */
bool aledg_name_is_taken(const char *name);

#endif
