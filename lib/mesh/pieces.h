/* The pieces of a mesh: the sets of cells that are joined through faces, periodic ones included. */
#ifndef ALEDG_MESH_PIECES_H
#define ALEDG_MESH_PIECES_H

#include "mesh/mesh.h"

/* They are numbered in the order of their first cells. */
typedef struct {
    int32_t count;
    int32_t *of_cell;
} aledg_pieces;

int aledg_pieces_find(aledg_pieces *pieces, const aledg_mesh *mesh, aledg_pool *pool,
                      aledg_error *error);

/* Sets the text to "the mesh falls into 2 separate pieces, at (0, 1) and (3, 1)". Of very many,
 * it gives the first few places. */
void aledg_pieces_describe(const aledg_pieces *pieces, const aledg_mesh *mesh, aledg_error *text);

/* A place within a piece. */
aledg_place aledg_piece_place(const aledg_pieces *pieces, const aledg_mesh *mesh, int32_t piece);

#endif
