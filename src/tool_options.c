/* From argv to options, operands and subcommands. */
#include "tool_internal.h"

#include "base/spelling.h"

#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* What getopt_long returns for long options: beyond every letter. */
enum { CODE_HELP = 256, CODE_VERSION, CODE_FIRST };

const tool_option *tool_option_by_letter(const tool_option *options, int letter)
{
    for (; options->name; options++)
        if (options->letter == letter) return options;
    return NULL;
}

static double read_number(const char *what, const char *text)
{
    const tool_numbers numbers = tool_read_numbers(what, text);
    if (numbers.count != 1) tool_usage_error("%s takes one number, not '%s'", what, text);
    return numbers.value[0];
}

static int read_integer(const tool_option *option, const char *what, const char *text)
{
    const double value = read_number(what, text);
    const int most = option->most ? option->most : INT_MAX;
    if (value != rint(value) || value < option->least || value > most)
        tool_usage_error("%s takes a whole number from %d to %d, not '%s'", what, option->least,
                         most, text);
    return (int)value;
}

static void set_option(const tool_option *option, const char *text, int argc)
{
    char what[64];
    (void)snprintf(what, sizeof what, "--%s", option->name);
    if (option->flag) *option->flag = true;
    if (option->text) *option->text = text;
    if (option->number) *option->number = read_number(what, text);
    if (option->numbers) *option->numbers = tool_read_numbers(what, text);
    if (option->integer) *option->integer = read_integer(option, what, text);
    if (option->choice) *option->choice = tool_read_choice(what, text, option->choices);
    if (option->texts) {
        tool_texts *texts = option->texts;
        if (!texts->text) texts->text = tool_allocate(argc, sizeof *texts->text);
        texts->text[texts->count++] = text;
    }
}

static const struct option *long_options(const tool_option *options, int count)
{
    struct option *table = tool_allocate(count + 3, sizeof *table);
    for (int i = 0; i < count; i++) {
        const int argument = options[i].argument ? required_argument : no_argument;
        table[i] = (struct option){options[i].name, argument, NULL, CODE_FIRST + i};
    }
    table[count] = (struct option){"help", no_argument, NULL, CODE_HELP};
    table[count + 1] = (struct option){"version", no_argument, NULL, CODE_VERSION};
    return table;
}

/* The leading '-' returns operands in their place, and the ':' leaves the messages to us. */
static const char *short_options(const tool_option *options, int count)
{
    char *letters = tool_allocate(2 * count + 4, 1);
    char *end = stpcpy(letters, "-:");
    for (int i = 0; i < count; i++) {
        if (options[i].letter) *end++ = options[i].letter;
        if (options[i].letter && options[i].argument) *end++ = ':';
    }
    *end = 'h';
    return letters;
}

_Noreturn static void refuse_option(const struct option *table, const char *given)
{
    if (optopt >= CODE_HELP) tool_usage_error("'%s': this option takes no value", given);
    if (optopt) tool_usage_error("unknown option '-%c'", optopt);
    char word[64];
    (void)snprintf(word, sizeof word, "%.*s", (int)strcspn(given, "="), given);
    aledg_spelling spelling = {.word = word};
    for (; table->name; table++) {
        char known[sizeof word];
        (void)snprintf(known, sizeof known, "--%s", table->name);
        if (strncmp(word, known, strlen(word)) == 0)
            tool_usage_error("option '%s' is ambiguous; did you mean '%s'?", word, known);
        aledg_spelling_offer(&spelling, known);
    }
    tool_usage_error("unknown option '%s'%s", word, spelling.hint);
}

static void check_required(const tool_option *options, const bool *seen)
{
    for (; options->name; options++, seen++) {
        if (!options->required || *seen) continue;
        if (options->letter) tool_usage_error("missing -%c %s", options->letter, options->argument);
        tool_usage_error("missing --%s %s", options->name, options->argument);
    }
}

static void check_operands(const tool_usage *usage, tool_texts operands)
{
    if (operands.count < usage->least)
        tool_usage_error("missing operand; expected %s", usage->operands);
    if (usage->most != TOOL_ANY_NUMBER && operands.count > usage->most)
        tool_usage_error("unexpected operand '%s'", operands.text[usage->most]);
}

static tool_texts read_arguments(const tool_usage *usage, const tool_option *options, int argc,
                                 char **argv)
{
    int count = 0;
    while (options[count].name) count++;
    const struct option *table = long_options(options, count);
    const char *letters = short_options(options, count);
    bool *seen = tool_allocate(count, sizeof *seen);
    tool_texts operands = {0, tool_allocate(argc, sizeof *operands.text)};
    for (int code; (code = getopt_long(argc, argv, letters, table, NULL)) != -1;) {
        if (code == '?') refuse_option(table, argv[optind - 1]);
        if (code == ':') tool_usage_error("option '%s' needs a value", argv[optind - 1]);
        if (code == CODE_VERSION) tool_exit_with_version();
        if (code == 1) {
            operands.text[operands.count++] = optarg;
            continue;
        }
        const tool_option *option =
            code >= CODE_FIRST ? &options[code - CODE_FIRST] : tool_option_by_letter(options, code);
        if (!option) tool_exit_with_help(usage, options, NULL);
        seen[option - options] = true;
        set_option(option, optarg, argc);
    }
    while (optind < argc) operands.text[operands.count++] = argv[optind++];
    check_required(options, seen);
    return operands;
}

tool_texts tool_parse(const tool_usage *usage, const tool_option *options, int argc, char **argv)
{
    static const tool_option none[] = {{0}};
    tool_start(usage->name, argc, argv);
    const tool_texts operands = read_arguments(usage, options ? options : none, argc, argv);
    check_operands(usage, operands);
    tool_protect(operands);
    return operands;
}

const char *tool_operand(tool_texts operands, int index)
{
    return index < operands.count ? operands.text[index] : NULL;
}

int tool_dispatch(const tool_usage *usage, const tool_command *commands, int argc, char **argv)
{
    tool_start(usage->name, argc, argv);
    const char *word = argc > 1 ? argv[1] : "";
    if (strcmp(word, "--version") == 0) tool_exit_with_version();
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
        tool_exit_with_help(usage, NULL, commands);
    aledg_error list = {""};
    aledg_spelling spelling = {.word = word};
    for (const tool_command *command = commands; command->name; command++) {
        if (strcmp(word, command->name) == 0) return command->run(argc - 1, argv + 1);
        aledg_spelling_offer(&spelling, command->name);
        aledg_error_set(&list, "%s%s%s", list.message, *list.message ? ", " : "", command->name);
    }
    if (!*word || *word == '-') tool_usage_error("missing command; choose from %s", list.message);
    if (*spelling.hint) tool_usage_error("unknown command '%s'%s", word, spelling.hint);
    tool_usage_error("unknown command '%s'; choose from %s", word, list.message);
}
