#include "base/text.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void expect_text(const char *bytes, size_t size, const char *expected)
{
    aledg_error error;
    char *text = aledg_text_decode(bytes, size, &error);
    assert_non_null(text);
    assert_string_equal(text, expected);
    free(text);
}

#define EXPECT_TEXT(bytes, expected) expect_text(bytes, sizeof(bytes) - 1, expected)

static void encodings_become_utf8(void **state)
{
    (void)state;
    EXPECT_TEXT("", "");
    EXPECT_TEXT("\xEF\xBB\xBFx\r\ny\rz\x1A", "x\ny\nz\n");
    EXPECT_TEXT("\xFF\xFEx\0\x12\x22\r\0\n\0", "x\u2212\n");
    EXPECT_TEXT("\xFE\xFF\0x\xD8\x3D\xDE\x00", "x\U0001F600\n");
    EXPECT_TEXT("x\0y\0", "xy\n");
    EXPECT_TEXT("\0x\0y", "xy\n");
    EXPECT_TEXT("\xFF\xFE\0\0x\0\0\0", "x\n");
    EXPECT_TEXT("\0\0\xFE\xFF\0\0\0x", "x\n");
    EXPECT_TEXT("\xB5m \u00e9 \xE9", "\u00b5m \u00e9 \u00e9\n");
}

static void binary_and_long_input_is_refused(void **state)
{
    (void)state;
    aledg_error error;
    assert_null(aledg_text_decode("CDF\5\0\0\0\0", 8, &error));
    assert_non_null(strstr(error.message, "binary"));
    char bytes[] = "12345";
    FILE *stream = fmemopen(bytes, 5, "r");
    assert_null(aledg_text_read(stream, "name", 4, &error));
    assert_non_null(strstr(error.message, "name: longer than the limit of 4 bytes"));
    fclose(stream);
}

static void numbers_are_read_whole(void **state)
{
    (void)state;
    double value = 0;
    assert_true(aledg_text_number(" \u22121.5D\u22123 ", &value) && value == -1.5e-3);
    assert_true(aledg_text_number("nan", &value) && isnan(value));
    assert_false(aledg_text_number("1,5", &value));
    assert_false(aledg_text_number("0x1d", &value));
    assert_false(aledg_text_number("", &value));
    assert_string_equal(aledg_text_digits(0.1).text, "0.1");
    assert_true(aledg_text_number(aledg_text_digits(M_PI / 7).text, &value) && value == M_PI / 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(encodings_become_utf8),
                                       cmocka_unit_test(binary_and_long_input_is_refused),
                                       cmocka_unit_test(numbers_are_read_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
