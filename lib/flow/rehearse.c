/* Playing the prescribed motion and boundary values without solving. */
#include "flow/state.h"

#include "space/jacobian.h"

enum { MOST_SAMPLES = 1000, REFINEMENTS = 12 };

typedef struct {
    aledg_flow *flow;
    aledg_resampler to;      /* with the cells' corners, where a fold begins */
    aledg_doubles *jacobian; /* [i][j][point] */
    aledg_doubles *first;    /* [batch][point]: det J at time 0 */
    aledg_worst_cell *worst;
} rehearsal;

/* Laid out as MPI_DOUBLE_INT. */
typedef struct {
    double ratio;
    int cell;
} candidate;

/* The least ratio in each cell of a batch. The first look sets what later ones compare with. */
static aledg_doubles least_ratio(const rehearsal *play, int batch, bool is_first)
{
    const aledg_space *space = &play->flow->space;
    const int d = space->dimension, points = play->to.points;
    const aledg_doubles *position = play->flow->step.level.field[ALEDG_LEVEL_POSITION];
    aledg_doubles *first = play->first + (size_t)batch * points, least = aledg_splat(INFINITY);
    for (int i = 0; i < d; i++)
        aledg_resample_gradient(&play->to, position + ((size_t)batch * d + i) * space->points,
                                play->jacobian + i * d * points);
    for (int q = 0; q < points; q++) {
        aledg_mapping map;
        ALEDG_IN_DIMENSION(d, aledg_invert, play->jacobian + q, points, &map);
        if (is_first) first[q] = map.determinant;
        /* A corner that is flat from the start has no ratio. */
        const aledg_mask counts =
            (aledg_mask)(first[q] > 1e-6 * play->flow->geometry.volume[batch]);
        least = aledg_smaller(least, aledg_select(counts, map.determinant / first[q], least));
    }
    return least;
}

static int look_at(const rehearsal *play, double time, aledg_error *error)
{
    aledg_flow *flow = play->flow;
    if (aledg_place_level(flow, &flow->step.level, time, error)) return -1;
    candidate best = {INFINITY, 0};
    for (int batch = 0; batch < flow->layout.batches; batch++) {
        const aledg_doubles least = least_ratio(play, batch, time == 0);
        for (int lane = 0; lane < ALEDG_LANES && batch * ALEDG_LANES + lane < flow->domain.cells;
             lane++) {
            /* Rounded, so that equal cells tie whatever the partition. */
            const candidate own = {rint(least[lane] * 1e8) / 1e8,
                                   (int)flow->domain.global[batch * ALEDG_LANES + lane]};
            if (own.ratio < best.ratio || (own.ratio == best.ratio && own.cell < best.cell))
                best = own;
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MINLOC, flow->comm);
    if (best.ratio < play->worst->ratio)
        *play->worst = (aledg_worst_cell){best.ratio, time, best.cell};
    return 0;
}

/* Narrows down the time of the least ratio, or of the first fold, from within `span`. */
static int refine(const rehearsal *play, double span, aledg_error *error)
{
    aledg_worst_cell *worst = play->worst;
    for (int i = 0; i < REFINEMENTS; i++) {
        const aledg_worst_cell known = *worst;
        const bool folds = known.ratio <= 0;
        span /= 2;
        if (folds) worst->ratio = 1e-300;
        if (known.time > span && look_at(play, known.time - span, error)) return -1;
        if (folds && worst->ratio > 0) *worst = known;
        if (!folds && known.time + span <= play->flow->problem->end &&
            look_at(play, known.time + span, error))
            return -1;
    }
    return 0;
}

static bool visits_each_step(const aledg_problem *problem)
{
    return problem->dt * MOST_SAMPLES >= problem->end;
}

static int count_samples(const aledg_problem *problem)
{
    return visits_each_step(problem) ? (int)fmax(1, round(problem->end / problem->dt))
                                     : MOST_SAMPLES;
}

/* Few equal steps are all visited. Otherwise each sample lies at a different place in its share of
 * the time, so that no period can hide between them. */
static double sample_time(const aledg_problem *problem, int i)
{
    const int samples = count_samples(problem);
    const double golden = (sqrt(5) - 1) / 2;
    const double early = visits_each_step(problem) || i == samples ? 0 : fmod(i * golden, 1);
    return problem->end / samples * (i - early);
}

static int play_all(const rehearsal *play, aledg_error *error)
{
    const aledg_problem *problem = play->flow->problem;
    for (int i = 0; i <= count_samples(problem) && play->worst->ratio > 0; i++)
        if (look_at(play, sample_time(problem, i), error)) return -1;
    return visits_each_step(problem) ? 0 : refine(play, 2 * problem->end / MOST_SAMPLES, error);
}

static int find_worst_cell(aledg_flow *flow, aledg_worst_cell *worst, aledg_error *error)
{
    const int d = flow->space.dimension;
    const aledg_rule rule = aledg_lobatto(flow->space.size + 1);
    aledg_pool pool = {0};
    rehearsal play = {.flow = flow, .worst = worst};
    aledg_resampler_init(&play.to, &flow->space, &rule, &pool);
    play.jacobian = aledg_pool_get(&pool, d * d * play.to.points, sizeof(aledg_doubles));
    play.first = aledg_layout_allocate(&flow->layout, play.to.points, &pool);
    const bool failed = aledg_agree_on_pool(flow->comm, &pool, error) || play_all(&play, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}

/* From the accepted level on, whose boundary values it then restores. */
static int play_balance(aledg_flow *flow, aledg_error *error)
{
    const aledg_time_level *now = &flow->history.level[0];
    aledg_ledger ledger = {0};
    for (int i = 0; i <= count_samples(flow->problem); i++) {
        const double time = sample_time(flow->problem, i);
        if (time >= now->time && aledg_preview_balance(flow, time, &ledger, error)) return -1;
    }
    return aledg_boundary_update(flow, now->time, now->field[ALEDG_LEVEL_POSITION], error);
}

int aledg_flow_rehearse(aledg_flow *flow, aledg_worst_cell *worst, aledg_error *error)
{
    *worst = (aledg_worst_cell){.ratio = 1, .cell = -1};
    if (flow->placement.moves && find_worst_cell(flow, worst, error)) return -1;
    return worst->ratio > 0 && aledg_can_preview_balance(flow) ? play_balance(flow, error) : 0;
}
