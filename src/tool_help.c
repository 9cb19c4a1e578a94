/* --help, made from the tables that the parser reads. */
#include "tool_internal.h"

#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 28 };

/* Ends a line of which `width` columns are written. */
static void print_explanation(int width, const char *text)
{
    if (width > HELP_COLUMN - 2) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", text);
}

static void print_option(const tool_option *option)
{
    int width = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    width += printf("--%s", option->name);
    if (option->argument) width += printf(" %s", option->argument);
    print_explanation(width, option->help);
}

static void print_synopsis(const tool_usage *usage, const tool_option *options)
{
    printf("Usage: %s", usage->name);
    for (const tool_option *option = options; option->name; option++) {
        if (!option->required) continue;
        if (option->letter)
            printf(" -%c %s", option->letter, option->argument);
        else
            printf(" --%s %s", option->name, option->argument);
    }
    printf(" [OPTION]...%s%s\n", usage->operands ? " " : "",
           usage->operands ? usage->operands : "");
}

static void print_options(const tool_option *options)
{
    const char help_letter = tool_option_by_letter(options, 'h') ? '\0' : 'h';
    puts("\nOptions:");
    for (const tool_option *option = options; option->name; option++) print_option(option);
    print_option(&(tool_option){.name = "help", .letter = help_letter, .help = "show this help"});
    print_option(&(tool_option){.name = "version", .help = "show the version"});
}

static void print_commands(const tool_usage *usage, const tool_command *commands)
{
    puts("\nCommands:");
    for (const tool_command *command = commands; command->name; command++)
        printf("  %-10s %s\n", command->name, command->help);
    printf("\n'%s COMMAND --help' lists a command's options.\n", usage->name);
}

static void print_example(const char *text)
{
    puts("\nExample:");
    while (*text) {
        const int length = (int)strcspn(text, "\n");
        printf("  %.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
}

void tool_exit_with_help(const tool_usage *usage, const tool_option *options,
                         const tool_command *commands)
{
    if (tool_is_muted()) exit(TOOL_DONE);
    if (commands)
        printf("Usage: %s COMMAND [OPTION]... [FILE]\n", usage->name);
    else
        print_synopsis(usage, options);
    if (usage->summary) puts(usage->summary);
    if (commands)
        print_commands(usage, commands);
    else
        print_options(options);
    if (usage->example) print_example(usage->example);
    printf("\nSee %.*s(1).\n", (int)strcspn(usage->name, " "), usage->name);
    exit(tool_finish(0, NULL));
}
