#include "post/gnuplot.h"

#include "base/text.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

unsigned aledg_gnuplot_colour(int index)
{
    /* The palette of Okabe and Ito, with grey for its yellow. */
    static const unsigned colours[ALEDG_COLOURS] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                    0xe69f00, 0x56b4e9, 0x777777};
    return colours[index % ALEDG_COLOURS];
}

static void set_terminal(FILE *script, const aledg_figure *figure)
{
    const int width = figure->width, height = figure->height;
    fputs("set encoding utf8\nset terminal ", script);
    if (figure->format == ALEDG_PNG)
        fprintf(script, "pngcairo size %d,%d font 'Sans,11'", width, height);
    if (figure->format == ALEDG_SVG)
        fprintf(script, "svg size %d,%d font 'Sans,14' background 'white'", width, height);
    if (figure->format == ALEDG_PDF) /* at 144 pixels per inch */
        fprintf(script, "pdfcairo size %d/144.0,%d/144.0 font 'Sans,10'", width, height);
    if (figure->format == ALEDG_GIF)
        fprintf(script, "gif animate delay %d loop 0 size %d,%d font 'Sans,11'",
                100 / (figure->frame_rate > 0 ? figure->frame_rate : 10), width, height);
    if (figure->format == ALEDG_TEXT) fprintf(script, "dumb nofeed size %d,%d", width, height);
    fputs(" noenhanced\nset format '%g'\n", script);
    fputs(figure->format == ALEDG_TEXT ? "set tics nomirror scale 0\n"
                                       : "set tics out nomirror scale 0.6,0.3\n",
          script);
}

FILE *aledg_gnuplot_begin(const aledg_figure *figure, aledg_error *error)
{
    FILE *script = tmpfile();
    if (script)
        set_terminal(script, figure);
    else
        aledg_error_set(error, "cannot make a temporary file: %s", strerror(errno));
    return script;
}

/* Backquotes would run commands and '@' would expand macros; an octal escape does neither. */
void aledg_gnuplot_quote(FILE *script, const char *text)
{
    fputc('"', script);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(script, "\\%03o", *c < ' ' && *c != '\n' ? ' ' : *c);
    fputc('"', script);
}

void aledg_gnuplot_set(FILE *script, const char *setting, const char *text)
{
    fprintf(script, "set %s ", setting);
    aledg_gnuplot_quote(script, text);
    fputc('\n', script);
}

/* Returns an errno value. The files become gnuplot's standard input, output and error. */
static int run_gnuplot(FILE *const files[3], int *exit_status)
{
    char name[] = "gnuplot", no_start_up_files[] = "--default-settings";
    char script[] = "/dev/stdin"; /* Without a name, gnuplot would read it a byte at a time. */
    char *const arguments[] = {name, no_start_up_files, script, NULL};
    posix_spawn_file_actions_t actions;
    int problem = posix_spawn_file_actions_init(&actions);
    if (problem) return problem;
    for (int i = 0; i < 3 && !problem; i++)
        problem = posix_spawn_file_actions_adddup2(&actions, fileno(files[i]), i);
    pid_t child = 0;
    if (!problem) problem = posix_spawnp(&child, name, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!problem && waitpid(child, exit_status, 0) < 0)
        if (errno != EINTR) problem = errno;
    return problem;
}

/* The last line of gnuplot's messages says why it stopped. */
static int explain(FILE *messages, aledg_error *error)
{
    char line[256];
    aledg_error_set(error, "gnuplot failed");
    rewind(messages);
    while (fgets(line, sizeof line, messages))
        if (*aledg_text_trim(line))
            aledg_error_set(error, "gnuplot failed: %s", aledg_text_trim(line));
    return -1;
}

static int draw(FILE *const files[3], FILE *stream, aledg_error *error)
{
    if (!files[1] || !files[2] || fflush(files[0]) || ferror(files[0]))
        return aledg_fail(error, "cannot write a temporary file: %s", strerror(errno));
    rewind(files[0]);
    int exit_status = 0;
    const int problem = run_gnuplot(files, &exit_status);
    if (problem)
        return aledg_fail(error, "cannot run gnuplot: %s; install it, as with 'make deps'",
                          strerror(problem));
    if (exit_status != 0) return explain(files[2], error);
    rewind(files[1]);
    char block[1 << 14];
    size_t total = 0;
    for (size_t size; (size = fread(block, 1, sizeof block, files[1])) > 0; total += size)
        fwrite(block, 1, size, stream);
    return total > 0 && !ferror(files[1]) ? 0 : explain(files[2], error);
}

int aledg_gnuplot_finish(const aledg_figure *figure, FILE *script, int status, FILE *stream,
                         aledg_error *error)
{
    FILE *const files[3] = {script, tmpfile(), tmpfile()};
    if (status == 0) status = draw(files, stream, error);
    if (status == 0 && figure->format == ALEDG_TEXT) fputc('\n', stream); /* gnuplot omits it */
    for (int i = 0; i < 3; i++)
        if (files[i]) fclose(files[i]);
    return status;
}
