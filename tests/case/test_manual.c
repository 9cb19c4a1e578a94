#include "base/expression.h"
#include "case/case.h"
#include "case/keys.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* The manual page, without its backslashes. */
static int load_page(void **page)
{
    aledg_error error;
    char *text = aledg_case_load("man/aledg-case.5", &error), *out = text;
    if (!text) return -1;
    for (const char *at = text; *at; at++)
        if (*at != '\\') *out++ = *at;
    *out = '\0';
    *page = text;
    return 0;
}

static int free_page(void **page)
{
    free(*page);
    return 0;
}

/* Fails unless the word stands on a bold line under the heading. */
static void expect_bold(const char *page, const char *heading, const char *word)
{
    const char *start = strstr(page, heading), *end = start ? strstr(start, "\n.S") : NULL;
    for (const char *at = start; end && (at = strstr(at + 1, word)) && at < end;) {
        const char *line = at;
        while (line[-1] != '\n') line--;
        if (strncmp(line, ".B ", 3) == 0 && at[-1] == ' ' && strchr(" (\n", at[strlen(word)]))
            return;
    }
    fail_msg("the manual lacks '%s' under '%s'", word, heading);
}

static void every_key_and_keyword_is_described(void **state)
{
    for (const aledg_section_kind *kind = aledg_section_kinds; kind->type; kind++) {
        char heading[64];
        snprintf(heading, sizeof heading, ".SS [%s", kind->type);
        const char *section = strstr(*state, heading);
        assert_non_null(section);
        for (const aledg_key *key = kind->keys; key && key->name; key++) {
            expect_bold(*state, heading, key->name);
            for (int i = 0; key->words && key->words[i]; i++)
                assert_non_null(strstr(section, key->words[i]));
        }
    }
}

static void every_function_is_described(void **state)
{
    for (const aledg_function *f = aledg_functions; f->name; f++)
        expect_bold(*state, ".SS Functions", f->name);
}

static void the_example_is_a_case(void **state)
{
    const char *start = strstr(*state, "[constants]\nU"),
               *end = start ? strstr(start, ".EE") : NULL;
    char *text = end ? strndup(start, end - start) : NULL;
    assert_non_null(text);
    aledg_error error;
    aledg_case *c = aledg_case_parse(text, "example", NULL, 0, &error);
    if (!c) fail_msg("%s", error.message);
    assert_int_equal(aledg_case_check_dimension(c, 2, &error), 0);
    aledg_case_free(c);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_key_and_keyword_is_described),
                                       cmocka_unit_test(every_function_is_described),
                                       cmocka_unit_test(the_example_is_a_case)};
    return cmocka_run_group_tests(tests, load_page, free_page);
}
