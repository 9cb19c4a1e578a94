/* All that a step needs from the past, on its way out of a flow and into another one of the same
 * problem and mesh, on any number of ranks. Names here are those of the checkpoint file. */
#ifndef ALEDG_FLOW_SNAPSHOT_H
#define ALEDG_FLOW_SNAPSHOT_H

#include "flow/flow.h"
#include "state/archive.h"

/* Local. Passes what all ranks share through the archive. */
void aledg_flow_archive(aledg_flow *flow, aledg_archive *archive);

/* A field of one time level, by its values at the Gauss points, [component][point] per cell. */
typedef struct {
    char name[64];
    const char *meaning;
    int size; /* values per cell */
    int level, field;
} aledg_snapshot_field;

/* The first two fields: those of the newest level. */
enum { ALEDG_SNAPSHOT_VELOCITY, ALEDG_SNAPSHOT_PRESSURE };

/* Local. Describes the fields that count at present; false past the last. */
bool aledg_flow_snapshot_field(const aledg_flow *flow, int index, aledg_snapshot_field *field);

/* Local. One of this rank's cells. */
void aledg_flow_save_cell(const aledg_flow *flow, const aledg_snapshot_field *field,
                          aledg_global cell, double *values);
void aledg_flow_load_cell(aledg_flow *flow, const aledg_snapshot_field *field, aledg_global cell,
                          const double *values);

/* Collective. Makes a new flow start at this time, from the velocity and pressure loaded into it.
 * Its free coordinates come from bodies[body][ALEDG_BODY_VALUES]. */
int aledg_flow_start_at(aledg_flow *flow, double time, const double *bodies, aledg_error *error);

#endif
