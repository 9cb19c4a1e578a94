#include "base/table.h"
#include "support/synthetic_run.h"

#include <string.h>

static aledg_error error;
static aledg_table table;

static int read_text(const char *path, const char *text)
{
    FILE *stream = fopen(path, "wb");
    fputs(text, stream);
    fclose(stream);
    return aledg_table_read(path, &table, &error);
}

static double number(size_t row, const char *name)
{
    double value = 0;
    const int column = aledg_table_column(&table, name, &error);
    assert_succeeds(column < 0 || aledg_table_number(&table, row, column, &value, &error), error);
    return value;
}

static void what_is_written_reads_back(void **path)
{
    FILE *stream = fopen(*path, "wb");
    aledg_table_write_header(stream, "third none name");
    aledg_table_write_row(stream, (double[]){1 / 3.0, -NAN}, 2, "#a b\tc\n");
    fclose(stream);
    assert_succeeds(aledg_table_read(*path, &table, &error), error);
    assert_int_equal(table.rows, 1);
    assert_within(number(0, "third"), 1 / 3.0, 1e-15);
    assert_string_equal(aledg_table_field(&table, 0, 1), "nan");
    assert_string_equal(aledg_table_field(&table, 0, 2), "\\#a b\\tc\\n");
    aledg_table_free(&table);
}

static void tables_are_read_as_people_save_them(void **path)
{
    static const char *const texts[] = {
        "\xef\xbb\xbf# t\te\r\n0\t1\r\n1\t\u22121d-3\r\n",
        "# From a paper\n#  t   e\n\n  0   1\n# a remark\n  1 \t -1e-3",
        "t e\n0 1\n1 -0.001\n",
        "T,E\n0,1\n1,-0.001\n",
        "\"# t\";\"e\"\n\"0\";\"1\"\n\"1\";\"-0.001\"\n",
        "# t\te\n0\t1\n# t\te\n1\t-0.001\n"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_succeeds(read_text(*path, texts[i]), error);
        assert_int_equal(table.rows, 2);
        assert_true(number(1, "e") == -1e-3 && number(1, "1") == 1);
        aledg_table_free(&table);
    }
}

static void faults_are_located(void **path)
{
    assert_int_equal(read_text(*path, "# a\tb\n1\t2\n3\n"), -1);
    assert_non_null(strstr(error.message, ":3: has 1 fields"));
    assert_int_equal(read_text(*path, "# a\tb\n1\t2\n# b\ta\n2\t1\n"), -1);
    assert_non_null(strstr(error.message, ":3: a second table"));
    assert_int_equal(read_text(*path, "# a\tb\n"), -1);
    assert_int_equal(read_text(*path, "# a\tb\n1\t2,5\n"), 0);
    assert_int_equal(aledg_table_number(&table, 0, 1, &(double){0}, &error), -1);
    assert_non_null(strstr(error.message, ":2: '2,5'"));
    assert_int_equal(aledg_table_column(&table, "3", &error), -1);
    assert_non_null(strstr(error.message, "one of a, b"));
    aledg_table_free(&table);
    assert_int_equal(read_text(*path, "# a, b\n1,5 2,5\n"), 0);
    assert_int_equal(aledg_table_number(&table, 0, 0, &(double){0}, &error), -1);
    assert_non_null(strstr(error.message, "decimal point"));
    aledg_table_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {synthetic_test(what_is_written_reads_back),
                                       synthetic_test(tables_are_read_as_people_save_them),
                                       synthetic_test(faults_are_located)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
