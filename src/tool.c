/* The process of a tool: its name, its command line, its messages and its end. */
#include "tool_internal.h"

#include "base/pool.h"
#include "file/dataset.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const char *tool_name = "aledg";
static const char *command_line;
static bool muted;
static aledg_pool memory;

void *tool_allocate(size_t count, size_t size)
{
    void *room = aledg_pool_get(&memory, count, size);
    if (room) return room;
    aledg_error error;
    aledg_pool_explain(&memory, &error);
    exit(tool_finish(-1, &error));
}

/* Writes the word as a shell would read it, in at most 4 bytes for each of its own, and 2 more. */
static char *append_quoted(char *end, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+=.,:/@%";
    if (*word && !word[strspn(word, plain)]) return stpcpy(end, word);
    *end++ = '\'';
    for (; *word; word++) {
        if (*word == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = *word;
    }
    return stpcpy(end, "'");
}

static const char *quote_command(const char *name, int argc, char **argv)
{
    size_t size = strlen(name) + 1;
    for (int i = 1; i < argc; i++) size += 4 * strlen(argv[i]) + 3;
    char *line = tool_allocate(size, 1);
    char *end = stpcpy(line, name);
    for (int i = 1; i < argc; i++) end = append_quoted(stpcpy(end, " "), argv[i]);
    return line;
}

void tool_catch(int number, void (*handler)(int))
{
    struct sigaction action = {0};
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN) return;
    action = (struct sigaction){.sa_flags = SA_RESTART};
    action.sa_handler = handler;
    sigfillset(&action.sa_mask);
    (void)sigaction(number, &action, NULL);
}

void tool_die(int number)
{
    tool_discard_output();
    aledg_dataset_discard_temporaries();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void tool_start(const char *name, int argc, char **argv)
{
    tool_name = name;
    if (command_line) return;
    command_line = quote_command(name, argc, argv);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    tool_catch(SIGHUP, tool_die);
    tool_catch(SIGINT, tool_die);
    tool_catch(SIGTERM, tool_die);
}

const char *tool_command_line(void)
{
    return command_line;
}

void tool_mute(void)
{
    muted = true;
}

bool tool_is_muted(void)
{
    return muted;
}

/* One write per message, so that the tools of a pipeline do not mix their lines. */
__attribute__((format(printf, 1, 0))) static void print_message(const char *format,
                                                                va_list arguments)
{
    if (muted) return;
    char text[2 * sizeof(aledg_error)];
    (void)vsnprintf(text, sizeof text, format, arguments);
    (void)fprintf(stderr, "%.*s: %s\n", (int)strcspn(tool_name, " "), tool_name, text);
}

void tool_message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

void tool_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
    if (!muted) (void)fprintf(stderr, "Try '%s --help'.\n", tool_name);
    exit(TOOL_USAGE);
}

void tool_exit_with_version(void)
{
    if (!muted) printf("%.*s %s\n", (int)strcspn(tool_name, " "), tool_name, ALEDG_VERSION);
    exit(tool_finish(0, NULL));
}

int tool_finish(int status, const aledg_error *error)
{
    aledg_error own;
    if (status == 0 && tool_output_close(stdout, 0, &own) == 0) return TOOL_DONE;
    tool_message("%s", status ? error->message : own.message);
    return TOOL_FAILED;
}
