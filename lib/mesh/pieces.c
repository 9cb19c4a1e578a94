#include "mesh/pieces.h"

enum { MAX_PLACES = 4 };

_Static_assert(ALEDG_MAX_CELLS <= INT32_MAX, "cells are counted in 32 bits here");

/* Each cell points at an earlier one of its piece, and the first at itself. */
static int32_t first_of(int32_t *earlier, int32_t cell)
{
    while (earlier[cell] != cell) cell = earlier[cell] = earlier[earlier[cell]];
    return cell;
}

static void unite(int32_t *earlier, int32_t cell, int32_t other)
{
    const int32_t a = first_of(earlier, cell), b = first_of(earlier, other);
    earlier[a > b ? a : b] = a > b ? b : a;
}

int aledg_pieces_find(aledg_pieces *pieces, const aledg_mesh *mesh, aledg_pool *pool,
                      aledg_error *error)
{
    int32_t *label = aledg_pool_get(pool, mesh->cells, sizeof *label);
    *pieces = (aledg_pieces){.of_cell = label};
    if (aledg_pool_check(pool, error)) return -1;
    for (int32_t cell = 0; cell < mesh->cells; cell++) {
        label[cell] = cell;
        for (int face = 0; face < 2 * mesh->dimension; face++) {
            const aledg_global other = aledg_mesh_face(mesh, cell, face)->neighbour;
            if (other >= 0 && other < cell) unite(label, cell, (int32_t)other);
        }
    }
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        label[cell] = label[cell] == cell ? pieces->count++ : label[label[cell]];
    return 0;
}

aledg_place aledg_piece_place(const aledg_pieces *pieces, const aledg_mesh *mesh, int32_t piece)
{
    aledg_global cell = 0;
    while (pieces->of_cell[cell] != piece) cell++;
    return aledg_mesh_cell_place(mesh, cell);
}

void aledg_pieces_describe(const aledg_pieces *pieces, const aledg_mesh *mesh, aledg_error *text)
{
    aledg_error_set(text, "the mesh falls into %d separate pieces", pieces->count);
    for (int32_t piece = 0; piece < pieces->count && piece < MAX_PLACES; piece++) {
        const char *link = piece == pieces->count - 1 ? " and" : ",";
        aledg_error_set(text, "%s%s %s", text->message, piece ? link : ", at",
                        aledg_piece_place(pieces, mesh, piece).text);
    }
    if (pieces->count > MAX_PLACES) aledg_error_set(text, "%s and elsewhere", text->message);
}
