/* Recursive bisection by METIS. Each cut is then moved until it is exact, because the fullest rank
 * sets the pace of all. */
#include "mesh/mesh.h"

#include <metis.h>
#include <string.h>

typedef struct {
    aledg_mesh *mesh;
    idx_t *cells;             /* those of a range of parts are consecutive */
    idx_t *place;             /* of each cell in `cells` */
    idx_t *start, *adjacent;  /* the graph of the range in hand */
    idx_t *side, *rearranged; /* by its vertices */
} bisector;

/* The first parts take one cell more than the rest. */
static idx_t cells_before(const aledg_mesh *mesh, int part)
{
    const aledg_global extra = mesh->cells % mesh->parts;
    return (idx_t)(mesh->cells / mesh->parts * part + (part < extra ? part : extra));
}

/* METIS takes neither loops nor double edges, which short periodic directions would give. */
static void build_graph(const bisector *job, idx_t first, idx_t count)
{
    idx_t edges = 0;
    for (idx_t vertex = 0; vertex < count; vertex++) {
        job->start[vertex] = edges;
        for (int face = 0; face < 2 * job->mesh->dimension; face++) {
            const aledg_global cell =
                aledg_mesh_face(job->mesh, job->cells[first + vertex], face)->neighbour;
            const idx_t other = cell < 0 ? -1 : job->place[cell] - first;
            bool is_new = other >= 0 && other < count && other != vertex;
            for (idx_t i = job->start[vertex]; i < edges; i++) is_new &= job->adjacent[i] != other;
            if (is_new) job->adjacent[edges++] = other;
        }
    }
    job->start[count] = edges;
}

static int call_metis(const bisector *job, idx_t count, idx_t wanted, aledg_error *error)
{
    idx_t options[METIS_NOPTIONS], constraints = 1, halves = 2, cut = 0;
    real_t shares[2] = {(real_t)wanted / (real_t)count, (real_t)(count - wanted) / (real_t)count};
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_UFACTOR] = 1;
    options[METIS_OPTION_NCUTS] = count <= 100000 ? 4 : 1;
    const int status =
        METIS_PartGraphRecursive(&count, &constraints, job->start, job->adjacent, NULL, NULL, NULL,
                                 &halves, shares, NULL, options, &cut, job->side);
    if (status == METIS_OK) return 0;
    return aledg_fail(error, "METIS %s",
                      status == METIS_ERROR_MEMORY ? "ran out of memory" : "failed");
}

/* By how many edges the cut shrinks if the vertex changes sides. */
static int gain(const bisector *job, idx_t vertex)
{
    int sum = 0;
    for (idx_t i = job->start[vertex]; i < job->start[vertex + 1]; i++)
        sum += job->side[job->adjacent[i]] == job->side[vertex] ? -1 : 1;
    return sum;
}

/* Moves the cheapest vertices until side 0 has the number wanted. */
static void balance(const bisector *job, idx_t count, idx_t wanted)
{
    idx_t surplus = -wanted;
    for (idx_t vertex = 0; vertex < count; vertex++) surplus += job->side[vertex] == 0;
    const idx_t heavy = surplus < 0;
    for (int least = 2 * job->mesh->dimension; surplus != 0; least--)
        for (idx_t vertex = 0; vertex < count && surplus != 0; vertex++) {
            if (job->side[vertex] != heavy || gain(job, vertex) < least) continue;
            job->side[vertex] = !heavy;
            surplus += heavy ? 1 : -1;
        }
}

static int bisect(const bisector *job, int first_part, int end_part, aledg_error *error)
{
    const int middle = (first_part + end_part + 1) / 2;
    const idx_t first = cells_before(job->mesh, first_part);
    const idx_t count = cells_before(job->mesh, end_part) - first;
    const idx_t wanted = cells_before(job->mesh, middle) - first;
    if (end_part - first_part == 1 || count <= 1) {
        for (idx_t i = 0; i < count; i++) job->mesh->part[job->cells[first + i]] = first_part;
        return 0;
    }
    if (wanted == count) return bisect(job, first_part, middle, error);
    build_graph(job, first, count);
    if (call_metis(job, count, wanted, error)) return -1;
    balance(job, count, wanted);
    idx_t next[2] = {0, wanted};
    for (idx_t i = 0; i < count; i++) job->rearranged[next[job->side[i]]++] = job->cells[first + i];
    memcpy(job->cells + first, job->rearranged, count * sizeof *job->cells);
    for (idx_t i = first; i < first + count; i++) job->place[job->cells[i]] = i;
    return bisect(job, first_part, middle, error) || bisect(job, middle, end_part, error) ? -1 : 0;
}

int aledg_mesh_partition(aledg_mesh *mesh, int parts, aledg_error *error)
{
    if (parts < 1 || parts > ALEDG_MAX_PARTS)
        return aledg_fail(error, "there can be 1 to %d parts, not %d", ALEDG_MAX_PARTS, parts);
    const size_t cells = mesh->cells;
    if (!mesh->part) mesh->part = aledg_pool_get(&mesh->pool, cells, sizeof *mesh->part);
    if (aledg_pool_check(&mesh->pool, error)) return -1;
    aledg_pool pool = {0};
    bisector job = {.mesh = mesh};
    idx_t **const lists[] = {&job.cells, &job.place, &job.start, &job.side, &job.rearranged};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        *lists[i] = aledg_pool_get(&pool, cells + 1, sizeof(idx_t));
    job.adjacent = aledg_pool_get(&pool, 2 * cells * mesh->dimension, sizeof(idx_t));
    int status = aledg_pool_check(&pool, error);
    for (size_t i = 0; !status && i < cells; i++) job.cells[i] = job.place[i] = (idx_t)i;
    mesh->parts = parts;
    if (!status) status = bisect(&job, 0, parts, error);
    if (status) mesh->parts = 0;
    aledg_pool_free(&pool);
    return status;
}
