/* Cells whose centres lie on a lattice are first gathered into blocks of 2^d. The blocks, and after
 * them the cells left over, are ordered by recursive coordinate bisection at powers of two. */
#include "mesh/order.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    aledg_global id; /* a cell, or where a block starts in a list of cells */
    double centre[3], width[3];
    int32_t layer[3]; /* rank of the centre among the distinct values along each axis */
    double key[4];
} item;

static int compare_keys(const void *first, const void *second)
{
    const item *a = first, *b = second;
    for (int i = 0; i < 4; i++)
        if (a->key[i] != b->key[i]) return a->key[i] < b->key[i] ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

static item describe(const aledg_mesh *mesh, aledg_global cell)
{
    item it = {.id = cell};
    aledg_mesh_cell_centre(mesh, cell, it.centre);
    for (int face = 0; face < 2 * mesh->dimension; face++) {
        double point[3];
        aledg_mesh_face_centre(mesh, cell, face, point);
        for (int axis = 0; axis < 3; axis++) it.width[axis] += fabs(point[axis] - it.centre[axis]);
    }
    return it;
}

/* Numbers the layers along an axis, from 0 or from 1, whichever pairs more cells in layers 2 i and
 * 2 i + 1: a few strays across a partition's cut must not shift all blocks. */
static void number_layers(item *items, size_t count, int axis)
{
    for (size_t i = 0; i < count; i++) items[i].key[0] = items[i].centre[axis];
    qsort(items, count, sizeof *items, compare_keys);
    size_t paired[2] = {0}, previous = 0;
    int32_t layer = 0;
    for (size_t first = 0, end = 0; first < count; previous = end - first, first = end, layer++) {
        const double limit = items[first].centre[axis] + 1e-6 * items[first].width[axis];
        do items[end++].layer[axis] = layer;
        while (end < count && items[end].centre[axis] <= limit);
        paired[layer % 2] += end - first < previous ? end - first : previous;
    }
    for (size_t i = 0; i < count; i++) items[i].layer[axis] += paired[0] > paired[1];
}

/* The axis along which the items span the most widths; of equals, the last. */
static int longest_axis(const item *items, size_t count)
{
    int longest = 0;
    double most = 0;
    for (int axis = 0; axis < 3; axis++) {
        double low = HUGE_VAL, high = -HUGE_VAL, widths = 0;
        for (size_t i = 0; i < count; i++) {
            low = fmin(low, items[i].centre[axis]);
            high = fmax(high, items[i].centre[axis]);
            widths += items[i].width[axis];
        }
        if (widths == 0 || (high - low) / widths < most * (1 - 1e-6)) continue;
        most = (high - low) / widths;
        longest = axis;
    }
    return longest;
}

static void bisect(item *items, size_t count)
{
    if (count < 2) return;
    const int axis = longest_axis(items, count);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++) items[i].key[k] = items[i].layer[(axis + 3 - k) % 3];
    qsort(items, count, sizeof *items, compare_keys);
    size_t split = 1;
    while (2 * split < count) split *= 2;
    bisect(items, split);
    bisect(items + split, count - split);
}

/* Brings the members of each block together, in their order within it. */
static void sort_by_block(item *items, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const int32_t *layer = items[i].layer;
        for (int axis = 0; axis < 3; axis++) items[i].key[axis] = layer[axis] >> 1;
        items[i].key[3] = layer[0] % 2 + layer[1] % 2 * 2 + layer[2] % 2 * 4;
    }
    qsort(items, count, sizeof *items, compare_keys);
}

static bool starts_block(const item *items, size_t count, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (i == count || items[i].key[3] != (double)i) return false;
        for (int axis = 0; axis < 3; axis++)
            if (items[i].key[axis] != items[0].key[axis]) return false;
    }
    return true;
}

static void arrange(item *items, size_t count, size_t size, item *blocks, aledg_global *members,
                    aledg_global *cells)
{
    size_t block_count = 0, loose = 0;
    for (size_t i = 0; i < count;) {
        if (!starts_block(items + i, count - i, size)) {
            items[loose++] = items[i++];
            continue;
        }
        blocks[block_count] = items[i];
        blocks[block_count].id = (aledg_global)(block_count * size);
        for (size_t k = 0; k < size; k++) members[block_count * size + k] = items[i++].id;
        block_count++;
    }
    bisect(blocks, block_count);
    bisect(items, loose);
    for (size_t i = 0; i < block_count; i++, cells += size)
        memcpy(cells, members + blocks[i].id, size * sizeof *cells);
    for (size_t i = 0; i < loose; i++) cells[i] = items[i].id;
}

int aledg_mesh_order_cells(const aledg_mesh *mesh, aledg_global *cells, size_t count)
{
    const size_t size = mesh->dimension == 2 ? 4 : 8;
    aledg_pool pool = {0};
    item *items = aledg_pool_get(&pool, count, sizeof *items);
    item *blocks = aledg_pool_get(&pool, count / size, sizeof *blocks);
    aledg_global *members = aledg_pool_get(&pool, count, sizeof *members);
    const bool has_room = items && blocks && members;
    if (has_room) {
        for (size_t i = 0; i < count; i++) items[i] = describe(mesh, cells[i]);
        for (int axis = 0; axis < mesh->dimension; axis++) number_layers(items, count, axis);
        sort_by_block(items, count);
        arrange(items, count, size, blocks, members, cells);
    }
    aledg_pool_free(&pool);
    return has_room ? 0 : -1;
}
