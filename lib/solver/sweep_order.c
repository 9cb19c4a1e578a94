#include "solver/sweep_order.h"

void aledg_sweep_order_init(aledg_sweep_order *order, const aledg_layout *layout, aledg_pool *pool)
{
    const aledg_local cells = layout->domain->cells;
    *order = (aledg_sweep_order){aledg_pool_get(pool, cells, sizeof(aledg_local)),
                                 aledg_pool_get(pool, cells, sizeof(aledg_local)),
                                 aledg_pool_get(pool, cells, layout->faces * sizeof(float)),
                                 aledg_pool_get(pool, cells, sizeof(float))};
}

static double block_square(const aledg_cell_matrix *matrix, aledg_local cell, int face)
{
    const aledg_face_basis *basis = &matrix->basis;
    const int n = face < 0 ? basis->count : basis->face_count;
    const int *rows = face < 0 ? NULL : basis->on_face[face];
    const int *columns =
        face < 0
            ? NULL
            : basis->on_face[aledg_domain_face(matrix->layout->domain, cell, face)->neighbour_face];
    const float *values = matrix->values + aledg_block_start(matrix, cell, face);
    double square = 0;
    for (int j = 0; j < n; j++, values += n) {
        if (basis->functions[columns ? columns[j] : j].field != 0) continue;
        for (int i = 0; i < n; i++)
            if (basis->functions[rows ? rows[i] : i].field == 0)
                square += (double)values[i] * values[i];
    }
    return square;
}

/* The cells still to come are a heap at the front of the list, with the least drop on top. */
typedef struct {
    const aledg_sweep_order *order;
    const aledg_cell_matrix *matrix;
    aledg_local size;
} heap;

static bool is_waiting(const heap *h, aledg_local cell)
{
    return cell >= 0 && h->order->turn[cell] < h->size;
}

static float fill_of(const heap *h, aledg_local cell)
{
    const int faces = h->matrix->layout->faces;
    double into = 0, out_of = 0, back = 0;
    for (int face = 0; face < faces; face++) {
        const aledg_local other = aledg_local_neighbour(h->matrix, cell, face);
        if (!is_waiting(h, other)) continue;
        const int opposite =
            (uint8_t)aledg_domain_face(h->matrix->layout->domain, cell, face)->neighbour_face;
        const double felt = h->order->weight[cell * faces + face],
                     exerted = h->order->weight[other * faces + opposite];
        into += felt;
        out_of += exerted;
        back += felt * exerted;
    }
    return (float)(into * out_of - back);
}

static void exchange(const heap *h, aledg_local a, aledg_local b)
{
    aledg_local *cells = h->order->cells;
    const aledg_local kept = cells[a];
    h->order->turn[cells[a] = cells[b]] = a;
    h->order->turn[cells[b] = kept] = b;
}

static bool is_before(const heap *h, aledg_local a, aledg_local b)
{
    return h->order->dropped[h->order->cells[a]] < h->order->dropped[h->order->cells[b]];
}

static void rise(const heap *h, aledg_local at)
{
    for (; at > 0 && is_before(h, at, (at - 1) / 2); at = (at - 1) / 2)
        exchange(h, at, (at - 1) / 2);
}

static void sink(const heap *h, aledg_local at)
{
    for (aledg_local child; (child = 2 * at + 1) < h->size; at = child) {
        if (child + 1 < h->size && is_before(h, child + 1, child)) child++;
        if (!is_before(h, child, at)) return;
        exchange(h, at, child);
    }
}

static void weigh_faces(const aledg_sweep_order *order, const aledg_cell_matrix *matrix)
{
    const int faces = matrix->layout->faces;
    for (aledg_local cell = 0; cell < matrix->layout->domain->cells; cell++) {
        const double own = block_square(matrix, cell, -1);
        order->cells[cell] = order->turn[cell] = cell;
        for (int face = 0; face < faces; face++)
            if (aledg_local_neighbour(matrix, cell, face) >= 0)
                order->weight[cell * faces + face] =
                    (float)(block_square(matrix, cell, face) / own);
    }
}

/* Cells leave the heap for the end of the list, which so comes out backwards. */
void aledg_sweep_order_find(const aledg_sweep_order *order, const aledg_cell_matrix *matrix)
{
    const aledg_local cells = matrix->layout->domain->cells;
    heap h = {order, matrix, cells};
    weigh_faces(order, matrix);
    for (aledg_local cell = 0; cell < cells; cell++) order->dropped[cell] = fill_of(&h, cell);
    for (aledg_local at = 0; at < cells; at++) rise(&h, at);
    while (h.size > 0) {
        const aledg_local cell = order->cells[0];
        exchange(&h, 0, --h.size);
        sink(&h, 0);
        for (int face = 0; face < matrix->layout->faces; face++) {
            const aledg_local other = aledg_local_neighbour(matrix, cell, face);
            if (!is_waiting(&h, other)) continue;
            order->dropped[other] = fill_of(&h, other);
            rise(&h, order->turn[other]);
        }
    }
    for (aledg_local at = 0; at < cells / 2; at++) exchange(&h, at, cells - 1 - at);
}
