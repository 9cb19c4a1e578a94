/* What the tools that read a run share. */
#ifndef ALEDG_REPORT_H
#define ALEDG_REPORT_H

#include "case/case.h"
#include "file/run_file.h"
#include "tool.h"

/* Says so on standard error if the run is unfinished. */
void report_unfinished(const aledg_run_file *run);

/* Opens a run, and says if it is unfinished. */
aledg_run_file *report_open(const char *path, aledg_error *error);

/* The case that a run holds; the caller frees it. */
aledg_case *report_case(const aledg_run_file *run, aledg_error *error);

typedef int report_writer(const aledg_run_file *run, const void *request, FILE *stream,
                          aledg_error *error);

/* Opens the run and the output, calls the writer, and returns the tool's exit status. */
int report_write(const char *path, const char *output, report_writer *write, const void *request);

static inline tool_option report_output_option(const char **output)
{
    return (tool_option){"output", 'o', "FILE", "write to FILE, not standard output",
                         .text = output};
}

#endif
