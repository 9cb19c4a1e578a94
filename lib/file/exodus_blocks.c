/* The blocks of an Exodus file. Those of the highest dimension hold the cells. */
#include "base/memory.h"
#include "file/exodus_file.h"

#include <inttypes.h>

static int dimension_of(const exodus_block *block)
{
    return aledg_gmsh_type(block->type.number).dimension;
}

static int find_connections(const exodus_reader *in, const exodus_block *block, aledg_error *error)
{
    const exodus_word name = aledg_exodus_word("connect", (size_t)(block - in->blocks));
    return aledg_exodus_find(in->dataset, name.text, block->count, block->nodes, error);
}

static int read_type(const exodus_reader *in, exodus_block *block, aledg_error *error)
{
    const int file = in->dataset->id, id = find_connections(in, block, error);
    size_t length = 0;
    if (id < 0) return -1;
    if (nc_inq_attlen(file, id, "elem_type", &length) || length >= sizeof block->type_name ||
        nc_get_att_text(file, id, "elem_type", block->type_name))
        return aledg_fail(error, "attribute 'elem_type' is missing or is no short text");
    for (char *c = block->type_name; *c; c++)
        if (*c < ' ' || *c > '~') *c = '?';
    if (aledg_exodus_type(block->type_name, block->nodes, &block->type, error)) return -1;
    if ((size_t)dimension_of(block) <= in->axes) return 0;
    return aledg_fail(error, "has solid elements, but the nodes have 2 coordinates");
}

/* An empty block has no dimensions. */
static int read_headers(exodus_reader *in, aledg_error *error)
{
    size_t first = 0;
    for (size_t i = 0; i < in->block_count; first += in->blocks[i++].count) {
        exodus_block *block = &in->blocks[i];
        if (aledg_exodus_name(in->dataset, "eb", i, in->block_count, &block->name, error))
            return -1;
        block->first = first;
        block->count = aledg_exodus_length(in->dataset, "num_el_in_blk", i);
        block->nodes = aledg_exodus_length(in->dataset, "num_nod_per_el", i);
        if (block->count > in->elements - first)
            return aledg_fail(error, "the blocks hold more than the %zu elements of 'num_elem'",
                              in->elements);
        if (block->count > 0 && read_type(in, block, error))
            return aledg_fail_in(error, "block '%s'", block->name.text);
        if (dimension_of(block) > in->dimension) in->dimension = dimension_of(block);
    }
    if (first < in->elements)
        return aledg_fail(error, "the blocks hold only %zu of the %zu elements of 'num_elem'",
                          first, in->elements);
    return in->dimension ? 0 : aledg_fail(error, "has no cells of a surface or a volume");
}

static int make_room(exodus_reader *in, aledg_error *error)
{
    gmsh_file *file = &in->job.file;
    double tags = 0;
    for (const exodus_block *block = in->blocks; block < in->blocks + in->block_count; block++)
        if (block->type.family) tags += (double)block->count * (double)block->nodes;
    const double bytes = tags * sizeof(int64_t) + (double)in->elements * sizeof(gmsh_element);
    const double names = (double)(in->block_count + in->set_count);
    if (aledg_check_memory(bytes, "reading the elements", error) ||
        aledg_gmsh_reserve(&file->tags, tags, sizeof(int64_t), error) ||
        aledg_gmsh_reserve(&file->names, names, sizeof(gmsh_name), error))
        return -1;
    return aledg_gmsh_reserve(&file->elements[in->dimension], (double)in->elements,
                              sizeof(gmsh_element), error);
}

static int add_nodes(gmsh_file *file, const exodus_block *block, const int64_t *nodes,
                     aledg_error *error)
{
    for (size_t i = 0; i < block->nodes; i++) {
        const int64_t node = nodes[block->type.place ? block->type.place[i] - 1U : i];
        if (node < 1 || (size_t)node > file->nodes.count)
            return aledg_fail(error, "has node %" PRId64 ", but the nodes are 1 to %zu", node,
                              file->nodes.count);
        ((int64_t *)file->tags.items)[file->tags.count++] = node;
    }
    return 0;
}

static int read_connections(exodus_reader *in, exodus_block *block, aledg_error *error)
{
    const int id = find_connections(in, block, error);
    const size_t batch = EXODUS_BATCH / block->nodes;
    int64_t nodes[EXODUS_BATCH];
    block->first_tag = in->job.file.tags.count;
    for (size_t i = 0; i < block->count; i++) {
        const size_t rows = block->count - i < batch ? block->count - i : batch;
        if (i % batch == 0 &&
            aledg_exodus_integers(in->dataset, id, i, rows, block->nodes, nodes, error))
            return -1;
        if (add_nodes(&in->job.file, block, nodes + i % batch * block->nodes, error))
            return aledg_fail_in(error, "element %zu", block->first + i + 1);
    }
    return 0;
}

static void add_cells(gmsh_file *file, exodus_block *block)
{
    gmsh_list *cells = &file->elements[dimension_of(block)];
    block->name.dimension = dimension_of(block);
    ((gmsh_name *)file->names.items)[file->names.count++] = block->name;
    for (size_t i = 0; i < block->count; i++)
        ((gmsh_element *)cells->items)[cells->count++] = (gmsh_element){
            block->first_tag + i * block->nodes, block->type.number, .group = block->name.group};
}

int aledg_exodus_read_blocks(exodus_reader *in, aledg_error *error)
{
    in->blocks = aledg_pool_get(&in->job.pool, in->block_count, sizeof *in->blocks);
    if (aledg_pool_check(&in->job.pool, error) || read_headers(in, error) || make_room(in, error))
        return -1;
    for (exodus_block *block = in->blocks; block < in->blocks + in->block_count; block++) {
        if (block->type.family && read_connections(in, block, error)) return -1;
        if (dimension_of(block) == in->dimension)
            add_cells(&in->job.file, block);
        else if (block->count > 0)
            aledg_gmsh_warn(&in->job,
                            "block '%s' is left out, since its %s elements are no cells in %dD; "
                            "only a side set makes a boundary",
                            block->name.text, block->type_name, in->dimension);
    }
    return 0;
}
