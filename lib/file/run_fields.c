/* The fields of the frames. Filling their room in advance would take as long as writing them all,
 * so it stays a hole, which reads as zeros. Hence 0 is their _FillValue, and they have an
 * add_offset that keeps a true 0 apart from it and is lost in the round-off of any other value. */
#include "file/run_layout.h"

#include <string.h>

static const double offset = -1e-300;

int aledg_run_define_fields(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error)
{
    for (int i = 0; i < header->contents->field_count; i++) {
        const aledg_frame_field *field = &header->contents->fields[i];
        const aledg_dataset_variable variable = aledg_field_variable(field, header->degree);
        const bool is_placed =
            i != ALEDG_POSITION_FIELD && field->components > 1 && field->degree == header->degree;
        const int id = aledg_dataset_define(dataset, &variable, error);
        if (id < 0 || aledg_dataset_set_number(dataset, id, "_FillValue", 0, error) ||
            aledg_dataset_set_number(dataset, id, "add_offset", offset, error) ||
            aledg_dataset_describe(dataset, id, "coordinates", is_placed ? "time position" : "time",
                                   error) ||
            (i >= ALEDG_FLOW_FIELDS && aledg_run_mark_further(dataset, id, error)))
            return -1;
    }
    return 0;
}

int aledg_run_find_fields(const aledg_dataset *dataset, aledg_run_layout *layout,
                          aledg_error *error)
{
    aledg_pool *pool = layout->contents.pool;
    layout->field = aledg_pool_get(pool, layout->contents.field_count, sizeof *layout->field);
    if (aledg_pool_check(pool, error)) return -1;
    for (int i = 0; i < layout->contents.field_count; i++) {
        const aledg_frame_field *field = &layout->contents.fields[i];
        const aledg_dataset_variable variable = aledg_field_variable(field, layout->degree);
        aledg_field_place *place = &layout->field[i];
        place->id = aledg_dataset_find(dataset, &variable, error);
        if (place->id < 0) return -1;
        place->size = aledg_field_size(field, (int)layout->dimension);
        size_t length = 0;
        if (nc_inq_attlen(dataset->id, place->id, "add_offset", &length) || length != 1 ||
            nc_get_att_double(dataset->id, place->id, "add_offset", &place->offset))
            place->offset = 0; /* as in older runs */
    }
    return 0;
}

static aledg_hyperslab slab_of(const aledg_run_layout *layout, int field, size_t frame,
                               size_t first, size_t cells)
{
    const size_t components = layout->contents.fields[field].components;
    const size_t nodes = layout->field[field].size / components;
    return (aledg_hyperslab){{frame, first, 0, 0},
                             {1, cells, components > 1 ? components : nodes, nodes}};
}

int aledg_run_get_field(const aledg_dataset *dataset, const aledg_run_layout *layout, size_t frame,
                        const aledg_field_block *block, aledg_error *error)
{
    const aledg_field_place *place = &layout->field[block->field];
    const aledg_hyperslab slab = slab_of(layout, block->field, frame, block->first, block->count);
    const int status =
        nc_get_vara_double(dataset->id, place->id, slab.start, slab.count, block->values);
    if (aledg_dataset_check(dataset, status, "cannot read", error)) return -1;
    for (size_t i = 0; i < block->count * place->size; i++) block->values[i] += place->offset;
    return 0;
}

/* Writes the writer's staged values as those of some cells. */
static int put_staged(aledg_run_writer *writer, int field, size_t frame, size_t first, size_t cells,
                      aledg_error *error)
{
    const aledg_hyperslab slab = slab_of(&writer->layout, field, frame, first, cells);
    const int status = nc_put_vara_double(writer->dataset->id, writer->layout.field[field].id,
                                          slab.start, slab.count, writer->staged);
    return aledg_dataset_check(writer->dataset, status, "cannot write a frame", error);
}

int aledg_run_put_field(aledg_run_writer *writer, const aledg_field_block *block,
                        aledg_error *error)
{
    const size_t size = writer->layout.field[block->field].size, most = ALEDG_STAGED_VALUES / size;
    const double shift = writer->layout.field[block->field].offset;
    for (size_t done = 0; done < (size_t)block->count; done += most) {
        const size_t cells = block->count - done < most ? block->count - done : most;
        const double *values = block->values + done * size;
        for (size_t i = 0; i < cells * size; i++) writer->staged[i] = values[i] - shift;
        if (put_staged(writer, block->field, writer->frames, block->first + done, cells, error))
            return -1;
    }
    return 0;
}

/* Backwards, so that after a kill its first position still shows that the frame was begun. */
static int blank_frame(aledg_run_writer *writer, size_t frame, aledg_error *error)
{
    memset(writer->staged, 0, ALEDG_STAGED_VALUES * sizeof *writer->staged);
    for (int field = writer->layout.contents.field_count - 1; field >= 0; field--) {
        const size_t most = ALEDG_STAGED_VALUES / writer->layout.field[field].size;
        for (size_t left = writer->layout.cells, cells = 0; left > 0; left -= cells) {
            cells = left < most ? left : most;
            if (put_staged(writer, field, frame, left - cells, cells, error)) return -1;
        }
    }
    return 0;
}

int aledg_run_blank_later_frames(aledg_run_writer *writer, aledg_error *error)
{
    const int position = writer->layout.field[ALEDG_POSITION_FIELD].id;
    size_t end = writer->frames;
    for (double first = 0; end < writer->layout.frames; end++) {
        const int status =
            nc_get_var1_double(writer->dataset->id, position, (const size_t[4]){end}, &first);
        if (aledg_dataset_check(writer->dataset, status, "cannot read", error)) return -1;
        if (first == 0) break;
    }
    while (end > (size_t)writer->frames)
        if (blank_frame(writer, --end, error)) return -1;
    return aledg_dataset_sync(writer->dataset, false, error);
}
