/* As for the fields, the integral is that of the straight lines between the steps. A run's first
 * record may lack the pressure and more, so the second stands for it. */
#include "post/mean_series.h"

#include "state/averaged.h"

#include <string.h>

enum { STEPS = 255 }; /* read at once */

typedef struct {
    const aledg_run_file *run;
    const aledg_mean_window *window;
    int64_t first; /* the record at or before its start */
} averaging;

typedef struct {
    enum { SERIES, GROUP, COLUMN } kind;
    int index, item, width;
} track;

static int read_track(const aledg_run_file *run, track of, int64_t first, int64_t count,
                      double *values, aledg_error *error)
{
    if (of.kind == SERIES) return aledg_run_read_series(run, of.index, first, count, values, error);
    if (of.kind == GROUP)
        return aledg_run_read_group(run, of.index, of.item, first, count, values, error);
    return aledg_run_read_column(run, of.index, of.item, first, count, values, error);
}

static int add_steps(const averaging *job, track of, int64_t first, double *means,
                     aledg_error *error)
{
    const aledg_mean_window *window = job->window;
    const int64_t steps = window->record - first < STEPS ? window->record - first : STEPS;
    double time[STEPS + 1], values[(STEPS + 1) * ALEDG_LOAD_VALUES];
    if (aledg_run_read_series(job->run, ALEDG_SERIES_TIME, first, steps + 1, time, error) ||
        read_track(job->run, of, first, steps + 1, values, error))
        return -1;
    if (first == 0) memcpy(values, values + of.width, of.width * sizeof *values);
    for (int64_t step = 0; step < steps; step++) {
        const double length = time[step + 1] - fmax(time[step], window->start);
        const double earlier = length * length / (2 * (time[step + 1] - time[step]));
        const double *value = values + step * of.width;
        for (int i = 0; i < of.width; i++)
            means[i] +=
                (earlier * value[i] + (length - earlier) * value[of.width + i]) / window->duration;
    }
    return 0;
}

/* The means start as 0. */
static int average(const averaging *job, track of, double *means, aledg_error *error)
{
    if (job->window->duration == 0)
        return read_track(job->run, of, job->window->record, 1, means, error);
    for (int64_t first = job->first; first < job->window->record; first += STEPS)
        if (add_steps(job, of, first, means, error)) return -1;
    return 0;
}

static const double *average_items(const averaging *job, track of, int items, aledg_pool *pool,
                                   aledg_error *error)
{
    double *means = aledg_pool_get(pool, (size_t)items * of.width, sizeof *means);
    if (aledg_pool_check(pool, error)) return NULL;
    for (of.item = 0; of.item < items; of.item++)
        if (average(job, of, means + (size_t)of.item * of.width, error)) return NULL;
    return means;
}

static int average_measures(const averaging *job, aledg_measures *measures, aledg_error *error)
{
    double mean[ALEDG_SERIES_COUNT] = {0};
    for (int series = ALEDG_SERIES_DT; series < ALEDG_SERIES_COUNT; series++)
        if (average(job, (track){SERIES, series, 0, 1}, &mean[series], error)) return -1;
    *measures = (aledg_measures){.dt = mean[ALEDG_SERIES_DT],
                                 .courant = mean[ALEDG_SERIES_COURANT],
                                 .time_error = mean[ALEDG_SERIES_TIME_ERROR],
                                 .energy = mean[ALEDG_SERIES_ENERGY],
                                 .enstrophy = mean[ALEDG_SERIES_ENSTROPHY],
                                 .viscous = mean[ALEDG_SERIES_VISCOUS],
                                 .iterations = {(int)lround(mean[ALEDG_SERIES_PRESSURE_ITERATIONS]),
                                                (int)lround(mean[ALEDG_SERIES_VISCOUS_ITERATIONS]),
                                                (int)lround(mean[ALEDG_SERIES_PENALTY_ITERATIONS]),
                                                (int)lround(mean[ALEDG_SERIES_COUPLED_ITERATIONS]),
                                                (int)lround(mean[ALEDG_SERIES_NEWTON_ITERATIONS]),
                                                (int)lround(mean[ALEDG_SERIES_BODY_ITERATIONS])}};
    return 0;
}

static int average_groups(const averaging *job, aledg_measures *measures, aledg_pool *pool,
                          aledg_error *error)
{
    static const int widths[] = {ALEDG_LOAD_VALUES, ALEDG_BODY_VALUES, ALEDG_PROBE_VALUES};
    const double **const means[] = {&measures->loads, &measures->bodies, &measures->probes};
    for (int group = 0; group < ALEDG_GROUP_COUNT; group++) {
        *means[group] =
            average_items(job, (track){GROUP, group, 0, widths[group]},
                          aledg_run_items(&job->run->header, group)->count, pool, error);
        if (!*means[group]) return -1;
    }
    return 0;
}

static int average_columns(const averaging *job, aledg_registry *registry, aledg_error *error)
{
    const aledg_run_header *header = &job->run->header;
    const int items[ALEDG_SCOPES] = {1, header->surfaces.count, header->bodies.count,
                                     header->probes.count};
    for (int i = 0; i < header->contents->column_count; i++) {
        aledg_column column = header->contents->columns[i];
        const bool is_duration =
            column.scope == ALEDG_PER_STEP && strcmp(column.name, ALEDG_MEAN_DURATION) == 0;
        column.values = is_duration ? &job->window->duration
                                    : average_items(job, (track){COLUMN, i, 0, 1},
                                                    items[column.scope], registry->pool, error);
        if (!column.values) return -1;
        aledg_register_column(registry, &column);
    }
    return aledg_pool_check(registry->pool, error);
}

int aledg_average_series(const aledg_run_file *run, const aledg_mean_window *window,
                         aledg_measures *measures, aledg_registry *registry, aledg_error *error)
{
    const averaging job = {run, window, aledg_record_at(run, window->start, error)};
    if (job.first < 0 || average_measures(&job, measures, error) ||
        average_groups(&job, measures, registry->pool, error))
        return -1;
    return average_columns(&job, registry, error);
}
