#include "support/synthetic_run.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static aledg_error error;

static void fields(double time, const double x[3], double values[4])
{
    for (int i = 0; i < 4; i++) values[i] = 1 + i + time + x[0];
}

static const synthetic flow = {2, 2, 2, 1, .fields = fields};

/* Whatever the reader offers is what was written. */
static void check_contents(const aledg_run_file *run)
{
    for (int64_t record = 0; record < run->records; record++) {
        double step = -1, load[ALEDG_LOAD_VALUES] = {0}, probe[ALEDG_PROBE_VALUES] = {0};
        assert_succeeds(aledg_run_read_series(run, ALEDG_SERIES_STEP, record, 1, &step, &error) ||
                            aledg_run_read_group(run, ALEDG_LOADS, 1, record, 1, load, &error) ||
                            aledg_run_read_group(run, ALEDG_PROBES, 0, record, 1, probe, &error),
                        error);
        assert_true(step == (double)record && load[11] == 100 * step + 23 &&
                    probe[3] == 100 * step + 3);
    }
    for (int64_t frame = 0; frame < run->frames; frame++) {
        double position[18], velocity[18], pressure[4];
        const aledg_cell_block last = {3, 1, position, velocity, pressure};
        assert_succeeds(aledg_run_read_cells(run, frame, &last, &error), error);
        const double time = (double)frame / 4;
        assert_true(run->frame_time[frame] == time && position[17] == 1);
        assert_true(velocity[17] == 3 + time && pressure[3] == 5 + time);
    }
}

static void check_run(const char *path, bool complete, int frames, int records)
{
    aledg_run_file *run = aledg_run_open(path, &error);
    assert_succeeds(!run, error);
    assert_int_equal(run->complete, complete);
    assert_int_equal(run->frames, frames);
    assert_int_equal(run->records, records);
    check_contents(run);
    aledg_run_close(run);
}

static struct stat about(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status;
}

static void a_run_stands_alone(void **path)
{
    aledg_run_file *run = synthetic_run(&flow, *path, 5);
    assert_string_equal(run->header.case_text, "the case");
    assert_string_equal(run->header.history, "a command");
    assert_string_equal(run->header.surfaces.name[1], "lid");
    assert_int_equal(strlen(run->header.identifier), 32);
    aledg_mesh *mesh = aledg_run_read_mesh(run, &error);
    assert_int_equal(mesh->cells, 4);
    aledg_mesh_free(mesh);
    aledg_run_close(run);
    check_run(*path, true, 3, 6);
}

static void a_growing_run_is_read_up_to_its_last_sync(void **path)
{
    aledg_run_writer *writer = synthetic_start(&flow, *path, 9);
    check_run(*path, false, 0, 0);
    synthetic_advance(&flow, writer, 0, 3);
    assert_succeeds(aledg_run_sync(writer, &error), error);
    check_run(*path, false, 2, 4);
    assert_null(aledg_run_resume(*path, &(aledg_run_restart){0}, &error));
    assert_non_null(strstr(error.message, "another process"));
    assert_succeeds(aledg_run_finish(writer, false, &error), error);
    check_run(*path, false, 2, 4);
}

static void a_run_cut_at_any_length_gives_no_zeros(void **path)
{
    aledg_run_close(synthetic_run(&flow, *path, 4));
    unsigned frame_counts = 0, record_counts = 0;
    for (off_t length = about(*path).st_size - 1; length >= 0; length -= 7) {
        assert_int_equal(truncate(*path, length), 0);
        aledg_run_file *run = aledg_run_open(*path, &error);
        if (!run) continue;
        assert_false(run->complete);
        check_contents(run);
        frame_counts |= 1U << run->frames;
        record_counts |= 1U << run->records;
        aledg_run_close(run);
    }
    assert_int_equal(frame_counts, 0xf);
    assert_int_equal(record_counts, 0x1f);
}

static void records_that_never_reached_the_disk_are_dropped(void **path)
{
    aledg_run_close(synthetic_run(&flow, *path, 8));
    const off_t shorter = about(*path).st_size;
    aledg_run_close(synthetic_run(&flow, *path, 9));
    const off_t length = about(*path).st_size, record = length - shorter;
    assert_int_equal(truncate(*path, length - 3 * record), 0);
    assert_int_equal(truncate(*path, length), 0);
    check_run(*path, false, 5, 7);
}

static void go_on(const char *path, const aledg_run_restart *restart, int last)
{
    aledg_run_writer *writer = aledg_run_resume(path, restart, &error);
    assert_succeeds(!writer, error);
    const int step = (int)restart->step;
    assert_int_equal(aledg_run_writer_frames(writer), step / 2 + 1);
    check_run(path, false, step / 2 + 1, step + 1);
    synthetic_advance(&flow, writer, step + 1, last);
    assert_succeeds(aledg_run_finish(writer, true, &error), error);
    check_run(path, true, last / 2 + 1, last + 1);
}

static void resuming_drops_what_came_later_in_place(void **path)
{
    aledg_run_close(synthetic_run(&flow, *path, 8));
    const ino_t file = about(*path).st_ino;
    go_on(*path, &(aledg_run_restart){3, 0.375, .history = "a command\nand a longer one"}, 6);
    assert_int_equal(about(*path).st_ino, file);
    assert_null(aledg_run_resume(*path, &(aledg_run_restart){.step = 7, .time = 0.875}, &error));
    check_run(*path, true, 4, 7);
}

static void more_frames_or_a_long_history_take_a_copy(void **path)
{
    aledg_run_file *old = synthetic_run(&flow, *path, 1500);
    go_on(*path, &(aledg_run_restart){1499, 1499 / 8.0, 760, .case_text = "a later end"}, 1518);
    static char history[9000];
    memset(history, 'h', sizeof history - 1);
    go_on(*path, &(aledg_run_restart){2, 0.25, .history = history}, 4);
    aledg_run_file *run = aledg_run_open(*path, &error);
    assert_string_equal(run->header.identifier, old->header.identifier);
    assert_string_equal(run->header.case_text, "a later end");
    assert_string_equal(run->header.history, history);
    aledg_run_close(run);
    aledg_run_close(old);
}

static void a_run_cut_in_its_last_record_is_resumed(void **path)
{
    aledg_run_close(synthetic_run(&flow, *path, 6));
    assert_int_equal(truncate(*path, about(*path).st_size - 5), 0);
    go_on(*path, &(aledg_run_restart){.step = 4, .time = 0.5}, 6);
}

/* A stop between two frames writes its own into the room of a later one, and a resume drops it. */
static void the_frames_of_repeated_stops_need_no_room(void **path)
{
    aledg_run_writer *writer = synthetic_start(&flow, *path, 4);
    const ino_t file = about(*path).st_ino;
    synthetic_advance(&flow, writer, 0, 1);
    for (int step = 1; step <= 5; step += 2) {
        assert_succeeds(aledg_run_end_frame(writer, step / 8.0, &error) ||
                            aledg_run_finish(writer, false, &error),
                        error);
        const aledg_run_restart restart = {.step = step, .time = (step - 1) / 8.0, .frames = 4};
        writer = aledg_run_resume(*path, &restart, &error);
        assert_succeeds(!writer, error);
        synthetic_advance(&flow, writer, step + 1, step < 5 ? step + 2 : 6);
    }
    assert_succeeds(aledg_run_finish(writer, true, &error), error);
    assert_int_equal(about(*path).st_ino, file);
    check_run(*path, true, 4, 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        synthetic_test(a_run_stands_alone),
        synthetic_test(a_growing_run_is_read_up_to_its_last_sync),
        synthetic_test(a_run_cut_at_any_length_gives_no_zeros),
        synthetic_test(records_that_never_reached_the_disk_are_dropped),
        synthetic_test(resuming_drops_what_came_later_in_place),
        synthetic_test(more_frames_or_a_long_history_take_a_copy),
        synthetic_test(the_frames_of_repeated_stops_need_no_room),
        synthetic_test(a_run_cut_in_its_last_record_is_resumed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
