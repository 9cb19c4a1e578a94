/* Arrays are appended raw, one after the other, each behind its length in bytes. So the stream need
 * not seek, and no array is held in memory. */
#include "post/vtu.h"

#include "base/text.h"

#include <inttypes.h>
#include <string.h>

/* VTK numbers a Lagrange cell's points by corners, edges, faces and interior. Along each axis a
 * part lies at the lower end (0), at the upper end (1) or between them (*). Its own points go in
 * rising order, first axis fastest. This is the order of file version 1.0, the newest that meshio
 * reads. Later versions swap two edges of the hexahedron, and VTK converts when it reads. */
static const struct {
    int type;
    const char *parts;
} shapes[3] = {{68, "000 100 *00"},
               {70, "000 100 110 010 *00 1*0 *10 0*0 **0"},
               {72, "000 100 110 010 001 101 111 011 "
                    "*00 1*0 *10 0*0 *01 1*1 *11 0*1 00* 10* 01* 11* "
                    "0** 1** *0* *1* **0 **1 ***"}};

static int *order_part(const char *part, int degree, int *order)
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

const int *aledg_vtu_order(int dimension, int degree, aledg_pool *pool)
{
    const char *parts = shapes[dimension - 1].parts;
    int *order = aledg_pool_get(pool, aledg_power(degree + 1, dimension), sizeof *order);
    int *next = order;
    for (size_t at = 0; order && at < strlen(parts); at += 4)
        next = order_part(parts + at, degree, next);
    return order;
}

void aledg_write_xml_text(FILE *stream, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"'\t\n\r", *text))
            (void)fprintf(stream, "&#%d;", *text);
        else
            (void)fputc(*text, stream);
}

/* The arrays are gone through twice: for their markup, and then for their data. */
typedef struct {
    const aledg_vtu *grid;
    FILE *stream;
    int64_t nodes; /* of a cell */
    bool is_data;
    uint64_t offset;
} pass;

static void mark(const pass *p, const char *text)
{
    if (!p->is_data) (void)fputs(text, p->stream);
}

/* Returns whether the array's data is to follow. */
static bool begin_array(pass *p, const char *name, const char *type, int components,
                        uint64_t bytes_per_cell)
{
    const uint64_t bytes = p->grid->cells * bytes_per_cell;
    if (p->is_data) {
        (void)fwrite(&bytes, sizeof bytes, 1, p->stream);
        return true;
    }
    (void)fprintf(p->stream, "<DataArray type=\"%s\" Name=\"", type);
    aledg_write_xml_text(p->stream, name);
    (void)fprintf(p->stream,
                  "\" NumberOfComponents=\"%d\" format=\"appended\" offset=\"%" PRIu64 "\"/>\n",
                  components, p->offset);
    p->offset += sizeof bytes + bytes;
    return false;
}

static int put_doubles(pass *p, const aledg_vtu_array *array, aledg_error *error)
{
    const int components = array->components ? array->components : 1;
    const int64_t values = array->components ? components * p->nodes : 1;
    if (!begin_array(p, array->name, "Float64", components, values * sizeof(double))) return 0;
    return p->grid->write(p->grid->context, array, p->stream, error);
}

static void put_topology(pass *p)
{
    const int64_t cells = p->grid->cells, points = cells * p->nodes;
    if (begin_array(p, "connectivity", "Int64", 1, p->nodes * sizeof(int64_t)))
        for (int64_t i = 0; i < points; i++) (void)fwrite(&i, sizeof i, 1, p->stream);
    if (begin_array(p, "offsets", "Int64", 1, sizeof(int64_t)))
        for (int64_t end = p->nodes; end <= points; end += p->nodes)
            (void)fwrite(&end, sizeof end, 1, p->stream);
    if (begin_array(p, "types", "UInt8", 1, 1))
        for (int64_t i = 0; i < cells; i++)
            (void)fputc(shapes[p->grid->dimension - 1].type, p->stream);
}

static int put_arrays(pass *p, aledg_error *error)
{
    static const aledg_vtu_array points = {"Points", 3, ALEDG_VTU_POINTS};
    const aledg_vtu *grid = p->grid;
    const bool has_flow = grid->count > 0 && strcmp(grid->array->name, "velocity") == 0;
    mark(p, has_flow ? "<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n" : "<PointData>\n");
    for (int i = 0; i < grid->count; i++)
        if (grid->array[i].components > 0 && put_doubles(p, &grid->array[i], error)) return -1;
    mark(p, "</PointData>\n<CellData>\n");
    for (int i = 0; i < grid->count; i++)
        if (grid->array[i].components == 0 && put_doubles(p, &grid->array[i], error)) return -1;
    for (const aledg_vtu_label *l = grid->label; l < grid->label + ALEDG_VTU_LABELS; l++)
        if (l->number && begin_array(p, l->title, "Int32", 1, sizeof *l->number))
            (void)fwrite(l->number, sizeof *l->number, grid->cells, p->stream);
    mark(p, "</CellData>\n<Points>\n");
    if (put_doubles(p, &points, error)) return -1;
    mark(p, "</Points>\n<Cells>\n");
    put_topology(p);
    mark(p, "</Cells>\n</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_");
    return 0;
}

static void write_field_data(const aledg_vtu *grid, FILE *stream)
{
    (void)fprintf(stream,
                  "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" "
                  "NumberOfTuples=\"1\" format=\"ascii\">%s</DataArray>\n",
                  aledg_text_digits(grid->time).text);
    for (const aledg_vtu_label *l = grid->label; l < grid->label + ALEDG_VTU_LABELS; l++)
        for (int i = 0; l->number && i < l->names.count; i++) {
            (void)fprintf(stream, "<DataArray type=\"Int32\" Name=\"%s ", l->title);
            aledg_write_xml_text(stream, l->names.name[i]);
            (void)fprintf(stream, "\" NumberOfTuples=\"1\" format=\"ascii\">%d</DataArray>\n", i);
        }
    (void)fputs("</FieldData>\n", stream);
}

int aledg_write_vtu(const aledg_vtu *grid, FILE *stream, aledg_error *error)
{
    pass p = {grid, stream, .nodes = aledg_power(grid->degree + 1, grid->dimension)};
    (void)fprintf(stream,
                  "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
                  "byte_order=\"%s\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
                  __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
    write_field_data(grid, stream);
    (void)fprintf(stream, "<Piece NumberOfPoints=\"%" PRId64 "\" NumberOfCells=\"%" PRId64 "\">\n",
                  grid->cells * p.nodes, grid->cells);
    if (put_arrays(&p, error)) return -1;
    p.is_data = true;
    if (put_arrays(&p, error)) return -1;
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", stream);
    return 0;
}
