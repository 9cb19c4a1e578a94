/* Arrays are appended raw, one after the other, each behind its length in bytes. Each takes its own
 * pass over the frame, so that the stream need not seek and no array is held in memory. */
#include "post/vtk.h"

#include "base/text.h"
#include "post/sample.h"

#include <inttypes.h>
#include <string.h>

enum { LAGRANGE_QUADRILATERAL = 70, LAGRANGE_HEXAHEDRON = 72 };

/* The kinds of array. SCALAR stands for as many as the run has. */
enum { VELOCITY, PRESSURE, VORTICITY, Q, SCALAR, POINTS, CONNECTIVITY, OFFSETS, TYPES, ARRAYS };

static const struct {
    const char *name, *type;
    int components, bytes;
    const char *before; /* the markup that leads up to it */
} arrays[ARRAYS] = {
    {"velocity", "Float64", 3, 8, "<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n"},
    {"pressure", "Float64", 1, 8, ""},
    {"vorticity", "Float64", 3, 8, ""},
    {"Q", "Float64", 1, 8, ""},
    {NULL, "Float64", 1, 8, ""},
    {"Points", "Float64", 3, 8, "</PointData>\n<Points>\n"},
    {"connectivity", "Int64", 1, 8, "</Points>\n<Cells>\n"},
    {"offsets", "Int64", 1, 8, ""},
    {"types", "UInt8", 1, 1, ""}};

/* VTK numbers a Lagrange cell's points by corners, edges, faces and interior. Along each axis a
 * part lies at the lower end (0), at the upper end (1) or between them (*). Its own points go in
 * rising order, first axis fastest. This is the order of file version 1.0, the newest that meshio
 * reads. Later versions swap two edges of the hexahedron, and VTK converts when it reads. */
static const char *const quadrilateral_parts = "000 100 110 010 *00 1*0 *10 0*0 **0";
static const char *const hexahedron_parts = "000 100 110 010 001 101 111 011 "
                                            "*00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 01* 11* "
                                            "0** 1** *0* *1* **0 **1 ***";

typedef struct {
    aledg_lattice lattice;
    int64_t *order; /* the lattice's point for each of VTK's */
    double *values; /* of one cell */
    int array;
    FILE *stream;
} grid_writer;

static int64_t *order_part(const char *part, int degree, int64_t *order)
{
    int first[3], last[3];
    for (int axis = 0; axis < 3; axis++) {
        first[axis] = part[axis] == '*' ? 1 : (part[axis] - '0') * degree;
        last[axis] = part[axis] == '*' ? degree - 1 : first[axis];
    }
    for (int k = first[2]; k <= last[2]; k++)
        for (int j = first[1]; j <= last[1]; j++)
            for (int i = first[0]; i <= last[0]; i++)
                *order++ = i + (degree + 1) * (j + (degree + 1) * k);
    return order;
}

static void take_values(const aledg_sample *sample, int array, double *values)
{
    if (array == VELOCITY) memcpy(values, sample->velocity, sizeof sample->velocity);
    if (array == PRESSURE) *values = sample->pressure;
    if (array == VORTICITY) aledg_vorticity(sample, values);
    if (array == Q) *values = aledg_q_criterion(sample);
    if (array == SCALAR) *values = sample->scalar;
    if (array == POINTS) memcpy(values, sample->position, sizeof sample->position);
}

static int write_cell_values(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    grid_writer *writer = context;
    const bool derived = writer->array == VORTICITY || writer->array == Q;
    const size_t components = arrays[writer->array].components;
    aledg_lattice_fill(&writer->lattice, cell, derived ? ALEDG_WITH_GRADIENT : ALEDG_VALUES);
    for (int point = 0; point < writer->lattice.count; point++)
        take_values(&writer->lattice.sample[writer->order[point]], writer->array,
                    writer->values + point * components);
    (void)fwrite(writer->values, components * sizeof(double), writer->lattice.count,
                 writer->stream);
    return 0;
}

static int copies_of(const aledg_run_file *run, int array)
{
    return array == SCALAR ? run->scalars.count : 1;
}

static int64_t entry_count(const aledg_run_file *run, int array)
{
    return array < OFFSETS ? run->cells * run->nodes : run->cells;
}

static uint64_t byte_count(const aledg_run_file *run, int array)
{
    return (uint64_t)entry_count(run, array) * arrays[array].components * arrays[array].bytes;
}

/* Cells share no points, since the fields jump between them. */
static void write_topology(const aledg_run_file *run, int array, FILE *stream)
{
    const int type = run->dimension == 3 ? LAGRANGE_HEXAHEDRON : LAGRANGE_QUADRILATERAL;
    for (int64_t i = 0; i < entry_count(run, array); i++) {
        const int64_t value = array == CONNECTIVITY ? i : (i + 1) * run->nodes;
        if (array == TYPES)
            (void)fputc(type, stream);
        else
            (void)fwrite(&value, sizeof value, 1, stream);
    }
}

static void write_attribute_text(FILE *stream, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'\t\n\r", *text))
            (void)fprintf(stream, "&#%d;", *text);
        else
            (void)fputc(*text, stream);
}

static void declare_array(int array, const char *name, uint64_t offset, FILE *stream)
{
    (void)fprintf(stream, "%s<DataArray type=\"%s\" Name=\"", arrays[array].before,
                  arrays[array].type);
    write_attribute_text(stream, name);
    (void)fprintf(stream,
                  "\" NumberOfComponents=\"%d\" format=\"appended\" offset=\"%" PRIu64 "\"/>\n",
                  arrays[array].components, offset);
}

static void write_markup(const aledg_run_file *run, int64_t frame, FILE *stream)
{
    (void)fprintf(stream,
                  "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                  "byte_order=\"%s\" header_type=\"UInt64\">\n<UnstructuredGrid>\n<FieldData>\n"
                  "<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
                  "format=\"ascii\">%s</DataArray>\n</FieldData>\n"
                  "<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%" PRId64 "\">\n",
                  __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian",
                  aledg_text_digits(run->frame_time[frame]).text, entry_count(run, POINTS),
                  run->cells);
    uint64_t offset = 0;
    for (int array = 0; array < ARRAYS; array++)
        for (int copy = 0; copy < copies_of(run, array); copy++) {
            declare_array(array, array == SCALAR ? run->scalars.name[copy] : arrays[array].name,
                          offset, stream);
            offset += sizeof offset + byte_count(run, array);
        }
    (void)fputs("</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
                stream);
}

static int write_array(const aledg_run_file *run, int64_t frame, int copy, grid_writer *writer,
                       aledg_error *error)
{
    const uint64_t bytes = byte_count(run, writer->array);
    (void)fwrite(&bytes, sizeof bytes, 1, writer->stream);
    if (writer->array <= POINTS)
        return aledg_visit_scalars(run, frame, copy, writer->array == SCALAR, write_cell_values,
                                   writer, error);
    write_topology(run, writer->array, writer->stream);
    return 0;
}

static int write_grid(const aledg_run_file *run, int64_t frame, grid_writer *writer,
                      aledg_error *error)
{
    const char *parts = run->dimension == 3 ? hexahedron_parts : quadrilateral_parts;
    int64_t *order = writer->order;
    for (size_t at = 0; at < strlen(parts); at += 4)
        order = order_part(parts + at, run->header.degree, order);
    write_markup(run, frame, writer->stream);
    for (writer->array = 0; writer->array < ARRAYS; writer->array++)
        for (int copy = 0; copy < copies_of(run, writer->array); copy++)
            if (write_array(run, frame, copy, writer, error)) return -1;
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", writer->stream);
    return 0;
}

int aledg_write_vtu(const aledg_run_file *run, int64_t frame, FILE *stream, aledg_error *error)
{
    aledg_pool pool = {0};
    const aledg_element element = aledg_element_of(run->dimension, run->header.degree);
    const aledg_rule even = aledg_uniform(run->header.degree + 1);
    grid_writer writer = {.lattice = aledg_lattice_of(&element, &even, &pool), .stream = stream};
    writer.order = aledg_pool_get(&pool, run->nodes, sizeof *writer.order);
    writer.values = aledg_pool_get(&pool, run->nodes, 3 * sizeof *writer.values);
    const bool failed = aledg_pool_check(&pool, error) || write_grid(run, frame, &writer, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}

void aledg_write_pvd(const aledg_run_file *run, aledg_frames frames, const char *stem, FILE *stream)
{
    (void)fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
                "<Collection>\n",
                stream);
    for (int64_t frame = frames.first; frame < frames.end; frame++) {
        (void)fprintf(stream, "<DataSet timestep=\"%s\" part=\"0\" file=\"",
                      aledg_text_digits(run->frame_time[frame]).text);
        write_attribute_text(stream, stem);
        (void)fprintf(stream, ALEDG_VTU_SUFFIX "\"/>\n", (long long)frame);
    }
    (void)fputs("</Collection>\n</VTKFile>\n", stream);
}
