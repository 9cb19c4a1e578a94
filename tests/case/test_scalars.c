#include "base/term.h"
#include "case/parsing.h"

#define HEAT LEAST "[scalar T]\ndiffusivity = 1\n"

/* With scalar s at 10^s, t = 2, x = 3 and u = 5. */
static double value_of(const aledg_formula *formula)
{
    double at[ALEDG_VARIABLES] = {[ALEDG_T] = 2, [ALEDG_X] = 3, [ALEDG_U] = 5};
    assert_non_null(formula);
    for (int slot = 0; aledg_formula_slot(formula, slot) >= 0; slot++) {
        at[ALEDG_SLOT + slot] = 1;
        for (int s = 0; s < aledg_formula_slot(formula, slot); s++) at[ALEDG_SLOT + slot] *= 10;
    }
    return aledg_formula_value(formula, at);
}

static void scalars_are_variables_and_keys(void **state)
{
    (void)state;
    aledg_case *c = parse("[initial]\nc = 4\n" HEAT "[scalar C]\nDiffusivity = nu\n"
                          "[scalar c]\ndiffusivity = 0\nsource = c - 2*C + T*u + c\n"
                          "[exact]\nC = t\nc = x\n[flow]\nfy = 3*C - u\n"
                          "[boundary a]\ntype = wall\nC = 6\nc = 7\nT_influx = x - c\n",
                          "scalar T.diffusivity=3", "boundary a.c=8");
    const aledg_problem *p = aledg_case_problem(c);
    const aledg_scalar *s = p->scalars;
    const aledg_condition *b = p->conditions;
    assert_true(p->scalar_count == 3 && !p->exact.given && !p->initial.given);
    assert_string_equal(s[2].name, "c");
    assert_true(s[0].diffusivity == 3 && s[1].diffusivity == 0.5 && s[2].diffusivity == 0);
    assert_true(!s[0].source && value_of(s[2].source) == 185 && value_of(p->force[1]) == 25);
    assert_true(!s[0].initial && value_of(s[1].initial) == 2 && value_of(s[2].initial) == 4);
    assert_true(!aledg_exact_formula(p, "T") && value_of(aledg_exact_formula(p, "c")) == 3);
    assert_true(!b->value[0] && value_of(b->value[1]) == 6 && value_of(b->value[2]) == 8);
    assert_true(value_of(b->influx[0]) == -97 && !b->influx[1] && !b->influx[2]);
    assert_int_equal(aledg_formula_uses(p->force[1]), 1 << ALEDG_U | 1 << ALEDG_SLOT);
    aledg_case_free(c);
}

static void exact_values_yield_to_given_ones(void **state)
{
    (void)state;
    aledg_case *c = parse(HEAT "[exact]\nT = t\nv = 6\np = 7\n"
                               "[boundary a]\ntype = velocity\nvalues = exact\n"
                               "[boundary b]\ntype = velocity\nvalues = exact\nT = 9\n"
                               "[boundary c]\ntype = velocity\nvalues = exact\nT_influx = 1\n"
                               "[boundary d]\ntype = velocity\n",
                          NULL, NULL);
    const aledg_problem *p = aledg_case_problem(c);
    const aledg_condition *b = p->conditions;
    assert_true(value_of(b[0].value[0]) == 2 && value_of(b[1].value[0]) == 9);
    assert_true(!b[2].value[0] && !b[3].value[0] && p->exact.given);
    assert_true(value_of(aledg_exact_formula(p, "v")) == 6 && !aledg_exact_formula(p, "u"));
    assert_true(value_of(aledg_exact_formula(p, "p")) == 7);
    aledg_case_free(c);
}

/* The normal form calls its slots s0, s1 and so on. */
static void names_of_the_case_win(void **state)
{
    (void)state;
    aledg_case *c = parse(HEAT "[scalar s0]\ndiffusivity = 1\nsource = T - s0*s1\n"
                               "[constants]\nu = 7\nw = 2\ns1 = 3\n[flow]\nfx = u*w\n",
                          NULL, NULL);
    const aledg_problem *p = aledg_case_problem(c);
    assert_true(value_of(p->force[0]) == 14 && value_of(p->scalars[1].source) == -29);
    assert_int_equal(aledg_case_check_dimension(c, 2, &(aledg_error){{0}}), 0);
    aledg_case_free(c);
}

static void only_a_formula_has_a_limit_of_scalars(void **state)
{
    (void)state;
    char text[4000] = LEAST, force[200] = "flow.fx=0", *end = strchr(text, '\0');
    for (int s = 0; s < 40; s++) end += sprintf(end, "[scalar c%d]\ndiffusivity = 1\n", s);
    for (int i = 0; i < ALEDG_SLOTS; i++) sprintf(strchr(force, '\0'), "+c%d", 39 - i);
    aledg_case *c = parse(text, force, NULL);
    for (int i = 0; i <= ALEDG_SLOTS; i++)
        assert_int_equal(aledg_formula_slot(aledg_case_problem(c)->force[0], i),
                         i < ALEDG_SLOTS ? 39 - i : -1);
    aledg_case_free(c);
    sprintf(strchr(force, '\0'), "+c39+c0");
    expect_mistakes((const char *const[][3]){{text, force, "at most 10 scalars, and 'c0'"}}, 1);
}

static void enclosures_take_the_fluid_as_fixed(void **state)
{
    (void)state;
    aledg_case *c = parse(HEAT "source = t*T + u", NULL, NULL);
    aledg_pool pool = {0};
    const aledg_term *term = aledg_term_read(aledg_case_problem(c)->scalars->source, &pool);
    const double at[ALEDG_VARIABLES] = {[ALEDG_U] = 5, [ALEDG_SLOT] = 3};
    const aledg_enclosure bounds = aledg_term_enclose(term, at, 1, 2);
    assert_true(bounds.low == 8 && bounds.high == 11);
    aledg_pool_free(&pool);
    aledg_case_free(c);
}

static void clashing_names_are_refused(void **state)
{
    (void)state;
    char names[] = "t x0 u omega sin pi nu Ra U P Type T_influx T_flux time area rate speed Q "
                   "vorticity fx_viscous velocity energy cell 2a _a a-b probe_a";
    for (char *name = strtok(names, " "); name; name = strtok(NULL, " ")) {
        char text[300], message[100];
        sprintf(text, HEAT "[scalar %s]\ndiffusivity = 1\n[constants]\nRa = 1\n", name);
        sprintf(message, "a.ini:7: '%s' ", name);
        expect_mistakes((const char *const[][3]){{text, NULL, message}}, 1);
    }
}

static void mistakes_have_their_line(void **state)
{
    (void)state;
    static const char *const rows[][3] = {
        {LEAST "[scalar]", NULL, "a.ini:5: the section needs a name"},
        {LEAST "[scalar a2345678901234567890123456789012345678901234567890123456789012345]", NULL,
         "at most 64 letters"},
        {LEAST "[scalar T]", NULL, "a.ini:5: [scalar T] needs the key 'diffusivity'"},
        {LEAST "[scalar T]\ndiffusivity = -1", NULL, "a.ini:6: [scalar T] diffusivity: must be 0"},
        {LEAST "[scalar T]\ndiffusivity = T", NULL, "a.ini:6: [scalar T] diffusivity: 'T' cannot"},
        {LEAST "[initial]\nT = 1", NULL, "each [scalar NAME] adds its own"},
        {HEAT "[initial]\nt = 1", NULL, "a.ini:8: unknown key 't' in [initial]; did you mean 'T'?"},
        {HEAT "[initial]\nT_influx = 1", NULL, "a.ini:8: unknown key 'T_influx'"},
        {HEAT "[initial]\nT = 1\nT = 2", NULL, "a.ini:9: 'T' is given twice"},
        {HEAT "[initial]\nT = u", NULL, "a.ini:8: [initial] T: 'u' cannot be used here"},
        {HEAT "[exact]\nu = T", NULL, "a.ini:8: [exact] u: 'T' cannot be used here"},
        {HEAT "source = nx", NULL, "x0 y0 z0 u v w and the scalars"},
        {HEAT "source = s0", NULL, "a.ini:7: [scalar T] source: unknown name 's0'"},
        {HEAT "source = dey\n[scalar dye]\ndiffusivity = 0", NULL, "did you mean 'dye'?"},
        {HEAT "[boundary a]\ntype = wall\nT_flux = 1", NULL, "did you mean 'T_influx'?"},
        {HEAT "[boundary a]\ntype = wall\nT = T", NULL, "a.ini:9: [boundary a] T: 'T' cannot"},
        {HEAT "[boundary a]\ntype = wall\nT_influx = u", NULL, "'u' cannot be used here"},
        {HEAT "[boundary a]\ntype = wall\nT = 1\nT_influx = 1", NULL,
         "a.ini:10: [boundary a] T_influx: the boundary has the value of T too, from a.ini:9"},
        {HEAT "[boundary a]\ntype = wall\nT_influx = 1", "scalar T.diffusivity=0",
         "a.ini:9: [boundary a] T_influx: this is a diffusive flux"},
        {HEAT "[boundary a]\ntype = velocity\nvalues = exact\n[exact]\nT = 1", "initial.u=1",
         "a.ini:9: 'values = exact' would stop the fluid"},
        {HEAT, "scalar Tt.diffusivity=2", "-s scalar Tt.diffusivity: the case has no scalar 'Tt'"}};
    expect_mistakes(rows, sizeof rows / sizeof *rows);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(scalars_are_variables_and_keys),
                                       cmocka_unit_test(exact_values_yield_to_given_ones),
                                       cmocka_unit_test(names_of_the_case_win),
                                       cmocka_unit_test(only_a_formula_has_a_limit_of_scalars),
                                       cmocka_unit_test(enclosures_take_the_fluid_as_fixed),
                                       cmocka_unit_test(clashing_names_are_refused),
                                       cmocka_unit_test(mistakes_have_their_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
