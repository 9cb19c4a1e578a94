#include "solver/continuous.h"

#include "space/field.h"
#include "space/jacobian.h"

/* The index of a subcell's corner, in a grid that has `step` points per subcell and `size` in all.
 */
static int corner_index(const int subcell[3], int corner, int step, int size)
{
    int index = 0;
    for (int axis = 2; axis >= 0; axis--)
        index = index * size + step * subcell[axis] + (corner >> axis & 1);
    return index;
}

static int try_direct(aledg_continuous *level, int copies, const int64_t *unknown, aledg_pool *pool,
                      aledg_error *error)
{
    const aledg_numbering *numbering = &level->numbering;
    const aledg_domain *domain = level->position_space->layout->domain;
    const int d = level->position_space->dimension, corners = 1 << d;
    const int across = numbering->size - 1, subcells = aledg_power(across, d);
    const int blocks = domain->cells * subcells;
    aledg_pool scratch = {0};
    int *unknowns = aledg_pool_get(&scratch, blocks, corners * sizeof *unknowns);
    int status = aledg_agree_on_pool(domain->comm, &scratch, error);
    for (int at = 0; status == 0 && at < blocks * corners; at++) {
        const int cell = at / corners / subcells, s = at / corners % subcells;
        const int subcell[3] = {s % across, s / across % across, s / (across * across)};
        const int node = corner_index(subcell, at % corners, 1, numbering->size);
        unknowns[at] = (int)numbering->number[cell * numbering->nodes + node];
    }
    const aledg_pattern pattern = {(int)numbering->total, blocks, corners, unknowns};
    if (status == 0)
        status =
            aledg_direct_init(&level->direct, domain->comm, &pattern, copies, unknown, pool, error);
    aledg_pool_free(&scratch);
    return status;
}

int aledg_continuous_init(aledg_continuous *level, const aledg_space *position_space, int degree,
                          const aledg_doubles *sign, aledg_pool *pool, aledg_error *error)
{
    const aledg_layout *layout = position_space->layout;
    const aledg_domain *domain = layout->domain;
    const aledg_numbering *numbering = &level->numbering;
    *level = (aledg_continuous){.position_space = position_space};
    if (aledg_numbering_init(&level->numbering, layout, degree, sign, pool, error)) return -1;

    const int nodes = numbering->nodes, registers = (layout->batches + 1) / 2 * nodes;
    const int copies = registers * ALEDG_WORDS;
    level->values = aledg_pool_get(pool, registers, sizeof *level->values);
    int64_t *unknown = aledg_pool_get(pool, copies, sizeof *unknown);
    if (aledg_agree_on_pool(domain->comm, pool, error)) return -1;
    bool fixed = false;
    for (int copy = 0; copy < copies; copy++) {
        const int at = copy / ALEDG_WORDS, cell = at / nodes * ALEDG_WORDS + copy % ALEDG_WORDS;
        unknown[copy] =
            cell < domain->cells ? numbering->number[(size_t)cell * nodes + at % nodes] : -1;
        fixed |= cell < domain->cells && unknown[copy] < 0;
    }
    level->fixed_somewhere = aledg_max(domain->comm, fixed) > 0;
    if (numbering->total == 0) return 0;
    if (numbering->total <= ALEDG_DIRECT_UNKNOWNS &&
        try_direct(level, copies, unknown, pool, error))
        return -1;
    if (level->direct.band.size) return 0;
    level->amg =
        aledg_amg_create(domain->comm, numbering->first, numbering->owned, copies, unknown, error);
    return level->amg ? 0 : -1;
}

void aledg_continuous_free(aledg_continuous *level)
{
    aledg_amg_free(level->amg);
    level->amg = NULL;
}

typedef struct {
    aledg_continuous *level;
    int dimension, corners;
    double mass_factor;
    aledg_rule nodes;
    aledg_resampler to;      /* two Gauss points per direction in each subcell */
    aledg_doubles *jacobian; /* [i][j][point] */
    double near;             /* a shape function's value at the nearer quadrature point */
} assembly;

static aledg_rule subcell_rule(const aledg_rule *nodes)
{
    const aledg_rule pair = aledg_gauss(2);
    aledg_rule rule = {.size = 2 * (nodes->size - 1)};
    for (int i = 0; i < rule.size; i++) {
        const double start = nodes->point[i / 2], length = nodes->point[i / 2 + 1] - start;
        rule.point[i] = start + length * pair.point[i % 2];
        rule.weight[i] = length / 2;
    }
    return rule;
}

/* The shape function of a corner at the quadrature point near another: its value, returned, and its
 * physical gradient times det J. */
static double shape(const assembly *state, const int subcell[3], const aledg_mapping *map,
                    int corner, int point, aledg_doubles gradient[3])
{
    const int d = state->dimension;
    double value[3] = {1, 1, 1};
    for (int axis = 0; axis < d; axis++)
        value[axis] = (corner ^ point) >> axis & 1 ? 1 - state->near : state->near;
    aledg_zero(3, gradient);
    for (int j = 0; j < d; j++) {
        const double length = state->nodes.point[subcell[j] + 1] - state->nodes.point[subcell[j]];
        const double slope =
            (corner >> j & 1 ? 1 : -1) / length * value[(j + 1) % 3] * value[(j + 2) % 3];
        for (int i = 0; i < d; i++) gradient[i] += slope * map->cofactor[j][i];
    }
    return value[0] * value[1] * value[2];
}

static void integrate_subcell(const assembly *state, const int subcell[3],
                              aledg_doubles diffusivity, aledg_doubles block[8 * 8])
{
    const int corners = state->corners;
    aledg_zero(corners * corners, block);
    for (int point = 0; point < corners; point++) {
        const int q = corner_index(subcell, point, 2, state->to.rule.size);
        aledg_mapping map;
        aledg_invert(state->dimension, state->jacobian + q, state->to.points, &map);
        const aledg_doubles volume = aledg_larger(map.determinant, -map.determinant);
        const aledg_doubles stiffness = state->to.weight[q] * diffusivity / volume;
        const aledg_doubles mass = state->to.weight[q] * state->mass_factor * volume;
        double value[8];
        aledg_doubles gradient[8][3];
        for (int a = 0; a < corners; a++)
            value[a] = shape(state, subcell, &map, a, point, gradient[a]);
        for (int a = 0; a < corners; a++)
            for (int b = 0; b < corners; b++)
                block[a * corners + b] += stiffness * aledg_inner(3, gradient[a], gradient[b]) +
                                          value[a] * value[b] * mass;
    }
    /* Far above round-off and far below the least positive eigenvalue. */
    const double shift = state->level->singular && state->level->amg ? 1e-11 : 0;
    for (int a = 0; a < corners; a++) block[a * corners + a] *= 1 + shift;
}

static void add_batch(const assembly *state, int batch, aledg_doubles diffusivity)
{
    const aledg_numbering *numbering = &state->level->numbering;
    const int cells = state->level->position_space->layout->domain->cells;
    const int across = numbering->size - 1, corners = state->corners;
    for (int s = 0; s < aledg_power(across, state->dimension); s++) {
        const int subcell[3] = {s % across, s / across % across, s / (across * across)};
        aledg_doubles blocks[8 * 8];
        integrate_subcell(state, subcell, diffusivity, blocks);
        for (int lane = 0; lane < ALEDG_LANES && batch * ALEDG_LANES + lane < cells; lane++) {
            const int64_t *number =
                numbering->number + (size_t)(batch * ALEDG_LANES + lane) * numbering->nodes;
            int64_t unknowns[8];
            double block[8 * 8];
            for (int a = 0; a < corners; a++)
                unknowns[a] = number[corner_index(subcell, a, 1, numbering->size)];
            aledg_get_cell(blocks, corners * corners, lane, block);
            if (state->level->amg)
                aledg_amg_add(state->level->amg, corners, unknowns, block);
            else
                aledg_direct_add(&state->level->direct, corners, unknowns, block);
        }
    }
}

int aledg_continuous_assemble(aledg_continuous *level, const aledg_doubles *position,
                              double mass_factor, const aledg_doubles *diffusivity,
                              aledg_error *error)
{
    const aledg_space *space = level->position_space;
    const int d = space->dimension;
    if (level->numbering.total == 0) return 0;
    level->singular = !level->fixed_somewhere && mass_factor == 0;
    /* Between the nodes of a higher degree, the vertex rule is the better match to it. */
    assembly state = {.level = level,
                      .dimension = d,
                      .corners = 1 << d,
                      .mass_factor = mass_factor,
                      .nodes = aledg_lobatto(level->numbering.size),
                      .near = level->numbering.size > 2 ? 1 : aledg_gauss(2).point[1]};
    const aledg_rule rule = subcell_rule(&state.nodes);
    aledg_pool scratch = {0};
    aledg_resampler_init(&state.to, space, &rule, &scratch);
    state.jacobian = aledg_pool_get(&scratch, d * d * state.to.points, sizeof(aledg_doubles));
    int status = aledg_agree_on_pool(space->layout->domain->comm, &scratch, error);
    if (status == 0 && level->amg) status = aledg_amg_begin(level->amg, d, error);
    if (!level->amg) aledg_direct_begin(&level->direct, level->singular);
    if (status == 0) {
        for (int batch = 0; batch < space->layout->batches; batch++) {
            for (int i = 0; i < d; i++, position += space->points)
                aledg_resample_gradient(&state.to, position,
                                        state.jacobian + i * d * state.to.points);
            add_batch(&state, batch, diffusivity ? diffusivity[batch] : aledg_splat(1));
        }
        if (level->amg)
            status = aledg_amg_finish(level->amg, error);
        else
            aledg_direct_finish(&level->direct);
    }
    aledg_pool_free(&scratch);
    return status;
}

void aledg_continuous_solve(const aledg_continuous *level)
{
    const int batches = (level->position_space->layout->batches + 1) / 2;
    if (level->amg)
        aledg_amg_solve(level->amg, level->singular, (float *)level->values);
    else if (level->numbering.total > 0)
        aledg_direct_solve(&level->direct, (float *)level->values);
    else
        aledg_zero((size_t)batches * level->numbering.nodes, level->values);
}
