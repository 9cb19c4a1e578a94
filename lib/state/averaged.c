#include "state/averaged.h"

#include <stdio.h>

static void add_pair(aledg_averaged *list, int first, int second)
{
    list->pair[list->pair_count][0] = first;
    list->pair[list->pair_count++][1] = second;
}

static void list_pairs(aledg_averaged *list, int scalars)
{
    const int d = list->dimension;
    for (int i = 0; i < d; i++) add_pair(list, i, i);
    for (int i = 0; i < d; i++)
        for (int j = i + 1; j < d; j++) add_pair(list, i, j);
    add_pair(list, d, d);
    for (int scalar = d + 1; scalar <= d + scalars; scalar++) {
        add_pair(list, scalar, scalar);
        for (int i = 0; i < d; i++) add_pair(list, i, scalar);
    }
}

aledg_averaged aledg_list_averaged(const aledg_problem *problem, int dimension, aledg_pool *pool)
{
    static const char *const components[] = {"u", "v", "w"};
    const int scalars = problem->scalar_count;
    aledg_averaged list = {dimension, .name = aledg_pool_get(pool, 5 + scalars, sizeof *list.name),
                           .pair = aledg_pool_get(pool, 7 + 4 * scalars, sizeof *list.pair)};
    if (!list.name || !list.pair) return list;
    for (int i = 0; i < 3; i++)
        if (i < dimension) list.name[list.count++] = components[i];
    list.name[list.count++] = "p";
    for (int s = 0; s < scalars; s++) list.name[list.count++] = problem->scalars[s].name;
    if (problem->viscosity_formula) list.name[list.count++] = "viscosity";
    list_pairs(&list, scalars);
    return list;
}

static aledg_averaged_name join(const char *first, const char *second)
{
    aledg_averaged_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%s", first, second);
    return name;
}

aledg_averaged_name aledg_mean_name(const aledg_averaged *list, int quantity)
{
    return join("mean_", list->name[quantity]);
}

aledg_averaged_name aledg_covariance_name(const aledg_averaged *list, int pair)
{
    return join(list->name[list->pair[pair][0]], list->name[list->pair[pair][1]]);
}

aledg_averaged_name aledg_wall_mean_name(int field)
{
    return join("mean_wall_", (const char[]){(char)('0' + field), '\0'});
}
