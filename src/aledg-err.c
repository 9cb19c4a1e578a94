#include "base/table.h"
#include "post/accuracy.h"
#include "report.h"

#include <math.h>

static int measure(const char *path, double time, aledg_accuracy *accuracy, aledg_error *error)
{
    aledg_run_file *run = report_open(path, error);
    const int64_t frame = run ? aledg_choose_frame(run, time, error) : -1;
    aledg_case *flow_case = frame >= 0 ? report_case(run, error) : NULL;
    int status = -1;
    if (flow_case) {
        const aledg_state_formulas *exact = &aledg_case_problem(flow_case)->exact;
        status = aledg_measure_accuracy(run, frame, exact, accuracy, error);
        aledg_case_free(flow_case);
    }
    aledg_run_close(run);
    return status;
}

static void write_row(FILE *stream, const char *path, const aledg_accuracy *above,
                      const aledg_accuracy *run)
{
    const double row[] = {(double)run->cells,
                          run->degree,
                          (double)run->dofs,
                          run->dt,
                          run->time,
                          run->error[0],
                          run->error[1],
                          aledg_convergence_order(above, run, 0),
                          aledg_convergence_order(above, run, 1)};
    aledg_table_write_text(stream, path ? path : "-");
    (void)fputc('\t', stream);
    aledg_table_write_row(stream, row, sizeof row / sizeof *row, NULL);
}

static int write_table(tool_texts paths, double time, FILE *stream, aledg_error *error)
{
    aledg_accuracy above = {0}, accuracy;
    for (int i = 0; i == 0 || i < paths.count; i++) {
        if (measure(tool_operand(paths, i), time, &accuracy, error)) return -1;
        if (i == 0)
            aledg_table_write_header(
                stream, "file cells degree dofs dt time error_u error_p order_u order_p");
        write_row(stream, tool_operand(paths, i), &above, &accuracy);
        above = accuracy;
    }
    return 0;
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
