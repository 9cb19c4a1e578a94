/* The values of options: numbers, lists and keywords. */
#include "tool_internal.h"

#include "base/formula.h"

#include <string.h>
#include <strings.h>

tool_texts tool_split(const char *text)
{
    const size_t size = strlen(text) + 1;
    char *copy = memcpy(tool_allocate(size, 1), text, size);
    tool_texts items = {1, tool_allocate(size, sizeof *items.text)};
    items.text[0] = copy;
    for (int depth = 0; *copy; copy++) {
        depth += (*copy == '(') - (*copy == ')');
        if (*copy != ',' || depth > 0) continue;
        *copy = '\0';
        items.text[items.count++] = copy + 1;
    }
    return items;
}

tool_numbers tool_read_numbers(const char *what, const char *text)
{
    const tool_texts items = tool_split(text);
    if (items.count > TOOL_MAX_NUMBERS) tool_usage_error("%s: too many values in '%s'", what, text);
    tool_numbers numbers = {.count = items.count};
    for (int i = 0; i < items.count; i++) {
        aledg_error error;
        if (aledg_formula_number(items.text[i], &numbers.value[i], &error))
            tool_usage_error("%s: %s", what, error.message);
    }
    return numbers;
}

int tool_read_choice(const char *what, const char *word, const char *const *choices)
{
    aledg_error list = {""};
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(word, choices[i]) == 0) return i;
        aledg_error_set(&list, "%s%s%s", list.message, i ? ", " : "", choices[i]);
    }
    tool_usage_error("%s: unknown value '%s'; choose from %s", what, word, list.message);
}
