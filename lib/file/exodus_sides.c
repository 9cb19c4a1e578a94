/* The side sets of an Exodus file. Each side becomes a straight element on its corners. */
#include "base/memory.h"
#include "file/exodus_file.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    gmsh_name name;
    size_t count;
    int64_t *elements, *sides; /* from 1 */
} side_set;

static const exodus_block *block_of(const exodus_reader *in, int64_t element)
{
    size_t low = 0;
    for (size_t high = in->block_count; low + 1 < high;)
        if (in->blocks[(low + high) / 2].first < (size_t)element)
            low = (low + high) / 2;
        else
            high = (low + high) / 2;
    return &in->blocks[low];
}

/* Every number is from 1, so a list that was never written fails at its start. */
static int64_t *read_list(exodus_reader *in, exodus_word name, size_t count, size_t most,
                          aledg_error *error)
{
    const int id = aledg_exodus_find(in->dataset, name.text, count, 0, error);
    if (id < 0) return NULL;
    int64_t *list = aledg_pool_get(&in->job.pool, count, sizeof *list);
    if (aledg_pool_check(&in->job.pool, error)) return NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t rows = count - i < EXODUS_BATCH ? count - i : EXODUS_BATCH;
        if (i % EXODUS_BATCH == 0 &&
            aledg_exodus_integers(in->dataset, id, i, rows, 0, list + i, error))
            return NULL;
        if (list[i] >= 1 && (size_t)list[i] <= most) continue;
        aledg_error_set(error, "variable '%s' holds %" PRId64 ", which is not from 1 to %zu",
                        name.text, list[i], most);
        return NULL;
    }
    return list;
}

static int read_set(exodus_reader *in, size_t index, side_set *set, aledg_error *error)
{
    if (aledg_exodus_name(in->dataset, "ss", index, in->set_count, &set->name, error)) return -1;
    set->name.dimension = in->dimension - 1;
    set->count = aledg_exodus_length(in->dataset, "num_side_ss", index);
    if (set->count == 0) return 0;
    set->elements =
        read_list(in, aledg_exodus_word("elem_ss", index), set->count, in->elements, error);
    if (set->elements)
        set->sides = read_list(in, aledg_exodus_word("side_ss", index), set->count, 6, error);
    return set->sides ? 0 : aledg_fail_in(error, "side set '%s'", set->name.text);
}

/* With three coordinates, a triangle's edges are its sides 3 to 5. Some writers keep to 1 to 3 in a
 * flat mesh. Sides 1 and 2 tell them apart, since a cell itself is no boundary. */
static bool has_triangles_in_space(const exodus_reader *in, const side_set *sets)
{
    bool has_low = false, has_high = false;
    for (const side_set *set = sets; set < sets + in->set_count; set++)
        for (size_t i = 0; i < set->count; i++) {
            const exodus_family *family = block_of(in, set->elements[i])->type.family;
            if (!family || aledg_exodus_side(family, false, 4)) continue;
            has_low |= set->sides[i] < 3;
            has_high |= set->sides[i] > 3;
        }
    return in->axes == 3 && (in->dimension == 3 || has_high || !has_low);
}

static void add_face(gmsh_file *file, int group, size_t element, const char *corners)
{
    static const gmsh_shape shapes[] = {[2] = GMSH_LINE, GMSH_TRIANGLE, GMSH_QUADRILATERAL};
    const int type = aledg_gmsh_number(shapes[strlen(corners)], 1);
    gmsh_list *faces = &file->elements[aledg_gmsh_type(type).dimension];
    int64_t *tags = file->tags.items;
    ((gmsh_element *)faces->items)[faces->count++] =
        (gmsh_element){file->tags.count, type, .group = group};
    for (; *corners; corners++) tags[file->tags.count++] = tags[element + (size_t)(*corners - '1')];
}

static int add_set(exodus_reader *in, const side_set *set, bool in_space, aledg_error *error)
{
    gmsh_file *file = &in->job.file;
    size_t lost = 0;
    ((gmsh_name *)file->names.items)[file->names.count++] = set->name;
    for (size_t i = 0; i < set->count; i++) {
        const exodus_block *block = block_of(in, set->elements[i]);
        const exodus_family *family = block->type.family;
        const char *corners = family ? aledg_exodus_side(family, in_space, set->sides[i]) : "";
        if (!corners)
            return aledg_fail(error,
                              "side set '%s': element %" PRId64 ", a %s, has no side %" PRId64,
                              set->name.text, set->elements[i], block->type_name, set->sides[i]);
        const size_t within = (size_t)set->elements[i] - 1 - block->first;
        if (in->dimension == 2 ? strlen(corners) == 2 : strlen(corners) > 2)
            add_face(file, set->name.group, block->first_tag + within * block->nodes, corners);
        else
            lost++;
    }
    if (lost > 0)
        aledg_gmsh_warn(
            &in->job,
            "side set '%s' has sides that are no %s of cells (%zu of %zu); they are left out",
            set->name.text, in->dimension == 2 ? "edges" : "faces", lost, set->count);
    return 0;
}

int aledg_exodus_read_sides(exodus_reader *in, aledg_error *error)
{
    gmsh_file *file = &in->job.file;
    double total = 0;
    for (size_t i = 0; i < in->set_count; i++)
        total += (double)aledg_exodus_length(in->dataset, "num_side_ss", i);
    side_set *sets = aledg_pool_get(&in->job.pool, in->set_count, sizeof *sets);
    if (aledg_pool_check(&in->job.pool, error) ||
        aledg_check_memory(total * (6 * sizeof(int64_t) + sizeof(gmsh_element)),
                           "reading the side sets", error))
        return -1;
    for (size_t i = 0; i < in->set_count; i++)
        if (read_set(in, i, &sets[i], error)) return -1;
    if (aledg_gmsh_reserve(&file->tags, (double)file->tags.count + 4 * total, sizeof(int64_t),
                           error) ||
        aledg_gmsh_reserve(&file->elements[in->dimension - 1], total, sizeof(gmsh_element), error))
        return -1;
    const bool in_space = has_triangles_in_space(in, sets);
    for (size_t i = 0; i < in->set_count; i++)
        if (add_set(in, &sets[i], in_space, error)) return -1;
    return 0;
}
