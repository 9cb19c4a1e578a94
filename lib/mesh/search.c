#include "mesh/search.h"

#include <stdlib.h>
#include <string.h>

typedef struct aledg_search_leaf {
    aledg_bounds bounds;
    aledg_global cell;
    double key;
} leaf;

typedef struct {
    aledg_global first, end;
} range;

/* Each level of the tree leaves at most one range waiting. */
enum { STACK_SIZE = 64 };

static int by_key(const void *a, const void *b)
{
    const double first = ((const leaf *)a)->key, second = ((const leaf *)b)->key;
    return (first > second) - (first < second);
}

/* Sorts the leaves along the longest side of their bounds, and returns those. */
static aledg_bounds sort_leaves(int dimension, leaf *leaves, aledg_global count)
{
    aledg_bounds all = leaves[0].bounds;
    int longest = 0;
    for (int axis = 0; axis < dimension; axis++) {
        for (aledg_global i = 1; i < count; i++) {
            all.lower[axis] = fmin(all.lower[axis], leaves[i].bounds.lower[axis]);
            all.upper[axis] = fmax(all.upper[axis], leaves[i].bounds.upper[axis]);
        }
        if (all.upper[axis] - all.lower[axis] > all.upper[longest] - all.lower[longest])
            longest = axis;
    }
    for (aledg_global i = 0; i < count; i++)
        leaves[i].key = leaves[i].bounds.lower[longest] + leaves[i].bounds.upper[longest];
    qsort(leaves, count, sizeof *leaves, by_key);
    return all;
}

static aledg_global middle(range part)
{
    return (part.first + part.end) / 2;
}

static int push_halves(range *stack, int size, range part)
{
    stack[size] = (range){part.first, middle(part)};
    stack[size + 1] = (range){middle(part), part.end};
    return size + 2;
}

int aledg_mesh_search_init(aledg_mesh_search *search, const aledg_mesh *mesh, aledg_pool *pool,
                           aledg_error *error)
{
    leaf *leaves = aledg_pool_get(pool, mesh->cells, sizeof *leaves);
    aledg_bounds *branches = aledg_pool_get(pool, mesh->cells, sizeof *branches);
    *search = (aledg_mesh_search){mesh, aledg_lobatto(mesh->order + 1), leaves, branches, 0};
    if (aledg_pool_check(pool, error)) return -1;
    for (aledg_global cell = 0; cell < mesh->cells; cell++)
        leaves[cell] = (leaf){.bounds = aledg_cell_bounds(mesh->dimension, mesh->order + 1,
                                                          aledg_mesh_cell_nodes(mesh, cell)),
                              .cell = cell};
    range stack[STACK_SIZE] = {{0, mesh->cells}};
    for (int size = 1; size > 0;) {
        const range part = stack[--size];
        if (part.end - part.first < 2) continue;
        branches[middle(part)] =
            sort_leaves(mesh->dimension, leaves + part.first, part.end - part.first);
        size = push_halves(stack, size, part);
    }
    return 0;
}

typedef struct {
    aledg_global cell;
    double distance, xi[3];
} candidate;

static void try_cell(const aledg_mesh_search *search, aledg_global cell, const double *point,
                     candidate *best)
{
    candidate next = {.cell = cell};
    next.distance = aledg_approach(search->mesh->dimension, &search->nodes,
                                   aledg_mesh_cell_nodes(search->mesh, cell), point, next.xi);
    if (next.distance < best->distance) *best = next;
}

aledg_global aledg_mesh_search_find(aledg_mesh_search *search, const double *point, double xi[3])
{
    candidate best = {.cell = -1, .distance = INFINITY};
    try_cell(search, search->last, point, &best);
    range stack[STACK_SIZE] = {{0, search->mesh->cells}};
    for (int size = 1; size > 0 && best.distance > 0;) {
        const range part = stack[--size];
        if (part.end - part.first == 1)
            try_cell(search, search->leaves[part.first].cell, point, &best);
        else if (aledg_bounds_hold(&search->branches[middle(part)], search->mesh->dimension, point))
            size = push_halves(stack, size, part);
    }
    if (best.cell >= 0) search->last = best.cell;
    memcpy(xi, best.xi, sizeof best.xi);
    return best.cell;
}
