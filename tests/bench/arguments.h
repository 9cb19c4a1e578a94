/* The start of a benchmark program that takes CASE MESH [SECTION.KEY=VALUE]... */
#ifndef ALEDG_TESTS_BENCH_ARGUMENTS_H
#define ALEDG_TESTS_BENCH_ARGUMENTS_H

#include "run/inputs.h"
#include "run/model.h"

#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void stop(const aledg_error *error)
{
    fprintf(stderr, "benchmark: %s\n", error->message);
    exit(1);
}

static inline aledg_input_names names_from_arguments(int argc, char **argv)
{
    if (argc < 3) stop(&(aledg_error){"give CASE MESH [SECTION.KEY=VALUE]..."});
    return (aledg_input_names){.case_name = argv[1],
                               .overrides = (const char **)argv + 3,
                               .override_count = argc - 3,
                               .mesh_path = argv[2]};
}

static inline aledg_model *model_from_arguments(int argc, char **argv, aledg_inputs *inputs)
{
    aledg_error error;
    const aledg_input_names names = names_from_arguments(argc, argv);
    if (aledg_inputs_load(inputs, &names, MPI_COMM_WORLD, &error)) stop(&error);
    aledg_model *model = aledg_model_create(aledg_case_problem(inputs->flow_case), inputs->mesh,
                                            MPI_COMM_WORLD, &error);
    if (!model) stop(&error);
    return model;
}

#endif
