#include "post/series.h"

#include "base/table.h"
#include "post/frame.h"

#include <math.h>
#include <string.h>

/* Records are read in chunks, with a halo on both sides for differences. */
enum { CHUNK = 256, HALO = 2, LOAD_COMPONENTS = ALEDG_LOAD_VALUES / 2 };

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
    if (count < 2) return NAN;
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
        const double dissipation = -aledg_series_slope(time, energy, count, i);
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

static int write_log_chunk(const aledg_run_file *run, int64_t first, FILE *stream,
                           aledg_error *error)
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
    const int count = chunk_size(run, first, CHUNK);
    for (int c = 0; c < COLUMNS; c++)
        if (aledg_run_read_series(run, columns[c], first, count, values[c], error)) return -1;
    for (int i = 0; i < count; i++) {
        for (int c = 0; c < COLUMNS; c++) row[c] = values[c][i];
        aledg_table_write_row(stream, row, COLUMNS, NULL);
    }
    return 0;
}

int aledg_write_log(const aledg_run_file *run, FILE *stream, aledg_error *error)
{
    if (check_records(run, error)) return -1;
    aledg_table_write_header(stream, "step time dt courant pressure_iterations viscous_iterations "
                                     "penalty_iterations coupled_iterations newton_iterations "
                                     "body_iterations wall_time time_error");
    for (int64_t first = 1; first < run->records; first += CHUNK)
        if (write_log_chunk(run, first, stream, error)) return -1;
    return 0;
}

static int write_force_chunk(const aledg_run_file *run, int surface, int body, int64_t first,
                             FILE *stream, aledg_error *error)
{
    enum { PARTS = 1 + LOAD_COMPONENTS, MOTION = PARTS + ALEDG_LOAD_VALUES };
    double time[CHUNK], load[CHUNK][ALEDG_LOAD_VALUES], state[CHUNK][ALEDG_BODY_VALUES];
    const int count = chunk_size(run, first, CHUNK);
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, first, count, time, error) ||
        aledg_run_read_group(run, ALEDG_LOADS, surface, first, count, (double *)load, error) ||
        (body >= 0 &&
         aledg_run_read_group(run, ALEDG_BODIES, body, first, count, (double *)state, error)))
        return -1;
    for (int i = 0; i < count; i++) {
        double row[MOTION + ALEDG_BODY_VALUES] = {time[i]};
        for (int c = 0; c < LOAD_COMPONENTS; c++)
            row[1 + c] = load[i][c] + load[i][LOAD_COMPONENTS + c];
        memcpy(&row[PARTS], load[i], sizeof load[i]);
        if (body >= 0) memcpy(&row[MOTION], state[i], sizeof state[i]);
        aledg_table_write_row(stream, row, body >= 0 ? MOTION + ALEDG_BODY_VALUES : MOTION, NULL);
    }
    return 0;
}

#define FORCE_COLUMNS                                                                              \
    "time fx fy fz tx ty tz fx_pressure fy_pressure fz_pressure tx_pressure ty_pressure "          \
    "tz_pressure fx_viscous fy_viscous fz_viscous tx_viscous ty_viscous tz_viscous"

int aledg_write_force(const aledg_run_file *run, int surface, FILE *stream, aledg_error *error)
{
    if (check_records(run, error)) return -1;
    const int body = aledg_find_name(&run->header.bodies, run->header.surfaces.name[surface]);
    aledg_table_write_header(stream, body >= 0 ? FORCE_COLUMNS " dx dy dz angle vx vy vz omega"
                                               : FORCE_COLUMNS);
    for (int64_t first = 1; first < run->records; first += CHUNK)
        if (write_force_chunk(run, surface, body, first, stream, error)) return -1;
    return 0;
}

static int write_probe_record(const aledg_run_file *run, const aledg_problem *problem, int only,
                              int64_t record, FILE *stream, aledg_error *error)
{
    double row[4 + ALEDG_PROBE_VALUES];
    if (aledg_run_read_series(run, ALEDG_SERIES_TIME, record, 1, row, error)) return -1;
    for (int probe = 0; probe < problem->probe_count; probe++) {
        if (only >= 0 && probe != only) continue;
        memcpy(&row[1], problem->probes[probe].point, sizeof problem->probes[probe].point);
        if (aledg_run_read_group(run, ALEDG_PROBES, probe, record, 1, &row[4], error)) return -1;
        aledg_table_write_row(stream, row, 4 + ALEDG_PROBE_VALUES, run->header.probes.name[probe]);
    }
    return 0;
}

int aledg_write_probe_series(const aledg_run_file *run, const aledg_problem *problem, int only,
                             FILE *stream, aledg_error *error)
{
    if (check_records(run, error)) return -1;
    if (problem->probe_count != run->header.probes.count)
        return aledg_fail(error, "%s: damaged: its case has %d probes, but its series have %d",
                          run->name, problem->probe_count, run->header.probes.count);
    aledg_table_write_header(stream, "time x y z u v w p probe");
    for (int64_t record = 1; record < run->records; record++)
        if (write_probe_record(run, problem, only, record, stream, error)) return -1;
    return 0;
}
