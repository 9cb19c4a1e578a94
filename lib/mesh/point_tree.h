/* The points that lie in a box, by a k-d tree. */
#ifndef ALEDG_MESH_POINT_TREE_H
#define ALEDG_MESH_POINT_TREE_H

#include "base/pool.h"
#include "mesh/locate.h"

#include <stdint.h>

typedef struct {
    double position[3]; /* with z = 0 in 2D */
    int64_t label;
} aledg_labelled_point;

typedef struct {
    size_t count;
    const aledg_labelled_point *points;
    aledg_bounds *branches; /* the halves of branch b are 2 b + 1 and 2 b + 2 */
} aledg_point_tree;

/* Reorders the points, which must outlive the tree. */
int aledg_point_tree_init(aledg_point_tree *tree, aledg_labelled_point *points, size_t count,
                          aledg_pool *pool, aledg_error *error);

typedef void aledg_point_visitor(void *context, const aledg_labelled_point *point);

void aledg_point_tree_visit(const aledg_point_tree *tree, const aledg_bounds *box,
                            aledg_point_visitor *visit, void *context);

#endif
