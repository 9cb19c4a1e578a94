#include "support/fixture.h"

enum { FIELDS = 2, SIZE = 3 };

/* Each point of each face carries a label of its own, which floats hold exactly. */
typedef struct {
    const aledg_layout *layout;
    int points;
    int *traces, *visits; /* [batch] */
    int faults;
} roll_call;

static double label(const roll_call *call, int field, aledg_global cell, int face, int point)
{
    return (double)(1 + field + FIELDS * (point + call->points * (face + 6 * cell)));
}

static double own_label(const roll_call *call, aledg_local cell, int at)
{
    const aledg_domain *domain = call->layout->domain;
    const int faces = call->layout->faces, slot = at / call->points;
    if (cell >= domain->cells) return -at;
    return label(call, slot / faces, domain->global[cell], slot % faces, at % call->points);
}

static double neighbours_label(const roll_call *call, aledg_local cell, int at)
{
    const aledg_domain *domain = call->layout->domain;
    const int faces = call->layout->faces, slot = at / call->points, q = at % call->points;
    const aledg_face *face =
        cell < domain->cells ? aledg_domain_face(domain, cell, slot % faces) : NULL;
    if (!face || face->neighbour < 0) return own_label(call, cell, at);
    return label(call, slot / faces, face->neighbour, face->neighbour_face,
                 aledg_face_point(face->orientation, SIZE, q % SIZE, q / SIZE));
}

static double read_lane(const roll_call *call, const void *traces, int at, int lane)
{
    return call->layout->precision == ALEDG_SINGLE ? ((const aledg_floats *)traces)[at][lane]
                                                   : ((const aledg_doubles *)traces)[at][lane];
}

static void write_labels(void *context, int batch, void *inside)
{
    roll_call *call = context;
    const aledg_layout *layout = call->layout;
    call->traces[batch]++;
    for (int at = 0; at < FIELDS * layout->faces * call->points; at++)
        for (int lane = 0; lane < layout->lanes; lane++) {
            const double value = own_label(call, batch * layout->lanes + lane, at);
            if (layout->precision == ALEDG_SINGLE)
                ((aledg_floats *)inside)[at][lane] = (float)value;
            else
                ((aledg_doubles *)inside)[at][lane] = value;
        }
}

static void read_labels(void *context, int batch, const void *inside, void *outside)
{
    roll_call *call = context;
    const aledg_layout *layout = call->layout;
    const int registers = FIELDS * layout->faces * call->points;
    call->visits[batch]++;
    for (int at = 0; at < registers; at++)
        for (int lane = 0; lane < layout->lanes; lane++) {
            const aledg_local cell = batch * layout->lanes + lane;
            call->faults += read_lane(call, inside, at, lane) != own_label(call, cell, at);
            call->faults += read_lane(call, outside, at, lane) != neighbours_label(call, cell, at);
        }
    aledg_zero(registers, outside);
}

static void call_the_roll(fixture *f, const aledg_layout *layout)
{
    aledg_exchange exchange;
    aledg_exchange_init(&exchange, layout, SIZE, FIELDS + 1, f->pool);
    roll_call call = {.layout = layout,
                      .points = aledg_power(SIZE, f->dimension - 1),
                      .traces = new_zeros(f->pool, layout->batches, sizeof(int)),
                      .visits = new_zeros(f->pool, layout->batches, sizeof(int))};
    for (int sweeps = 1; sweeps <= 2; sweeps++) {
        aledg_sweep(&exchange, &(aledg_sweep_plan){FIELDS, write_labels, read_labels}, &call);
        for (int batch = 0; batch < layout->batches; batch++)
            call.faults += call.traces[batch] != sweeps || call.visits[batch] != sweeps;
    }
    assert_small(call.faults, 0);
}

static void check_labels(fixture *f)
{
    call_the_roll(f, &f->layout);
    call_the_roll(f, &f->floats);
    assert_small(aledg_sum(f->domain.comm, f->domain.cells) - (double)f->plain.mesh->cells, 0);
}

static void each_batch_is_visited_once_with_its_neighbours_traces(void **state)
{
    (void)state;
    check_on_odd_meshes(ALL_KINDS, check_labels);
    check_on(&(specimen_plan){2, 2, .cells = {31, 17, 1}, .periodic = {true}}, check_labels);
    check_on(&(specimen_plan){3, 2, .cells = {11, 5, 7}, .periodic[2] = true}, check_labels);
}

typedef struct {
    const fixture *f;
    double gap;
} seam;

static void trace_position(void *context, int batch, void *inside)
{
    const fixture *f = ((const seam *)context)->f;
    for (int i = 0; i < f->dimension; i++)
        aledg_trace(&f->space, f->position + batch * f->velocity_size + i * f->space.points,
                    (aledg_doubles *)inside + i * f->space.surface_points, NULL);
}

static void measure_gap(void *context, int batch, const void *inside, void *outside)
{
    seam *s = context;
    const aledg_doubles *here = inside, *there = outside;
    (void)batch;
    for (int at = 0; at < s->f->dimension * s->f->space.surface_points; at++)
        for (int lane = 0; lane < ALEDG_LANES; lane++)
            s->gap = worse(s->gap, remainder(here[at][lane] - there[at][lane], 1));
}

static void check_seams(fixture *f)
{
    seam s = {f, 0};
    aledg_sweep(&f->space.exchange, &(aledg_sweep_plan){f->dimension, trace_position, measure_gap},
                &s);
    assert_small(s.gap, 1e-13);
}

static void both_sides_of_a_face_see_the_same_place_but_for_a_period(void **state)
{
    (void)state;
    check_everywhere(check_seams);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_batch_is_visited_once_with_its_neighbours_traces),
        cmocka_unit_test(both_sides_of_a_face_see_the_same_place_but_for_a_period)};
    return run_on_all_ranks(tests);
}
