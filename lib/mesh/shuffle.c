#include "mesh/mesh.h"

/* Where a cell goes. Its new axis a is the old axis[a], reversed if flip[a]. */
typedef struct {
    aledg_global cell;
    uint8_t axis[3], flip[3];
} move;

/* Steele, Lea and Flood's SplitMix64, which is the same on every system. */
static uint64_t random_below(uint64_t *state, uint64_t bound)
{
    uint64_t z = *state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return (z ^ (z >> 31)) % bound;
}

/* A rotation has an even number of exchanges and flips together. */
static void draw_rotation(int dimension, uint64_t *state, move *to)
{
    int parity = 0;
    for (int a = 0; a < dimension; a++) {
        const int b = (int)random_below(state, a + 1);
        to->axis[a] = to->axis[b];
        to->axis[b] = (uint8_t)a;
        to->flip[a] = (uint8_t)random_below(state, 2);
        parity ^= (a != b) ^ to->flip[a];
    }
    to->flip[0] ^= (uint8_t)parity;
}

static int old_node(const move *to, int dimension, int size, int node)
{
    int old = 0;
    for (int a = 0; a < dimension; a++, node /= size)
        old +=
            (to->flip[a] ? size - 1 - node % size : node % size) * aledg_power(size, to->axis[a]);
    return old;
}

static int new_face(const move *to, int old)
{
    int a = 0;
    while (a < 2 && to->axis[a] != old / 2) a++;
    return 2 * a + (old % 2 ^ to->flip[a]);
}

/* For each corner of a face in its new order, its place on that face in the old order. */
static void old_corners(const move *to, int dimension, int old_face, int64_t corners[4])
{
    const int count = dimension == 2 ? 2 : 4;
    for (int i = 0; i < count; i++) {
        const int corner = aledg_face_node(new_face(to, old_face), 2, i % 2, i / 2);
        for (int j = 0; j < count; j++)
            if (aledg_face_node(old_face, 2, j % 2, j / 2) == old_node(to, dimension, 2, corner))
                corners[i] = j;
    }
}

static aledg_face moved_face(const aledg_mesh *mesh, const move *moves, aledg_global cell,
                             int number)
{
    const aledg_face *face = aledg_mesh_face(mesh, cell, number);
    if (face->neighbour < 0) return *face;
    const move *across = &moves[face->neighbour];
    int64_t own[4] = {0}, other[4] = {0};
    old_corners(&moves[cell], mesh->dimension, number, own);
    old_corners(across, mesh->dimension, face->neighbour_face, other);
    for (int i = 0; i < 4; i++)
        own[i] = aledg_face_point(face->orientation, 2, (int)own[i] % 2, (int)own[i] / 2);
    return (aledg_face){across->cell, -1, (int8_t)new_face(across, face->neighbour_face),
                        (int8_t)aledg_face_orientation(mesh->dimension, own, other)};
}

static void move_cell(const aledg_mesh *mesh, const move *moves, aledg_global cell, aledg_mesh *out)
{
    const move *to = &moves[cell];
    const int size = aledg_mesh_cell_size(mesh);
    const double *old = aledg_mesh_cell_nodes(mesh, cell);
    double *nodes = aledg_mesh_cell_nodes(out, to->cell);
    for (int node = 0; node < size; node++) {
        const int from = old_node(to, mesh->dimension, mesh->order + 1, node);
        for (int axis = 0; axis < mesh->dimension; axis++)
            nodes[axis * size + node] = old[axis * size + from];
    }
    for (int face = 0; face < 2 * mesh->dimension; face++)
        *aledg_mesh_face(out, to->cell, new_face(to, face)) = moved_face(mesh, moves, cell, face);
    aledg_mesh_inherit(out, to->cell, mesh, cell);
}

aledg_mesh *aledg_mesh_shuffle(const aledg_mesh *mesh, uint64_t seed, aledg_error *error)
{
    aledg_mesh *out = aledg_mesh_create_like(mesh, (double)mesh->cells, error);
    if (!out) return NULL;
    aledg_pool pool = {0};
    move *moves = aledg_pool_get(&pool, mesh->cells, sizeof *moves);
    const int status = aledg_pool_check(&pool, error);
    for (aledg_global cell = 0; !status && cell < mesh->cells; cell++) {
        const uint64_t other = random_below(&seed, cell + 1);
        moves[cell].cell = moves[other].cell;
        moves[other].cell = cell;
        draw_rotation(mesh->dimension, &seed, &moves[cell]);
    }
    for (aledg_global cell = 0; !status && cell < mesh->cells; cell++)
        move_cell(mesh, moves, cell, out);
    aledg_pool_free(&pool);
    return aledg_mesh_unless_failed(out, status);
}
