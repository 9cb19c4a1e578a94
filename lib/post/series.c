#include "post/series.h"

#include "base/table.h"
#include "post/columns.h"
#include "post/frame.h"

#include <math.h>
#include <string.h>

/* Records are read in chunks, with a halo on both sides for differences. */
enum { CHUNK = ALEDG_CHUNK, HALO = 2, LOAD_COMPONENTS = ALEDG_LOAD_VALUES / 2 };

static int chunk_size(const aledg_run_file *run, int64_t first, int most)
{
    return run->records - first < most ? (int)(run->records - first) : most;
}

static int check_records(const aledg_run_file *run, aledg_error *error)
{
    if (run->records > 0) return 0;
    return aledg_fail(error, "%s: holds no whole record of a step", run->name);
}

double aledg_series_slope(const double *time, const double *value, int count, int at)
{
    if (count < 2 || time[0] == time[1]) return NAN;
    if (count == 2) return (value[1] - value[0]) / (time[1] - time[0]);
    int middle = at < 1 ? 1 : at;
    if (middle > count - 2) middle = count - 2;
    const double *t = time + middle, *f = value + middle;
    const double before = (f[0] - f[-1]) / (t[0] - t[-1]), after = (f[1] - f[0]) / (t[1] - t[0]);
    return before + (after - before) / (t[1] - t[-1]) * ((time[at] - t[-1]) + (time[at] - t[0]));
}

static int write_energy_chunk(const aledg_run_file *run, int64_t first, FILE *stream,
                              aledg_error *error)
{
    enum { SIZE = CHUNK + 2 * HALO };
    double time[SIZE], energy[SIZE], viscous[SIZE], enstrophy[SIZE];
    const int skipped = first > 0 ? HALO : 0;
    const int64_t start = first - skipped;
    const int count = chunk_size(run, start, SIZE);
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, start, count, time, error) ||
        aledg_run_read_series(run, ALEDG_SERIES_ENERGY, start, count, energy, error) ||
        aledg_run_read_series(run, ALEDG_SERIES_VISCOUS, start, count, viscous, error) ||
        aledg_run_read_series(run, ALEDG_SERIES_ENSTROPHY, start, count, enstrophy, error))
        return -1;
    for (int i = skipped; i < skipped + CHUNK && i < count; i++) {
        const bool is_steady =
            run->complete && start + i == run->records - 1 && i > 0 && time[i] == time[i - 1];
        const double dissipation = is_steady ? 0 : -aledg_series_slope(time, energy, count, i);
        const double row[] = {
            time[i], energy[i], dissipation, viscous[i], dissipation - viscous[i], enstrophy[i]};
        aledg_table_write_row(stream, row, 6, NULL);
    }
    return 0;
}

int aledg_write_energy(const aledg_run_file *run, FILE *stream, aledg_error *error)
{
    if (check_records(run, error)) return -1;
    aledg_table_write_header(stream, "time energy dissipation viscous numerical enstrophy");
    for (int64_t first = 0; first < run->records; first += CHUNK)
        if (write_energy_chunk(run, first, stream, error)) return -1;
    return 0;
}

/* A table of the steps, which leaves out the start. */
typedef struct step_table {
    aledg_columns further;
    const char *names; /* of the leading columns */
    int (*write_rows)(struct step_table *table, int64_t first, int count, aledg_error *error);
    int chunk; /* the most records for one such call */
    int item, body;
    const aledg_problem *problem;
} step_table;

static int write_steps(step_table *table, aledg_error *error)
{
    const aledg_run_file *run = table->further.run;
    int status = check_records(run, error) ? -1 : aledg_columns_find(&table->further, error);
    if (status == 0) aledg_columns_write_header(&table->further, table->names);
    for (int64_t first = 1; status == 0 && first < run->records; first += table->chunk)
        status = table->write_rows(table, first, chunk_size(run, first, table->chunk), error);
    aledg_pool_free(&table->further.pool);
    return status;
}

static int write_log_rows(step_table *table, int64_t first, int count, aledg_error *error)
{
    static const aledg_series columns[] = {ALEDG_SERIES_STEP,
                                           ALEDG_SERIES_TIME,
                                           ALEDG_SERIES_DT,
                                           ALEDG_SERIES_COURANT,
                                           ALEDG_SERIES_PRESSURE_ITERATIONS,
                                           ALEDG_SERIES_VISCOUS_ITERATIONS,
                                           ALEDG_SERIES_PENALTY_ITERATIONS,
                                           ALEDG_SERIES_COUPLED_ITERATIONS,
                                           ALEDG_SERIES_NEWTON_ITERATIONS,
                                           ALEDG_SERIES_BODY_ITERATIONS,
                                           ALEDG_SERIES_WALL,
                                           ALEDG_SERIES_TIME_ERROR};
    enum { COLUMNS = sizeof columns / sizeof *columns };
    double values[COLUMNS][CHUNK], row[COLUMNS];
    for (int c = 0; c < COLUMNS; c++)
        if (aledg_run_read_series(table->further.run, columns[c], first, count, values[c], error))
            return -1;
    if (aledg_columns_read(&table->further, 0, first, count, error)) return -1;
    for (int i = 0; i < count; i++) {
        for (int c = 0; c < COLUMNS; c++) row[c] = values[c][i];
        aledg_table_start_row(table->further.stream, row, COLUMNS);
        aledg_columns_end_row(&table->further, i);
    }
    return 0;
}

int aledg_write_log(const aledg_run_file *run, FILE *stream, aledg_error *error)
{
    step_table table = {{run, ALEDG_PER_STEP, .stream = stream},
                        "step time dt courant pressure_iterations viscous_iterations "
                        "penalty_iterations coupled_iterations newton_iterations "
                        "body_iterations wall_time time_error",
                        write_log_rows,
                        .chunk = CHUNK};
    return write_steps(&table, error);
}

static int write_force_rows(step_table *table, int64_t first, int count, aledg_error *error)
{
    enum { PARTS = 1 + LOAD_COMPONENTS, MOTION = PARTS + ALEDG_LOAD_VALUES };
    double time[CHUNK], load[CHUNK][ALEDG_LOAD_VALUES], state[CHUNK][ALEDG_BODY_VALUES];
    const aledg_run_file *run = table->further.run;
    const int body = table->body;
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, first, count, time, error) ||
        aledg_run_read_group(run, ALEDG_LOADS, table->item, first, count, (double *)load, error) ||
        (body >= 0 &&
         aledg_run_read_group(run, ALEDG_BODIES, body, first, count, (double *)state, error)) ||
        aledg_columns_read(&table->further, body, first, count, error))
        return -1;
    for (int i = 0; i < count; i++) {
        double row[MOTION + ALEDG_BODY_VALUES] = {time[i]};
        for (int c = 0; c < LOAD_COMPONENTS; c++)
            row[1 + c] = load[i][c] + load[i][LOAD_COMPONENTS + c];
        memcpy(&row[PARTS], load[i], sizeof load[i]);
        if (body >= 0) memcpy(&row[MOTION], state[i], sizeof state[i]);
        aledg_table_start_row(table->further.stream, row,
                              body >= 0 ? MOTION + ALEDG_BODY_VALUES : MOTION);
        aledg_columns_end_row(&table->further, i);
    }
    return 0;
}

#define FORCE_COLUMNS                                                                              \
    "time fx fy fz tx ty tz fx_pressure fy_pressure fz_pressure tx_pressure ty_pressure "          \
    "tz_pressure fx_viscous fy_viscous fz_viscous tx_viscous ty_viscous tz_viscous"

int aledg_write_force(const aledg_run_file *run, int surface, FILE *stream, aledg_error *error)
{
    const int body = aledg_find_name(&run->header.bodies, run->header.surfaces.name[surface]);
    step_table table = {{run, body >= 0 ? ALEDG_PER_BODY : ALEDG_SCOPES, .stream = stream},
                        body >= 0 ? FORCE_COLUMNS " dx dy dz angle vx vy vz omega" : FORCE_COLUMNS,
                        write_force_rows,
                        CHUNK,
                        surface,
                        .body = body};
    return write_steps(&table, error);
}

static int write_flux_rows(step_table *table, int64_t first, int count, aledg_error *error)
{
    double time[CHUNK];
    if (aledg_run_read_series(table->further.run, ALEDG_SERIES_TIME, first, count, time, error) ||
        aledg_columns_read(&table->further, table->item, first, count, error))
        return -1;
    for (int i = 0; i < count; i++) {
        aledg_table_start_row(table->further.stream, &time[i], 1);
        aledg_columns_end_row(&table->further, i);
    }
    return 0;
}

int aledg_write_flux(const aledg_run_file *run, int surface, FILE *stream, aledg_error *error)
{
    const aledg_registry *contents = run->header.contents;
    step_table table = {{run, ALEDG_PER_SURFACE, .stream = stream},
                        "time",
                        write_flux_rows,
                        CHUNK,
                        .item = surface};
    for (int i = 0; i < contents->column_count; i++)
        if (contents->columns[i].scope == ALEDG_PER_SURFACE) return write_steps(&table, error);
    return aledg_fail(
        error, "%s: holds no fluxes, since an older aledg made it; run its case again", run->name);
}

static int write_probe_rows(step_table *table, int64_t record, int count, aledg_error *error)
{
    const aledg_run_file *run = table->further.run;
    const aledg_probe *probes = table->problem->probes;
    double row[4 + ALEDG_PROBE_VALUES];
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, record, count, row, error)) return -1;
    for (int probe = 0; probe < run->header.probes.count; probe++) {
        if (table->item >= 0 && probe != table->item) continue;
        memcpy(&row[1], probes[probe].point, sizeof probes[probe].point);
        if (aledg_run_read_group(run, ALEDG_PROBES, probe, record, count, &row[4], error) ||
            aledg_columns_read(&table->further, probe, record, count, error))
            return -1;
        aledg_table_start_row(table->further.stream, row, 4 + ALEDG_PROBE_VALUES);
        aledg_table_add_text(table->further.stream, run->header.probes.name[probe]);
        aledg_columns_end_row(&table->further, 0);
    }
    return 0;
}

int aledg_write_probe_series(const aledg_run_file *run, const aledg_problem *problem, int only,
                             FILE *stream, aledg_error *error)
{
    if (problem->probe_count != run->header.probes.count)
        return aledg_fail(error, "%s: damaged: its case has %d probes, but its series have %d",
                          run->name, problem->probe_count, run->header.probes.count);
    step_table table = {{run, ALEDG_PER_PROBE, .stream = stream},
                        "time x y z u v w p probe",
                        write_probe_rows,
                        .chunk = 1,
                        .item = only,
                        .problem = problem};
    return write_steps(&table, error);
}
