/* The subcommands of aledg-plot, and the options that they share. */
#ifndef ALEDG_PLOT_H
#define ALEDG_PLOT_H

#include "post/gnuplot.h"
#include "tool.h"

int plot_field(int argc, char **argv);
int plot_mesh(int argc, char **argv);
int plot_table(int argc, char **argv);

/* Parses the subcommand's own options and the shared ones, which set the figure and the output. */
tool_texts plot_parse(const tool_usage *usage, const tool_option *own, int argc, char **argv,
                      aledg_figure *figure, const char **output);

/* Copies `pairs` pairs of rising numbers; if the option was absent, sets them to NaN. */
void plot_take_ranges(const char *option, tool_numbers given, int pairs, double *ranges);

#endif
