/* aledg-mesh info. */
#include "aledg-mesh/commands.h"
#include "mesh/pieces.h"
#include "mesh/quality.h"

#include <inttypes.h>

static void print_values(FILE *out, const char *key, const double *values, int count)
{
    fputs(key, out);
    for (int i = 0; i < count; i++) fprintf(out, "\t%.12g", values[i]);
    fputc('\n', out);
}

static void print_info(FILE *out, const aledg_mesh *mesh, const aledg_quality *quality,
                       const aledg_boundary_size *sizes, const aledg_pieces *pieces)
{
    fprintf(out, "dimension\t%d\ncells\t%" PRId64 "\norder\t%d\n", mesh->dimension, mesh->cells,
            mesh->order);
    print_values(out, "volume", &quality->volume, 1);
    print_values(out, "lower", quality->lower, mesh->dimension);
    print_values(out, "upper", quality->upper, mesh->dimension);
    print_values(out, "min_size", &quality->min_size, 1);
    print_values(out, "max_aspect_ratio", &quality->max_aspect_ratio, 1);
    print_values(out, "min_jacobian_ratio", &quality->min_jacobian_ratio, 1);
    print_values(out, "min_scaled_jacobian", &quality->min_scaled_jacobian, 1);
    fprintf(out, "periodic_pairs\t%" PRId64 "\nparts\t%d\n", quality->periodic_pairs, mesh->parts);
    for (int i = 0; i < mesh->boundaries; i++)
        fprintf(out, "boundary\t%s\t%" PRId64 "\t%.12g\n", mesh->boundary_names[i], sizes[i].faces,
                sizes[i].area);
    fprintf(out, "pieces\t%d\n", pieces->count);
}

static void print_regions(FILE *out, const aledg_mesh *mesh, const aledg_region_size *sizes)
{
    for (int i = 0; i < mesh->regions; i++)
        fprintf(out, "region\t%s\t%" PRId64 "\t%.12g\n", mesh->region_names[i], sizes[i].cells,
                sizes[i].volume);
}

static int describe(aledg_mesh *mesh, const char *output, aledg_error *error)
{
    aledg_quality quality;
    aledg_pieces pieces;
    aledg_boundary_size *sizes = aledg_pool_get(&mesh->pool, mesh->boundaries, sizeof *sizes);
    aledg_region_size *regions = aledg_pool_get(&mesh->pool, mesh->regions, sizeof *regions);
    if (aledg_pool_check(&mesh->pool, error) || aledg_mesh_measure(mesh, &quality, sizes, error) ||
        aledg_mesh_measure_regions(mesh, regions, error) ||
        aledg_pieces_find(&pieces, mesh, &mesh->pool, error))
        return -1;
    FILE *out = tool_output_open(output, error);
    if (!out) return -1;
    print_info(out, mesh, &quality, sizes, &pieces);
    print_regions(out, mesh, regions);
    return tool_output_close(out, 0, error);
}

int info_command(int argc, char **argv)
{
    const char *output = NULL;
    const tool_option options[] = {output_option(&output), {0}};
    const tool_usage usage = {
        .name = "aledg-mesh info",
        .operands = "[MESH]",
        .most = 1,
        .summary = "Print the size, quality, boundaries and regions of a mesh, or of a run's mesh.",
        .example = "aledg-mesh box -n 4,4 | aledg-mesh info"};
    const char *input = tool_operand(tool_parse(&usage, options, argc, argv), 0);
    aledg_error error;
    aledg_mesh *mesh = aledg_mesh_load(input, NULL, &error);
    const int status = mesh ? describe(mesh, output, &error) : -1;
    aledg_mesh_free(mesh);
    return tool_finish(status, &error);
}
