#include "base/table.h"
#include "post/accuracy.h"
#include "report.h"

#include <math.h>

typedef struct {
    const char *path;
    aledg_accuracy accuracy;
    aledg_names scalars; /* those with an exact formula */
    double *errors;      /* of these */
} run_row;

static int measure_scalars(const aledg_run_file *run, int64_t frame, const aledg_problem *problem,
                           run_row *row, aledg_pool *pool, aledg_error *error)
{
    const char **names = aledg_pool_get(pool, run->scalars.count, sizeof *names);
    row->scalars.name = names;
    row->errors = aledg_pool_get(pool, run->scalars.count, sizeof *row->errors);
    if (aledg_pool_check(pool, error)) return -1;
    for (int s = 0; s < run->scalars.count; s++) {
        const aledg_formula *exact = aledg_exact_formula(problem, run->scalars.name[s]);
        if (!exact) continue;
        const int at = row->scalars.count++;
        names[at] = aledg_pool_string(pool, run->scalars.name[s]);
        if (aledg_measure_scalar_error(run, frame, s, exact, &row->errors[at], error)) return -1;
    }
    return aledg_pool_check(pool, error);
}

static int measure(run_row *row, double time, aledg_pool *pool, aledg_error *error)
{
    aledg_run_file *run = report_open(row->path, error);
    const int64_t frame = run ? aledg_choose_frame(run, time, error) : -1;
    aledg_case *flow_case = frame >= 0 ? report_case(run, error) : NULL;
    int status = -1;
    if (flow_case) {
        const aledg_problem *problem = aledg_case_problem(flow_case);
        status = aledg_measure_accuracy(run, frame, &problem->exact, &row->accuracy, error);
        if (status == 0) status = measure_scalars(run, frame, problem, row, pool, error);
        aledg_case_free(flow_case);
    }
    aledg_run_close(run);
    return status;
}

static double error_of(const run_row *row, const char *scalar)
{
    const int index = aledg_find_name(&row->scalars, scalar);
    return index < 0 ? NAN : row->errors[index];
}

static void write_row(FILE *stream, const aledg_names *scalars, const run_row *above,
                      const run_row *row)
{
    const aledg_accuracy *before = &above->accuracy, *run = &row->accuracy;
    const double values[] = {
        (double)run->cells,
        run->degree,
        (double)run->dofs,
        run->dt,
        run->time,
        run->error[0],
        run->error[1],
        aledg_convergence_order(before, run, before->error[0] / run->error[0]),
        aledg_convergence_order(before, run, before->error[1] / run->error[1])};
    aledg_table_write_text(stream, row->path ? row->path : "-");
    for (size_t i = 0; i < sizeof values / sizeof *values; i++)
        aledg_table_add_number(stream, values[i]);
    for (int s = 0; s < scalars->count; s++) {
        const double own = error_of(row, scalars->name[s]);
        const double ratio = error_of(above, scalars->name[s]) / own;
        aledg_table_add_number(stream, own);
        aledg_table_add_number(stream, aledg_convergence_order(before, run, ratio));
    }
    (void)fputc('\n', stream);
}

/* A scalar of any run has its columns. */
static int write_rows(const run_row *rows, int count, FILE *stream, aledg_pool *pool,
                      aledg_error *error)
{
    size_t most = 0;
    for (int i = 0; i < count; i++) most += rows[i].scalars.count;
    const char **names = aledg_pool_get(pool, most, sizeof *names);
    if (aledg_pool_check(pool, error)) return -1;
    aledg_names scalars = {0, names};
    for (const run_row *row = rows; row < rows + count; row++)
        for (int s = 0; s < row->scalars.count; s++)
            if (aledg_find_name(&scalars, row->scalars.name[s]) < 0)
                names[scalars.count++] = row->scalars.name[s];
    aledg_table_start_header(stream,
                             "file cells degree dofs dt time error_u error_p order_u order_p");
    for (int s = 0; s < scalars.count; s++)
        (void)fprintf(stream, "\terror_%s\torder_%s", names[s], names[s]);
    (void)fputc('\n', stream);
    for (int i = 0; i < count; i++)
        write_row(stream, &scalars, i ? &rows[i - 1] : &(run_row){0}, &rows[i]);
    return 0;
}

/* The runs before one that fails still get their rows. */
static int write_table(tool_texts paths, double time, FILE *stream, aledg_error *error)
{
    aledg_pool pool = {0};
    const int count = paths.count > 0 ? paths.count : 1;
    run_row *rows = aledg_pool_get(&pool, count, sizeof *rows);
    int status = aledg_pool_check(&pool, error), done = 0;
    for (; status == 0 && done < count; done += status == 0) {
        rows[done].path = tool_operand(paths, done);
        status = measure(&rows[done], time, &pool, error);
    }
    if (done > 0 && write_rows(rows, done, stream, &pool, error)) status = -1;
    aledg_pool_free(&pool);
    return status;
}

int main(int argc, char **argv)
{
    const char *output = NULL;
    double time = NAN;
    const tool_option options[] = {
        {"time", 't', "T", "use the frame nearest to T, not the last", .number = &time},
        report_output_option(&output),
        {0}};
    const tool_usage usage = {
        .name = "aledg-err",
        .operands = "[RUN]...",
        .most = TOOL_ANY_NUMBER,
        .summary = "Print a row per run with its relative L2 errors against the exact solution,\n"
                   "and the orders of convergence against the row above.",
        .example = "aledg-mesh box -n 8,8 --lower -0.5 --upper 0.5 | aledg-run vortex | aledg-err\n"
                   "aledg-err coarse.nc medium.nc fine.nc"};
    const tool_texts paths = tool_parse(&usage, options, argc, argv);
    aledg_error error;
    FILE *stream = tool_output_open(output, &error);
    if (!stream) return tool_finish(-1, &error);
    const int status = write_table(paths, time, stream, &error);
    return tool_finish(tool_output_close(stream, status, &error), &error);
}
