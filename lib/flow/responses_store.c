/* The responses in a checkpoint, so that a resumed run mends its steps as the unbroken one would.
 */
#include "flow/mending.h"
#include "flow/private.h"

#include "space/field.h"

#include <stdio.h>

static bool describe(void *owner, int number, aledg_stored_field *field)
{
    const aledg_flow *flow = owner;
    const int index = aledg_first_response(flow) + number / 2;
    if (flow->responses.origin.rate == 0 || index >= aledg_constraint_count(flow)) return false;
    const aledg_grid *grid = flow->grid;
    const bool is_pressure = number % 2;
    *field = (aledg_stored_field){.meaning = "response to an outlet's pressure or to a bulk force",
                                  .size = is_pressure ? grid->pressure_space.points
                                                      : grid->space.dimension * grid->space.points,
                                  .level = index,
                                  .index = is_pressure};
    (void)snprintf(field->name, sizeof field->name, "response_%s_%d",
                   is_pressure ? "pressure" : "velocity", index);
    return true;
}

static aledg_doubles *stored(const aledg_flow *flow, const aledg_stored_field *field)
{
    return flow->responses.fields[field->level] + field->index * flow->grid->size;
}

static void save_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      double *values)
{
    const aledg_flow *flow = owner;
    aledg_get_cell(stored(flow, field), field->size, flow->grid->domain.local[cell], values);
}

static void load_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      const double *values)
{
    const aledg_flow *flow = owner;
    aledg_set_cell(stored(flow, field), field->size, flow->grid->domain.local[cell], values);
}

void aledg_register_responses(aledg_registry *registry, aledg_flow *flow)
{
    if (flow->responses.fields)
        aledg_register_store(registry, &(aledg_store){flow, describe, save_cell, load_cell});
}
