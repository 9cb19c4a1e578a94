/* Mesh, run and checkpoint files of any content. What a reader accepts must be readable whole. */
#include "fuzz.h"

#include "file/checkpoint_file.h"
#include "file/mesh_file.h"

#include <string.h>

static int read_frames(const aledg_run_file *run, aledg_error *error)
{
    aledg_pool pool = {0};
    const aledg_cell_block first = aledg_run_block(run, &pool);
    int status = aledg_pool_check(&pool, error);
    for (int64_t frame = 0; status == 0 && frame < run->frames; frame++) {
        aledg_cell_block block = first;
        do status = aledg_run_read_cells(run, frame, &block, error);
        while (status == 0 && aledg_run_next_block(run, &block));
    }
    aledg_pool_free(&pool);
    return status;
}

static int read_record(const aledg_run_file *run, int64_t record, aledg_error *error)
{
    double values[ALEDG_LOAD_VALUES];
    for (int series = 0; series < ALEDG_SERIES_COUNT; series++)
        if (aledg_run_read_series(run, series, record, 1, values, error)) return -1;
    for (int group = 0; group < ALEDG_GROUP_COUNT; group++)
        for (int item = 0; item < aledg_run_items(&run->header, group)->count; item++)
            if (aledg_run_read_group(run, group, item, record, 1, values, error)) return -1;
    return 0;
}

static void read_run(const char *path)
{
    aledg_error error = {""};
    aledg_run_file *run = aledg_run_open(path, &error);
    if (!run || read_frames(run, &error) ||
        (run->records && read_record(run, run->records - 1, &error)))
        require_message(&error);
    aledg_run_close(run);
}

static void read_mesh(const char *path)
{
    aledg_error error = {""};
    aledg_mesh *mesh = aledg_mesh_load(path, NULL, &error);
    if (!mesh) {
        require_message(&error);
        return;
    }
    if (aledg_mesh_validate(mesh, &error)) abort();
    aledg_mesh_free(mesh);
}

static void read_checkpoint(const char *path)
{
    enum { CELLS = 4, SIZE = 18 }; /* of the seed */
    aledg_error error = {""};
    double values[CELLS * SIZE];
    const aledg_checkpoint_array array = {"velocity_0", "", CELLS, SIZE};
    aledg_dataset *file = aledg_dataset_open(path, ALEDG_CHECKPOINT_FILE, &error);
    const int id = file ? aledg_checkpoint_find(file, &array, &error) : -1;
    if (id < 0 || aledg_dataset_read(file, id, 0, CELLS, values, &error)) require_message(&error);
    aledg_dataset_close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size >= 4 && memcmp(data, "\211HDF", 4) == 0) return 0; /* That would test libhdf5. */
    const char *path = file_with(data, size);
    read_mesh(path);
    read_run(path);
    read_checkpoint(path);
    return 0;
}
