/* Going on with a run from its checkpoint. The run is touched only when all of that has been read.
 */
#include "run/state.h"

#include "base/parallel.h"
#include "base/text.h"
#include "file/checkpoint_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A run has one case, so what it says of the flow so far must stay true. */
static bool may_change(const char *setting)
{
    static const char *const keys[] = {"time.end",          "time.dt",         "time.cfl",
                                       "time.dt_max",       "time.adaptive",   "solver.tolerance",
                                       "output.checkpoint", "output.interval", "time.accuracy",
                                       "mean.start"};
    char key[32] = "";
    for (size_t length = 0; *setting && *setting != '=' && length < sizeof key - 1; setting++)
        if (*setting != ' ' && *setting != '\t') key[length++] = *setting;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (aledg_text_same(key, keys[i])) return true;
    return false;
}

static int check_settings(const aledg_input_names *names, aledg_error *error)
{
    for (int i = 0; i < names->override_count; i++)
        if (!may_change(names->overrides[i]))
            return aledg_fail(error,
                              "-s %s: a resumed run can change only time.end, dt, cfl, dt_max, "
                              "accuracy and adaptive, and [mean], [solver] and [output]; for more, "
                              "start a new run with --from",
                              names->overrides[i]);
    return 0;
}

/* The frames of a run have the same fields from first to last. */
static int check_means(const aledg_run_file *old, const aledg_problem *problem, aledg_error *error)
{
    if (!problem->has_mean ||
        aledg_find_column(old->header.contents, ALEDG_PER_STEP, ALEDG_MEAN_DURATION) >= 0)
        return 0;
    return aledg_fail(error,
                      "%s: began without [mean], and has no room for means; start a new run "
                      "with [mean] and --from",
                      old->name);
}

/* 1 if the run has reached the end that is now asked for, else 0, or -1. */
static int is_finished(const aledg_run_file *old, const aledg_input_names *names,
                       aledg_error *error)
{
    if (!old->complete || old->records == 0) return 0;
    double time = 0;
    if (aledg_run_read_series(old, ALEDG_SERIES_TIME, old->records - 1, 1, &time, error)) return -1;
    const aledg_table_source tables = {.stored = old->header.tables};
    aledg_case *changed = aledg_case_parse_with(old->header.case_text, old->name, names->overrides,
                                                names->override_count, &tables, error);
    if (!changed) return -1;
    const bool finished = aledg_case_problem(changed)->end <= time;
    const int status = check_means(old, aledg_case_problem(changed), error);
    aledg_case_free(changed);
    return status ? -1 : finished;
}

typedef struct {
    aledg_run_file *run;
    aledg_dataset *checkpoint; /* NULL if nothing is left to do */
} old_files;

static int open_files(old_files *old, const aledg_run_request *request, aledg_error *error)
{
    if (check_settings(&request->inputs, error)) return -1;
    old->run = aledg_run_open(request->output, error);
    if (!old->run) return -1;
    const int finished = request->is_led ? 0 : is_finished(old->run, &request->inputs, error);
    if (finished) return finished > 0 ? 0 : -1;
    old->checkpoint = aledg_checkpoint_open(old->run, error);
    return old->checkpoint ? 0 : -1;
}

/* Copies of a run share its identifier, but may have gone different ways. */
static int check_last_record(const aledg_run_file *old, const aledg_measures *now,
                             aledg_error *error)
{
    double time = 0, energy = 0;
    if (now->step >= old->records) return 0; /* which aledg_run_resume explains */
    if (aledg_run_read_series(old, ALEDG_SERIES_TIME, now->step, 1, &time, error) ||
        aledg_run_read_series(old, ALEDG_SERIES_ENERGY, now->step, 1, &energy, error))
        return -1;
    if (time == now->time && energy == now->energy) return 0;
    return aledg_fail(error, "%s: its checkpoint belongs to another copy of the run", old->name);
}

static int reopen(aledg_run_state *run, const aledg_run_file *old, aledg_error *error)
{
    int64_t kept = old->frames;
    while (kept > 0 && old->frame_time[kept - 1] > run->now->time) kept--;
    /* The frame of a stop goes, so that the frames are those of an unbroken run. */
    const bool has_frame = kept > 0 && old->frame_time[kept - 1] == run->now->time;
    if (has_frame && run->framed_step < 0) kept--;
    if (!has_frame) run->framed_step = -1;
    const bool is_whole = aledg_driver_is_done(&run->driver) && run->framed_step >= 0;
    aledg_buffer history = {0};
    aledg_buffer_add(&history, "%s\n%s", old->header.history, run->request->command);
    const aledg_run_restart restart = {.step = run->now->step,
                                       .time = kept > 0 ? old->frame_time[kept - 1] : -INFINITY,
                                       .frames =
                                           is_whole ? 0 : kept + run->driver.schedule.frames - 1,
                                       .case_text = aledg_case_text(run->inputs.flow_case),
                                       .history = history.text,
                                       .contents = &run->model->registry};
    if (aledg_buffer_check(&history, error) == 0 && check_last_record(old, run->now, error) == 0)
        run->writer = aledg_run_resume(run->request->output, &restart, error);
    free(history.text);
    return run->writer ? 0 : -1;
}

/* The first release chose no step by its error, and its runs go on as they began. */
static const char *case_to_resume(const aledg_run_file *old, aledg_pool *pool)
{
    static const char unchosen[] = "\n[time]\naccuracy = 0\n";
    const char *text = old->header.case_text, *time = strstr(text, "\n[time]\n");
    if (time && strstr(time, "\naccuracy = ")) return text;
    const size_t size = strlen(text) + sizeof unchosen;
    char *longer = aledg_pool_get(pool, size, 1);
    if (longer) (void)snprintf(longer, size, "%s%s", text, unchosen);
    return longer;
}

static int resume_schedule(aledg_run_state *run, const old_files *old, aledg_error *error)
{
    const bool was_led =
        aledg_max(run->comm,
                  old->checkpoint && aledg_checkpoint_holds(old->checkpoint, ALEDG_LED_MARK)) > 0;
    if (aledg_schedule_resume(&run->driver.schedule, run->now,
                              aledg_flow_accepted(run->model->flow).courant_rate, error))
        return -1;
    if (run->request->is_led) return aledg_run_hand_over(run, error);
    return was_led ? aledg_run_take_back(run, error) : 0;
}

static int restore(aledg_run_state *run, const old_files *old, aledg_error *error)
{
    aledg_input_names names = run->request->inputs;
    names.case_name = names.mesh_path = run->request->output;
    names.case_text = old->run ? case_to_resume(old->run, &run->pool) : NULL;
    if (old->run) names.tables = old->run->header.tables;
    if (old->run && old->run->frames > 0) names.start = old->run->frame_time[0];
    if (aledg_agree_on_pool(run->comm, &run->pool, error) || aledg_run_set_up(run, &names, error) ||
        aledg_agree(run->comm, old->run && check_means(old->run, run->problem, error), error) ||
        aledg_run_load_checkpoint(run, old->checkpoint, error))
        return -1;
    if (run->problem->is_steady && run->problem->end != run->now->time)
        return aledg_fail(error,
                          "%s: is a steady run, whose time.end cannot change; start a new one "
                          "with --from",
                          names.case_name);
    if (run->problem->end < run->now->time)
        return aledg_fail(error, "%s: has reached t = %.10g already, so it cannot end at %.10g",
                          names.case_name, run->now->time, run->problem->end);
    if (resume_schedule(run, old, error)) return aledg_fail_in(error, "%s", names.case_name);
    if (aledg_agree(run->comm, old->run && reopen(run, old->run, error), error)) return -1;
    MPI_Bcast(&run->framed_step, 1, MPI_INT64_T, 0, run->comm);
    return 0;
}

int aledg_run_prepare_resumed(aledg_run_state *run, const aledg_run_request *request, MPI_Comm comm,
                              aledg_error *error)
{
    *run = aledg_run_new(request, comm);
    old_files old = {0};
    int status = aledg_agree(comm, run->rank == 0 && open_files(&old, request, error), error);
    if (status == 0 && aledg_max(comm, old.checkpoint != NULL) > 0)
        status = restore(run, &old, error);
    aledg_dataset_close(old.checkpoint);
    aledg_run_close(old.run);
    return status;
}
