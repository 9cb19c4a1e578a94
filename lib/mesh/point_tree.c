#include "mesh/point_tree.h"

/* Each level of the tree leaves at most one branch waiting. */
enum { LEAF_SIZE = 16, STACK_SIZE = 64 };

typedef struct {
    size_t index, first, end;
} branch;

static size_t middle(branch part)
{
    return (part.first + part.end) / 2;
}

static int push_halves(branch *stack, int size, branch part)
{
    stack[size] = (branch){2 * part.index + 1, part.first, middle(part)};
    stack[size + 1] = (branch){2 * part.index + 2, middle(part), part.end};
    return size + 2;
}

static aledg_bounds bounds_of(const aledg_labelled_point *points, branch part)
{
    aledg_bounds box = {{0}, {0}};
    for (size_t i = part.first; i < part.end; i++)
        for (int axis = 0; axis < 3; axis++) {
            const double x = points[i].position[axis];
            box.lower[axis] = i == part.first || x < box.lower[axis] ? x : box.lower[axis];
            box.upper[axis] = i == part.first || x > box.upper[axis] ? x : box.upper[axis];
        }
    return box;
}

static int longest_axis(const aledg_bounds *box)
{
    int longest = 0;
    for (int axis = 1; axis < 3; axis++)
        if (box->upper[axis] - box->lower[axis] > box->upper[longest] - box->lower[longest])
            longest = axis;
    return longest;
}

/* Hoare's selection: no point before the median lies further along the axis than one after it. */
static void split_at_median(aledg_labelled_point *points, branch part, int axis)
{
    const int64_t median = (int64_t)middle(part);
    for (int64_t low = (int64_t)part.first, high = (int64_t)part.end - 1; low < high;) {
        const double pivot = points[median].position[axis];
        int64_t i = low, j = high;
        while (i <= j) {
            while (points[i].position[axis] < pivot) i++;
            while (points[j].position[axis] > pivot) j--;
            if (i > j) break;
            const aledg_labelled_point kept = points[i];
            points[i++] = points[j];
            points[j--] = kept;
        }
        if (j < median) low = i;
        if (median < i) high = j;
    }
}

int aledg_point_tree_init(aledg_point_tree *tree, aledg_labelled_point *points, size_t count,
                          aledg_pool *pool, aledg_error *error)
{
    size_t leaves = 1;
    while (leaves * LEAF_SIZE < count) leaves *= 2;
    *tree =
        (aledg_point_tree){count, points, aledg_pool_get(pool, 2 * leaves, sizeof(aledg_bounds))};
    if (aledg_pool_check(pool, error)) return -1;
    branch stack[STACK_SIZE] = {{0, 0, count}};
    for (int size = 1; size > 0;) {
        const branch part = stack[--size];
        tree->branches[part.index] = bounds_of(points, part);
        if (part.end - part.first <= LEAF_SIZE) continue;
        split_at_median(points, part, longest_axis(&tree->branches[part.index]));
        size = push_halves(stack, size, part);
    }
    return 0;
}

static bool meets(const aledg_bounds *box, const double lower[3], const double upper[3])
{
    for (int axis = 0; axis < 3; axis++)
        if (upper[axis] < box->lower[axis] || lower[axis] > box->upper[axis]) return false;
    return true;
}

void aledg_point_tree_visit(const aledg_point_tree *tree, const aledg_bounds *box,
                            aledg_point_visitor *visit, void *context)
{
    branch stack[STACK_SIZE];
    stack[0] = (branch){0, 0, tree->count};
    for (int size = 1; size > 0;) {
        const branch part = stack[--size];
        const aledg_bounds *held = &tree->branches[part.index];
        if (!meets(box, held->lower, held->upper)) continue;
        if (part.end - part.first > LEAF_SIZE) {
            size = push_halves(stack, size, part);
            continue;
        }
        for (size_t i = part.first; i < part.end; i++)
            if (meets(box, tree->points[i].position, tree->points[i].position))
                visit(context, &tree->points[i]);
    }
}
