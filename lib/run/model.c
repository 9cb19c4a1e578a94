/* Putting a model together. */
#include "run/model.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "coupling/free_bodies.h"
#include "monitor/signal_search.h"

#include <stdlib.h>

double aledg_model_memory(const aledg_model *model)
{
    const double process_bytes = 25e6; /* the libraries, and MPI's buffers */
    const aledg_mesh *mesh = model->grid.domain.mesh;
    const int ranks = model->grid.domain.ranks;
    const double values = aledg_flow_footprint(&model->grid, model->flow) +
                          aledg_scalars_footprint(&model->grid) +
                          aledg_means_footprint(&model->grid) +
                          (model->problem->is_steady ? aledg_steady_footprint(&model->grid) : 0),
                 mesh_values = mesh->dimension * (aledg_mesh_cell_size(mesh) + 4.0);
    return sizeof(double) * (double)mesh->cells * (values + ranks * mesh_values) +
           ranks * process_bytes;
}

/* The estimate counts some arrays that a run may never touch, so only a clear excess is refused. */
static int check_memory(const aledg_model *model, aledg_error *error)
{
    const aledg_domain *domain = &model->grid.domain;
    const double surely_used = 0.7;
    const double own = aledg_model_memory(model) * domain->cells / (double)domain->mesh->cells;
    const double together = aledg_sum_on_machine(domain->comm, own);
    int status = 0;
    if (surely_used * together > aledg_machine_memory())
        status = aledg_check_room(together, aledg_machine_memory(), "the run", error);
    else if (surely_used * own > aledg_process_memory())
        status = aledg_check_memory(own, "the run", error);
    if (status)
        aledg_error_set(error, "%s; lower space.degree, coarsen the mesh or use more machines",
                        error->message);
    return aledg_agree(domain->comm, status, error);
}

static aledg_component *next_component(aledg_model *model)
{
    return &model->components[model->count++];
}

static int add_flow(aledg_model *model, aledg_error *error)
{
    model->flow = aledg_flow_create(&model->path, &model->measures, error);
    if (!model->flow) return -1;
    aledg_register_flow(&model->registry, model->flow);
    *next_component(model) = aledg_flow_component(model->flow);
    if (model->path.free.count == 0 || model->problem->is_steady) return 0;
    return aledg_couple_free_bodies(model->flow, &model->path, next_component(model), error);
}

static int add_components(aledg_model *model, aledg_error *error)
{
    if (aledg_path_init(&model->path, &model->grid, &model->clock, error)) return -1;
    *next_component(model) = aledg_path_component(&model->path);
    if (model->problem->scalar_count) {
        model->scalars = aledg_scalars_create(&model->path, error);
        if (!model->scalars) return -1;
        *next_component(model) = aledg_scalars_offer(model->scalars);
    }
    if (add_flow(model, error)) return -1;
    if (!model->scalars) return 0;
    *next_component(model) = aledg_scalars_component(model->scalars, model->flow);
    aledg_register_scalars(&model->registry, model->scalars);
    return aledg_scalars_start(model->scalars, error);
}

static int add_steady(aledg_model *model, aledg_error *error)
{
    model->steady = aledg_steady_create(&model->path, &model->clock, model->flow, model->scalars,
                                        &model->measures, error);
    if (!model->steady) return -1;
    *next_component(model) = aledg_steady_component(model->steady);
    aledg_register_column(&model->registry,
                          &(aledg_column){"residual", "relative change by the iteration",
                                          ALEDG_PER_STEP, &model->measures.residual, 1});
    return aledg_agree_on_pool(model->grid.comm, &model->grid.pool, error);
}

static int add_monitors(aledg_model *model, aledg_error *error)
{
    aledg_grid *grid = &model->grid;
    aledg_probes_init(&model->probes, model->problem, &grid->placement, &grid->pressure_space,
                      &grid->pool);
    model->probes.reference = aledg_flow_accepted(model->flow).reference;
    model->measures.probes = model->probes.values;
    for (int s = 0; s < model->problem->scalar_count && model->problem->probe_count; s++)
        aledg_register_column(
            &model->registry,
            &(aledg_column){model->problem->scalars[s].name, "a scalar at the probe",
                            ALEDG_PER_PROBE,
                            model->probes.scalars + s * model->problem->probe_count, 1});
    aledg_fluxes_init(&model->fluxes, grid, model->scalars, &model->registry);
    if (aledg_agree_on_pool(grid->comm, &grid->pool, error)) return -1;
    aledg_model_measure(model);
    if (model->problem->is_steady) return add_steady(model, error);
    return aledg_signals_init(&model->signals, grid, &grid->pool, error);
}

static int add_means(aledg_model *model, aledg_error *error)
{
    if (!model->problem->has_mean) return 0;
    *next_component(model) = aledg_means_component(&model->means);
    return aledg_means_init(&model->means, &model->path, model->flow, model->scalars,
                            &model->registry, error);
}

aledg_model *aledg_model_create(const aledg_problem *problem, const aledg_mesh *mesh, MPI_Comm comm,
                                aledg_error *error)
{
    aledg_model *model = calloc(1, sizeof *model);
    if (aledg_agree(comm, model ? 0 : aledg_fail(error, "out of memory"), error) || !model) {
        free(model);
        return NULL;
    }
    model->problem = problem;
    model->registry.pool = &model->grid.pool;
    model->clock =
        (aledg_clock){.past = {problem->is_steady ? problem->end : 0}, .known = 1, .error = NAN};
    model->measures.residual = NAN;
    if (aledg_grid_open(&model->grid, problem, mesh, comm, error) || check_memory(model, error) ||
        aledg_grid_build(&model->grid, aledg_problem_moves(problem), error) ||
        add_components(model, error) || add_monitors(model, error) || add_means(model, error) ||
        aledg_check_field_names(&model->registry, error)) {
        aledg_model_free(model);
        return NULL;
    }
    return model;
}

void aledg_model_free(aledg_model *model)
{
    if (!model) return;
    aledg_steady_free(model->steady);
    aledg_scalars_free(model->scalars);
    aledg_flow_free(model->flow);
    aledg_path_free(&model->path);
    aledg_grid_free(&model->grid);
    free(model);
}

int aledg_model_start_at(aledg_model *model, double time, const double *bodies,
                         const bool *is_loaded, aledg_error *error)
{
    model->clock.past[0] = time;
    if (aledg_path_start(&model->path, bodies, error)) return -1;
    for (int i = 0; i < model->registry.field_count; i++) {
        const aledg_frame_field *field = &model->registry.fields[i];
        if (field->start && field->start(field->owner, field->index, is_loaded[i], error))
            return -1;
    }
    if (aledg_flow_start_loaded(model->flow, error) ||
        (model->scalars && aledg_scalars_start(model->scalars, error)))
        return -1;
    if (model->problem->has_mean) aledg_means_start(&model->means);
    aledg_model_measure(model);
    return 0;
}

int aledg_model_rehearse(aledg_model *model, aledg_worst_cell *worst, aledg_error *error)
{
    *worst = (aledg_worst_cell){.ratio = 1, .cell = -1};
    if (model->steady) return 0;
    if (aledg_path_rehearse(&model->path, worst, error)) return -1;
    return worst->ratio > 0 ? aledg_flow_rehearse(model->flow, error) : 0;
}
