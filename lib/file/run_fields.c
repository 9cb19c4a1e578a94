/* The fields of the frames. Filling their room in advance would take as long as writing them all,
 * so it stays a hole, which reads as zeros. Hence 0 is their _FillValue, and they have an
 * add_offset that keeps a true 0 apart from it and is lost in the round-off of any other value. */
#include "file/run_layout.h"

#include <string.h>

static const double offset = -1e-300;

static const aledg_dataset_variable fields[ALEDG_RUN_FIELDS] = {
    {"position", NC_DOUBLE, "frame cell axis node",
     "moved Gauss-Lobatto nodes, first direction fastest"},
    {"velocity", NC_DOUBLE, "frame cell axis node", "velocity at the nodes"},
    {"pressure", NC_DOUBLE, "frame cell pressure_node",
     "pressure over density at the Gauss-Lobatto nodes of one degree less"}};

int aledg_run_define_fields(aledg_dataset *dataset, aledg_error *error)
{
    static const char *const coordinates[ALEDG_RUN_FIELDS] = {"time", "time position", "time"};
    for (int field = 0; field < ALEDG_RUN_FIELDS; field++) {
        const int id = aledg_dataset_define(dataset, &fields[field], error);
        if (id < 0 || aledg_dataset_set_number(dataset, id, "_FillValue", 0, error) ||
            aledg_dataset_set_number(dataset, id, "add_offset", offset, error) ||
            aledg_dataset_describe(dataset, id, "coordinates", coordinates[field], error))
            return -1;
    }
    return 0;
}

int aledg_run_find_fields(const aledg_dataset *dataset, aledg_run_layout *layout,
                          aledg_error *error)
{
    for (int field = 0; field < ALEDG_RUN_FIELDS; field++) {
        const int id = layout->field[field] = aledg_dataset_find(dataset, &fields[field], error);
        if (id < 0) return -1;
        size_t length = 0;
        if (nc_inq_attlen(dataset->id, id, "add_offset", &length) || length != 1 ||
            nc_get_att_double(dataset->id, id, "add_offset", &layout->offset[field]))
            layout->offset[field] = 0; /* as in older runs */
    }
    return 0;
}

static double *array_of(const aledg_cell_block *block, int field)
{
    double *const arrays[ALEDG_RUN_FIELDS] = {block->position, block->velocity, block->pressure};
    return arrays[field];
}

static size_t cell_values(const aledg_run_layout *layout, int field)
{
    return field == ALEDG_RUN_FIELDS - 1 ? layout->pressure_nodes
                                         : layout->dimension * layout->nodes;
}

static aledg_slab slab_of(const aledg_run_layout *layout, int field, size_t frame, size_t first,
                          size_t cells)
{
    const size_t third = field == ALEDG_RUN_FIELDS - 1 ? layout->pressure_nodes : layout->dimension;
    return (aledg_slab){{frame, first, 0, 0}, {1, cells, third, layout->nodes}};
}

int aledg_run_get_fields(const aledg_dataset *dataset, const aledg_run_layout *layout, size_t frame,
                         const aledg_cell_block *block, aledg_error *error)
{
    for (int field = 0; field < ALEDG_RUN_FIELDS; field++) {
        double *values = array_of(block, field);
        if (!values) continue;
        const aledg_slab slab = slab_of(layout, field, frame, block->first, block->count);
        const int status =
            nc_get_vara_double(dataset->id, layout->field[field], slab.start, slab.count, values);
        if (aledg_dataset_check(dataset, status, "cannot read", error)) return -1;
        const size_t count = block->count * cell_values(layout, field);
        for (size_t i = 0; i < count; i++) values[i] += layout->offset[field];
    }
    return 0;
}

/* Writes the writer's staged values as those of some cells. */
static int put_staged(aledg_run_writer *writer, int field, size_t frame, size_t first, size_t cells,
                      aledg_error *error)
{
    const aledg_slab slab = slab_of(&writer->layout, field, frame, first, cells);
    const int status = nc_put_vara_double(writer->dataset->id, writer->layout.field[field],
                                          slab.start, slab.count, writer->staged);
    return aledg_dataset_check(writer->dataset, status, "cannot write a frame", error);
}

int aledg_run_put_fields(aledg_run_writer *writer, const aledg_cell_block *block,
                         aledg_error *error)
{
    for (int field = 0; field < ALEDG_RUN_FIELDS; field++) {
        const size_t size = cell_values(&writer->layout, field), most = ALEDG_STAGED_VALUES / size;
        const double shift = writer->layout.offset[field];
        for (size_t done = 0; done < (size_t)block->count; done += most) {
            const size_t cells = block->count - done < most ? block->count - done : most;
            const double *values = array_of(block, field) + done * size;
            for (size_t i = 0; i < cells * size; i++) writer->staged[i] = values[i] - shift;
            if (put_staged(writer, field, writer->frames, block->first + done, cells, error))
                return -1;
        }
    }
    return 0;
}

/* Backwards, so that after a kill its first position still shows that the frame was begun. */
static int blank_frame(aledg_run_writer *writer, size_t frame, aledg_error *error)
{
    memset(writer->staged, 0, ALEDG_STAGED_VALUES * sizeof *writer->staged);
    for (int field = ALEDG_RUN_FIELDS - 1; field >= 0; field--) {
        const size_t most = ALEDG_STAGED_VALUES / cell_values(&writer->layout, field);
        for (size_t left = writer->layout.cells, cells = 0; left > 0; left -= cells) {
            cells = left < most ? left : most;
            if (put_staged(writer, field, frame, left - cells, cells, error)) return -1;
        }
    }
    return 0;
}

int aledg_run_blank_later_frames(aledg_run_writer *writer, aledg_error *error)
{
    size_t end = writer->frames;
    for (double first = 0; end < writer->layout.frames; end++) {
        const int status = nc_get_var1_double(writer->dataset->id, writer->layout.field[0],
                                              (const size_t[4]){end}, &first);
        if (aledg_dataset_check(writer->dataset, status, "cannot read", error)) return -1;
        if (first == 0) break;
    }
    while (end > (size_t)writer->frames)
        if (blank_frame(writer, --end, error)) return -1;
    return aledg_dataset_sync(writer->dataset, false, error);
}
