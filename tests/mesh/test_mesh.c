/* Boxes, refinement, shuffling, partitions and the order of cells. */
#include "mesh/order.h"
#include "mesh/quality.h"
#include "mesh/round.h"
#include "mesh/transform.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static aledg_error error;

/* Its cells are unit cubes. Bit a of `periodic` stands for axis a. */
static aledg_mesh *box(int dimension, int nx, int ny, int nz, unsigned periodic)
{
    const aledg_global cells[3] = {nx, ny, nz};
    const double lower[3] = {0}, upper[3] = {nx, ny, nz};
    const bool wraps[3] = {periodic & 1, periodic & 2, periodic & 4};
    aledg_mesh *mesh = aledg_mesh_box(dimension, cells, lower, upper, wraps, &error);
    assert_non_null(mesh);
    return mesh;
}

static aledg_mesh *replace(aledg_mesh *old, aledg_mesh *mesh)
{
    aledg_mesh_free(old);
    assert_non_null(mesh);
    return mesh;
}

static aledg_quality sound_measures(const aledg_mesh *mesh)
{
    aledg_quality quality;
    if (aledg_mesh_validate(mesh, &error) || aledg_mesh_check_cells(mesh, &error))
        fail_msg("%s", error.message);
    assert_int_equal(aledg_mesh_measure(mesh, &quality, NULL, &error), 0);
    return quality;
}

static void periodic_pairs_survive_shuffling_and_refinement(void **state)
{
    (void)state;
    for (int dimension = 2; dimension <= 3; dimension++)
        for (int n = 1; n <= 3; n++) {
            aledg_mesh *mesh = box(dimension, n, n, n, 7);
            mesh = replace(mesh, aledg_mesh_shuffle(mesh, n, &error));
            assert_int_equal(sound_measures(mesh).periodic_pairs,
                             dimension * aledg_power(n, dimension - 1));
            mesh = replace(mesh, aledg_mesh_refine(mesh, 2, &error));
            const aledg_quality quality = sound_measures(mesh);
            assert_int_equal(quality.periodic_pairs, dimension * aledg_power(4 * n, dimension - 1));
            assert_true(fabs(quality.volume - aledg_power(n, dimension)) < 1e-12);
            assert_true(fabs(quality.min_size - 0.25) < 1e-13);
            aledg_mesh_free(mesh);
        }
}

static void shuffling_gives_every_pairing_of_faces(void **state)
{
    (void)state;
    aledg_mesh *mesh = box(3, 10, 10, 10, 7);
    mesh = replace(mesh, aledg_mesh_shuffle(mesh, 5, &error));
    sound_measures(mesh);
    bool seen[6][6][ALEDG_ORIENTATIONS] = {0};
    int kinds = 0;
    for (aledg_global i = 0; i < 6 * mesh->cells; i++) {
        bool *kind = &seen[i % 6][mesh->faces[i].neighbour_face][mesh->faces[i].orientation];
        kinds += !*kind;
        *kind = true;
    }
    assert_int_equal(kinds, 6 * 6 * 4);
    aledg_mesh_free(mesh);
}

static void curved_cells_stay_watertight_at_any_order(void **state)
{
    (void)state;
    aledg_mesh *ring = aledg_mesh_annulus((aledg_global[]){1, 6}, (double[]){1, 2}, 8, &error);
    ring = replace(ring, aledg_mesh_shuffle(ring, 1, &error));
    ring = replace(ring, aledg_mesh_extrude(ring, 2, 0, 3, true, &error));
    ring = replace(ring, aledg_mesh_shuffle(ring, 2, &error));
    assert_true(fabs(sound_measures(ring).volume / (9 * ALEDG_PI) - 1) < 1e-12);
    const int orders[] = {2, 3, 15};
    for (int i = 0; i < 3; i++) {
        aledg_mesh *other = aledg_mesh_with_order(ring, orders[i], &error);
        assert_int_equal(aledg_mesh_validate(other, &error), 0);
        aledg_mesh_free(other);
    }
    ring = replace(ring, aledg_mesh_with_order(ring, 3, &error));
    const double volume = sound_measures(ring).volume;
    ring = replace(ring, aledg_mesh_refine(ring, 1, &error));
    assert_true(fabs(sound_measures(ring).volume / volume - 1) < 1e-13);
    aledg_mesh_free(ring);
}

static void every_change_to_a_face_is_noticed(void **state)
{
    (void)state;
    aledg_mesh *mesh = box(3, 2, 2, 2, 1);
    for (aledg_global i = 0; i < 6 * mesh->cells; i++) {
        aledg_face *face = &mesh->faces[i];
        const aledg_face good = *face;
        aledg_face bad[5] = {good, good, good, good, good};
        bad[0].neighbour++;
        bad[1].neighbour = mesh->cells;
        bad[2].boundary += mesh->boundaries;
        bad[3].orientation = good.neighbour < 0 ? 8 : 3;
        bad[4].neighbour_face = (int8_t)(good.neighbour < 0 ? 6 : good.neighbour_face ^ 1);
        for (int k = 0; k < 5; k++) {
            *face = bad[k];
            assert_int_equal(aledg_mesh_validate(mesh, &error), -1);
        }
        *face = good;
    }
    mesh->nodes[7] += 1e-3;
    assert_int_equal(aledg_mesh_validate(mesh, &error), -1);
    assert_non_null(strstr(error.message, "differs from its neighbour"));
    aledg_mesh_free(mesh);
}

static aledg_balance divide(aledg_mesh *mesh, int parts)
{
    aledg_balance balance;
    assert_int_equal(aledg_mesh_partition(mesh, parts, &error), 0);
    assert_int_equal(aledg_mesh_validate(mesh, &error), 0);
    assert_int_equal(aledg_mesh_balance(mesh, &balance, &error), 0);
    return balance;
}

static void parts_differ_by_one_cell_at_most(void **state)
{
    (void)state;
    for (int n = 1; n <= 5; n++) {
        aledg_mesh *mesh = box(2 + n % 2, n, n, n, 7);
        for (int parts = 1; parts <= 19; parts++) {
            const aledg_balance balance = divide(mesh, parts);
            assert_int_equal(balance.smallest, mesh->cells / parts);
            assert_int_equal(balance.largest, (mesh->cells + parts - 1) / parts);
        }
        aledg_mesh_free(mesh);
    }
}

static void a_bar_is_cut_across(void **state)
{
    (void)state;
    aledg_mesh *mesh = box(3, 24, 4, 4, 0);
    assert_in_range(divide(mesh, 3).cut, 2 * 16, 2 * 20);
    aledg_mesh_free(mesh);
}

/* How many of the aligned runs of 2^d cells are blocks, x fastest. */
static size_t count_blocks(const aledg_mesh *mesh, const aledg_global *cells, size_t count)
{
    const size_t size = (size_t)1 << mesh->dimension;
    size_t blocks = 0;
    for (size_t first = 0; first + size <= count; first += size) {
        double start[3], centre[3], miss = 0;
        aledg_mesh_cell_centre(mesh, cells[first], start);
        for (size_t i = 0; i < size; i++) {
            aledg_mesh_cell_centre(mesh, cells[first + i], centre);
            for (int axis = 0; axis < 3; axis++)
                miss += fabs(centre[axis] - start[axis] - (double)(i >> axis & 1));
        }
        blocks += miss < 1e-9;
    }
    return blocks;
}

static void boxes_fall_into_as_many_blocks_as_fit(void **state)
{
    (void)state;
    const int shapes[][3] = {{8, 8, 8}, {6, 4, 10}, {5, 6, 7}, {12, 10, 1}, {3, 1, 1}};
    for (int s = 0; s < 5; s++) {
        const int *n = shapes[s], dimension = n[2] > 1 ? 3 : 2;
        aledg_mesh *mesh = box(dimension, n[0], n[1], n[2], 0);
        mesh = replace(mesh, aledg_mesh_shuffle(mesh, 3, &error));
        aledg_global cells[512] = {0};
        bool seen[512] = {0};
        for (aledg_global i = 0; i < mesh->cells; i++) cells[i] = i;
        assert_int_equal(aledg_mesh_order_cells(mesh, cells, mesh->cells), 0);
        for (aledg_global i = 0; i < mesh->cells; i++) {
            assert_false(seen[cells[i]]);
            seen[cells[i]] = true;
        }
        assert_int_equal(count_blocks(mesh, cells, mesh->cells),
                         n[0] / 2 * (n[1] / 2) * (dimension == 3 ? n[2] / 2 : 1));
        aledg_mesh_free(mesh);
    }
}

static void runs_of_64_are_cubes(void **state)
{
    (void)state;
    aledg_mesh *mesh = box(3, 8, 8, 8, 0);
    aledg_global cells[512];
    for (int i = 0; i < 512; i++) cells[i] = 511 - i;
    assert_int_equal(aledg_mesh_order_cells(mesh, cells, 512), 0);
    /* The bits of value 4 of x, y and z say which octant a cell is in. */
    for (int i = 0; i < 512; i++) assert_int_equal(cells[i] & 0444, cells[i / 64 * 64] & 0444);
    assert_int_equal(aledg_mesh_order_cells(mesh, cells, 0), 0);
    aledg_mesh_free(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(periodic_pairs_survive_shuffling_and_refinement),
        cmocka_unit_test(shuffling_gives_every_pairing_of_faces),
        cmocka_unit_test(curved_cells_stay_watertight_at_any_order),
        cmocka_unit_test(every_change_to_a_face_is_noticed),
        cmocka_unit_test(parts_differ_by_one_cell_at_most),
        cmocka_unit_test(a_bar_is_cut_across),
        cmocka_unit_test(boxes_fall_into_as_many_blocks_as_fit),
        cmocka_unit_test(runs_of_64_are_cubes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
