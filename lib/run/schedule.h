/* The times of a run's steps and frames. It depends only on numbers that all ranks share. */
#ifndef ALEDG_RUN_SCHEDULE_H
#define ALEDG_RUN_SCHEDULE_H

#include "state/archive.h"
#include "state/measures.h"
#include "state/problem.h"

enum { ALEDG_MAX_STEPS = 1000000000, ALEDG_MAX_FRAMES = 10000000 };

/* The keys of the case that the steps were planned for. */
typedef struct {
    double end, dt, cfl, dt_max, adaptive;
} aledg_step_settings;

typedef struct {
    const aledg_problem *problem;
    aledg_step_settings settings;
    int64_t first_step; /* the plan begins at this level */
    double first_time;
    int64_t steps;  /* the number of the last if they are equal; 0 if they adapt */
    int64_t frames; /* at most this many, the present level and the last included */
    double allowed; /* what the Courant number and dt_max allowed for the last step */
} aledg_schedule;

typedef struct {
    double time;
    bool is_frame, is_last;
    bool is_break; /* of the data */
    double lead; /* the data is taken this much earlier, before a jump that round-off puts there */
} aledg_stop;

/* `rate` is the Courant number per unit of dt at the start. */
int aledg_schedule_start(aledg_schedule *schedule, const aledg_problem *problem, double rate,
                         aledg_error *error);

/* The same from a later level. */
int aledg_schedule_start_at(aledg_schedule *schedule, const aledg_problem *problem,
                            const aledg_measures *now, double rate, aledg_error *error);

void aledg_schedule_archive(aledg_schedule *schedule, aledg_archive *archive);

/* Follows the reading of an archive. The plan stays unless its settings have changed. */
int aledg_schedule_resume(aledg_schedule *schedule, const aledg_measures *now, double rate,
                          aledg_error *error);

/* The mean of the steps taken under this plan; 0 before the first. */
double aledg_schedule_mean_step(const aledg_schedule *schedule, const aledg_measures *now);

/* The level that follows `now`. Fails if the step has collapsed. */
int aledg_schedule_next(aledg_schedule *schedule, const aledg_measures *now, double rate,
                        aledg_stop *next, aledg_error *error);

/* Its parts, for steps that follow their error. `allowed` is the limit of stability. */
int aledg_schedule_check_step(const aledg_schedule *schedule, const aledg_measures *now,
                              double allowed, aledg_error *error);
aledg_stop aledg_schedule_next_frame(const aledg_schedule *schedule, double time, double dt);

/* A step of at most dt towards the goal, which leaves no sliver. */
aledg_stop aledg_schedule_approach(const aledg_schedule *schedule, const aledg_measures *now,
                                   aledg_stop goal, double dt, double allowed);

#endif
