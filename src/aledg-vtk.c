#include "base/text.h"
#include "post/vtk.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SUFFIX_LENGTH = 4 };

static bool ends_with(const char *path, const char *suffix)
{
    const size_t length = strlen(path);
    return length > SUFFIX_LENGTH && aledg_text_same(path + length - SUFFIX_LENGTH, suffix);
}

static int write_frame(const aledg_run_file *run, int64_t frame, const char *path,
                       aledg_error *error)
{
    FILE *stream = tool_output_open(path, error);
    if (!stream) return -1;
    return tool_output_close(stream, aledg_write_vtu(run, frame, stream, error), error);
}

/* The collection comes last, so that it never names a file that is not there. */
static int write_series(const aledg_run_file *run, aledg_frames frames, const char *path,
                        const char *stem, aledg_error *error)
{
    for (int64_t frame = frames.first; frame < frames.end; frame++) {
        aledg_buffer name = {0};
        aledg_buffer_add(&name, "%s" ALEDG_VTU_SUFFIX, stem, (long long)frame);
        const bool failed =
            aledg_buffer_check(&name, error) || write_frame(run, frame, name.text, error);
        free(name.text);
        if (failed) return -1;
    }
    FILE *stream = tool_output_open(path, error);
    if (!stream) return -1;
    const char *slash = strrchr(stem, '/');
    aledg_write_pvd(run, frames, slash ? slash + 1 : stem, stream);
    return tool_output_close(stream, 0, error);
}

static int convert(const aledg_run_file *run, double time, const char *path, aledg_error *error)
{
    aledg_frames frames;
    if (aledg_choose_frames(run, time, &frames, error)) return -1;
    if (ends_with(path, ".vtu")) return write_frame(run, frames.end - 1, path, error);
    char *stem = strndup(path, strlen(path) - SUFFIX_LENGTH);
    if (!stem) return aledg_fail(error, "out of memory");
    const int status = write_series(run, frames, path, stem, error);
    free(stem);
    return status;
}

int main(int argc, char **argv)
{
    const char *output = "";
    double time = NAN;
    const tool_option options[] = {
        {"output", 'o', "FILE", "NAME.pvd for a series, or NAME.vtu for one frame", .text = &output,
         .required = true},
        {"time", 't', "T", "only the frame nearest to T", .number = &time},
        {0}};
    const tool_usage usage = {
        .name = "aledg-vtk",
        .operands = "[RUN]",
        .most = 1,
        .summary = "Write a run's frames for ParaView, as curved cells on the moved mesh,\n"
                   "with velocity, pressure, vorticity, Q and the scalars.",
        .example = "aledg-vtk run.nc -o flow.pvd"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    if (!ends_with(output, ".pvd") && !ends_with(output, ".vtu"))
        tool_usage_error("--output: '%s' must end in .pvd or .vtu", output);
    aledg_error error;
    aledg_run_file *run = report_open(tool_operand(operands, 0), &error);
    const int status = run ? convert(run, time, output, &error) : -1;
    aledg_run_close(run);
    return tool_finish(status, &error);
}
