/* The flow's numbers in a checkpoint. */
#include "flow/private.h"

static void archive_splitting(aledg_flow *flow, aledg_archive *archive)
{
    aledg_splitting *splitting = &flow->history.splitting;
    const int64_t step = flow->clock->steps;
    const bool is_coupled =
        aledg_archive_count(archive, "control_coupled", "1 while the scheme is the coupled one",
                            splitting->scheme == ALEDG_COUPLED, 1);
    if (flow->problem->chooses_scheme)
        splitting->scheme = is_coupled ? ALEDG_COUPLED : ALEDG_DUAL_SPLITTING;
    aledg_archive_number(archive, "control_leak", "error of splitting, as last measured",
                         &splitting->leak);
    aledg_archive_number(archive, "control_leak_dt", "the size of the step then", &splitting->dt);
    splitting->switched =
        aledg_archive_count(archive, "control_switch", "step after which the scheme last changed",
                            splitting->switched, step);
    splitting->step =
        aledg_archive_count(archive, "control_leak_step", "the step then", splitting->step, step);
}

static void archive_long_steps(aledg_flow *flow, aledg_archive *archive)
{
    aledg_substeps *substeps = &flow->substeps;
    archive->exchange(archive, "control_long_steps", "what limits steps beyond the Courant limit",
                      (double *)&flow->history.long_steps,
                      sizeof(aledg_long_steps) / sizeof(double));
    archive->exchange(archive, "control_implicit_steps", "whether, and how far, they are implicit",
                      (double *)&flow->history.implicit_steps,
                      sizeof(aledg_implicit_steps) / sizeof(double));
    aledg_archive_number(archive, "control_inverse_step",
                         "from which the coupled solve is by matrices", &flow->coupled.from_dt);
    substeps->kept_count = (int)aledg_archive_count(
        archive, "control_carried", "earlier levels that sub-steps have carried along",
        substeps->kept_count, substeps->kept ? flow->problem->order - 1 : 0);
    substeps->has_source =
        aledg_archive_count(archive, "control_lagging_force", "1 if those levels hold such a force",
                            substeps->has_source, 1);
    aledg_archive_number(archive, "control_carried_speed", "unit of speed in those fields",
                         &substeps->unit);
    aledg_archive_number(archive, "control_carried_time", "their unit of time",
                         &substeps->time_unit);
    if ((substeps->has_source && !substeps->source[0]) || !isnormal(substeps->unit) ||
        !isnormal(substeps->time_unit)) {
        substeps->kept_count = 0;
        substeps->has_source = false;
    }
}

/* The other measures serve only the level's record, which is in the run already. */
void aledg_flow_archive(void *self, aledg_archive *archive)
{
    aledg_flow *flow = self;
    aledg_history *history = &flow->history;
    history->momentum_is_whole = aledg_archive_count(
        archive, "momentum_is_whole", "1 if momentum_change holds the intermediate velocity",
        history->momentum_is_whole, 1);
    aledg_archive_number(archive, "boundary_speed", "largest integral of |u| over the boundary",
                         &history->boundary_speed);
    aledg_archive_number(archive, "control_flow_rate", "largest given flow rate",
                         &history->flow_rate);
    aledg_archive_number(archive, "control_velocity_error", "relative, of the last step",
                         &history->velocity_error);
    aledg_archive_number(archive, "energy", "mean kinetic energy", &flow->measures->energy);
    aledg_archive_number(archive, "courant_rate", "Courant number per unit of dt",
                         &flow->courant_rate);
    aledg_archive_number(archive, "control_speed", "largest speed past the mesh",
                         &flow->largest_speed);
    archive->exchange(archive, "control_sizes",
                      "sizes that errors are measured against, and the last loads",
                      flow->estimator.accepted, flow->estimator.count);
    archive_splitting(flow, archive);
    archive_long_steps(flow, archive);
    aledg_archive_constraints(flow, archive);
    aledg_archive_viscosity(flow, archive);
    if (!flow->force.reacts) return;
    aledg_archive_number(archive, "force_rate", "steepest slope of the force in the velocity",
                         &flow->force.rate);
    for (int i = 0; i < flow->clock->known; i++)
        aledg_archive_level(archive, "mean_force", i, "over the volume",
                            history->level[i].mean_force, 3);
}
