/* A run keeps the effective text of its case, and resumes from it: so that must parse too. */
#include "fuzz.h"

#include "base/text.h"
#include "case/case.h"

static void parse_again(const aledg_case *flow_case)
{
    aledg_error error;
    aledg_case *again = aledg_case_parse_stored(aledg_case_text(flow_case), "effective",
                                                aledg_case_tables(flow_case), &error);
    if (!again) {
        (void)fprintf(stderr, "%s\n", error.message);
        abort();
    }
    aledg_case_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    aledg_error error = {""};
    char *text = aledg_text_decode(data, size, &error);
    aledg_rows rows = {"Q", "", 4, (aledg_row[]){{0, 0}, {1, 2}, {1.5, 1}, {4, 0}}};
    aledg_case *flow_case =
        text ? aledg_case_parse_stored(text, "input", (aledg_tables){1, &rows}, &error) : NULL;
    if (flow_case)
        parse_again(flow_case);
    else
        require_message(&error);
    aledg_case_free(flow_case);
    free(text);
    return 0;
}
