#include "run/check.h"

#include "base/parallel.h"
#include "flow/substeps.h"
#include "run/state.h"

/* The first steps solve more exactly than later ones, so the quickest counts. */
static double time_first_steps(aledg_run_state *run, aledg_forecast *forecast)
{
    enum { LEAST_STEPS = 5, MOST_STEPS = 16 };
    const double patience = 1, began = MPI_Wtime();
    double quickest = NAN;
    aledg_error ignored;
    for (int i = 0; i < MOST_STEPS && run->now->time < run->problem->end; i++) {
        const double before = MPI_Wtime();
        if (aledg_driver_step(&run->driver, &ignored)) break;
        if (i == 0) forecast->first_dt = run->now->dt;
        quickest = fmin(quickest, aledg_max(run->comm, MPI_Wtime() - before));
        if (i + 1 >= LEAST_STEPS && aledg_max(run->comm, MPI_Wtime() - began) > patience) break;
    }
    return quickest;
}

/* Walks through the data in steps that just follow it. Accurate ones are some times shorter, and
 * each start takes a few dozen more. */
static double steps_for_data(const aledg_driver *driver, double start)
{
    enum { MOST_PIECES = 20000, STEPS_PER_START = 50 };
    const aledg_problem *problem = driver->problem;
    const double least = 1e-9 * problem->end;
    double time = start, dt = problem->end - start, steps = 0;
    for (int piece = 0; piece < MOST_PIECES && time < problem->end; piece++) {
        const double next_break =
            aledg_signals_next_break(&driver->model->signals, time, fmin(time + dt, problem->end));
        dt = fmin(dt, fmin(next_break, problem->end) - time);
        while (dt > least &&
               aledg_signals_unresolved(&driver->model->signals, time, time + dt, 1e-3))
            dt /= 2;
        steps += time + dt >= next_break ? STEPS_PER_START : 0.5 / aledg_accurate_turn(problem);
        time += dt + least;
        dt = 1.5 * fmax(dt, least);
    }
    return STEPS_PER_START + steps * (problem->end - start) / (time - start);
}

/* By how much sub-steps will lengthen the steps, if the flow stays lively. The default accuracy
 * gives Courant numbers near 4 round fixed bodies, 1.5 round free ones, and 1 in turbulence. */
static double gain_of_substeps(const aledg_model *model, double reynolds)
{
    const aledg_problem *problem = model->problem;
    if (!aledg_chooses_substeps(problem) || problem->order < ALEDG_MAX_ORDER ||
        problem->scalar_count > 0)
        return 1;
    const bool is_turbulent = model->grid.space.dimension == 3 && reynolds > 1000;
    const double usual = is_turbulent ? 1 : (model->path.free.count ? 1.5 : 4);
    const double courant = usual * cbrt(problem->accuracy / ALEDG_USUAL_ACCURACY);
    return fmax(fmin(courant, ALEDG_MOST_COURANT) / problem->cfl, 1);
}

/* The part of the run in which the flow is lively. A slow one is so only while it starts, for about
 * the time in which it passes its length twice. */
static double lively_share(const aledg_forecast *forecast, double duration)
{
    if (!(forecast->reynolds > 0)) return 0;
    if (forecast->reynolds > 90) return 1;
    return fmin(2 * forecast->preview.length / (forecast->preview.speed * duration), 1);
}

static int foresee_cost(aledg_run_state *run, aledg_forecast *forecast, aledg_error *error)
{
    const aledg_problem *problem = run->problem;
    const aledg_driver *driver = &run->driver;
    forecast->preview = aledg_model_first_view(run->model);
    const double start = run->now->time,
                 seconds = problem->is_steady ? NAN : time_first_steps(run, forecast);
    forecast->memory = aledg_model_memory(run->model);
    if (aledg_model_preview(run->model, &forecast->preview, error)) return -1;
    const aledg_preview *preview = &forecast->preview;
    forecast->reynolds =
        preview->speed > 0 ? preview->speed * preview->length / run->model->grid.viscosity : 0;
    forecast->steps = forecast->most_steps = forecast->seconds = NAN;
    if (problem->is_steady) return 0;
    const double stable = (problem->end - start) / fmin(preview->stable_step, problem->dt_max),
                 accurate = problem->controls_error ? steps_for_data(driver, start) : 0;
    const double lively = lively_share(forecast, problem->end - start),
                 gain = gain_of_substeps(run->model, forecast->reynolds);
    const double fewest =
        fmax(stable * (1 - lively + lively / gain), (problem->end - start) / problem->dt_max);
    const double planned = (double)driver->schedule.steps;
    forecast->most_steps = planned > 0 ? planned : ceil(fmax(stable, accurate));
    forecast->steps = planned > 0 ? planned : ceil(fmax(fewest, accurate));
    const double cost_of_coupling = problem->chooses_scheme && accurate > 2 * stable ? 4 : 1,
                 cost_of_substeps = fmin(forecast->most_steps / forecast->steps, 2);
    forecast->seconds = forecast->steps * seconds * cost_of_coupling * cost_of_substeps;
    return 0;
}

static int look_ahead(aledg_run_state *run, aledg_forecast *forecast, aledg_error *error)
{
    const aledg_mesh *mesh = run->inputs.mesh;
    const int degree = run->problem->degree;
    const int vector = mesh->dimension * aledg_power(degree + 1, mesh->dimension);
    const int pressure = aledg_power(degree, mesh->dimension);
    const int scalars = run->problem->scalar_count * vector / mesh->dimension;
    int framed = 0;
    for (int i = 0; i < run->model->registry.field_count; i++)
        framed += aledg_field_size(&run->model->registry.fields[i], mesh->dimension);
    *forecast = (aledg_forecast){.dimension = mesh->dimension,
                                 .degree = degree,
                                 .cells = mesh->cells,
                                 .unknowns = mesh->cells * (vector + pressure + scalars),
                                 .frames = run->driver.schedule.frames,
                                 .first_dt = run->driver.schedule.steps
                                                 ? (run->problem->end - run->now->time) /
                                                       (double)run->driver.schedule.steps
                                                 : run->driver.schedule.allowed,
                                 .frame_size = (double)mesh->cells * framed * sizeof(double)};
    if (aledg_model_rehearse(run->model, &forecast->worst, error)) return -1;
    if (forecast->worst.cell >= 0)
        aledg_mesh_cell_centre(mesh, forecast->worst.cell, forecast->worst_centre);
    return foresee_cost(run, forecast, error);
}

int aledg_run_check(const aledg_run_request *request, MPI_Comm comm, aledg_forecast *forecast,
                    aledg_error *error)
{
    aledg_run_state run;
    aledg_error lesser;
    const bool failed =
        aledg_run_prepare(&run, request, comm, error) || look_ahead(&run, forecast, error);
    (void)aledg_run_release(&run, false, &lesser);
    return failed ? -1 : 0;
}
