#include "file/run_layout.h"

#include "base/polynomial.h"
#include "file/mesh_file.h"

#include <string.h>

enum { MAX_NAME_BYTES = 1 << 24 };

static const aledg_dataset_variable frame_time = {"time", NC_DOUBLE, "frame", "time of the frame"};

static const aledg_dataset_variable tracks[ALEDG_FIRST_COLUMN] = {
    {"step", NC_INT64, "step", "number of the step; 0 is the start"},
    {"step_time", NC_DOUBLE, "step", "time after the step"},
    {"dt", NC_DOUBLE, "step", "size of the step"},
    {"courant", NC_DOUBLE, "step", "Courant number of the step"},
    {"energy", NC_DOUBLE, "step", "volume mean of |u|^2 / 2"},
    {"enstrophy", NC_DOUBLE, "step", "volume mean of |curl u|^2 / 2"},
    {"viscous", NC_DOUBLE, "step", "volume mean of nu |grad u|^2"},
    {"pressure_iterations", NC_INT, "step", "iterations of the pressure solves"},
    {"viscous_iterations", NC_INT, "step", "iterations of the viscous solves"},
    {"penalty_iterations", NC_INT, "step", "iterations of the penalty solves"},
    {"coupled_iterations", NC_INT, "step", "iterations of the coupled solves"},
    {"newton_iterations", NC_INT, "step", "Newton iterations"},
    {"body_iterations", NC_INT, "step", "iterations between flow and free bodies"},
    {"wall_time", NC_DOUBLE, "step", "seconds of wall time since the start"},
    {"time_error", NC_DOUBLE, "step", "estimated relative error of the step; NaN without one"},
    {"load", NC_DOUBLE, "step surface load_part load_component",
     "pressure and viscous part of fx fy fz tx ty tz, of the fluid on the surface"},
    {"body_state", NC_DOUBLE, "step body body_component", "dx dy dz angle vx vy vz omega"},
    {"probe_value", NC_DOUBLE, "step probe probe_component", "u v w p; NaN outside the mesh"}};

/* A group without items is left out, since only the unlimited dimension can be empty. */
static const struct {
    const char *dimension[3]; /* the items, then their values */
    size_t length[3];
    const char *name_length;
    aledg_dataset_variable names;
} groups[ALEDG_GROUP_COUNT] = {
    {{"surface", "load_part", "load_component"},
     {0, 2, ALEDG_LOAD_VALUES / 2},
     "surface_name_length",
     {"surface_name", NC_CHAR, "surface surface_name_length", "name of the surface"}},
    {{"body", "body_component", NULL},
     {0, ALEDG_BODY_VALUES, 1},
     "body_name_length",
     {"body_name", NC_CHAR, "body body_name_length", "name of the body"}},
    {{"probe", "probe_component", NULL},
     {0, ALEDG_PROBE_VALUES, 1},
     "probe_name_length",
     {"probe_name", NC_CHAR, "probe probe_name_length", "name of the probe"}}};

const aledg_names *aledg_run_items(const aledg_run_header *header, aledg_group group)
{
    if (group == ALEDG_LOADS) return &header->surfaces;
    return group == ALEDG_BODIES ? &header->bodies : &header->probes;
}

static int set_integer(aledg_dataset *dataset, const char *name, int value, aledg_error *error)
{
    const int status = nc_put_att_int(dataset->id, NC_GLOBAL, name, NC_INT, 1, &value);
    return aledg_dataset_check(dataset, status, name, error);
}

int aledg_run_mark(aledg_dataset *dataset, bool complete, aledg_error *error)
{
    return set_integer(dataset, "complete", complete, error);
}

static int define_attributes(aledg_dataset *dataset, const aledg_run_header *header,
                             aledg_error *error)
{
    const char *history = header->history ? header->history : "";
    const char *case_text = header->case_text ? header->case_text : "";
    if (aledg_run_mark(dataset, false, error) ||
        set_integer(dataset, "degree", header->degree, error) ||
        set_integer(dataset, "pressure_is_fixed", header->pressure_is_fixed, error) ||
        aledg_dataset_set_text(dataset, "identifier", header->identifier, error) ||
        aledg_dataset_set_text(dataset, "case", case_text, error))
        return -1;
    return aledg_dataset_set_text(dataset, "history", history, error);
}

static int define_track(aledg_dataset *dataset, int index, aledg_error *error)
{
    const int id = aledg_dataset_define(dataset, &tracks[index], error);
    if (id < 0) return -1;
    if (index == ALEDG_SERIES_STEP || index == ALEDG_SERIES_TIME) return 0;
    return aledg_dataset_describe(dataset, id, "coordinates", tracks[ALEDG_SERIES_TIME].name,
                                  error);
}

static int define_group(aledg_dataset *dataset, int group, const aledg_names *names,
                        aledg_error *error)
{
    if (names->count == 0) return 0;
    for (int i = 0; i < 3 && groups[group].dimension[i]; i++) {
        const size_t length = i == 0 ? (size_t)names->count : groups[group].length[i];
        if (aledg_dataset_define_dimension(dataset, groups[group].dimension[i], length, error))
            return -1;
    }
    if (aledg_dataset_define_dimension(dataset, groups[group].name_length, aledg_names_width(names),
                                       error) ||
        aledg_dataset_define(dataset, &groups[group].names, error) < 0)
        return -1;
    return define_track(dataset, ALEDG_SERIES_COUNT + group, error);
}

static int define_steps(aledg_dataset *dataset, const aledg_run_header *header, aledg_error *error)
{
    if (aledg_dataset_define_dimension(dataset, "step", NC_UNLIMITED, error)) return -1;
    for (int series = 0; series < ALEDG_SERIES_COUNT; series++)
        if (define_track(dataset, series, error)) return -1;
    for (int group = 0; group < ALEDG_GROUP_COUNT; group++)
        if (define_group(dataset, group, aledg_run_items(header, group), error)) return -1;
    return aledg_run_define_columns(dataset, header->contents, error);
}

/* Returns the id of `time`. */
static int define_frames(aledg_dataset *dataset, const aledg_run_header *header, aledg_error *error)
{
    const int dimension = header->mesh->dimension;
    if (header->frames < 1) return aledg_fail(error, "%s: a run needs a frame", dataset->name);
    if (aledg_dataset_define_dimension(dataset, "frame", header->frames, error) ||
        aledg_dataset_define_dimension(dataset, "node", aledg_power(header->degree + 1, dimension),
                                       error) ||
        aledg_dataset_define_dimension(dataset, "pressure_node",
                                       aledg_power(header->degree, dimension), error))
        return -1;
    const int time = aledg_dataset_define(dataset, &frame_time, error);
    if (time < 0 || aledg_dataset_set_number(dataset, time, "_FillValue", NC_FILL_DOUBLE, error))
        return -1;
    return aledg_run_define_fields(dataset, header, error) ? -1 : time;
}

int aledg_run_clear_frames(aledg_dataset *dataset, int time, size_t first, size_t end,
                           aledg_error *error)
{
    const double fill = NC_FILL_DOUBLE;
    for (size_t frame = first; frame < end; frame++)
        if (aledg_dataset_write(dataset, time, frame, 1, &fill, error)) return -1;
    return 0;
}

/* The frames are defined last, so that a file that is cut short in them still has all names. */
int aledg_run_layout_define(aledg_dataset *dataset, const aledg_run_header *header,
                            aledg_error *error)
{
    if (define_attributes(dataset, header, error) ||
        aledg_mesh_define(dataset, header->mesh, error) || define_steps(dataset, header, error) ||
        aledg_run_define_labels(dataset, header, error) ||
        aledg_run_define_tables(dataset, header->tables, error))
        return -1;
    const int time = define_frames(dataset, header, error);
    if (time < 0 || aledg_dataset_end_definitions(dataset, error) ||
        aledg_mesh_write(dataset, header->mesh, error))
        return -1;
    for (int group = 0; group < ALEDG_GROUP_COUNT; group++)
        if (aledg_names_write(dataset, groups[group].names.name, aledg_run_items(header, group),
                              error))
            return -1;
    if (aledg_run_write_labels(dataset, header, error) ||
        aledg_run_write_tables(dataset, header->tables, error))
        return -1;
    return aledg_run_clear_frames(dataset, time, 0, header->frames, error);
}

static int find_track(const aledg_dataset *dataset, int index, aledg_track *track,
                      aledg_error *error)
{
    const int group = index - ALEDG_SERIES_COUNT;
    *track = (aledg_track){-1, {1, 1, 1}};
    const bool is_optional = index >= ALEDG_SERIES_FIRST_OPTIONAL && group < 0;
    if (is_optional && !aledg_dataset_has(dataset, tracks[index].name)) return 0;
    for (int i = 0; group >= 0 && i < 3 && groups[group].dimension[i]; i++) {
        track->shape[i] = aledg_dataset_dimension(dataset, groups[group].dimension[i]);
        if (track->shape[0] == 0) return 0;
        if (i > 0 && track->shape[i] != groups[group].length[i])
            return aledg_fail(error, "%s: dimension '%s' has length %zu, not %zu", dataset->name,
                              groups[group].dimension[i], track->shape[i], groups[group].length[i]);
    }
    track->id = aledg_dataset_find(dataset, &tracks[index], error);
    return track->id < 0 ? -1 : 0;
}

static int find_tracks(const aledg_dataset *dataset, aledg_run_layout *layout, aledg_error *error)
{
    const aledg_registry *contents = &layout->contents;
    layout->tracks = ALEDG_FIRST_COLUMN + contents->column_count;
    layout->track = aledg_pool_get(contents->pool, layout->tracks, sizeof *layout->track);
    if (aledg_pool_check(contents->pool, error)) return -1;
    for (int track = 0; track < ALEDG_FIRST_COLUMN; track++)
        if (find_track(dataset, track, &layout->track[track], error)) return -1;
    for (int i = 0; i < contents->column_count; i++)
        if (aledg_run_find_column(dataset, &contents->columns[i],
                                  &layout->track[ALEDG_FIRST_COLUMN + i], error))
            return -1;
    return 0;
}

static bool has_shape_of_degree(const aledg_run_layout *layout, double degree)
{
    if (layout->dimension < 2 || layout->dimension > 3 || layout->cells == 0) return false;
    if (!(degree >= ALEDG_MIN_DEGREE && degree <= ALEDG_MAX_DEGREE)) return false;
    const int dimension = (int)layout->dimension;
    return layout->nodes == (size_t)aledg_power((int)degree + 1, dimension) &&
           layout->pressure_nodes == (size_t)aledg_power((int)degree, dimension);
}

int aledg_run_layout_find(const aledg_dataset *dataset, aledg_run_layout *layout, aledg_pool *pool,
                          aledg_error *error)
{
    layout->contents = (aledg_registry){.pool = pool};
    layout->dimension = aledg_dataset_dimension(dataset, "axis");
    layout->cells = aledg_dataset_dimension(dataset, "cell");
    layout->nodes = aledg_dataset_dimension(dataset, "node");
    layout->pressure_nodes = aledg_dataset_dimension(dataset, "pressure_node");
    layout->frames = aledg_dataset_dimension(dataset, "frame");
    double degree = 0;
    if (aledg_dataset_number(dataset, "degree", &degree, error)) return -1;
    if (!has_shape_of_degree(layout, degree))
        return aledg_fail(error, "%s: damaged: its dimensions do not fit a run of degree %g",
                          dataset->name, degree);
    layout->degree = (int)degree;
    layout->time = aledg_dataset_find(dataset, &frame_time, error);
    if (layout->time < 0 || aledg_run_list_contents(dataset, layout, error) ||
        aledg_run_find_fields(dataset, layout, error))
        return -1;
    return find_tracks(dataset, layout, error);
}

int aledg_run_read_names(const aledg_dataset *dataset, aledg_group group, aledg_pool *pool,
                         aledg_names *names, aledg_error *error)
{
    const size_t count = aledg_dataset_dimension(dataset, groups[group].dimension[0]);
    const size_t length = aledg_dataset_dimension(dataset, groups[group].name_length);
    if (count == 0) return 0;
    const int id = aledg_dataset_find_whole(dataset, &groups[group].names, error);
    if (id < 0) return -1;
    if (length == 0 || count > MAX_NAME_BYTES / length)
        return aledg_fail(error, "%s: damaged: '%s' claims %zu names of %zu bytes", dataset->name,
                          groups[group].names.name, count, length);
    const char **name = aledg_pool_get(pool, count, sizeof *name);
    char *text = aledg_pool_get(pool, count, length);
    if (aledg_pool_check(pool, error) || aledg_dataset_read(dataset, id, 0, count, text, error))
        return -1;
    for (size_t i = 0; i < count; i++) {
        text[(i + 1) * length - 1] = '\0';
        name[i] = text + i * length;
    }
    *names = (aledg_names){(int)count, name};
    return 0;
}
