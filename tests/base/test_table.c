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
        "# t\te\n0\t1\n# t\te\n1\t-0.001\n",
        "Pump test 3,\n,\nt,e\n0,1\n,\n1,-0.001\n,\n",
        "sep=|\rt|e\r0|1\r1|-0.001\r",
        "\"sep=;\"\nt;e;\ns;m/s;\n0;1;\n1;-0,001;\nEnd of data\n",
        "t\te\n[\xb5s]\t[\x80]\n0\t1\n1\t\2261,0E-03\n",
        "# Exported: today\nValues,\nt,e\n-,-\n0,1\n1,-0.001\n",
        "Device,Pump\nRate,1000\nChannels,1\nGain,2\n\nt,e\n0,1\n1,-0.001\n",
        "t,\"a, \"\"b\"\"\",\"e\n(m)\"\n0,\"x,y\",1\n1,run 17 of 2000,\"-0,001\"\n",
        "```csv\nt, e\n0, 1\nt, e\n\uff11, -0.001\n```\n",
        "t,e\n0,1\n1,-0.001\n\nTotal,0.999\nMean,0.4995\n",
        "# a, b\nt e\n0 1,5\n1 -0,001\n",
        "t\tgap\te [m]\n0\t\t1\n1\t\t-0.001\n"};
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
    assert_int_equal(read_text(*path, "t,Q\n0,5,1,5\n1,5,2,5\n"), -1);
    assert_non_null(strstr(error.message, ":1: has 2 fields, but the rows have 4"));
    assert_int_equal(read_text(*path, "t,\"Q\nin l\"\n0,1,2\n1,2\n2,3\n"), -1);
    assert_non_null(strstr(error.message, ":3: has 3 fields"));
    assert_int_equal(read_text(*path, "a,b,b\nabout 0,1,1\n1,2,2\n2,3,3\n"), 0);
    assert_int_equal(aledg_table_number(&table, 0, 0, &(double){0}, &error), -1);
    assert_non_null(strstr(error.message, ":2: 'about 0'"));
    assert_int_equal(aledg_table_column(&table, "4", &error), -1);
    assert_non_null(strstr(error.message, "one of a, b"));
    assert_int_equal(aledg_table_column(&table, "b", &error), -1);
    assert_non_null(strstr(error.message, "columns 2 and 3 are both named"));
    aledg_table_free(&table);
}

static void gaps_are_rows_without_a_value(void **path)
{
    assert_succeeds(read_text(*path, "t,Q\n#DIV/0!,1\nn/a,2\n,3\n#N/A,4\nNaN,5\n0,6\n"), error);
    assert_int_equal(table.rows, 6);
    for (size_t row = 0; row < 5; row++)
        assert_true(isnan(number(row, "t")) && number(row, "Q") == (double)row + 1);
    aledg_table_free(&table);
}

/* The value is that of the last row's second cell; NaN where it must be refused. */
static void thousands_and_decimals_are_never_guessed(void **path)
{
    static const struct {
        const char *text;
        double value;
    } rows[] = {{"1\t1.234\n", 1.234},
                {"1;1,234\n", 1.234},
                {"1\t1,234\n", NAN},
                {"1,\"1,234\"\n", NAN},
                {"0,5\t1,234\n", 1.234},
                {"0.5,\"1,234\"\n", 1234},
                {"0,5;1.234\n", NAN},
                {"0.5;1,234\n", NAN},
                {"0;1.000,5\n1;1.234\n", 1234},
                {"0;1.234.567,5\n", 1234567.5},
                {"t;Q\n0;-1\u00a0234,5\n", -1234.5},
                {"0\t1'234.5\n", 1234.5},
                {"0,5,1\n0,5,1\n", 5},
                {"0;1.2.3\n", NAN}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        double value = 0;
        assert_succeeds(read_text(*path, rows[i].text), error);
        const int status = aledg_table_number(&table, table.rows - 1, 1, &value, &error);
        if (isnan(rows[i].value) ? status == 0 : value != rows[i].value)
            fail_msg("%s gives %g", rows[i].text, value);
        aledg_table_free(&table);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {synthetic_test(what_is_written_reads_back),
                                       synthetic_test(tables_are_read_as_people_save_them),
                                       synthetic_test(faults_are_located),
                                       synthetic_test(gaps_are_rows_without_a_value),
                                       synthetic_test(thousands_and_decimals_are_never_guessed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
