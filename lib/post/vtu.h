/* VTK's XML format for an unstructured grid of Lagrange cells, which share no points. A write error
 * stays in the stream, for its owner to find. */
#ifndef ALEDG_POST_VTU_H
#define ALEDG_POST_VTU_H

#include "file/run_file.h"

#include <stdio.h>

typedef struct {
    const char *name;
    int components; /* of an array at the points; 0 for one number per cell */
    int kind;       /* for the grid's `write` */
} aledg_vtu_array;

/* A whole number for each cell. The field data "TITLE NAME" gives the number of each name. */
typedef struct {
    const char *title;
    const int32_t *number; /* NULL leaves it out */
    aledg_names names;
} aledg_vtu_label;

enum { ALEDG_VTU_POINTS = -1, ALEDG_VTU_LABELS = 2 };

typedef struct {
    int dimension, degree; /* of the cells, from 1 on */
    int64_t cells;
    double time;
    int count;
    const aledg_vtu_array *array; /* if velocity is the first, it and pressure are active */
    aledg_vtu_label label[ALEDG_VTU_LABELS];
    /* Writes the doubles of an array, or for the kind ALEDG_VTU_POINTS the positions. */
    int (*write)(void *context, const aledg_vtu_array *array, FILE *stream, aledg_error *error);
    void *context;
} aledg_vtu;

int aledg_write_vtu(const aledg_vtu *grid, FILE *stream, aledg_error *error);

/* For each of a cell's points in VTK's order, its index among evenly spaced ones with the first
 * axis fastest. NULL if the pool fails. */
const int *aledg_vtu_order(int dimension, int degree, aledg_pool *pool);

/* Writes a user's text, to stand between the quotes of an attribute. */
void aledg_write_xml_text(FILE *stream, const char *text);

#endif
