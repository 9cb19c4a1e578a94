#include "run/flow_fields.h"

#include "file/run_file.h"
#include "flow/snapshot.h"

#include <stdio.h>
#include <string.h>

/* The flow exports a cell's three fields at once, so the last cell is kept. */
typedef struct {
    aledg_flow *flow;
    aledg_global cell;
    int64_t step;
    int size[ALEDG_FLOW_FIELDS];
    double *values[ALEDG_FLOW_FIELDS];
} exporter;

static void export_cell(void *owner, int index, aledg_global cell, double *values)
{
    exporter *self = owner;
    const int64_t step = aledg_flow_measures(self->flow)->step;
    if (cell != self->cell || step != self->step)
        aledg_flow_export_cell(self->flow, cell, self->values[ALEDG_POSITION_FIELD],
                               self->values[ALEDG_VELOCITY_FIELD],
                               self->values[ALEDG_PRESSURE_FIELD]);
    self->cell = cell;
    self->step = step;
    memcpy(values, self->values[index], self->size[index] * sizeof *values);
}

static void take_over_cell(void *owner, int index, aledg_global cell, const double *values)
{
    const exporter *self = owner;
    aledg_snapshot_field field;
    const int newest =
        index == ALEDG_VELOCITY_FIELD ? ALEDG_SNAPSHOT_VELOCITY : ALEDG_SNAPSHOT_PRESSURE;
    (void)aledg_flow_snapshot_field(self->flow, newest, &field);
    aledg_flow_load_cell(self->flow, &field, cell, values);
}

static bool describe(void *flow, int number, aledg_stored_field *field)
{
    aledg_snapshot_field own;
    if (!aledg_flow_snapshot_field(flow, number, &own)) return false;
    *field = (aledg_stored_field){
        .meaning = own.meaning, .size = own.size, .level = own.level, .index = own.field};
    (void)snprintf(field->name, sizeof field->name, "%s", own.name);
    return true;
}

static aledg_snapshot_field as_snapshot(const aledg_stored_field *field)
{
    return (aledg_snapshot_field){
        .size = field->size, .level = field->level, .field = field->index};
}

static void save_cell(void *flow, const aledg_stored_field *field, aledg_global cell,
                      double *values)
{
    const aledg_snapshot_field own = as_snapshot(field);
    aledg_flow_save_cell(flow, &own, cell, values);
}

static void load_cell(void *flow, const aledg_stored_field *field, aledg_global cell,
                      const double *values)
{
    const aledg_snapshot_field own = as_snapshot(field);
    aledg_flow_load_cell(flow, &own, cell, values);
}

void aledg_register_flow(aledg_registry *registry, aledg_flow *flow, int dimension, int degree)
{
    exporter *self = aledg_pool_get(registry->pool, 1, sizeof *self);
    if (!self) return;
    *self = (exporter){.flow = flow, .cell = -1};
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++) {
        aledg_frame_field field = aledg_flow_field_shape(i, dimension, degree);
        field.owner = self;
        field.export_cell = export_cell;
        if (i != ALEDG_POSITION_FIELD) field.load_cell = take_over_cell;
        self->size[i] = aledg_field_size(&field, dimension);
        self->values[i] = aledg_pool_get(registry->pool, self->size[i], sizeof(double));
        aledg_register_field(registry, &field);
    }
    aledg_register_store(registry, &(aledg_store){flow, describe, save_cell, load_cell});
}
