/* Files that are cut short, replaced, or wanted by two writers. */
#include "file/mesh_file.h"

#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

static aledg_error error;
static char folder[] = "/tmp/aledg-test-XXXXXX";
static const char path[] = "file.nc";
static const aledg_dataset_variable series[] = {{"a", NC_DOUBLE, "step", "first"},
                                                {"b", NC_DOUBLE, "step", "second"}};

static int enter_folder(void **state)
{
    (void)state;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int leave_folder(void **state)
{
    (void)state;
    unlink(path);
    return rmdir(folder);
}

static off_t file_length(void)
{
    struct stat about;
    assert_int_equal(stat(path, &about), 0);
    return about.st_size;
}

/* Records of 16 bytes, with the values 1, 2, ... */
static aledg_dataset *start_series(size_t records)
{
    aledg_dataset *dataset = aledg_dataset_create(path, ALEDG_RUN_FILE, &error);
    assert_non_null(dataset);
    assert_int_equal(aledg_dataset_define_dimension(dataset, "step", NC_UNLIMITED, &error), 0);
    for (int i = 0; i < 2; i++)
        assert_int_equal(aledg_dataset_define(dataset, &series[i], &error), i);
    assert_int_equal(aledg_dataset_end_definitions(dataset, &error), 0);
    for (size_t i = 0; i < 2 * records; i++) {
        const size_t record = i / 2;
        const double value = (double)record + 1;
        assert_int_equal(aledg_dataset_write(dataset, (int)(i % 2), record, 1, &value, &error), 0);
    }
    return dataset;
}

static size_t readable_records(void)
{
    aledg_dataset *dataset = aledg_dataset_open(path, ALEDG_RUN_FILE, &error);
    assert_non_null(dataset);
    const size_t records = aledg_dataset_rows(dataset, 0);
    double value = 0;
    for (size_t i = 0; i < records; i++) {
        assert_int_equal(aledg_dataset_read(dataset, 1, i, 1, &value, &error), 0);
        assert_true(value == (double)i + 1);
    }
    assert_int_equal(aledg_dataset_read(dataset, 0, records, 1, &value, &error), -1);
    aledg_dataset_close(dataset);
    return records;
}

static void a_mesh_cut_at_any_length_is_refused(void **state)
{
    (void)state;
    aledg_mesh *mesh = aledg_mesh_box(2, (aledg_global[3]){2, 2}, (double[3]){0}, (double[3]){1, 1},
                                      (bool[3]){true}, &error);
    assert_int_equal(aledg_mesh_partition(mesh, 2, &error), 0);
    assert_int_equal(aledg_mesh_save(mesh, path, "first", "second", &error), 0);
    const char *history = NULL;
    aledg_mesh *copy = aledg_mesh_load(path, &history, &error);
    assert_non_null(copy);
    assert_string_equal(history, "first\nsecond");
    assert_string_equal(copy->boundary_names[1], "ymax");
    assert_memory_equal(copy->nodes, mesh->nodes, 32 * sizeof *mesh->nodes);
    assert_memory_equal(copy->part, mesh->part, 4 * sizeof *mesh->part);
    aledg_mesh_free(copy);
    aledg_mesh_free(mesh);
    for (off_t length = file_length() - 1; length >= 4; length--) {
        assert_int_equal(truncate(path, length), 0);
        assert_null(aledg_mesh_load(path, NULL, &error));
        assert_non_null(strstr(error.message, "cut short"));
    }
}

static void records_are_read_up_to_the_last_whole_one(void **state)
{
    (void)state;
    assert_int_equal(aledg_dataset_commit(start_series(5), &error), 0);
    const off_t start = file_length() - 5 * 16;
    for (off_t bytes = 5 * 16; bytes >= 0; bytes--) {
        assert_int_equal(truncate(path, start + bytes), 0);
        assert_int_equal(readable_records(), bytes / 16);
    }
}

static void an_earlier_result_stays_until_it_is_replaced(void **state)
{
    (void)state;
    assert_int_equal(aledg_dataset_commit(start_series(2), &error), 0);
    aledg_dataset_close(start_series(3));
    assert_int_equal(readable_records(), 2);
    aledg_dataset *dataset = start_series(4);
    assert_int_equal(readable_records(), 2);
    assert_int_equal(aledg_dataset_publish(dataset, &error), 0);
    assert_int_equal(readable_records(), 4);
    aledg_dataset_close(dataset);
    assert_int_equal(readable_records(), 4);
}

static void a_second_writer_is_refused(void **state)
{
    (void)state;
    aledg_dataset *first = start_series(1), *late = start_series(2);
    assert_int_equal(aledg_dataset_publish(first, &error), 0);
    assert_int_equal(aledg_dataset_commit(late, &error), -1);
    assert_null(aledg_dataset_create(path, ALEDG_MESH_FILE, &error));
    assert_null(aledg_dataset_update(path, ALEDG_RUN_FILE, &error));
    assert_non_null(strstr(error.message, "another process is writing"));
    assert_int_equal(aledg_dataset_commit(first, &error), 0);

    aledg_dataset *next = aledg_dataset_update(path, ALEDG_RUN_FILE, &error);
    assert_non_null(next);
    for (int i = 0; i < 2; i++)
        assert_int_equal(aledg_dataset_write(next, i, 1, 1, &(double){2}, &error), 0);
    assert_int_equal(aledg_dataset_commit(next, &error), 0);
    assert_int_equal(readable_records(), 2);
}

/* On an SMB share, a lock of either kind on the contents would bar netCDF's own descriptor. */
static void a_writer_locks_none_of_the_contents(void **state)
{
    (void)state;
    aledg_dataset *writer = start_series(1);
    assert_int_equal(aledg_dataset_publish(writer, &error), 0);
    const int file = open(path, O_RDWR);
    struct flock contents = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = (off_t)1 << 60};
    assert_int_equal(fcntl(file, F_GETLK, &contents), 0);
    assert_int_equal(contents.l_type, F_UNLCK);
    assert_int_equal(flock(file, LOCK_EX | LOCK_NB), 0);
    close(file);
    aledg_dataset_close(writer);
}

static long io_count(const char *key)
{
    char text[512] = "";
    FILE *stream = fopen("/proc/self/io", "r");
    if (!stream) skip();
    assert_true(fread(text, 1, sizeof text - 1, stream) > 0);
    (void)fclose(stream);
    return strtol(strstr(text, key) + strlen(key), NULL, 10);
}

/* Pieces of 64 to 128 kB, and not the file system's blocks, be they small or huge. */
static void data_are_written_once_in_pieces_of_our_size(void **state)
{
    (void)state;
    enum { BYTES = 1 << 21 };
    const long bytes_before = io_count("wchar:"), calls_before = io_count("syscw:");
    assert_int_equal(aledg_dataset_commit(start_series(BYTES / 16), &error), 0);
    const long bytes = io_count("wchar:") - bytes_before, calls = io_count("syscw:") - calls_before;
    assert_true(bytes >= BYTES && bytes < 1.25 * BYTES);
    assert_true(bytes / calls > 1 << 15 && bytes / calls <= 1 << 17);
}

static void another_kind_is_refused(void **state)
{
    (void)state;
    assert_int_equal(aledg_dataset_commit(start_series(1), &error), 0);
    assert_null(aledg_dataset_open(path, ALEDG_MESH_FILE, &error));
    assert_string_equal(error.message, "file.nc: is a run file, but a mesh file is needed");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mesh_cut_at_any_length_is_refused),
        cmocka_unit_test(records_are_read_up_to_the_last_whole_one),
        cmocka_unit_test(an_earlier_result_stays_until_it_is_replaced),
        cmocka_unit_test(a_second_writer_is_refused),
        cmocka_unit_test(a_writer_locks_none_of_the_contents),
        cmocka_unit_test(data_are_written_once_in_pieces_of_our_size),
        cmocka_unit_test(another_kind_is_refused)};
    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
