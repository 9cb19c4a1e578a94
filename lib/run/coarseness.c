/* No mesh resolves a singular corner or edge, and the flow hardly minds. So large errors count only
 * where they fill a line of cells in 2D or a sheet in 3D, as in a layer, or most of the mesh. */
#include "run/coarseness.h"

#include "base/parallel.h"
#include "post/resolution.h"

#include <inttypes.h>

static const double large_error = 0.05;

void aledg_widen_extremes(aledg_extremes *extremes, aledg_model *model)
{
    const aledg_registry *registry = &model->registry;
    const bool is_first = !extremes->means;
    if (is_first)
        extremes->means =
            aledg_pool_get(&model->grid.pool, registry->field_count, sizeof *extremes->means);
    extremes->energy = fmax(extremes->energy, model->measures.energy);
    for (int field = ALEDG_FLOW_FIELDS; extremes->means && field < registry->field_count; field++) {
        double *range = extremes->means[field];
        if (is_first) range[0] = range[1] = NAN;
        const int c = aledg_find_column(registry, ALEDG_PER_SURFACE, registry->fields[field].name);
        for (int i = 0; c >= 0 && i < model->grid.conditions.surfaces; i++) {
            const aledg_column *column = &registry->columns[c];
            const double mean = column->values[i * (column->stride ? column->stride : 1)];
            range[0] = fmin(range[0], mean);
            range[1] = fmax(range[1], mean);
        }
    }
}

typedef struct {
    aledg_resolution resolution;
    aledg_gatherer *gather;
    int field;
    double *values; /* of one cell */
} survey;

static void export_cell(const survey *s, int field, aledg_global cell)
{
    const aledg_frame_field *entry = &s->resolution.contents->fields[field];
    entry->export_cell(entry->owner, entry->index, cell, s->values);
}

static void digest_cell(void *context, aledg_global cell, double *digest)
{
    const survey *s = context;
    export_cell(s, s->field, cell);
    aledg_digest_cell(&s->resolution, s->field, s->values, digest);
}

static int keep_block(void *context, aledg_global first, aledg_global count, double *digests,
                      aledg_error *error)
{
    (void)error;
    survey *s = context;
    const int size = aledg_digest_size(&s->resolution, s->field);
    for (aledg_global cell = first; cell < first + count; cell++, digests += size)
        aledg_keep_digest(&s->resolution, s->field, cell, digests);
    return 0;
}

static int gather_digests(void *context, int field, aledg_error *error)
{
    survey *s = context;
    s->field = field;
    const aledg_cell_stream stream = {aledg_digest_size(&s->resolution, field), digest_cell,
                                      keep_block, s};
    return aledg_gather_cells(s->gather, &stream, error);
}

/* Whether the neighbours on both sides have large errors, along all of the cell's axes but one. A
 * mesh that is one cell thick has nothing more to fill along that axis. */
static bool lies_in_layer(const aledg_resolution *r, aledg_global cell)
{
    int filled = 0;
    for (int face = 0; face < 2 * r->mesh->dimension; face += 2) {
        const aledg_global a = aledg_mesh_face(r->mesh, cell, face)->neighbour,
                           b = aledg_mesh_face(r->mesh, cell, face + 1)->neighbour;
        filled += a < 0 || b < 0 ? a == b : fmin(r->value[a], r->value[b]) > large_error;
    }
    return filled >= r->mesh->dimension - 1;
}

/* Returns the worst cell that counts, or -1. A lone cell has no jumps to be sure by. */
static aledg_global find_worst(const aledg_resolution *r, aledg_global *large)
{
    aledg_global worst = -1, in_layer = -1;
    if (r->mesh->cells == 1) return -1;
    for (aledg_global cell = 0; cell < r->mesh->cells; cell++) {
        if (!(r->value[cell] > large_error)) continue;
        ++*large;
        if (worst < 0 || r->value[cell] > r->value[worst]) worst = cell;
        if ((in_layer < 0 || r->value[cell] > r->value[in_layer]) && lies_in_layer(r, cell))
            in_layer = cell;
    }
    return in_layer < 0 && 2 * *large > r->mesh->cells ? worst : in_layer;
}

/* Collective. The middle of the cell, on the moved mesh. */
static aledg_place place_of(const survey *s, int degree, aledg_global cell)
{
    const aledg_mesh *mesh = s->resolution.mesh;
    double point[3] = {0}, slope[3];
    if (s->gather->ranks == 1 || mesh->part[cell] == s->gather->rank) {
        const aledg_rule nodes = aledg_lobatto(degree + 1);
        const int count = aledg_power(nodes.size, mesh->dimension);
        aledg_point_basis basis;
        aledg_point_basis_set(&basis, mesh->dimension, &nodes, (const double[3]){0.5, 0.5, 0.5});
        export_cell(s, ALEDG_POSITION_FIELD, cell);
        for (int axis = 0; axis < mesh->dimension; axis++)
            point[axis] = aledg_point_value(&basis, s->values + axis * count, slope);
    }
    MPI_Allreduce(MPI_IN_PLACE, point, 3, MPI_DOUBLE, MPI_SUM, s->gather->comm);
    return aledg_mesh_place(mesh->dimension, point);
}

static bool judge(survey *s, const aledg_model *model, const aledg_extremes *extremes,
                  aledg_error *warning)
{
    aledg_resolution *r = &s->resolution;
    r->former[ALEDG_VELOCITY_FIELD] = sqrt(2 * extremes->energy);
    for (int f = ALEDG_FLOW_FIELDS; extremes->means && f < r->contents->field_count; f++)
        r->former[f] = fmax(0, extremes->means[f][1] - extremes->means[f][0]);
    if (aledg_measure_resolution(r, gather_digests, s, warning)) return false;
    aledg_global large = 0, cell = r->value ? find_worst(r, &large) : -1;
    MPI_Bcast(&cell, 1, MPI_INT64_T, 0, s->gather->comm);
    if (cell < 0) return false;
    const aledg_place place = place_of(s, model->problem->degree, cell);
    if (!r->value) return false;
    aledg_error_set(warning,
                    "warning: at t = %g the mesh is too coarse near %s, where %s%s is wrong by "
                    "about %.0f %%; refine it there, or raise space.degree. 'aledg-plot field -f "
                    "resolution' shows the cells that are over %.0f %%: %" PRId64 " of %" PRId64,
                    model->measures.time, place.text,
                    r->culprit[cell] == ALEDG_VELOCITY_FIELD ? "the " : "",
                    r->contents->fields[r->culprit[cell]].name, fmin(100 * r->value[cell], 100),
                    100 * large_error, large, r->mesh->cells);
    return true;
}

/* A run that lacks the memory for this is complete all the same. */
bool aledg_mesh_is_too_coarse(const aledg_model *model, const aledg_extremes *extremes,
                              aledg_gatherer *gather, aledg_error *warning)
{
    const aledg_registry *registry = &model->registry;
    aledg_pool pool = {0};
    survey s = {.resolution = aledg_resolution_of(gather->mesh, registry, model->grid.viscosity,
                                                  gather->rank == 0, &pool),
                .gather = gather};
    s.values = aledg_pool_get(
        &pool, aledg_field_size(&registry->fields[ALEDG_VELOCITY_FIELD], gather->mesh->dimension),
        sizeof *s.values);
    const bool is_coarse = aledg_agree_on_pool(gather->comm, &pool, warning) == 0 &&
                           judge(&s, model, extremes, warning);
    aledg_pool_free(&pool);
    return is_coarse;
}
