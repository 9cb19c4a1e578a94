#include "post/mean_reader.h"

#include "post/sample.h"

static double *interpolation(const aledg_rule *from, const aledg_rule *to, aledg_pool *pool)
{
    double *matrix = aledg_pool_get(pool, (size_t)from->size * to->size, sizeof *matrix);
    if (matrix) aledg_lagrange_matrices(from, to, matrix, NULL);
    return matrix;
}

double *aledg_mean_block_room(const aledg_mean_reader *reader, aledg_pool *pool)
{
    const aledg_run_file *run = reader->run;
    return aledg_pool_get(pool, reader->most_cells * run->dimension * run->nodes, sizeof(double));
}

bool aledg_next_mean_block(aledg_mean_reader *reader)
{
    if (aledg_run_next_block(reader->run, &reader->block)) return true;
    reader->block.first = 0;
    reader->block.count = reader->most_cells;
    return false;
}

static bool keeps_volume(aledg_lattice lattices[2], double *const positions[2], size_t first)
{
    const double least_part = 0.1;
    for (int i = 0; i < 2; i++)
        aledg_lattice_fill(&lattices[i], &(aledg_cell_fields){.position = positions[i] + first},
                           ALEDG_WITH_DETERMINANT);
    for (int q = 0; q < lattices[0].count; q++)
        if (!(lattices[0].sample[q].determinant > least_part * lattices[1].sample[q].determinant))
            return false;
    return true;
}

static int check_mean_position(aledg_mean_reader *reader, aledg_lattice lattices[2],
                               aledg_error *error)
{
    const aledg_run_file *run = reader->run;
    do {
        const aledg_field_block last = {ALEDG_POSITION_FIELD, reader->block.first,
                                        reader->block.count, reader->change[1]};
        if (aledg_read_mean_position(reader, reader->change[0], error) ||
            aledg_run_read_field(run, reader->window.frame, &last, error))
            return -1;
        for (aledg_global cell = 0; cell < last.count && reader->has_mean_position; cell++)
            reader->has_mean_position =
                keeps_volume(lattices, reader->change, cell * run->dimension * run->nodes);
    } while (aledg_next_mean_block(reader));
    return 0;
}

int aledg_mean_reader_init(aledg_mean_reader *reader, const aledg_run_file *run,
                           const aledg_problem *problem, const aledg_mean_window *window,
                           aledg_pool *pool, aledg_error *error)
{
    const aledg_element element = aledg_element_of(run->dimension, run->header.degree);
    const aledg_rule points = aledg_gauss(element.nodes.size);
    *reader = (aledg_mean_reader){
        run,
        *window,
        aledg_list_averaged(problem, 3, pool),
        .has_mean_position = true,
        .block = aledg_run_block(run, pool),
        .work = aledg_pool_get(pool, 2 * (size_t)run->nodes, sizeof(double)),
        .to_points = interpolation(&element.nodes, &points, pool),
        .to_nodes = interpolation(&points, &element.nodes, pool),
        .from_pressure = interpolation(&element.pressure_nodes, &element.nodes, pool),
        .to_pressure = interpolation(&element.nodes, &element.pressure_nodes, pool)};
    reader->most_cells = reader->block.count;
    reader->earlier = aledg_mean_block_room(reader, pool);
    reader->change[0] = reader->block.position;
    reader->change[1] = reader->block.velocity;
    aledg_lattice lattices[2] = {aledg_lattice_of(&element, &points, pool),
                                 aledg_lattice_of(&element, &points, pool)};
    if (aledg_pool_check(pool, error)) return -1;
    const bool moves = aledg_find_field(run->header.contents, ALEDG_MEAN_POSITION) >= 0;
    return moves ? check_mean_position(reader, lattices, error) : 0;
}
