/* The stages of a step, each done by all components in their order. */
#include "run/model.h"

static const aledg_component *end_of(const aledg_model *model)
{
    return model->components + model->count;
}

/* Steps that follow their error start short enough to need no exact past. */
static bool has_exact_past(const aledg_model *model)
{
    const aledg_problem *problem = model->problem;
    for (int s = 0; s < problem->scalar_count; s++)
        if (problem->scalars[s].initial != problem->scalars[s].exact) return false;
    return model->clock.steps == 0 && model->clock.past[0] == 0 && !problem->controls_error &&
           problem->exact.given && !problem->initial.given && problem->noise == 0;
}

static int fill_past(aledg_model *model, double dt, aledg_error *error)
{
    const int levels = aledg_placed_levels(model->problem);
    for (int i = 1; i < levels; i++) {
        model->clock.past[i] = -i * dt;
        for (const aledg_component *part = model->components; part < end_of(model); part++)
            if (part->fill_level && part->fill_level(part->self, i, error)) return -1;
    }
    model->clock.known = levels;
    return 0;
}

int aledg_model_begin(aledg_model *model, double time, aledg_error *error)
{
    if (has_exact_past(model) && fill_past(model, time, error)) return -1;
    aledg_clock_begin(&model->clock, model->problem, time);
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->begin && part->begin(part->self, error)) return -1;
    return 0;
}

int aledg_model_try(aledg_model *model, double time, aledg_error *error)
{
    if (aledg_model_begin(model, time, error)) return -1;
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->try_step && part->try_step(part->self, error)) return -1;
    return 0;
}

aledg_estimate aledg_model_estimate(aledg_model *model)
{
    const aledg_drive drive = aledg_signals_drive(&model->signals, model->clock.past[0]);
    aledg_estimate estimate = aledg_estimate_begin(model->problem, &model->clock);
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->estimate) part->estimate(part->self, &drive, &estimate);
    aledg_signals_estimate(&model->signals, &model->clock, &estimate);
    return estimate;
}

static void copy_clock(aledg_model *model)
{
    model->measures.step = model->clock.steps;
    model->measures.time = model->clock.past[0];
    model->measures.time_error = model->clock.error;
}

void aledg_model_measure(aledg_model *model)
{
    const aledg_flow_view flow = aledg_flow_accepted(model->flow);
    copy_clock(model);
    model->measures.bodies = model->path.past[0].bodies;
    aledg_probes_sample(&model->probes, model->path.past[0].position, flow.velocity, flow.pressure);
    for (int s = 0; s < model->problem->scalar_count; s++)
        aledg_probes_sample_scalar(&model->probes, s, aledg_scalar_field(model->scalars, s));
    aledg_fluxes_measure(&model->fluxes, &flow);
}

void aledg_model_accept(aledg_model *model, double time, double error)
{
    aledg_clock_accept(&model->clock, model->problem, time, error);
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->accept) part->accept(part->self);
    model->measures.dt = model->clock.dt;
    aledg_model_measure(model);
}

void aledg_model_restart(aledg_model *model)
{
    aledg_clock_restart(&model->clock);
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->restart) part->restart(part->self);
}

double aledg_model_stable_step(const aledg_model *model, bool from_tried)
{
    double dt = INFINITY;
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->stable_step) dt = fmin(dt, part->stable_step(part->self, from_tried));
    return dt;
}

double aledg_model_fastest_rate(const aledg_model *model, const aledg_drive *drive)
{
    double rate = 0;
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->fastest_rate) rate = fmax(rate, part->fastest_rate(part->self, drive));
    return rate;
}

void aledg_model_archive(aledg_model *model, aledg_archive *archive)
{
    aledg_clock_archive(&model->clock, archive);
    aledg_archive_number(archive, "dt", "size of the last step", &model->measures.dt);
    copy_clock(model);
    for (const aledg_component *part = model->components; part < end_of(model); part++)
        if (part->archive) part->archive(part->self, archive);
}
