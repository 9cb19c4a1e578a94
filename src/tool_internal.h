/* Shared by the files behind tool.h. */
#ifndef ALEDG_TOOL_INTERNAL_H
#define ALEDG_TOOL_INTERNAL_H

#include "tool.h"

/* Names the tool in messages. The first call also records the command line and sets up signals. */
void tool_start(const char *name, int argc, char **argv);

/* Zeroed memory that lasts as long as the process, which ends if there is none. */
void *tool_allocate(size_t count, size_t size);

/* Ends the process after help or a version that `tool_mute` may have silenced. */
_Noreturn void tool_exit_with_version(void);
_Noreturn void tool_exit_with_help(const tool_usage *usage, const tool_option *options,
                                   const tool_command *commands);
bool tool_is_muted(void);

/* The option with this letter, or NULL. */
const tool_option *tool_option_by_letter(const tool_option *options, int letter);

/* Removes the output's temporary file. Safe in a signal handler. */
void tool_discard_output(void);

/* Makes tool_output_open refuse these files. */
void tool_protect(tool_texts inputs);

#endif
