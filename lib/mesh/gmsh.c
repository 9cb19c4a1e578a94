/* The stages of an import, in order. */
#include "base/memory.h"
#include "base/text.h"
#include "mesh/gmsh_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int check_shapes(const int64_t census[GMSH_SHAPES], aledg_error *error)
{
    if (census[GMSH_PYRAMID] > 0)
        return aledg_fail(error,
                          "has %" PRId64 " pyramid%s, which cannot be split into hexahedra; Gmsh "
                          "makes them where tetrahedra meet quadrilaterals, so leave the surfaces "
                          "round such a volume as triangles, without Recombine",
                          census[GMSH_PYRAMID], census[GMSH_PYRAMID] > 1 ? "s" : "");
    for (gmsh_shape shape = GMSH_TRIANGLE; shape < GMSH_SHAPES; shape++)
        if (census[shape] > 0) return 0;
    return aledg_fail(
        error, "has no cells of a surface or a volume; mesh with 'gmsh -2' or 'gmsh -3', and "
               "put the domain in a Physical Surface or Volume, since Gmsh saves only "
               "groups if there are any");
}

static int compare_tags(const void *first, const void *second)
{
    const gmsh_node *a = first, *b = second;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

static int sort_nodes(const gmsh_list *list, aledg_error *error)
{
    gmsh_node *nodes = list->items;
    if (list->count == 0 || list->count > INT32_MAX)
        return aledg_fail(error, "has %zu nodes; there must be 1 to %d", list->count, INT32_MAX);
    qsort(nodes, list->count, sizeof *nodes, compare_tags);
    for (size_t i = 1; i < list->count; i++)
        if (nodes[i].tag == nodes[i - 1].tag &&
            aledg_distance(nodes[i].position, nodes[i - 1].position) > 0)
            return aledg_fail(error, "node %" PRId64 " is listed at two positions", nodes[i].tag);
    return 0;
}

/* Replaces tags by indices. A missing node is an error, or becomes -1 if `error` is NULL. */
static int resolve(const gmsh_file *file, size_t first, size_t count, aledg_error *error)
{
    const gmsh_node *nodes = file->nodes.items;
    int64_t *tags = file->tags.items;
    for (size_t i = first; i < first + count; i++) {
        const gmsh_node key = {.tag = tags[i]};
        const gmsh_node *found = bsearch(&key, nodes, file->nodes.count, sizeof key, compare_tags);
        if (!found && error)
            return aledg_fail(error, "an element has node %" PRId64 ", which $Nodes lacks",
                              key.tag);
        tags[i] = found ? found - nodes : -1;
    }
    return 0;
}

static int resolve_tags(const gmsh_file *file, aledg_error *error)
{
    if (sort_nodes(&file->nodes, error)) return -1;
    for (int dimension = 1; dimension <= 3; dimension++) {
        const gmsh_element *elements = file->elements[dimension].items;
        for (size_t i = 0; i < file->elements[dimension].count; i++)
            if (resolve(file, elements[i].first, aledg_gmsh_type(elements[i].type).nodes, error))
                return -1;
    }
    /* Links also name nodes of entities that were not saved. */
    const gmsh_link *links = file->links.items;
    for (size_t i = 0; i < file->links.count; i++)
        resolve(file, links[i].first, 2 * links[i].pairs, NULL);
    return 0;
}

static int import(gmsh_import *job, aledg_error *error)
{
    aledg_gmsh_sort_memberships(&job->file);
    if (resolve_tags(&job->file, error) || aledg_gmsh_make_cells(job, error) ||
        aledg_gmsh_name_faces(job, error) || aledg_gmsh_join_periodic(job, error) ||
        aledg_gmsh_mend(job, error) || aledg_gmsh_inspect(job, error))
        return aledg_fail_in(error, "%s", job->name);
    return 0;
}

aledg_mesh *aledg_gmsh_finish(gmsh_import *job, int status, aledg_error *error)
{
    if (status == 0) status = import(job, error);
    aledg_gmsh_free(&job->file);
    aledg_pool_free(&job->pool);
    return aledg_mesh_unless_failed(job->mesh, status);
}

static int read_cells(gmsh_import *job, const char *bytes, size_t size, aledg_error *error)
{
    if (aledg_gmsh_read(&job->file, bytes, size, job->name, error)) return -1;
    return check_shapes(job->file.census, error) ? aledg_fail_in(error, "%s", job->name) : 0;
}

/* A binary file starts as plain text and soon has a zero byte. Text is decoded if it is wide, has
 * a byte-order mark, or ends its lines with CR alone. */
static bool needs_decoding(const char *bytes, size_t size)
{
    if (size < 2 || (unsigned char)bytes[0] > 127 || !bytes[0] || !bytes[1]) return true;
    return !memchr(bytes, '\n', size) && !memchr(bytes, '\0', size);
}

aledg_mesh *aledg_gmsh_parse(const void *bytes, size_t size, const char *name,
                             const aledg_gmsh_options *options, aledg_error *error)
{
    gmsh_import job = {.options = options, .name = name};
    char *text = needs_decoding(bytes, size) ? aledg_text_decode(bytes, size, error) : NULL;
    const int status =
        text ? read_cells(&job, text, strlen(text), error) : read_cells(&job, bytes, size, error);
    free(text);
    return aledg_gmsh_finish(&job, status, error);
}

/* The caller frees the bytes, even after a failure. */
static int read_all(FILE *stream, char **bytes, size_t *size, aledg_error *error)
{
    if (isatty(fileno(stream)))
        return aledg_fail(error, "is a terminal; name a Gmsh file, or pipe one in");
    for (size_t room = 1 << 16;; room += room / 2) {
        if (aledg_check_memory(2.0 * (double)room, "reading the file", error)) return -1;
        char *larger = realloc(*bytes, room);
        if (!larger)
            return aledg_fail(error, "out of memory: could not get %.3g MB", (double)room / 1e6);
        *bytes = larger;
        *size += fread(larger + *size, 1, room - *size, stream);
        if (ferror(stream)) return aledg_fail(error, "cannot read: %s", strerror(errno));
        if (*size < room) return *size > 0 ? 0 : aledg_fail(error, "is empty");
    }
}

aledg_mesh *aledg_gmsh_load(const char *path, const aledg_gmsh_options *options, aledg_error *error)
{
    const bool is_named = path && strcmp(path, "-") != 0;
    const char *name = is_named ? path : "standard input";
    FILE *stream = is_named ? fopen(path, "rb") : stdin;
    if (!stream) {
        aledg_error_set(error, "%s: cannot open: %s", name, strerror(errno));
        return NULL;
    }
    char *bytes = NULL;
    size_t size = 0;
    const int status =
        read_all(stream, &bytes, &size, error) ? aledg_fail_in(error, "%s", name) : 0;
    if (is_named) fclose(stream);
    aledg_mesh *mesh = status ? NULL : aledg_gmsh_parse(bytes, size, name, options, error);
    free(bytes);
    return mesh;
}
