/* The flow's fields, on their way to frames and checkpoints and back. */
#include "flow/private.h"

#include "space/field.h"

#include <stdio.h>

enum { POSITION = ALEDG_LEVEL_FIELDS, CARRIED, LAGGING_FORCE, STORED_FIELDS };

static const struct {
    const char *name, *meaning;
    bool is_vector, is_change;
} level_fields[STORED_FIELDS] = {
    [ALEDG_LEVEL_VELOCITY] = {"velocity", "velocity", true, false},
    [ALEDG_LEVEL_PRESSURE] = {"pressure", "pressure over density", false, false},
    [ALEDG_LEVEL_MOMENTUM_CHANGE] = {"momentum_change", "for the momentum solve's guess", true,
                                     true},
    [ALEDG_LEVEL_PENALTY_CHANGE] = {"penalty_change", "for the penalty solve's guess", true, true},
    [ALEDG_LEVEL_PRESSURE_CHANGE] = {"pressure_change", "for the pressure correction's guess",
                                     false, true},
    [POSITION] = {"position", "position less the cell's unmoved first node", true, false},
    [CARRIED] = {"carried", "velocity carried to the newest level's time", true, false},
    [LAGGING_FORCE] = {"lagging_force", "right side of the sub-steps", true, false}};

static void *stored(const aledg_flow *flow, int level, int field)
{
    const aledg_substeps *substeps = &flow->substeps;
    if (field == CARRIED) return level > 0 && level <= substeps->kept_count ? substeps->kept : NULL;
    if (field == LAGGING_FORCE) return substeps->has_source ? substeps->source[level] : NULL;
    if (field != POSITION) return flow->history.level[level].field[field];
    return flow->grid->placement.moves ? flow->path->past[level].position : NULL;
}

static bool counts(const aledg_flow *flow, int level, int field)
{
    return stored(flow, level, field) &&
           level < (level_fields[field].is_change ? flow->clock->solved : flow->clock->known);
}

static bool describe(void *owner, int index, aledg_stored_field *field)
{
    const aledg_flow *flow = owner;
    for (int at = 0; at < ALEDG_MAX_LEVELS * STORED_FIELDS; at++) {
        const int level = at / STORED_FIELDS, kind = at % STORED_FIELDS;
        if (!counts(flow, level, kind) || index-- > 0) continue;
        *field = (aledg_stored_field){.meaning = level_fields[kind].meaning,
                                      .size = level_fields[kind].is_vector
                                                  ? flow->grid->space.dimension *
                                                        flow->grid->space.points
                                                  : flow->grid->pressure_space.points,
                                      .level = level,
                                      .index = kind};
        (void)snprintf(field->name, sizeof field->name, "%s_%d", level_fields[kind].name, level);
        return true;
    }
    return false;
}

/* Moves a cell's values into a field of the sub-steps, or else out of it. */
static void move_carried(const aledg_flow *flow, const aledg_stored_field *field, aledg_global cell,
                         const double *in, double *out)
{
    const int d = flow->grid->space.dimension, points = flow->grid->space.points;
    const int count = field->index == CARRIED ? flow->substeps.kept_count : 1,
              which = field->index == CARRIED ? field->level - 1 : 0;
    const aledg_local local = flow->grid->domain.local[cell];
    const aledg_share share = aledg_carried_share(flow, stored(flow, field->level, field->index),
                                                  count, local / ALEDG_LANES);
    for (int at = 0; at < d * points; at++) {
        const int place = (at % points * count + which) * d + at / points;
        aledg_doubles lanes = aledg_share_get(share, place);
        if (in) {
            lanes[local % ALEDG_LANES] = in[at];
            aledg_share_set(share, place, lanes);
        } else if (out) {
            out[at] = lanes[local % ALEDG_LANES];
        }
    }
}

static void save_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      double *values)
{
    const aledg_flow *flow = owner;
    if (field->index >= CARRIED) {
        move_carried(flow, field, cell, NULL, values);
        return;
    }
    aledg_get_cell(stored(flow, field->level, field->index), field->size,
                   flow->grid->domain.local[cell], values);
    if (field->index != ALEDG_LEVEL_PRESSURE || !flow->boundary.reference.in_use) return;
    const double *reference =
        aledg_reference_on_cell(flow, field->level, flow->grid->domain.local[cell], false);
    for (int q = 0; q < field->size; q++) values[q] += reference[q];
}

static void load_cell(void *owner, const aledg_stored_field *field, aledg_global cell,
                      const double *values)
{
    aledg_flow *flow = owner;
    if (field->index >= CARRIED) {
        move_carried(flow, field, cell, values, NULL);
        return;
    }
    aledg_doubles *target = stored(flow, field->level, field->index);
    aledg_local local = flow->grid->domain.local[cell];
    aledg_set_cell(target, field->size, local, values);
    if (field->index == ALEDG_LEVEL_PRESSURE)
        aledg_declare_pressure(flow, target, ALEDG_HOLDS_WHOLE);
    if (field->index != POSITION || local != flow->grid->domain.cells - 1) return;
    /* Spare lanes hold the geometry of the last cell. */
    while (++local % ALEDG_LANES) aledg_set_cell(target, field->size, local, values);
}

static void export_cell(void *owner, int index, aledg_global cell, double *values)
{
    const aledg_flow *flow = owner;
    const aledg_grid *grid = flow->grid;
    aledg_doubles *const *field = flow->history.level[0].field;
    const aledg_local local = grid->domain.local[cell];
    if (index == ALEDG_POSITION_FIELD) {
        aledg_export_position(&grid->placement, flow->path->past[0].position, local, values);
    } else if (index == ALEDG_VELOCITY_FIELD) {
        aledg_export_field(&grid->space, grid->space.dimension, field[ALEDG_LEVEL_VELOCITY], local,
                           values);
    } else {
        aledg_export_field(&grid->pressure_space, 1, field[ALEDG_LEVEL_PRESSURE], local, values);
        if (!flow->boundary.reference.in_use) return;
        const double *reference = aledg_reference_on_cell(flow, 0, local, true);
        for (int q = 0; q < grid->pressure_space.points; q++) values[q] += reference[q];
    }
}

static void take_over_cell(void *owner, int index, aledg_global cell, const double *values)
{
    aledg_stored_field field;
    (void)describe(
        owner, index == ALEDG_VELOCITY_FIELD ? ALEDG_LEVEL_VELOCITY : ALEDG_LEVEL_PRESSURE, &field);
    load_cell(owner, &field, cell, values);
}

static int start_from_run(void *owner, int index, bool is_loaded, aledg_error *error)
{
    (void)index, (void)is_loaded, (void)error;
    aledg_forget_outlets(owner);
    return 0;
}

void aledg_register_flow(aledg_registry *registry, aledg_flow *flow)
{
    for (int i = 0; i < ALEDG_FLOW_FIELDS; i++) {
        aledg_frame_field field =
            aledg_flow_field_shape(i, flow->grid->space.dimension, flow->problem->degree);
        field.owner = flow;
        field.export_cell = export_cell;
        if (i != ALEDG_POSITION_FIELD) field.load_cell = take_over_cell;
        if (i == ALEDG_PRESSURE_FIELD) field.start = start_from_run;
        aledg_register_field(registry, &field);
    }
    aledg_register_column(registry, &(aledg_column){"substeps", "sub-steps of the convection",
                                                    ALEDG_PER_STEP, &flow->substeps.taken, 0});
    aledg_register_store(registry, &(aledg_store){flow, describe, save_cell, load_cell});
    aledg_register_constraints(registry, flow);
    aledg_register_responses(registry, flow);
    aledg_register_viscosity(registry, flow);
}
