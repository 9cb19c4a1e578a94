/* The means of a window, a block of cells at a time, from a run or from what aledg-mean made of
 * one. The list is always that of 3D, so in 2D all that belongs to w is 0. */
#ifndef ALEDG_POST_MEAN_READER_H
#define ALEDG_POST_MEAN_READER_H

#include "post/mean_window.h"
#include "state/averaged.h"

enum { ALEDG_MEAN_W = 2, ALEDG_MEAN_PRESSURE };

typedef struct {
    const aledg_run_file *run;
    aledg_mean_window window;
    aledg_averaged list;
    /* Unless the mesh has turned so far that its mean has collapsed; then it is the frame's. */
    bool has_mean_position;
    aledg_cell_block block; /* the cells that are read; its arrays are the reader's own */
    aledg_global most_cells;
    double *earlier, *change[2], *work;
    double *to_points, *to_nodes, *from_pressure, *to_pressure; /* matrices */
} aledg_mean_reader;

int aledg_mean_reader_init(aledg_mean_reader *reader, const aledg_run_file *run,
                           const aledg_problem *problem, const aledg_mean_window *window,
                           aledg_pool *pool, aledg_error *error);

/* Moves on to the next block. After the last it returns false, and is at the first again. */
bool aledg_next_mean_block(aledg_mean_reader *reader);

/* Room for a block of a vector field. */
double *aledg_mean_block_room(const aledg_mean_reader *reader, aledg_pool *pool);

/* These fill such a room with values[cell][component][node], all of the velocity's degree. The
 * first serves any field that is a plain mean. */
int aledg_read_mean_field(const aledg_mean_reader *reader, const char *name, double *values,
                          aledg_error *error);
int aledg_read_mean_position(const aledg_mean_reader *reader, double *values, aledg_error *error);
int aledg_read_mean(const aledg_mean_reader *reader, int quantity, double *values,
                    aledg_error *error);
int aledg_read_covariance(const aledg_mean_reader *reader, int pair, double *values,
                          aledg_error *error);

/* Applies one of the matrices, of so many rows and columns, in each cell of the block. */
void aledg_transform_block(const aledg_mean_reader *reader, const double *matrix, int rows,
                           int columns, const double *in, double *out);

#endif
