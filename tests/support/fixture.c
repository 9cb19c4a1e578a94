#include "support/fixture.h"

/* `value` on the faces of some kinds, `otherwise` in all other lanes. */
static aledg_doubles *mark_faces(fixture *f, unsigned kinds, double value, double otherwise)
{
    const int faces = f->layout.faces;
    aledg_doubles *marks = new_field(f, faces);
    for (int at = 0; at < f->layout.batches * faces; at++) marks[at] = aledg_splat(otherwise);
    for (aledg_local cell = 0; cell < f->domain.cells; cell++)
        for (int face = 0; face < faces; face++)
            if (f->plain.kind[f->domain.global[cell] * faces + face] & kinds)
                marks[cell / ALEDG_LANES * faces + face][cell % ALEDG_LANES] = value;
    return marks;
}

static void set_mirrors(fixture *f, unsigned kinds)
{
    f->mirrors.velocity_sign = mark_faces(f, DIRICHLET, -1, 1);
    f->mirrors.pressure_sign = mark_faces(f, GIVES_PRESSURE, -1, 1);
    f->mirrors.slip = kinds & SLIP ? mark_faces(f, SLIP, 1, 0) : NULL;
    f->mirrors.open = kinds & OUTFLOW ? mark_faces(f, OUTFLOW, 1, 0) : NULL;
}

double *plain_position(fixture *f)
{
    const aledg_mesh *mesh = f->plain.mesh;
    const aledg_rule nodes = aledg_lobatto(mesh->order + 1);
    plain_basis basis;
    plain_basis_init(&basis, f->dimension, &nodes, &f->space.rule, IN_CELL);
    double *position = new_numbers(f->pool, mesh->cells * f->velocity_size);
    for (aledg_global at = 0; at < mesh->cells * f->dimension; at++)
        plain_evaluate(&basis, NO_DERIVATIVE, mesh->nodes + at * basis.nodes,
                       position + at * basis.points);
    return position;
}

static void place_cells(fixture *f)
{
    const double *position = plain_position(f);
    const aledg_local cells = f->domain.cells;
    f->position = pack_cells(f, f->velocity_size, position);
    for (aledg_local spare = cells; spare < f->layout.batches * ALEDG_LANES; spare++)
        aledg_set_cell(f->position, f->velocity_size, spare,
                       position + f->domain.global[cells - 1] * f->velocity_size);
    assert_true(aledg_geometry_refresh(&f->geometry, f->position));
    assert_true(aledg_geometry_refresh(&f->pressure_geometry, f->position));
}

static void build_spaces(fixture *f)
{
    aledg_error error;
    if (aledg_domain_init(&f->domain, f->plain.mesh, MPI_COMM_WORLD, f->pool, &error) ||
        aledg_layout_init(&f->layout, &f->domain, ALEDG_DOUBLE, f->pool, &error) ||
        aledg_layout_init(&f->floats, &f->domain, ALEDG_SINGLE, f->pool, &error))
        fail_msg("%s", error.message);
    aledg_space_init(&f->space, &f->layout, f->plain.degree, f->pool);
    aledg_space_init(&f->pressure_space, &f->layout, f->plain.degree - 1, f->pool);
    aledg_geometry_init(&f->geometry, &f->space, &f->space, ALEDG_TRANSPORT | ALEDG_DIFFUSION,
                        f->pool);
    aledg_geometry_init(&f->pressure_geometry, &f->pressure_space, &f->space, ALEDG_DIFFUSION,
                        f->pool);
    assert_int_equal(aledg_pool_check(f->pool, &error), 0);
    f->velocity_size = f->dimension * f->space.points;
    f->pressure_size = f->pressure_space.points;
}

void check_on(const specimen_plan *plan, fixture_check *check)
{
    fixture f = {.pool = &f.plain.pool, .dimension = plan->dimension};
    specimen_init(&f.plain, plan);
    build_spaces(&f);
    set_mirrors(&f, plan->kinds ? plan->kinds : ALL_KINDS);
    place_cells(&f);
    check(&f);
    specimen_free(&f.plain);
}

void check_on_odd_meshes(unsigned kinds, fixture_check *check)
{
    static const specimen_plan plans[] = {
        {2, 3, .cells = {1, 1, 1}},
        {2, 4, .cells = {1, 1, 1}, .periodic = {true, true}},
        {2, 3, .cells = {2, 1, 1}, .periodic = {true, true}},
        {2, 2, .cells = {4, 4, 1}, .periodic = {false, true}},
        {2, 3, .cells = {7, 5, 1}},
        {2, 2, .cells = {9, 9, 1}, .unshuffled = true},
        {3, 2, .cells = {1, 1, 1}},
        {3, 3, .cells = {1, 1, 1}, .periodic = {true, true, true}},
        {3, 2, .cells = {2, 1, 2}, .periodic = {true, true, true}},
        {3, 2, .cells = {3, 3, 5}, .periodic = {true, false, false}},
        {3, 3, .cells = {3, 3, 2}, .unshuffled = true}};
    for (int i = 0; i < COUNT_OF(plans); i++) {
        specimen_plan plan = plans[i];
        plan.kinds = kinds;
        check_on(&plan, check);
    }
}

int highest_degree(void)
{
    int ranks = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    return ranks > 1 ? 4 : ALEDG_MAX_DEGREE;
}

void check_everywhere(fixture_check *check)
{
    check_on_odd_meshes(ALL_KINDS, check);
    for (int degree = ALEDG_MIN_DEGREE; degree <= highest_degree(); degree++) {
        const bool wrapped = degree % 2;
        const aledg_global rows = degree < 6 ? 3 : 1;
        check_on(&(specimen_plan){2, degree, .cells = {3, 3, 1}, .periodic = {wrapped}}, check);
        check_on(&(specimen_plan){3, degree, .cells = {2, rows, 1}, .periodic[2] = wrapped}, check);
    }
}

aledg_helmholtz velocity_helmholtz(const fixture *f, double mass_factor, double diffusivity)
{
    return (aledg_helmholtz){.space = &f->space,
                             .coefficients = f->geometry.diffusion,
                             .sign = f->mirrors.velocity_sign,
                             .components = f->dimension,
                             .mass_factor = mass_factor,
                             .diffusivity = diffusivity,
                             .slip = f->mirrors.slip,
                             .normal = f->geometry.normal};
}

aledg_helmholtz pressure_helmholtz(const fixture *f, double mass_factor)
{
    return (aledg_helmholtz){.space = &f->pressure_space,
                             .coefficients = f->pressure_geometry.diffusion,
                             .sign = f->mirrors.pressure_sign,
                             .components = 1,
                             .mass_factor = mass_factor,
                             .diffusivity = 1};
}
