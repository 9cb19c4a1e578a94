/* Every element becomes one quadrilateral or hexahedron at each of its corners, which reaches to
 * the middles of its edges, its faces and itself. A child is a multilinear image within the
 * parent's reference shape, so it holds the parent's curved map exactly, at the same order.
 *
 * Neighbours must agree on the new nodes. Each is a rational blend of the file's corners, and the
 * same blend of their hashes names it. */
#include "base/memory.h"
#include "mesh/gmsh_file.h"
#include "mesh/gmsh_map.h"

#include <stdlib.h>
#include <string.h>

enum { DENOMINATOR = 24 }; /* of the corners' weights at any middle */

/* The nodes of all children of one type of element, in Gmsh's order. */
typedef struct {
    gmsh_map map;
    int type, child_type, child_nodes;
    double *weights;   /* [child][node][parent's node] */
    int32_t *portions; /* [child][node][8]: the straight weights, as whole numbers */
    aledg_pool pool;
} pattern;

typedef struct {
    uint64_t name[2];
    int32_t node; /* from 1; 0 marks a free slot */
} slot;

typedef struct {
    gmsh_import *job;
    int order;
    slot *table;
    size_t mask; /* the table's size, less 1 */
    gmsh_list tags;
    pattern *patterns; /* [shape] */
} splitting;

/* The middle of the least face that holds a corner and some of its edges. */
static void find_middle(const gmsh_map *map, int corner, unsigned edges, double *point)
{
    bool used[GMSH_COORDINATES] = {0};
    for (int c = 0, edge = 0; c < map->type.corners; c++)
        if (c == corner || (aledg_gmsh_are_adjacent(map, corner, c) && edges >> edge++ & 1U))
            for (int i = 0; i < GMSH_COORDINATES; i++) used[i] |= map->corner[c].at[i];
    int count = 0, containing[GMSH_COORDINATES] = {0};
    for (int c = 0; c < map->type.corners; c++) {
        bool belongs = true;
        for (int i = 0; i < GMSH_COORDINATES; i++) belongs &= used[i] || !map->corner[c].at[i];
        count += belongs;
        for (int i = 0; belongs && i < GMSH_COORDINATES; i++) containing[i] += map->corner[c].at[i];
    }
    for (int i = 0; i < GMSH_COORDINATES; i++) point[i] = (double)containing[i] / count;
}

static void place_in_child(const gmsh_map *map, int child, int lattice, int order, double *point)
{
    memset(point, 0, GMSH_COORDINATES * sizeof *point);
    for (unsigned edges = 0; edges < 1U << map->type.dimension; edges++) {
        double middle[GMSH_COORDINATES], weight = 1;
        for (int axis = 0, rest = lattice; axis < map->type.dimension; axis++, rest /= order + 1) {
            const double along = (double)(rest % (order + 1)) / order;
            weight *= edges >> axis & 1U ? along : 1 - along;
        }
        find_middle(map, child, edges, middle);
        for (int i = 0; i < GMSH_COORDINATES; i++) point[i] += weight * middle[i];
    }
}

/* Faces need only their corners. */
static int make_pattern(const splitting *s, int number, bool is_cell, pattern *p,
                        aledg_error *error)
{
    static const gmsh_shape child_shapes[] = {GMSH_LINE, GMSH_QUADRILATERAL, GMSH_HEXAHEDRON};
    const gmsh_type type = aledg_gmsh_type(number);
    const int order = is_cell ? s->order : 1;
    aledg_pool_free(&p->pool);
    aledg_gmsh_map_init(&p->map, type);
    p->type = number;
    p->child_type = aledg_gmsh_number(child_shapes[type.dimension - 1], order);
    p->child_nodes = aledg_gmsh_type(p->child_type).nodes;
    const size_t points = (size_t)type.corners * p->child_nodes;
    p->weights = aledg_pool_get(&p->pool, points, type.nodes * sizeof *p->weights);
    p->portions = aledg_pool_get(&p->pool, points, 8 * sizeof *p->portions);
    if (aledg_pool_check(&p->pool, error)) return -1;
    int lattice[GMSH_MAX_NODES] = {0, 1};
    if (type.dimension > 1) aledg_gmsh_lattice(type.dimension, order, lattice);
    const double whole = (double)DENOMINATOR * aledg_power(s->order, 3);
    for (size_t at = 0; at < points; at++) {
        double point[GMSH_COORDINATES];
        place_in_child(&p->map, (int)(at / p->child_nodes), lattice[at % p->child_nodes], order,
                       point);
        aledg_gmsh_weights(&p->map, point, p->weights + at * type.nodes);
        for (int c = 0; c < type.corners; c++)
            p->portions[at * 8 + c] =
                (int32_t)lround(whole * aledg_gmsh_corner_weight(&p->map, c, point));
    }
    return 0;
}

static uint64_t scrambled(uint64_t bits)
{
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31U;
}

static slot *find_slot(const splitting *s, const int32_t *portions, const int64_t *parent,
                       int corners)
{
    uint64_t name[2] = {0};
    for (int c = 0; c < corners; c++)
        for (uint64_t i = 0; i < 2; i++)
            name[i] += (uint64_t)portions[c] * scrambled(2 * (uint64_t)parent[c] + i + 1);
    size_t at = scrambled(name[0]) & s->mask;
    while (s->table[at].node && memcmp(s->table[at].name, name, sizeof name) != 0)
        at = (at + 1) & s->mask;
    memcpy(s->table[at].name, name, sizeof name);
    return &s->table[at];
}

/* Positions are summed from the first corner, which keeps the digits of a mesh far from 0. */
static int32_t add_node(gmsh_import *job, const pattern *p, size_t at, const int64_t *parent)
{
    gmsh_node *nodes = job->file.nodes.items, *made = &nodes[job->file.nodes.count];
    const double *weights = p->weights + at * p->map.type.nodes, *first = nodes[parent[0]].position;
    *made = (gmsh_node){0};
    for (int i = 1; i < p->map.type.nodes; i++)
        for (int axis = 0; axis < 3; axis++)
            made->position[axis] += weights[i] * (nodes[parent[i]].position[axis] - first[axis]);
    for (int axis = 0; axis < 3; axis++) made->position[axis] += first[axis];
    int32_t *between = job->between[job->file.nodes.count - job->given_nodes];
    for (int c = 0, count = 0; c < p->map.type.corners && count < 4; c++)
        if (p->portions[at * 8 + c])
            for (int i = count++; i < 4; i++) between[i] = (int32_t)parent[c];
    return (int32_t)job->file.nodes.count++;
}

static void split_element(splitting *s, const pattern *p, gmsh_element element, gmsh_list *children)
{
    const int64_t *parent = (const int64_t *)s->job->file.tags.items + element.first;
    int64_t *tags = s->tags.items;
    element.type = p->child_type;
    for (int child = 0; child < p->map.type.corners; child++) {
        element.first = s->tags.count;
        ((gmsh_element *)children->items)[children->count++] = element;
        tags[s->tags.count++] = parent[child];
        for (size_t i = 1, at = (size_t)child * p->child_nodes + 1; i < (size_t)p->child_nodes;
             i++, at++) {
            slot *found = find_slot(s, p->portions + at * 8, parent, p->map.type.corners);
            if (!found->node) found->node = add_node(s->job, p, at, parent) + 1;
            tags[s->tags.count++] = found->node - 1;
        }
    }
}

static double count_children(const gmsh_list *list)
{
    double count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += aledg_gmsh_type(((const gmsh_element *)list->items)[i].type).corners;
    return count;
}

static int split_list(splitting *s, int dimension, bool is_cell, aledg_error *error)
{
    gmsh_list *list = &s->job->file.elements[dimension], children = {0};
    int status = aledg_gmsh_reserve(&children, count_children(list), sizeof(gmsh_element), error);
    for (size_t i = 0; i < list->count && status == 0; i++) {
        const gmsh_element element = ((const gmsh_element *)list->items)[i];
        pattern *p = &s->patterns[aledg_gmsh_type(element.type).shape];
        if (p->type != element.type) status = make_pattern(s, element.type, is_cell, p, error);
        if (status == 0) split_element(s, p, element, &children);
    }
    free(list->items);
    *list = children;
    return status;
}

/* The new list of tags starts as a copy of the old, in which the links' pairs lie. */
static int make_room(splitting *s, int dimension, aledg_pool *scratch, aledg_error *error)
{
    gmsh_import *job = s->job;
    gmsh_file *file = &job->file;
    const double cells = count_children(&file->elements[dimension]),
                 most = cells * aledg_power(s->order + 1, dimension) +
                        4 * count_children(&file->elements[dimension - 1]);
    if (most + (double)file->nodes.count > INT32_MAX)
        return aledg_fail(error, "splitting would make %.0f cells, with more than %d nodes", cells,
                          INT32_MAX);
    if (aledg_check_memory(70 * most, "splitting the cells", error) ||
        aledg_gmsh_reserve(&file->nodes, most + (double)file->nodes.count, sizeof(gmsh_node),
                           error) ||
        aledg_gmsh_reserve(&s->tags, most + (double)file->tags.count, sizeof(int64_t), error))
        return -1;
    s->tags.count = file->tags.count;
    memcpy(s->tags.items, file->tags.items, s->tags.count * sizeof(int64_t));
    while ((double)s->mask < 1.2 * most) s->mask = 2 * s->mask + 1;
    s->table = aledg_pool_get(scratch, s->mask + 1, sizeof *s->table);
    s->patterns = aledg_pool_get(scratch, GMSH_SHAPES, sizeof *s->patterns);
    job->given_nodes = file->nodes.count;
    job->between = aledg_pool_get(&job->pool, (size_t)most, sizeof *job->between);
    return aledg_pool_check(scratch, error) || aledg_pool_check(&job->pool, error) ? -1 : 0;
}

int aledg_gmsh_split(gmsh_import *job, int dimension, int order, aledg_error *error)
{
    splitting s = {.job = job, .order = order};
    aledg_pool scratch = {0};
    const bool failed = make_room(&s, dimension, &scratch, error) ||
                        split_list(&s, dimension, true, error) ||
                        split_list(&s, dimension - 1, false, error);
    for (int shape = 0; s.patterns && shape < GMSH_SHAPES; shape++)
        aledg_pool_free(&s.patterns[shape].pool);
    aledg_pool_free(&scratch);
    free(job->file.tags.items);
    job->file.tags = s.tags;
    return failed ? -1 : 0;
}
