/* Each array takes its own pass over the frame. */
#include "post/vtk.h"

#include "base/text.h"
#include "mesh/quality.h"
#include "post/run_resolution.h"
#include "post/sample.h"
#include "post/vtu.h"

#include <string.h>

/* The kinds of array. Scalar i is SCALAR + i. */
enum { VELOCITY, PRESSURE, VORTICITY, Q, RESOLUTION, QUALITY, SCALAR };

static const aledg_vtu_array fixed[SCALAR] = {
    {"velocity", 3, VELOCITY},     {"pressure", 1, PRESSURE},
    {"vorticity", 3, VORTICITY},   {"Q", 1, Q},
    {"resolution", 0, RESOLUTION}, {"quality", 0, QUALITY}};

typedef struct {
    const aledg_vtk_source *source;
    int64_t frame;
    aledg_lattice lattice;
    const int *order;
    double *values; /* of one cell */
    const aledg_vtu_array *array;
    FILE *stream;
} grid_writer;

static void take_values(const aledg_sample *sample, int kind, double *values)
{
    if (kind == VELOCITY) memcpy(values, sample->velocity, sizeof sample->velocity);
    if (kind == PRESSURE) *values = sample->pressure;
    if (kind == VORTICITY) aledg_vorticity(sample, values);
    if (kind == Q) *values = aledg_q_criterion(sample);
    if (kind >= SCALAR) *values = sample->scalar;
    if (kind == ALEDG_VTU_POINTS) memcpy(values, sample->position, sizeof sample->position);
}

static int write_cell_values(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    grid_writer *writer = context;
    const int kind = writer->array->kind;
    const size_t components = writer->array->components;
    aledg_lattice_fill(&writer->lattice, cell,
                       kind == VORTICITY || kind == Q ? ALEDG_WITH_GRADIENT : ALEDG_VALUES);
    for (int point = 0; point < writer->lattice.count; point++)
        take_values(&writer->lattice.sample[writer->order[point]], kind,
                    writer->values + point * components);
    (void)fwrite(writer->values, components * sizeof(double), writer->lattice.count,
                 writer->stream);
    return 0;
}

/* The cell as it has moved is rated as a mesh of its own. */
static int write_quality(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    const grid_writer *writer = context;
    const aledg_mesh alone = {.dimension = writer->source->mesh->dimension,
                              .order = aledg_vtk_degree(writer->source),
                              .cells = 1,
                              .nodes = writer->values};
    memcpy(alone.nodes, cell->position, alone.dimension * writer->lattice.count * sizeof(double));
    aledg_rating rating = {0};
    if (aledg_mesh_rate(&alone, &rating, 1, error)) return -1;
    (void)fwrite(&rating.value, sizeof rating.value, 1, writer->stream);
    return 0;
}

static int write_array(void *context, const aledg_vtu_array *array, FILE *stream,
                       aledg_error *error)
{
    grid_writer *writer = context;
    const aledg_vtk_source *source = writer->source;
    aledg_cell_visitor *visit = array->kind == QUALITY ? write_quality : write_cell_values;
    writer->array = array;
    writer->stream = stream;
    if (!source->run) return aledg_visit_mesh(source->mesh, visit, writer, error);
    if (array->kind != RESOLUTION)
        return aledg_visit_scalars(source->run, writer->frame, array->kind - SCALAR,
                                   array->kind >= SCALAR, visit, writer, error);
    if (aledg_frame_resolution(source->run, writer->frame, source->resolution, error)) return -1;
    (void)fwrite(source->resolution->value, sizeof(double), source->mesh->cells, stream);
    return 0;
}

static void list_arrays(const aledg_run_file *run, aledg_vtu *grid, aledg_pool *pool)
{
    grid->count = run ? SCALAR + run->scalars.count : 1;
    aledg_vtu_array *array = aledg_pool_get(pool, grid->count, sizeof *array);
    for (int i = 0; array && i < grid->count; i++)
        if (i < SCALAR)
            array[i] = fixed[run ? i : QUALITY];
        else
            array[i] = (aledg_vtu_array){run->scalars.name[i - SCALAR], 1, i};
    grid->array = array;
}

int aledg_write_vtk_cells(const aledg_vtk_source *source, int64_t frame, FILE *stream,
                          aledg_error *error)
{
    const aledg_mesh *mesh = source->mesh;
    const int degree = aledg_vtk_degree(source);
    const aledg_element element = aledg_element_of(mesh->dimension, degree);
    const aledg_rule even = aledg_uniform(degree + 1);
    aledg_pool pool = {0};
    grid_writer writer = {source, frame, aledg_lattice_of(&element, &even, &pool),
                          .order = aledg_vtu_order(mesh->dimension, degree, &pool)};
    writer.values = aledg_pool_get(&pool, writer.lattice.count, 3 * sizeof *writer.values);
    aledg_vtu grid = {mesh->dimension,      degree,
                      mesh->cells,          aledg_vtk_time(source, frame),
                      .write = write_array, .context = &writer};
    if (mesh->regions)
        grid.label[0] =
            (aledg_vtu_label){"region", mesh->region, {mesh->regions, mesh->region_names}};
    if (mesh->parts && !source->run)
        grid.label[1] = (aledg_vtu_label){"part", .number = mesh->part};
    list_arrays(source->run, &grid, &pool);
    const bool failed = aledg_pool_check(&pool, error) || aledg_write_vtu(&grid, stream, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}

aledg_vtu_suffix aledg_vtu_suffix_of(int part, int64_t frame)
{
    aledg_vtu_suffix suffix;
    if (part < 0)
        (void)snprintf(suffix.text, sizeof suffix.text, "_%04lld.vtu", (long long)frame);
    else
        (void)snprintf(suffix.text, sizeof suffix.text, "_b%d_%04lld.vtu", part, (long long)frame);
    return suffix;
}

void aledg_write_pvd(const aledg_vtk_source *source, aledg_frames frames,
                     const aledg_names *boundaries, const char *stem, FILE *stream)
{
    (void)fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
                "<Collection>\n",
                stream);
    for (int64_t frame = frames.first; frame < frames.end; frame++)
        for (int part = boundaries->count ? 0 : -1; part < boundaries->count; part++) {
            (void)fprintf(stream, "<DataSet timestep=\"%s\" part=\"%d",
                          aledg_text_digits(aledg_vtk_time(source, frame)).text,
                          part < 0 ? 0 : part);
            if (part >= 0) {
                (void)fputs("\" name=\"", stream);
                aledg_write_xml_text(stream, boundaries->name[part]);
            }
            (void)fputs("\" file=\"", stream);
            aledg_write_xml_text(stream, stem);
            (void)fprintf(stream, "%s\"/>\n", aledg_vtu_suffix_of(part, frame).text);
        }
    (void)fputs("</Collection>\n</VTKFile>\n", stream);
}
