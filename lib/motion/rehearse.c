#include "motion/rehearse.h"

#include "space/jacobian.h"

enum { MOST_SAMPLES = 1000, REFINEMENTS = 12 };

typedef struct {
    aledg_path *path;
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
    const aledg_space *space = &play->path->grid->space;
    const int d = space->dimension, points = play->to.points;
    const aledg_doubles *position = play->path->tried.position;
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
            (aledg_mask)(first[q] > 1e-6 * play->path->grid->geometry.volume[batch]);
        least = aledg_smaller(least, aledg_select(counts, map.determinant / first[q], least));
    }
    return least;
}

static int look_at(const rehearsal *play, double time, aledg_error *error)
{
    aledg_path *path = play->path;
    if (aledg_path_place(path, time, &path->tried, error)) return -1;
    candidate best = {INFINITY, 0};
    for (int batch = 0; batch < path->grid->layout.batches; batch++) {
        const aledg_doubles least = least_ratio(play, batch, time == 0);
        for (int lane = 0;
             lane < ALEDG_LANES && batch * ALEDG_LANES + lane < path->grid->domain.cells; lane++) {
            /* Rounded, so that equal cells tie whatever the partition. */
            const candidate own = {rint(least[lane] * 1e8) / 1e8,
                                   (int)path->grid->domain.global[batch * ALEDG_LANES + lane]};
            if (own.ratio < best.ratio || (own.ratio == best.ratio && own.cell < best.cell))
                best = own;
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MINLOC, path->grid->comm);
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
        if (!folds && known.time + span <= play->path->grid->problem->end &&
            look_at(play, known.time + span, error))
            return -1;
    }
    return 0;
}

static bool visits_each_step(const aledg_problem *problem)
{
    return problem->dt * MOST_SAMPLES >= problem->end;
}

int aledg_rehearsal_samples(const aledg_problem *problem)
{
    return visits_each_step(problem) ? (int)fmax(1, round(problem->end / problem->dt))
                                     : MOST_SAMPLES;
}

/* Few equal steps are all visited. Otherwise each sample lies at a different place in its share of
 * the time, so that no period can hide between them. */
double aledg_rehearsal_time(const aledg_problem *problem, int i)
{
    const int samples = aledg_rehearsal_samples(problem);
    const double golden = (sqrt(5) - 1) / 2;
    const double early = visits_each_step(problem) || i == samples ? 0 : fmod(i * golden, 1);
    return problem->end / samples * (i - early);
}

static int play_all(const rehearsal *play, aledg_error *error)
{
    const aledg_problem *problem = play->path->grid->problem;
    for (int i = 0; i <= aledg_rehearsal_samples(problem) && play->worst->ratio > 0; i++)
        if (look_at(play, aledg_rehearsal_time(problem, i), error)) return -1;
    return visits_each_step(problem) ? 0 : refine(play, 2 * problem->end / MOST_SAMPLES, error);
}

int aledg_path_rehearse(aledg_path *path, aledg_worst_cell *worst, aledg_error *error)
{
    *worst = (aledg_worst_cell){.ratio = 1, .cell = -1};
    if (!path->grid->placement.moves) return 0;
    const int d = path->grid->space.dimension;
    const aledg_rule rule = aledg_lobatto(path->grid->space.size + 1);
    aledg_pool pool = {0};
    rehearsal play = {.path = path, .worst = worst};
    aledg_resampler_init(&play.to, &path->grid->space, &rule, &pool);
    play.jacobian = aledg_pool_get(&pool, d * d * play.to.points, sizeof(aledg_doubles));
    play.first = aledg_layout_allocate(&path->grid->layout, play.to.points, &pool);
    const bool failed =
        aledg_agree_on_pool(path->grid->comm, &pool, error) || play_all(&play, error);
    aledg_pool_free(&pool);
    return failed ? -1 : 0;
}
