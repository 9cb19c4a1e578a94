#include "motion/blend.h"

#include "space/field.h"
#include "space/jacobian.h"
#include "state/measures.h"

typedef struct {
    aledg_doubles sine, versine; /* the versine is 1 - cos */
} turn;

/* The series of an angle that was halved to below 1/8, then the doublings. The math library would
 * take longer than all the rest of the motion. */
ALEDG_KERNEL turn turn_by(aledg_doubles small, int halvings)
{
    const aledg_doubles square = small * small;
    aledg_doubles sine = aledg_splat(1), versine = aledg_splat(1);
    ALEDG_UNROLL
    for (int n = 10; n > 0; n -= 2) {
        sine = 1 - square * sine * (1.0 / (n * (n + 1)));
        versine = 1 - square * versine * (1.0 / ((n + 1) * (n + 2)));
    }
    turn result = {small * sine, 0.5 * square * versine};
    for (int i = 0; i < halvings; i++)
        result = (turn){2 * result.sine * (1 - result.versine), 2 * result.sine * result.sine};
    return result;
}

/* Rodrigues' formula on one batch, for the nodes as earlier turns have left them. Components lie
 * `stride` registers apart. */
ALEDG_KERNEL void add_turn(int d, const aledg_body *body, double angle, int points, size_t stride,
                           const aledg_doubles *weight, const aledg_doubles *rest,
                           aledg_doubles *out)
{
    const double axis[3] = {d == 3 ? body->axis[0] : 0, d == 3 ? body->axis[1] : 0, body->axis[2]};
    const int halvings = fabs(angle) > 0.125 ? ilogb(angle) + 4 : 0;
    const double small = ldexp(angle, -halvings);
    for (int q = 0; q < points; q++) {
        const turn by = turn_by(small * weight[q], halvings);
        aledg_doubles arm[3] = {0}, across[3];
        ALEDG_FOR_AXES (i, d) arm[i] = rest[i * stride + q] + out[i * stride + q] - body->centre[i];
        ALEDG_FOR_AXES (i, 3)
            across[i] = axis[(i + 1) % 3] * arm[(i + 2) % 3] - axis[(i + 2) % 3] * arm[(i + 1) % 3];
        ALEDG_FOR_AXES (i, d) {
            const aledg_doubles inward =
                axis[(i + 1) % 3] * across[(i + 2) % 3] - axis[(i + 2) % 3] * across[(i + 1) % 3];
            out[i * stride + q] += by.sine * across[i] + by.versine * inward;
        }
    }
}

static void shift_batch(const aledg_blend *blend, const double *bodies, size_t at, bool add,
                        aledg_doubles *out)
{
    const aledg_space *space = blend->placement->space;
    const int d = space->dimension, vertices = 1 << d;
    aledg_doubles sum[8];
    for (int v = 0; v < vertices; v++) sum[v] = aledg_splat(0);
    for (int b = 0; b < blend->problem->body_count; b++, bodies += ALEDG_BODY_VALUES)
        for (int j = 0; j < d; j++) {
            const aledg_doubles *shift = blend->weights[b].shift[j];
            for (int v = 0; shift && v < vertices; v++)
                sum[v] += bodies[j] * shift[at * vertices + v];
        }
    aledg_contract_all(&blend->from_vertices, d, 1, sum, out + at * space->points, add,
                       space->scratch);
}

static void turn_batch(const aledg_blend *blend, int body, double angle, int batch,
                       const aledg_doubles *rest, aledg_doubles *out)
{
    const aledg_space *space = blend->placement->space;
    const int d = space->dimension, points = space->points;
    const size_t first = (size_t)batch * points;
    aledg_doubles *weight = space->scratch;
    aledg_contract_all(&blend->from_vertices, d, 1,
                       blend->weights[body].turn + ((size_t)batch << d), weight, false,
                       weight + points);
    ALEDG_IN_DIMENSION(d, add_turn, &blend->problem->bodies[body], angle, points,
                       (size_t)space->layout->batches * points, weight, rest + first, out + first);
}

static bool leaves_guides(int d, const aledg_body_weights *weights, const double *shift)
{
    double across = 0, square = 0;
    for (int i = 0; i < d; i++) square += shift[i] * shift[i];
    for (int e = 0; e < d * d; e++) across += shift[e / d] * weights->barred[e] * shift[e % d];
    return across > ALEDG_SLIDE_TOLERANCE * square;
}

int aledg_blend_displace(const aledg_blend *blend, double time, const double *bodies,
                         const aledg_doubles *rest, aledg_doubles *displacement, aledg_error *error)
{
    const aledg_layout *layout = blend->placement->space->layout;
    const aledg_problem *problem = blend->problem;
    const size_t points = blend->placement->space->points;
    for (int b = 0; b < problem->body_count; b++)
        if (leaves_guides(layout->dimension, &blend->weights[b], bodies + b * ALEDG_BODY_VALUES))
            return aledg_fail(error,
                              "%s: at t = %g body '%s' leaves a sliding boundary that it touches; "
                              "it can move only along it",
                              problem->bodies[b].origin, time, problem->bodies[b].name);
    for (int batch = 0; batch < layout->batches; batch++) {
        bool turned = false;
        for (int b = 0; b < problem->body_count; b++) {
            if (!blend->weights[b].turn) continue;
            for (size_t i = 0; !turned && i < (size_t)layout->dimension; i++)
                aledg_zero(points, displacement + (i * layout->batches + batch) * points);
            turn_batch(blend, b, bodies[b * ALEDG_BODY_VALUES + ALEDG_TURN], batch, rest,
                       displacement);
            turned = true;
        }
        for (int i = 0; i < layout->dimension; i++)
            shift_batch(blend, bodies, (size_t)i * layout->batches + batch, turned, displacement);
    }
    return 0;
}
