#include "post/run_resolution.h"

#include "case/case.h"
#include "post/frame.h"

enum { RECORDS = 1024, ENERGY = -1 };

/* Widens the range by one item of a column, or by the energy. */
static int widen_by_series(const aledg_run_file *run, int column, int item, double range[2],
                           aledg_error *error)
{
    double values[RECORDS];
    for (int64_t first = 0; first < run->records; first += RECORDS) {
        const int64_t count = run->records - first < RECORDS ? run->records - first : RECORDS;
        if (column == ENERGY
                ? aledg_run_read_series(run, ALEDG_SERIES_ENERGY, first, count, values, error)
                : aledg_run_read_column(run, column, item, first, count, values, error))
            return -1;
        for (int64_t i = 0; i < count; i++) {
            range[0] = fmin(range[0], values[i]);
            range[1] = fmax(range[1], values[i]);
        }
    }
    return 0;
}

/* The past of the velocity is known by its energy, and that of a scalar by its boundary means. */
static int recall_extremes(const aledg_run_file *run, double *former, aledg_error *error)
{
    const aledg_registry *contents = run->header.contents;
    double energy[2] = {0};
    if (widen_by_series(run, ENERGY, 0, energy, error)) return -1;
    former[ALEDG_VELOCITY_FIELD] = sqrt(2 * energy[1]);
    for (int field = ALEDG_FLOW_FIELDS; field < contents->field_count; field++) {
        const int c = aledg_find_column(contents, ALEDG_PER_SURFACE, contents->fields[field].name);
        double range[2] = {NAN, NAN};
        for (int i = 0; c >= 0 && i < run->header.surfaces.count; i++)
            if (widen_by_series(run, c, i, range, error)) return -1;
        former[field] = fmax(0, range[1] - range[0]);
    }
    return 0;
}

typedef struct {
    int nodes;
    double logarithms;
} viscosity_survey;

static int add_viscosity(const aledg_cell_fields *cell, void *context, aledg_error *error)
{
    (void)error;
    viscosity_survey *survey = context;
    double sum = 0;
    for (int node = 0; node < survey->nodes; node++) sum += fabs(cell->scalars[node]);
    survey->logarithms += log(sum / survey->nodes);
    return 0;
}

/* The geometric mean over the cells of the last frame. */
static int find_typical_viscosity(const aledg_run_file *run, double *viscosity, aledg_error *error)
{
    const int index = aledg_find_name(&run->scalars, "viscosity");
    viscosity_survey survey = {run->nodes, 0};
    if (index < 0 || run->frames == 0) return 0;
    if (aledg_visit_scalars(run, run->frames - 1, index, 1, add_viscosity, &survey, error))
        return -1;
    *viscosity = exp(survey.logarithms / (double)run->cells);
    return 0;
}

int aledg_run_resolution(const aledg_run_file *run, const aledg_mesh *mesh,
                         aledg_resolution *resolution, aledg_pool *pool, aledg_error *error)
{
    aledg_case *flow_case =
        aledg_case_parse_stored(run->header.case_text, "case", run->header.tables, error);
    if (!flow_case) return aledg_fail_in(error, "%s", run->name);
    const aledg_problem *problem = aledg_case_problem(flow_case);
    const bool varies = problem->viscosity_formula;
    *resolution = aledg_resolution_of(mesh, run->header.contents, problem->viscosity, true, pool);
    aledg_case_free(flow_case);
    if (varies && find_typical_viscosity(run, &resolution->viscosity, error)) return -1;
    return aledg_pool_check(pool, error) ? -1 : recall_extremes(run, resolution->former, error);
}

typedef struct {
    const aledg_run_file *run;
    int64_t frame;
    aledg_resolution *resolution;
    aledg_cell_block room; /* its velocity holds any field */
} reader;

static int read_digests(void *context, int field, aledg_error *error)
{
    const reader *job = context;
    const aledg_run_file *run = job->run;
    const size_t size = aledg_field_size(&run->header.contents->fields[field], run->dimension);
    aledg_cell_block cells = job->room;
    do {
        const aledg_field_block block = {field, cells.first, cells.count, cells.velocity};
        if (aledg_run_read_field(run, job->frame, &block, error)) return -1;
        for (aledg_global i = 0; i < block.count; i++) {
            double digest[ALEDG_MAX_DIGEST];
            aledg_digest_cell(job->resolution, field, block.values + i * size, digest);
            aledg_keep_digest(job->resolution, field, block.first + i, digest);
        }
    } while (aledg_run_next_block(run, &cells));
    return 0;
}

int aledg_frame_resolution(const aledg_run_file *run, int64_t frame, aledg_resolution *resolution,
                           aledg_error *error)
{
    aledg_pool pool = {0};
    reader job = {run, frame, resolution, aledg_run_block(run, &pool)};
    const bool failed = aledg_pool_check(&pool, error) ||
                        aledg_measure_resolution(resolution, read_digests, &job, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}
