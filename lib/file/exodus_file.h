/* The parts of the Exodus reader. It restates a file in Gmsh's terms: a block or a side set is a
 * group, with its place in the file, from 1, for a number. Messages leave the file's name to the
 * caller. */
#ifndef ALEDG_FILE_EXODUS_FILE_H
#define ALEDG_FILE_EXODUS_FILE_H

#include "file/dataset.h"
#include "mesh/gmsh_file.h"

enum { EXODUS_BATCH = 4096 }; /* the most values that are read at once */

typedef struct {
    const char *prefix; /* of the type's name, in any case */
    gmsh_shape shape;
    const char *sides[6]; /* the corners of each, from 1 */
} exodus_family;

typedef struct {
    const exodus_family *family; /* NULL for points and lines */
    int number;                  /* Gmsh's */
    const unsigned char *place;  /* [Gmsh's node]: Exodus's, from 1; NULL if they agree */
} exodus_type;

/* Fails for a type that is neither a cell of ours nor a point or a line. */
int aledg_exodus_type(const char *name, size_t nodes, exodus_type *type, aledg_error *error);

/* The corners of a side, from 1; NULL if there is no such side. A triangle in space has the sides
 * of a shell. */
const char *aledg_exodus_side(const exodus_family *family, bool in_space, int64_t side);

typedef struct {
    exodus_type type;
    char type_name[32];
    gmsh_name name;
    size_t first, count; /* of its elements, over all blocks */
    size_t nodes;        /* of each */
    size_t first_tag;
} exodus_block;

typedef struct {
    const aledg_dataset *dataset;
    gmsh_import job;
    size_t axes, elements, block_count, set_count;
    int dimension; /* of the cells */
    exodus_block *blocks;
} exodus_reader;

/* A name that holds the number of a block or a set. */
typedef struct {
    char text[48];
} exodus_word;
exodus_word aledg_exodus_word(const char *stem, size_t index);

/* The length of the dimension with such a name; 0 if there is none. */
size_t aledg_exodus_length(const aledg_dataset *dataset, const char *stem, size_t index);

/* The id of a variable that is all there, with this shape, or -1. No columns means a vector. */
int aledg_exodus_find(const aledg_dataset *dataset, const char *name, size_t rows, size_t columns,
                      aledg_error *error);

/* A batch of it, from any type of number. */
int aledg_exodus_integers(const aledg_dataset *dataset, int id, size_t first, size_t rows,
                          size_t columns, int64_t *values, aledg_error *error);
int aledg_exodus_reals(const aledg_dataset *dataset, int id, const size_t start[2],
                       const size_t count[2], double *values, aledg_error *error);

/* Sets the text to the name of one of `count` blocks ("eb") or side sets ("ss"), or else its id. */
int aledg_exodus_name(const aledg_dataset *dataset, const char *kind, size_t index, size_t count,
                      gmsh_name *name, aledg_error *error);

/* These fill the job's file, in this order. */
int aledg_exodus_read_blocks(exodus_reader *in, aledg_error *error);
int aledg_exodus_read_sides(exodus_reader *in, aledg_error *error);

#endif
