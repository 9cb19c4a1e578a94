#include "mesh/point_tree.h"
#include "support/unit.h"

enum { MOST_POINTS = 1025 };

static void count_visit(void *context, const aledg_labelled_point *point)
{
    ((int *)context)[point->label]++;
}

static void check_a_box(const aledg_point_tree *tree)
{
    aledg_bounds box;
    for (int axis = 0; axis < 3; axis++) {
        box.lower[axis] = round(4 * noise()) - 2;
        box.upper[axis] = box.lower[axis] + 4;
    }
    int visits[MOST_POINTS] = {0};
    aledg_point_tree_visit(tree, &box, count_visit, visits);
    for (size_t i = 0; i < tree->count; i++)
        assert_int_equal(visits[tree->points[i].label],
                         aledg_bounds_hold(&box, 3, tree->points[i].position));
}

/* Whole coordinates make many ties, and put points on the sides of the boxes. */
static void each_point_in_a_box_is_visited_once(void **state)
{
    (void)state;
    static const int counts[] = {0, 1, 16, 17, 33, 1024, MOST_POINTS};
    static aledg_labelled_point points[MOST_POINTS];
    seed_noise(1);
    for (int c = 0; c < COUNT_OF(counts); c++) {
        for (int i = 0; i < counts[c]; i++) {
            points[i].label = i;
            for (int axis = 0; axis < 3; axis++) points[i].position[axis] = round(5 * noise());
        }
        aledg_pool pool = {0};
        aledg_point_tree tree;
        aledg_error error;
        assert_int_equal(aledg_point_tree_init(&tree, points, counts[c], &pool, &error), 0);
        for (int box = 0; box < 50; box++) check_a_box(&tree);
        aledg_pool_free(&pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_point_in_a_box_is_visited_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
