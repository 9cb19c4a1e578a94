#include "case/parsing.h"

static const double somewhere[ALEDG_VARIABLES] = {[ALEDG_T] = 2, [ALEDG_X] = 3, [ALEDG_DY] = 5};

static void defaults_are_filled_in(void **state)
{
    (void)state;
    aledg_case *c = parse(LEAST, NULL, NULL);
    const aledg_problem *p = aledg_case_problem(c);
    assert_true(p->viscosity == 0.5 && p->density == 1 && p->degree == 3 && p->penalty == 1);
    assert_true(!p->strong_gradient && !p->strong_divergence && p->penalty_within && p->rotational);
    assert_true(p->end == 2 && p->dt == 0 && p->cfl == 0.2 && p->dt_max == 2 && p->adaptive);
    assert_true(p->accuracy == 1e-3 && p->controls_error && p->chooses_scheme && p->relaxes_cfl);
    assert_true(p->scheme == ALEDG_DUAL_SPLITTING && p->convection == ALEDG_EXPLICIT);
    assert_true(p->order == 3 && p->tolerance == 0 && p->interval == 0 && p->checkpoint == 600);
    assert_true(!p->has_motion && !p->exact.given && !p->initial.given && !p->condition_count);
    assert_string_equal(aledg_case_warnings(c), "");
    aledg_case_free(c);
}

static void pressure_order_follows_scheme_and_order(void **state)
{
    (void)state;
    const char *const schemes[] = {"time.scheme=dual-splitting", "time.scheme=Pressure-Correction"};
    const char *const orders[] = {"time.order=1", "time.order=2", "time.order=3"};
    const int expected[2][3] = {{1, 2, 2}, {0, 1, 1}};
    for (int i = 0; i < 6; i++) {
        aledg_case *c = parse(LEAST, schemes[i / 3], orders[i % 3]);
        assert_int_equal(aledg_case_problem(c)->pressure_order, expected[i / 3][i % 3]);
        aledg_case_free(c);
    }
}

static void overrides_win_and_steps_divide_the_end(void **state)
{
    (void)state;
    aledg_case *c = parse(LEAST "cfl = 1\n", "TIME.dt=0.3", "space.coupling=strong-weak");
    const aledg_problem *p = aledg_case_problem(c);
    assert_true(p->dt == 2.0 / 7 && p->strong_gradient && !p->strong_divergence);
    expect_within(aledg_case_warnings(c), "note: dt shrinks from 0.3");
    aledg_case_free(c);
    c = parse(LEAST "dt = 1\n", "time.cfl=0.4", NULL);
    assert_true(aledg_case_problem(c)->dt == 0 && aledg_case_problem(c)->cfl == 0.4);
    aledg_case_free(c);
    c = parse(LEAST "dt = 0.01\n", "time.end=0.07", NULL); /* the quotient is 7 + 1e-15 */
    assert_true(aledg_case_problem(c)->dt == 0.07 / 7 && !*aledg_case_warnings(c));
    aledg_case_free(c);
}

static void constants_come_in_any_order(void **state)
{
    (void)state;
    aledg_case *c = parse(LEAST "[constants]\na = A/nu\nA = 1\ne1 = 1e1\n[exact]\nu = a*x\nv = e1\n"
                                "[initial]\nv = 7\n",
                          "constants.A=4", "flow.viscosity=1/A");
    const aledg_problem *p = aledg_case_problem(c);
    assert_true(p->viscosity == 0.25 && p->initial.given);
    assert_true(aledg_formula_value(p->initial.velocity[0], somewhere) == 48);
    assert_true(aledg_formula_value(p->initial.velocity[1], somewhere) == 7);
    aledg_case_free(c);
}

static void boundaries_bodies_and_probes_are_read(void **state)
{
    (void)state;
    aledg_case *c =
        parse(LEAST "[boundary in.1 [a] &b] # c [d]\ntype = velocity\ndx = t\n"
                    "[boundary liner]\ntype = slip\nslide = yes\n"
                    "[body Disc]\ncentre = max(1, 2), 3\naxis = 0, 3, 4\nfree = y, angle\n"
                    "mass = 2\ninertia = 1\nfy = -dy\ndx = t^2\n[probe wake]\npoint = 1, 2, 3\n",
              "boundary liner.slide=on", "boundary in.1 [a] &b.u=x>=3");
    const aledg_problem *p = aledg_case_problem(c);
    const aledg_condition *b = p->conditions;
    assert_true(p->condition_count == 3 && p->body_count == 1 && p->probe_count == 1);
    assert_true(b[0].deforms && aledg_formula_value(b[0].velocity[0], somewhere) == 1);
    assert_true(b[1].type == ALEDG_SLIP && b[1].slides && !b[1].deforms);
    assert_true(b[2].type == ALEDG_WALL && strcmp(b[2].name, "Disc") == 0);
    const aledg_body *body = p->bodies;
    assert_true(body->centre[0] == 2 && body->centre[1] == 3 && body->axis[2] == 0.8);
    assert_true(!body->free[0] && body->free[1] && !body->free[2] && body->free[3]);
    assert_true(aledg_formula_value(body->load[1], somewhere) == -5 && body->mass == 2);
    assert_true(aledg_formula_value(body->motion[0], somewhere) == 4 && p->probes->point[2] == 3);
    aledg_case_free(c);
}

static void untidy_text_gives_the_clean_case(void **state)
{
    (void)state;
    aledg_case *clean = parse(LEAST "[exact]\nu = x - 1 + t\n", NULL, NULL);
    aledg_case *untidy =
        parse("\xEF\xBB\xBF; \xB5m\r\n [ Time ] ; c\r\n\tEND\t=\"2\"\r\n[exact]\r\n"
              "  U=x \u2212 # c\r\n  1\r\n  + t\r\n[FLOW]\r  Viscosity = 0.5#c",
              NULL, NULL);
    assert_string_equal(aledg_case_text(untidy), aledg_case_text(clean));
    aledg_case_free(clean);
    aledg_case_free(untidy);
}

static void mistakes_are_placed_and_named(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {"", NULL, "a.ini: [flow] needs the key 'viscosity'"},
        {"end = 1", NULL, "a.ini:1: 'end' comes before any section"},
        {"[flow]\nviscocity = 1", NULL,
         "a.ini:2: unknown key 'viscocity' in [flow]; did you mean 'viscosity'?"},
        {LEAST "degree = 4", NULL, "it belongs in [space]"},
        {LEAST "[spcae]", NULL, "a.ini:5: unknown section [spcae]; did you mean 'space'?"},
        {LEAST "END = 3", NULL, "a.ini:5: 'END' is given twice in [time], first at a.ini:4"},
        {LEAST "dt = 0,1", NULL, "a.ini:5: [time] dt: a comma"},
        {LEAST "dt = \"1 # c\"", NULL, "a.ini:5: the quote in 'dt' is not closed"},
        {LEAST "  order 3", NULL, "a.ini:5: expected 'key = value'"},
        {LEAST "dt = 1\ncfl = 1", NULL, "both set the step"},
        {LEAST, "end=1", "expected SECTION.KEY=VALUE"},
        {LEAST, "time.end=", "has no value"},
        {LEAST, "time.end=0", "-s time.end: must be positive"},
        {LEAST, "time.dt=1e-12", "needs 2e+12 steps"},
        {LEAST, "space.degree=2.5", "whole number from 2 to 15"},
        {LEAST "[time]\nscheme = dual-splitting\n", "time.convection=implicit",
         "explicit convection only"},
        {LEAST, "time.accuracy=1", "from 1e-10 to 0.1"},
        {LEAST, "time.convection=linearised", "did you mean 'linearized'?"},
        {LEAST "order = 2", "time.pressure_order=3", "cannot exceed 'order'"},
        {LEAST, "time.pressure_order=0", "at least 1"},
        {LEAST, "solver.tolerance=1e8", "below 1"},
        {LEAST, "motion.dx=x", "may depend on t x0 y0 z0"},
        {LEAST "[constants]\nA = 1", "constants.a=0", "did you mean 'A'?"},
        {LEAST "[constants]\nc = a\na = b\nb = a", NULL, "in terms of itself"},
        {LEAST "[constants]\nx0 = 1", NULL, "rename the constant"},
        {LEAST "[constants]\nnu = 1", NULL, "stands for the viscosity"},
        {LEAST "[boundary]", NULL, "needs a name"},
        {LEAST "[boundary a]", NULL, "needs the key 'type'"},
        {LEAST "[boundary a]\ntype = slip\nu = 1", NULL,
         "a.ini:7: a boundary of type slip takes no 'u'"},
        {LEAST "[boundary a]\ntype = velocity\nvalues = exact", NULL, "needs an [exact]"},
        {LEAST "[boundary a]\ntype = velocity\nvalues = exact\nu = 1", "exact.u=1", "conflicts"},
        {LEAST "[body a]\nfree = y", NULL, "needs its 'mass'"},
        {LEAST "[body a]\nfree = angle\nmass = 1", NULL, "needs its 'inertia'"},
        {LEAST "[body a]\nfree = y\nmass = 1\ndy = t", NULL, "also free"},
        {LEAST "[body a]\ndy = t", "boundary a.dx=t", "two motions"},
        {LEAST "[body a]\ndy = t", "motion.dx=t", "two motions"},
        {LEAST "[probe a]\npoint = 0,5, 1,5", NULL, "decimals with a point"}};
    expect_mistakes(rows, sizeof rows / sizeof *rows);
}

static void unstable_orders_get_a_warning(void **state)
{
    (void)state;
    aledg_case *c =
        parse(LEAST "order = 3\npressure_order = 2", "time.scheme=pressure-correction", NULL);
    expect_within(aledg_case_warnings(c), "warning: pressure correction");
    aledg_case_free(c);
    c = parse(LEAST "order = 3\npressure_order = 3", NULL, NULL);
    expect_within(aledg_case_warnings(c), "warning: dual splitting");
    aledg_case_free(c);
}

static void dimension_is_checked(void **state)
{
    (void)state;
    static const struct {
        const char *setting;
        int refused;
    } rows[] = {{"initial.w=0", 0},       {"initial.w=x", 2},       {"flow.fz=1", 2},
                {"flow.fx=w", 2},         {"flow.fx=u*v", 0},       {"body a.axis=x", 2},
                {"body a.centre=1,2", 0}, {"probe a.point=1,2", 3}, {"probe a.point=1,2,3", 2}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        aledg_error error;
        aledg_case *c = parse(LEAST, rows[i].setting, NULL);
        for (int d = 2; d <= 3; d++)
            assert_int_equal(aledg_case_check_dimension(c, d, &error), -(d == rows[i].refused));
        aledg_case_free(c);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(defaults_are_filled_in),
                                       cmocka_unit_test(pressure_order_follows_scheme_and_order),
                                       cmocka_unit_test(overrides_win_and_steps_divide_the_end),
                                       cmocka_unit_test(constants_come_in_any_order),
                                       cmocka_unit_test(boundaries_bodies_and_probes_are_read),
                                       cmocka_unit_test(untidy_text_gives_the_clean_case),
                                       cmocka_unit_test(mistakes_are_placed_and_named),
                                       cmocka_unit_test(unstable_orders_get_a_warning),
                                       cmocka_unit_test(dimension_is_checked)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
