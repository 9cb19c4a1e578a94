/* The sizes and the nodes of an Exodus file. */
#include "file/exodus.h"

#include "base/memory.h"
#include "file/exodus_file.h"

static int read_count(const exodus_reader *in, const char *name, const char *what, size_t most,
                      size_t *count, aledg_error *error)
{
    *count = aledg_dataset_dimension(in->dataset, name);
    if (*count <= most) return 0;
    return aledg_fail(error, "has %zu %s, which is past the limit of %zu", *count, what, most);
}

static int read_sizes(exodus_reader *in, size_t *nodes, aledg_error *error)
{
    in->axes = aledg_dataset_dimension(in->dataset, "num_dim");
    if (in->axes == 0)
        return aledg_fail(error, "is a netCDF file, but not Exodus II: it has no 'num_dim'");
    if (in->axes < 2 || in->axes > 3)
        return aledg_fail(error, "a mesh has 2 or 3 dimensions, not %zu", in->axes);
    if (read_count(in, "num_nodes", "nodes", INT32_MAX, nodes, error) ||
        read_count(in, "num_elem", "elements", ALEDG_MAX_CELLS, &in->elements, error) ||
        read_count(in, "num_el_blk", "blocks", ALEDG_MAX_REGIONS, &in->block_count, error) ||
        read_count(in, "num_side_sets", "side sets", ALEDG_MAX_BOUNDARIES, &in->set_count, error))
        return -1;
    return *nodes > 0 && in->elements > 0 ? 0 : aledg_fail(error, "has no nodes or no elements");
}

/* The coordinates are the rows of one variable, or a variable each. */
static int find_axis(const exodus_reader *in, bool is_joint, size_t axis, size_t count,
                     aledg_error *error)
{
    static const char *const names[] = {"coordx", "coordy", "coordz"};
    return is_joint ? aledg_exodus_find(in->dataset, "coord", in->axes, count, error)
                    : aledg_exodus_find(in->dataset, names[axis], count, 0, error);
}

static int read_batch(exodus_reader *in, const int ids[3], size_t size, aledg_error *error)
{
    gmsh_list *list = &in->job.file.nodes;
    gmsh_node *nodes = (gmsh_node *)list->items + list->count;
    const int vector = ids[0] != ids[1];
    for (size_t i = 0; i < size; i++) nodes[i] = (gmsh_node){.tag = (int64_t)(list->count + i) + 1};
    for (size_t axis = 0; axis < in->axes; axis++) {
        double values[EXODUS_BATCH];
        const size_t start[3] = {axis, list->count}, count[3] = {1, size};
        if (aledg_exodus_reals(in->dataset, ids[axis], start + vector, count + vector, values,
                               error))
            return -1;
        for (size_t i = 0; i < size; i++) {
            if (!(fabs(values[i]) <= 1e30))
                return aledg_fail(error, "node %zu has a coordinate of %g", list->count + i + 1,
                                  values[i]);
            nodes[i].position[axis] = values[i];
        }
    }
    list->count += size;
    return 0;
}

static int read_nodes(exodus_reader *in, size_t count, aledg_error *error)
{
    const bool is_joint = aledg_dataset_has(in->dataset, "coord");
    int ids[3] = {0};
    for (size_t axis = 0; axis < 3 && axis < in->axes; axis++) {
        ids[axis] = find_axis(in, is_joint, axis, count, error);
        if (ids[axis] < 0) return -1;
    }
    if (aledg_check_memory((double)count * sizeof(gmsh_node), "reading the nodes", error) ||
        aledg_gmsh_reserve(&in->job.file.nodes, (double)count, sizeof(gmsh_node), error))
        return -1;
    for (size_t first = 0; first < count; first += EXODUS_BATCH)
        if (read_batch(in, ids, count - first < EXODUS_BATCH ? count - first : EXODUS_BATCH, error))
            return -1;
    return 0;
}

static int read_file(exodus_reader *in, aledg_error *error)
{
    size_t nodes = 0;
    if (read_sizes(in, &nodes, error) || read_nodes(in, nodes, error) ||
        aledg_exodus_read_blocks(in, error) || aledg_exodus_read_sides(in, error))
        return aledg_fail_in(error, "%s", in->job.name);
    const size_t parts = aledg_dataset_dimension(in->dataset, "num_processors");
    if (parts > 1 && aledg_dataset_dimension(in->dataset, "num_procs_file") == 1)
        aledg_gmsh_warn(&in->job,
                        "holds one of %zu parts, so the rest of the mesh is missing and the cut "
                        "becomes a boundary; join the files with epu",
                        parts);
    return 0;
}

aledg_mesh *aledg_exodus_load(const char *path, const aledg_gmsh_options *options,
                              aledg_error *error)
{
    aledg_dataset *dataset = aledg_dataset_open(path, 0, error);
    if (!dataset) return NULL;
    exodus_reader in = {
        dataset, {.options = options, .name = dataset->name, .is_foreign = true}, .axes = 0};
    aledg_mesh *mesh = aledg_gmsh_finish(&in.job, read_file(&in, error), error);
    aledg_dataset_close(dataset);
    return mesh;
}
