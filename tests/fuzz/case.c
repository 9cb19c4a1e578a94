/* A run keeps the effective text of its case, and resumes from it: so that must parse too. */
#include "fuzz.h"

#include "base/text.h"
#include "case/case.h"

static void parse_again(const aledg_case *flow_case)
{
    aledg_error error;
    aledg_case *again = aledg_case_parse(aledg_case_text(flow_case), "effective", NULL, 0, &error);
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
    aledg_case *flow_case = text ? aledg_case_parse(text, "input", NULL, 0, &error) : NULL;
    if (flow_case)
        parse_again(flow_case);
    else
        require_message(&error);
    aledg_case_free(flow_case);
    free(text);
    return 0;
}
