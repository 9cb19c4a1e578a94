#include "flow/snapshot.h"

#include "flow/state.h"
#include "space/field.h"

#include <stdio.h>

static const struct {
    const char *name, *meaning;
    bool is_vector, is_change;
} level_fields[] = {
    [ALEDG_LEVEL_VELOCITY] = {"velocity", "velocity", true, false},
    [ALEDG_LEVEL_PRESSURE] = {"pressure", "pressure over density", false, false},
    [ALEDG_LEVEL_POSITION] = {"position", "position less the cell's unmoved first node", true,
                              false},
    [ALEDG_LEVEL_MOMENTUM_CHANGE] = {"momentum_change", "for the momentum solve's guess", true,
                                     true},
    [ALEDG_LEVEL_PENALTY_CHANGE] = {"penalty_change", "for the penalty solve's guess", true, true},
    [ALEDG_LEVEL_PRESSURE_CHANGE] = {"pressure_change", "for the pressure correction's guess",
                                     false, true}};

_Static_assert(sizeof level_fields / sizeof *level_fields == ALEDG_LEVEL_FIELDS,
               "checkpoints need a name for each field of a level");

static void archive_level(const aledg_flow *flow, int index, aledg_time_level *level,
                          aledg_archive *archive)
{
    const struct {
        const char *name, *meaning;
        double *values;
        int count;
    } parts[] = {{"time", "time of the level", &level->time, 1},
                 {"bodies", "dx dy dz angle vx vy vz omega of each body", level->bodies,
                  flow->problem->body_count * ALEDG_BODY_VALUES},
                 {"acceleration", "of each free coordinate", level->freedoms[ALEDG_ACCELERATION],
                  flow->free_bodies.count},
                 {"fluid_load", "on each free coordinate", level->freedoms[ALEDG_FLUID_LOAD],
                  flow->free_bodies.count}};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        char name[64];
        (void)snprintf(name, sizeof name, "%s_%d", parts[i].name, index);
        archive->exchange(archive, name, parts[i].meaning, parts[i].values, parts[i].count);
    }
}

static void archive_coupling(aledg_coupling_memory *coupling, int count, aledg_archive *archive)
{
    if (count == 0) return;
    archive->exchange(archive, "added_mass", "matrix of the free coordinates", coupling->added_mass,
                      count * count);
    coupling->measured = aledg_archive_count(archive, "added_mass_is_known",
                                             "1 once it is measured", coupling->measured, 1);
    aledg_archive_number(archive, "coupling_error", "recent error of the bodies' predictor",
                         &coupling->usual_error);
}

/* The other measures serve only the level's record, which is in the run already. */
static void archive_measures(aledg_flow *flow, aledg_archive *archive)
{
    aledg_measures *measures = &flow->measures;
    measures->step =
        aledg_archive_count(archive, "step", "steps taken", measures->step, INT64_C(1) << 53);
    measures->time = flow->history.level[0].time;
    aledg_archive_number(archive, "dt", "size of the last step", &measures->dt);
    aledg_archive_number(archive, "energy", "mean kinetic energy", &measures->energy);
    aledg_archive_number(archive, "courant_rate", "Courant number per unit of dt",
                         &flow->courant_rate);
}

void aledg_flow_archive(aledg_flow *flow, aledg_archive *archive)
{
    aledg_history *history = &flow->history;
    history->known = (int)aledg_archive_count(archive, "known_levels", "levels with a velocity",
                                              history->known, ALEDG_MAX_LEVELS);
    history->solved = (int)aledg_archive_count(archive, "solved_levels", "levels made by steps",
                                               history->solved, history->known);
    history->momentum_is_whole = aledg_archive_count(
        archive, "momentum_is_whole", "1 if momentum_change holds the intermediate velocity",
        history->momentum_is_whole, 1);
    aledg_archive_number(archive, "boundary_speed", "largest integral of |u| over the boundary",
                         &history->boundary_speed);
    for (int i = 0; i < history->known; i++) archive_level(flow, i, &history->level[i], archive);
    archive_coupling(&history->coupling, flow->free_bodies.count, archive);
    archive_measures(flow, archive);
}

static bool counts(const aledg_flow *flow, int level, int field)
{
    if (!flow->history.level[level].field[field]) return false;
    if (field == ALEDG_LEVEL_POSITION && !flow->placement.moves) return false;
    return level < (level_fields[field].is_change ? flow->history.solved : flow->history.known);
}

bool aledg_flow_snapshot_field(const aledg_flow *flow, int index, aledg_snapshot_field *field)
{
    for (int at = 0; at < ALEDG_MAX_LEVELS * ALEDG_LEVEL_FIELDS; at++) {
        const int level = at / ALEDG_LEVEL_FIELDS, kind = at % ALEDG_LEVEL_FIELDS;
        if (!counts(flow, level, kind) || index-- > 0) continue;
        *field = (aledg_snapshot_field){.meaning = level_fields[kind].meaning,
                                        .size = level_fields[kind].is_vector
                                                    ? flow->space.dimension * flow->space.points
                                                    : flow->pressure_space.points,
                                        .level = level,
                                        .field = kind};
        (void)snprintf(field->name, sizeof field->name, "%s_%d", level_fields[kind].name, level);
        return true;
    }
    return false;
}

void aledg_flow_save_cell(const aledg_flow *flow, const aledg_snapshot_field *field,
                          aledg_global cell, double *values)
{
    aledg_get_cell(flow->history.level[field->level].field[field->field], field->size,
                   flow->domain.local[cell], values);
    if (field->field != ALEDG_LEVEL_PRESSURE || !flow->boundary.reference.in_use) return;
    const double *reference =
        aledg_reference_on_cell(flow, field->level, flow->domain.local[cell], false);
    for (int q = 0; q < field->size; q++) values[q] += reference[q];
}

void aledg_flow_load_cell(aledg_flow *flow, const aledg_snapshot_field *field, aledg_global cell,
                          const double *values)
{
    aledg_doubles *target = flow->history.level[field->level].field[field->field];
    aledg_local local = flow->domain.local[cell];
    aledg_set_cell(target, field->size, local, values);
    if (field->field == ALEDG_LEVEL_PRESSURE)
        aledg_declare_pressure(flow, target, ALEDG_HOLDS_WHOLE);
    if (field->field != ALEDG_LEVEL_POSITION || local != flow->domain.cells - 1) return;
    /* Spare lanes hold the geometry of the last cell. */
    while (++local % ALEDG_LANES) aledg_set_cell(target, field->size, local, values);
}
