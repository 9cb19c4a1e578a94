/* What all tools share: options, help, messages, exit statuses and text output.
 *
 *     int main(int argc, char **argv)
 *     {
 *         const char *output = NULL;
 *         int parts = 0;
 *         const tool_option options[] = {
 *             {"parts", 'n', "PARTS", "number of parts", .integer = &parts, .least = 1,
 *              .required = true},
 *             {"output", 'o', "FILE", "write to FILE, not standard output", .text = &output},
 *             {0}};
 *         const tool_usage usage = {.name = "aledg-part", .operands = "[MESH]", .most = 1, ...};
 *         const tool_texts operands = tool_parse(&usage, options, argc, argv);
 *         aledg_error error;
 *         return tool_finish(work(tool_operand(operands, 0), parts, output, &error), &error);
 *     }
 */
#ifndef ALEDG_TOOL_H
#define ALEDG_TOOL_H

#include "base/error.h"

#include <stdbool.h>
#include <stdio.h>

enum { TOOL_DONE = 0, TOOL_FAILED = 1, TOOL_USAGE = 2, TOOL_RESUMABLE = 75 };

/* ---- The command line ---- */

enum { TOOL_MAX_NUMBERS = 16, TOOL_ANY_NUMBER = -1 };

typedef struct {
    int count;
    double value[TOOL_MAX_NUMBERS];
} tool_numbers;

/* The strings last as long as the process, and need no freeing. */
typedef struct {
    int count;
    const char **text;
} tool_texts;

/* An option sets the one target that it names, and leaves it alone when absent. A table of options
 * ends with {0}. --help (also -h, unless taken) and --version come by themselves. */
typedef struct {
    const char *name;     /* the long name, without dashes */
    char letter;          /* 0: none */
    const char *argument; /* its name in the help; NULL for a flag */
    const char *help;     /* one line */
    bool *flag;
    const char **text;
    tool_texts *texts;          /* an option that may be repeated */
    double *number;             /* a formula */
    tool_numbers *numbers;      /* formulas, separated by commas */
    int *integer;               /* a formula with a whole value, from `least` to `most` */
    int least, most;            /* most = 0: no limit */
    int *choice;                /* the index of a word among `choices` */
    const char *const *choices; /* ends with NULL */
    bool required;
} tool_option;

typedef struct {
    const char *name;     /* "aledg-part", or "aledg-mesh box" for a subcommand */
    const char *operands; /* for the synopsis, such as "CASE [MESH]"; NULL: none */
    int least, most;      /* number of operands; `most` may be TOOL_ANY_NUMBER */
    const char *summary;  /* what it does, in a few lines without a final newline */
    const char *example;  /* one command per line */
} tool_usage;

/* Sets the options' targets and returns the operands. It ends the process after --help and
 * --version, and with TOOL_USAGE after a mistake. `options` may be NULL. From here on, a closed
 * pipe or a file-size limit makes a write fail instead of killing the process. */
tool_texts tool_parse(const tool_usage *usage, const tool_option *options, int argc, char **argv);

/* An operand, or NULL if there are fewer. */
const char *tool_operand(tool_texts operands, int index);

/* A table of subcommands ends with {0}. Each is a main function that calls tool_parse. */
typedef struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *help; /* one line */
} tool_command;

/* Runs the subcommand that argv[1] names, and returns its status. */
int tool_dispatch(const tool_usage *usage, const tool_command *commands, int argc, char **argv);

/* The whole command, quoted for a shell: the line for `history`. */
const char *tool_command_line(void);

/* For arguments that a tool takes apart itself. `what` names the option, as in "--point". A mistake
 * ends the process with TOOL_USAGE. Commas within brackets do not separate. */
tool_numbers tool_read_numbers(const char *what, const char *text);
tool_texts tool_split(const char *text);
int tool_read_choice(const char *what, const char *word, const char *const *choices);

/* ---- Messages: "tool: text" on standard error ---- */

void tool_message(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Also points to --help, and ends the process with TOOL_USAGE. */
_Noreturn void tool_usage_error(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Silences messages and help: for all MPI ranks but the first. */
void tool_mute(void);

/* The exit status for a status of the library. It prints the error if that is not 0, and else
 * checks that all that was sent to standard output has arrived. */
int tool_finish(int status, const aledg_error *error);

/* ---- Signals ---- */

/* Sets a handler, unless the signal is ignored, as under nohup. */
void tool_catch(int number, void (*handler)(int));

/* The handler of SIGHUP, SIGINT and SIGTERM: removes temporary files, and dies of the signal. */
void tool_die(int number);

/* ---- Output of text and pictures ---- */

/* Fails if the file is one of the tool's operands, or its standard input. */
int tool_check_output(const char *path, aledg_error *error);

/* Makes that check refuse one more file, which an option has named. */
void tool_protect_file(const char *path);

/* Opens a file that passes that check for writing, under a temporary name, or standard output for
 * NULL or "-". One may be open at a time. */
FILE *tool_output_open(const char *path, aledg_error *error);

/* With status 0, checks the writes and gives the file its name. Otherwise it discards the file, and
 * keeps the error. Returns the status of it all. */
int tool_output_close(FILE *stream, int status, aledg_error *error);

#endif
