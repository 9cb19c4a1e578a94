#include "base/text.h"
#include "file/mesh_file.h"
#include "post/run_resolution.h"
#include "post/vtk.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SUFFIX_LENGTH = 4 };

typedef struct {
    const char *output;
    double time;
    tool_texts wanted;
    aledg_vtk_source source;
    aledg_names boundaries; /* none: the cells */
    aledg_pool pool;
} conversion;

static bool ends_with(const char *path, const char *suffix)
{
    const size_t length = strlen(path);
    return length > SUFFIX_LENGTH && aledg_text_same(path + length - SUFFIX_LENGTH, suffix);
}

/* Writes one of the boundaries, or for -1 all that was asked for. */
static int write_frame(const conversion *job, int64_t frame, int part, const char *path,
                       aledg_error *error)
{
    FILE *stream = tool_output_open(path, error);
    if (!stream) return -1;
    const aledg_names names =
        part < 0 ? job->boundaries : (aledg_names){1, job->boundaries.name + part};
    const int status = names.count
                           ? aledg_write_vtk_boundaries(&job->source, frame, &names, stream, error)
                           : aledg_write_vtk_cells(&job->source, frame, stream, error);
    return tool_output_close(stream, status, error);
}

/* The collection comes last, so that it never names a file that is not there. */
static int write_series(const conversion *job, aledg_frames frames, const char *stem,
                        aledg_error *error)
{
    for (int64_t frame = frames.first; frame < frames.end; frame++)
        for (int part = job->boundaries.count ? 0 : -1; part < job->boundaries.count; part++) {
            aledg_buffer name = {0};
            aledg_buffer_add(&name, "%s%s", stem, aledg_vtu_suffix_of(part, frame).text);
            const bool failed =
                aledg_buffer_check(&name, error) || write_frame(job, frame, part, name.text, error);
            free(name.text);
            if (failed) return -1;
        }
    FILE *stream = tool_output_open(job->output, error);
    if (!stream) return -1;
    const char *slash = strrchr(stem, '/');
    aledg_write_pvd(&job->source, frames, &job->boundaries, slash ? slash + 1 : stem, stream);
    return tool_output_close(stream, 0, error);
}

static int write_frames(conversion *job, aledg_frames frames, aledg_error *error)
{
    if (ends_with(job->output, ".vtu"))
        return write_frame(job, frames.end - 1, -1, job->output, error);
    char *stem = aledg_pool_string(&job->pool, job->output);
    if (aledg_pool_check(&job->pool, error)) return -1;
    stem[strlen(stem) - SUFFIX_LENGTH] = '\0';
    return write_series(job, frames, stem, error);
}

/* A * stands for the mesh's own boundaries, which hold each face once. */
static int choose_boundaries(conversion *job, const char *file, aledg_error *error)
{
    const aledg_run_file *run = job->source.run;
    const aledg_names own = {job->source.mesh->boundaries, job->source.mesh->boundary_names};
    const aledg_names *known = run ? &run->header.surfaces : &own;
    const char **chosen = aledg_pool_get(&job->pool, own.count + job->wanted.count, sizeof *chosen);
    if (aledg_pool_check(&job->pool, error)) return -1;
    job->boundaries.name = chosen;
    for (int i = 0; i < job->wanted.count; i++) {
        const char *const *name = &job->wanted.text[i];
        const bool is_all =
            strcmp(*name, "*") == 0 && own.count > 0 && aledg_find_name(&own, *name) < 0;
        if (!is_all &&
            aledg_choose_name_in(file, run ? "run" : "mesh", known, "boundary", *name, error) < 0)
            return -1;
        const aledg_names meant = is_all ? own : (aledg_names){1, name};
        for (int j = 0; j < meant.count; j++)
            if (aledg_find_name(&job->boundaries, meant.name[j]) < 0)
                chosen[job->boundaries.count++] = meant.name[j];
    }
    return 0;
}

static int convert_frames(conversion *job, const aledg_run_file *run, aledg_error *error)
{
    aledg_frames frames;
    if (aledg_choose_frames(run, job->time, &frames, error) ||
        choose_boundaries(job, run->name, error))
        return -1;
    if (job->boundaries.count == 0)
        return aledg_run_resolution(run, job->source.mesh, job->source.resolution, &job->pool,
                                    error)
                   ? -1
                   : write_frames(job, frames, error);
    aledg_case *flow_case = report_case(run, error);
    if (!flow_case) return -1;
    job->source.problem = aledg_case_problem(flow_case);
    const int status = write_frames(job, frames, error);
    aledg_case_free(flow_case);
    return status;
}

static int convert_run(conversion *job, aledg_dataset *dataset, aledg_error *error)
{
    aledg_run_file *run = aledg_run_adopt(dataset, error);
    if (!run) return -1;
    report_unfinished(run);
    aledg_mesh *mesh = aledg_run_read_mesh(run, error);
    job->source.mesh = mesh;
    job->source.run = run;
    const int status = mesh ? convert_frames(job, run, error) : -1;
    aledg_mesh_free(mesh);
    aledg_run_close(run);
    return status;
}

static int convert_mesh(conversion *job, aledg_dataset *dataset, aledg_error *error)
{
    aledg_mesh *mesh = aledg_mesh_read(dataset, error);
    job->source.mesh = mesh;
    int status = mesh ? choose_boundaries(job, dataset->name, error) : -1;
    if (status == 0 && !isnan(job->time))
        status = aledg_fail(error, "%s: is a mesh, which has no frames for --time", dataset->name);
    aledg_dataset_close(dataset);
    if (status == 0) status = write_frames(job, (aledg_frames){0, 1}, error);
    aledg_mesh_free(mesh);
    return status;
}

int main(int argc, char **argv)
{
    aledg_resolution resolution;
    conversion job = {.output = "", .time = NAN, .source.resolution = &resolution};
    const tool_option options[] = {
        {"output", 'o', "FILE", "NAME.pvd for a series, or NAME.vtu for one frame",
         .text = &job.output, .required = true},
        {"boundary", 'b', "NAME", "this boundary, or * for all, not the cells; may be repeated",
         .texts = &job.wanted},
        {"time", 't', "T", "only the frame nearest to T", .number = &job.time},
        {0}};
    const tool_usage usage = {
        .name = "aledg-vtk",
        .operands = "[RUN|MESH]",
        .most = 1,
        .summary = "Write a run's frames or a mesh for ParaView, as curved cells with the flow's\n"
                   "fields and their own quality, or as boundaries with pressure and shear.",
        .example = "aledg-vtk run.nc -o flow.pvd\n"
                   "aledg-vtk run.nc -b wing -o wing.pvd"};
    const tool_texts operands = tool_parse(&usage, options, argc, argv);
    if (!ends_with(job.output, ".pvd") && !ends_with(job.output, ".vtu"))
        tool_usage_error("--output: '%s' must end in .pvd or .vtu", job.output);
    aledg_error error;
    aledg_dataset *dataset =
        aledg_dataset_open(tool_operand(operands, 0), ALEDG_RUN_FILE | ALEDG_MESH_FILE, &error);
    int status = -1;
    if (dataset)
        status =
            (dataset->kind == ALEDG_MESH_FILE ? convert_mesh : convert_run)(&job, dataset, &error);
    aledg_pool_free(&job.pool);
    return tool_finish(status, &error);
}
