/* The sections of an MSH file. */
#include "base/text.h"
#include "mesh/gmsh_file.h"
#include "mesh/gmsh_scanner.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static void append(gmsh_scanner *in, gmsh_list *list, const void *item, size_t size)
{
    if (list->count == list->capacity && !in->failed) {
        const size_t capacity = 2 * list->capacity + 16;
        void *items = realloc(list->items, capacity * size);
        if (items)
            *list = (gmsh_list){items, list->count, capacity};
        else
            aledg_scan_fail(in, "out of memory: could not get %.3g MB",
                            (double)(capacity * size) / 1e6);
    }
    if (!in->failed && list->items) memcpy((char *)list->items + size * list->count++, item, size);
}

int aledg_gmsh_reserve(gmsh_list *list, double count, size_t size, aledg_error *error)
{
    void *items = realloc(list->items, ((size_t)count + 1) * size);
    if (!items)
        return aledg_fail(error, "out of memory: could not get %.3g MB",
                          count * (double)size / 1e6);
    *list = (gmsh_list){items, list->count, (size_t)count};
    return 0;
}

static void skip_doubles(gmsh_scanner *in, int count)
{
    for (int i = 0; i < count; i++) aledg_scan_double(in);
}

static void skip_ints(gmsh_scanner *in, int64_t count)
{
    for (; count > 0 && !in->failed; count--) aledg_scan_int(in);
}

static int read_dimension(gmsh_scanner *in)
{
    const int dimension = aledg_scan_int(in);
    if (dimension < 0 || dimension > 3) aledg_scan_fail(in, "there is no dimension %d", dimension);
    return in->failed ? 0 : dimension;
}

/* Format 2.2 has a line of text with the count, even before binary data. */
static int64_t read_text_count(gmsh_scanner *in, const char *what)
{
    in->raw = false;
    const int64_t count = aledg_scan_count(in, what);
    aledg_scan_line_end(in);
    if (!in->failed) aledg_scan_line(in, NULL, 0);
    in->raw = in->is_binary;
    return count;
}

static void read_format(gmsh_scanner *in, gmsh_file *file)
{
    (void)file;
    in->raw = false;
    const double version = aledg_scan_double(in);
    in->is_binary = aledg_scan_int(in) != 0;
    in->size_width = aledg_scan_int(in);
    in->version = version >= 2 && version < 3 ? 22 : 40 * (version == 4) + 41 * (version == 4.1);
    if (in->version == 0)
        aledg_scan_fail(in,
                        "format %g is not one of 2.2, 4.0 and 4.1; save with 'gmsh -format msh41'",
                        version);
    if (!in->is_binary || in->failed) return;
    if (in->size_width != 8 && (in->size_width != 4 || in->version != 41))
        aledg_scan_fail(in, "binary numbers of %d bytes cannot be read", in->size_width);
    aledg_scan_line(in, NULL, 0);
    in->raw = true;
    in->swapped = false;
    const int one = aledg_scan_int(in);
    in->swapped = one == 1 << 24;
    if (one != 1 && !in->swapped) aledg_scan_fail(in, "the mark of the byte order is damaged");
}

static void read_name(gmsh_scanner *in, char name[ALEDG_MAX_NAME + 1])
{
    char line[4 * ALEDG_MAX_NAME];
    aledg_scan_line(in, line, sizeof line);
    if (!aledg_gmsh_set_name(name, line))
        aledg_scan_fail(in, "the name above is past the limit of %d bytes", ALEDG_MAX_NAME);
}

static void read_names(gmsh_scanner *in, gmsh_file *file)
{
    for (int64_t left = read_text_count(in, "names"); left > 0 && !in->failed; left--) {
        in->raw = false;
        gmsh_name name = {.dimension = read_dimension(in)};
        name.group = abs(aledg_scan_int(in));
        read_name(in, name.text);
        append(in, &file->names, &name, sizeof name);
    }
}

/* Reads the partitions that something lies in. What lies in several is on a cut between them. */
static void read_parts(gmsh_scanner *in, gmsh_file *file, int64_t count)
{
    for (int64_t i = 0; i < count && !in->failed; i++) {
        const int part = aledg_scan_int(in);
        if (count > 1 || part < 1) continue;
        if (file->first_part == 0 || part < file->first_part) file->first_part = part;
        if (part > file->last_part) file->last_part = part;
    }
}

static void read_entity(gmsh_scanner *in, gmsh_file *file, int dimension, bool is_partitioned)
{
    gmsh_membership member = {.dimension = dimension, .entity = aledg_scan_int(in)};
    int parent_dimension = dimension;
    if (is_partitioned) {
        parent_dimension = aledg_scan_int(in);
        const gmsh_child child = {dimension, member.entity, aledg_scan_int(in)};
        if (parent_dimension == dimension) append(in, &file->children, &child, sizeof child);
        read_parts(in, file, aledg_scan_count(in, "partitions"));
    }
    skip_doubles(in, dimension == 0 && in->version == 41 ? 3 : 6);
    for (int64_t left = aledg_scan_count(in, "groups"); left > 0 && !in->failed; left--) {
        member.group = abs(aledg_scan_int(in)); /* the sign is an orientation */
        if (parent_dimension == dimension) append(in, &file->memberships, &member, sizeof member);
    }
    if (dimension > 0) skip_ints(in, aledg_scan_count(in, "bounding entities"));
}

static void read_entities(gmsh_scanner *in, gmsh_file *file)
{
    const bool is_partitioned = !aledg_text_same(in->section, "Entities");
    if (is_partitioned) {
        file->partitions = aledg_scan_tag(in);
        skip_ints(in, 2 * aledg_scan_plausible(in, aledg_scan_tag(in), "ghost entities"));
    }
    int64_t counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = aledg_scan_count(in, "entities");
    for (int dimension = 0; dimension < 4; dimension++)
        for (int64_t i = 0; i < counts[dimension] && !in->failed; i++)
            read_entity(in, file, dimension, is_partitioned);
}

/* Format 4 lists nodes and elements in blocks, one for each entity. */
typedef struct {
    int dimension, entity;
    int kind; /* whether nodes are parametric, or the type of the elements */
    int64_t count;
} block;

static void read_blocks(gmsh_scanner *in, gmsh_file *file, const char *what,
                        void (*read_block)(gmsh_scanner *, gmsh_file *, block))
{
    int64_t blocks = aledg_scan_count(in, "blocks");
    aledg_scan_count(in, what);
    for (int i = 0; i < 2 && in->version == 41; i++) aledg_scan_size(in); /* the range of tags */
    for (; blocks > 0 && !in->failed; blocks--) {
        block header = {0};
        if (in->version == 40) header.entity = aledg_scan_int(in);
        header.dimension = read_dimension(in);
        if (in->version == 41) header.entity = aledg_scan_int(in);
        header.kind = aledg_scan_int(in);
        header.count = aledg_scan_count(in, what);
        read_block(in, file, header);
    }
}

static void read_position(gmsh_scanner *in, gmsh_node *node)
{
    for (int axis = 0; axis < 3; axis++) {
        node->position[axis] = aledg_scan_double(in);
        if (!(fabs(node->position[axis]) <= 1e30))
            aledg_scan_fail(in, "node %" PRId64 " has a coordinate of %g", node->tag,
                            node->position[axis]);
    }
}

static void read_node_block(gmsh_scanner *in, gmsh_file *file, block header)
{
    const size_t first = file->nodes.count;
    for (int64_t i = 0; i < header.count && !in->failed && in->version == 41; i++)
        append(in, &file->nodes, &(gmsh_node){.tag = aledg_scan_tag(in)}, sizeof(gmsh_node));
    for (int64_t i = 0; i < header.count && !in->failed; i++) {
        if (in->version == 40)
            append(in, &file->nodes, &(gmsh_node){.tag = aledg_scan_tag(in)}, sizeof(gmsh_node));
        if (in->failed) return;
        read_position(in, (gmsh_node *)file->nodes.items + first + i);
        /* Before format 4.1, a node within a volume has no parameters. */
        if (header.kind)
            skip_doubles(in, in->version == 41 ? header.dimension : header.dimension % 3);
        aledg_scan_line_end(in);
    }
}

static void read_nodes(gmsh_scanner *in, gmsh_file *file)
{
    if (in->version != 22) {
        read_blocks(in, file, "nodes", read_node_block);
        return;
    }
    const bool is_parametric = !aledg_text_same(in->section, "Nodes");
    for (int64_t left = read_text_count(in, "nodes"); left > 0 && !in->failed; left--) {
        gmsh_node node = {.tag = aledg_scan_tag(in)};
        read_position(in, &node);
        if (is_parametric) {
            const int dimension = read_dimension(in);
            skip_ints(in, 1);
            skip_doubles(in, dimension % 3);
        }
        aledg_scan_line_end(in);
        append(in, &file->nodes, &node, sizeof node);
    }
}

static void read_element_nodes(gmsh_scanner *in, gmsh_file *file, gmsh_element element)
{
    const gmsh_type type = aledg_gmsh_type(element.type);
    if (type.nodes == 0) aledg_scan_fail(in, "elements of type %d are unknown", element.type);
    const bool keep = type.dimension > 0 && type.shape != GMSH_PYRAMID;
    element.first = file->tags.count;
    for (int i = 0; i < type.nodes && !in->failed; i++) {
        const int64_t tag = aledg_scan_tag(in);
        if (keep) append(in, &file->tags, &tag, sizeof tag);
    }
    aledg_scan_line_end(in);
    if (keep) append(in, &file->elements[type.dimension], &element, sizeof element);
    file->census[type.shape]++;
}

static void read_element_block(gmsh_scanner *in, gmsh_file *file, block header)
{
    gmsh_element element = {.type = header.kind, .entity = header.entity, .parent = header.entity};
    const gmsh_child *children = file->children.items;
    for (size_t i = 0; i < file->children.count; i++)
        if (children[i].dimension == header.dimension && children[i].entity == header.entity)
            element.parent = children[i].parent;
    for (int64_t i = 0; i < header.count && !in->failed; i++) {
        aledg_scan_tag(in);
        read_element_nodes(in, file, element);
    }
}

static void read_elements(gmsh_scanner *in, gmsh_file *file)
{
    if (in->version != 22) {
        read_blocks(in, file, "elements", read_element_block);
        return;
    }
    int type = 0, labels = 0;
    int64_t alike = 0; /* binary elements come in runs under one header */
    for (int64_t left = read_text_count(in, "elements"); left > 0 && !in->failed; left--, alike--) {
        while (in->raw && alike <= 0 && !in->failed) {
            type = aledg_scan_int(in);
            alike = aledg_scan_plausible(in, aledg_scan_int(in), "elements");
            labels = aledg_scan_int(in);
        }
        aledg_scan_tag(in);
        if (!in->raw) type = aledg_scan_int(in);
        if (!in->raw) labels = aledg_scan_int(in);
        gmsh_element element = {.type = type, .group = labels > 0 ? abs(aledg_scan_int(in)) : 0};
        if (labels > 1) element.parent = element.entity = aledg_scan_int(in);
        if (labels > 2) aledg_scan_int(in); /* the number of partitions */
        read_parts(in, file, aledg_scan_plausible(in, labels, "tags") - 3);
        read_element_nodes(in, file, element);
    }
}

/* Reads the transform, which each format marks in its own way, and returns the number of pairs. */
static int64_t read_affine(gmsh_scanner *in, gmsh_link *link)
{
    if (in->version == 41) {
        const int64_t count = aledg_scan_size(in);
        if (count != 0 && count != 16) aledg_scan_fail(in, "a periodic transform has 16 numbers");
        link->has_affine = count == 16;
    } else if (in->raw) {
        const int64_t count = aledg_scan_size(in);
        if (count >= 0) return count;
        link->has_affine = true;
    } else {
        link->has_affine = aledg_scan_word(in, "Affine");
    }
    for (int i = 0; i < 16 && link->has_affine; i++) link->affine[i] = aledg_scan_double(in);
    return aledg_scan_size(in);
}

static void read_links(gmsh_scanner *in, gmsh_file *file)
{
    if (in->version == 22) in->raw = false;
    int64_t left = aledg_scan_plausible(in, aledg_scan_tag(in), "links");
    for (; left > 0 && !in->failed; left--) {
        gmsh_link link = {.dimension = read_dimension(in), .first = file->tags.count};
        link.copy = aledg_scan_int(in);
        link.original = aledg_scan_int(in);
        link.pairs = aledg_scan_plausible(in, read_affine(in, &link), "pairs of nodes");
        for (size_t i = 0; i < 2 * link.pairs && !in->failed; i++)
            append(in, &file->tags, &(int64_t){aledg_scan_tag(in)}, sizeof(int64_t));
        append(in, &file->links, &link, sizeof link);
    }
}

static void read_section(gmsh_scanner *in, gmsh_file *file)
{
    static const struct {
        const char *name;
        void (*read)(gmsh_scanner *, gmsh_file *);
    } sections[] = {{"MeshFormat", read_format}, {"PhysicalNames", read_names},
                    {"Entities", read_entities}, {"PartitionedEntities", read_entities},
                    {"Nodes", read_nodes},       {"ParametricNodes", read_nodes},
                    {"Elements", read_elements}, {"Periodic", read_links}};
    bool is_known = false;
    if (strcmp(in->section, "NOD") == 0 || strcmp(in->section, "NOE") == 0)
        aledg_scan_fail(in, "format 1 is too old; save with 'gmsh -format msh41'");
    for (size_t i = 0; i < sizeof sections / sizeof *sections && !is_known; i++) {
        if (!aledg_text_same(in->section, sections[i].name)) continue;
        if (i > 0 && in->version == 0)
            aledg_scan_fail(in, "$%s comes before $MeshFormat", in->section);
        /* In format 2.2 the entities hold only the model's topology, in a layout of their own. */
        if (in->version == 22 && sections[i].read == read_entities) break;
        is_known = true;
        in->raw = in->is_binary;
        sections[i].read(in, file);
    }
    aledg_scan_section_end(in, !is_known);
}

int aledg_gmsh_read(gmsh_file *file, const char *bytes, size_t size, const char *name,
                    aledg_error *error)
{
    gmsh_scanner in = {
        .start = bytes, .at = bytes, .end = bytes + size, .name = name, .error = error};
    while (aledg_scan_section(&in)) read_section(&in, file);
    if (in.failed) return -1;
    if (in.version != 0) return 0;
    return aledg_fail(error,
                      "%s: is not a mesh from Gmsh: it has no $MeshFormat; a .geo file is "
                      "meshed by 'gmsh -2' or 'gmsh -3'",
                      name);
}

void aledg_gmsh_free(gmsh_file *file)
{
    for (int dimension = 0; dimension < 4; dimension++) free(file->elements[dimension].items);
    free(file->nodes.items);
    free(file->memberships.items);
    free(file->names.items);
    free(file->links.items);
    free(file->children.items);
    free(file->tags.items);
}
