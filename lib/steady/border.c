/* Newton's step under the flow's constraints, which border its matrix. Block elimination takes one
 * more linear solve for the response to each multiplier. */
#include "steady/private.h"

#include "flow/mending.h"
#include "space/field.h"

void aledg_border_init(aledg_steady *steady)
{
    aledg_steady_border *self = &steady->border;
    const int count = aledg_constraint_count(steady->flow);
    if (count == 0) return;
    self->responses = (aledg_doubles **)aledg_pool_get(&steady->grid->pool, count, sizeof(void *));
    for (int j = aledg_first_response(steady->flow); self->responses && j < count; j++)
        self->responses[j] = aledg_grid_allocate(steady->grid, steady->size);
}

static int find_response(aledg_steady *steady, int index, double speed, aledg_error *error)
{
    aledg_flow *flow = steady->flow;
    aledg_doubles *response = steady->border.responses[index];
    double nudge = 0;
    const double former =
        aledg_nudge_multiplier(flow, index, speed * (steady->rate + aledg_wall_drag(flow)), &nudge);
    const int status = aledg_steady_residual(steady, steady->x, steady->right_side, error);
    aledg_set_multiplier(flow, index, former);
    if (status) return -1;
    aledg_update(steady->size, 1, steady->residual, -1, steady->right_side);
    aledg_inverse_apply(steady, steady->right_side);
    aledg_raise_scales(steady, steady->right_side);
    if (aledg_steady_solve(steady, 0.02, response, error)) return -1;
    aledg_update(steady->size, 1 / nudge, response, 0, response);
    aledg_measure_response(flow, index, response);
    return 0;
}

/* Close to the end the matrix stays as it is. */
static bool is_stale(const aledg_steady *steady)
{
    return steady->border.rate != steady->rate || steady->time.change > 0.01;
}

int aledg_meet_constraints(aledg_steady *steady, aledg_error *error)
{
    aledg_flow *flow = steady->flow;
    const int first = aledg_first_response(flow), count = aledg_constraint_count(flow);
    double defect = 0;
    aledg_combine(steady->grid->size, 2, (const double[]){1, 1},
                  (const aledg_doubles *[]){steady->x, steady->change}, steady->shifted);
    if (aledg_find_defects(flow, steady->shifted, &defect, error)) return -1;
    const double speed = fmax(defect, steady->parts[ALEDG_VELOCITY_PART].scale);
    for (int j = is_stale(steady) ? first : count; j < count; j++) {
        steady->border.rate = 0;
        if (find_response(steady, j, 0.1 * speed, error)) return -1;
    }
    steady->border.rate = steady->rate;
    const double *amounts = aledg_find_amounts(flow, 1, error);
    if (!amounts) return -1;
    for (int j = first; j < count; j++)
        aledg_update(steady->size, amounts[j], steady->border.responses[j], 1, steady->change);
    return 0;
}
