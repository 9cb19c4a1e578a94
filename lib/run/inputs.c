#include "run/inputs.h"

#include "base/parallel.h"
#include "file/mesh_file.h"

#include <stdlib.h>
#include <string.h>

/* In pieces, since MPI counts with an int. */
static void broadcast(void *data, size_t bytes, MPI_Comm comm)
{
    const size_t piece = 1 << 28;
    for (size_t done = 0; done < bytes; done += piece) {
        const size_t size = bytes - done < piece ? bytes - done : piece;
        MPI_Bcast((char *)data + done, (int)size, MPI_BYTE, 0, comm);
    }
}

/* A copy, in the pool, of the text of the first rank. The others pass NULL. */
static const char *share_text(const char *text, aledg_pool *pool, MPI_Comm comm, aledg_error *error)
{
    size_t size = text ? strlen(text) + 1 : 0;
    broadcast(&size, sizeof size, comm);
    char *copy = text ? aledg_pool_string(pool, text) : aledg_pool_get(pool, size, 1);
    if (aledg_agree_on_pool(comm, pool, error)) return NULL;
    broadcast(copy, size, comm);
    return copy;
}

/* Copies the first rank's tables to the others. */
static int share_tables(aledg_tables *tables, int rank, aledg_pool *pool, MPI_Comm comm,
                        aledg_error *error)
{
    broadcast(&tables->count, sizeof tables->count, comm);
    if (rank != 0) tables->table = aledg_pool_get(pool, tables->count, sizeof *tables->table);
    if (aledg_agree_on_pool(comm, pool, error)) return -1;
    for (int i = 0; i < tables->count; i++) {
        aledg_rows *rows = &tables->table[i];
        broadcast(&rows->count, sizeof rows->count, comm);
        if (rank != 0) rows->row = aledg_pool_get(pool, rows->count, sizeof *rows->row);
        const char *name = share_text(rows->name, pool, comm, error);
        if (!name) return -1;
        if (rank != 0) rows->name = name;
        broadcast(rows->row, rows->count * sizeof *rows->row, comm);
    }
    return 0;
}

static aledg_case *parse_case(const char *text, const aledg_input_names *names,
                              const aledg_table_source *tables, aledg_error *error)
{
    const char *name = strcmp(names->case_name, "-") == 0 ? "standard input" : names->case_name;
    return aledg_case_parse_with(text, name, names->overrides, names->override_count, tables,
                                 error);
}

/* The first rank parses first, since that reads the tables' files. */
static int parse_on_all(aledg_inputs *inputs, const char *text, const aledg_input_names *names,
                        int rank, aledg_pool *pool, MPI_Comm comm, aledg_error *error)
{
    const aledg_table_source files = {!names->case_text, names->case_name, names->tables};
    if (rank == 0) inputs->flow_case = parse_case(text, names, &files, error);
    if (aledg_agree(comm, rank == 0 && !inputs->flow_case, error)) return -1;
    aledg_table_source shared = {0};
    if (rank == 0) shared.stored = aledg_case_tables(inputs->flow_case);
    if (share_tables(&shared.stored, rank, pool, comm, error)) return -1;
    if (rank != 0) inputs->flow_case = parse_case(text, names, &shared, error);
    double start = names->start;
    broadcast(&start, sizeof start, comm);
    return aledg_agree(
        comm, !inputs->flow_case || aledg_case_start_at(inputs->flow_case, start, error), error);
}

static int load_case(aledg_inputs *inputs, const aledg_input_names *names, int rank, MPI_Comm comm,
                     aledg_error *error)
{
    char *loaded = rank == 0 && !names->case_text ? aledg_case_load(names->case_name, error) : NULL;
    const char *source = loaded ? loaded : names->case_text;
    aledg_pool pool = {0};
    const char *text = NULL;
    if (aledg_agree(comm, rank == 0 && !source, error) == 0)
        text = share_text(source, &pool, comm, error);
    const int status = text ? parse_on_all(inputs, text, names, rank, &pool, comm, error) : -1;
    free(loaded);
    aledg_pool_free(&pool);
    return status;
}

/* METIS seeds and draws from rand(), whose sequence belongs to the program that links us. */
static int partition(aledg_mesh *mesh, int ranks, aledg_error *error)
{
    int32_t ours[32] = {0};
    char *theirs = initstate(1, (char *)ours, sizeof ours);
    const int status = aledg_mesh_partition(mesh, ranks, error);
    setstate(theirs);
    return status;
}

static int read_mesh(aledg_inputs *inputs, const char *path, int ranks, aledg_error *error)
{
    aledg_mesh *mesh = inputs->mesh = aledg_mesh_load(path, &inputs->history, error);
    if (!mesh || aledg_case_check_dimension(inputs->flow_case, mesh->dimension, error)) return -1;
    if (ranks > 1) return mesh->parts == ranks ? 0 : partition(mesh, ranks, error);
    mesh->parts = 0;
    mesh->part = NULL;
    return 0;
}

/* Gives the other ranks a mesh with room for all that the first rank's holds. */
static int share_sizes(aledg_inputs *inputs, int rank, MPI_Comm comm, aledg_error *error)
{
    aledg_mesh first = rank == 0 ? *inputs->mesh : (aledg_mesh){0};
    broadcast(&first, sizeof first, comm);
    if (rank != 0)
        inputs->mesh = aledg_mesh_create(first.dimension, first.order, (double)first.cells, error);
    aledg_mesh *mesh = inputs->mesh;
    if (aledg_agree(comm, !mesh, error)) return -1;
    if (rank != 0) {
        mesh->parts = first.parts;
        mesh->part = aledg_pool_get(&mesh->pool, mesh->cells, sizeof *mesh->part);
        mesh->boundaries = first.boundaries;
        mesh->boundary_names =
            aledg_pool_get(&mesh->pool, mesh->boundaries, sizeof *mesh->boundary_names);
    }
    return aledg_agree_on_pool(comm, &mesh->pool, error);
}

static int share_mesh(aledg_inputs *inputs, int rank, MPI_Comm comm, aledg_error *error)
{
    if (share_sizes(inputs, rank, comm, error)) return -1;
    aledg_mesh *mesh = inputs->mesh;
    const size_t rows = mesh->cells * mesh->dimension;
    broadcast(mesh->nodes, rows * aledg_mesh_cell_size(mesh) * sizeof *mesh->nodes, comm);
    broadcast(mesh->faces, rows * 2 * sizeof *mesh->faces, comm);
    broadcast(mesh->part, mesh->cells * sizeof *mesh->part, comm);
    for (int b = 0; b < mesh->boundaries; b++) {
        mesh->boundary_names[b] = share_text(mesh->boundary_names[b], &mesh->pool, comm, error);
        if (!mesh->boundary_names[b]) return -1;
    }
    return 0;
}

int aledg_inputs_load(aledg_inputs *inputs, const aledg_input_names *names, MPI_Comm comm,
                      aledg_error *error)
{
    int rank, ranks;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &ranks);
    *inputs = (aledg_inputs){0};
    if (load_case(inputs, names, rank, comm, error)) return -1;
    const int status = rank == 0 ? read_mesh(inputs, names->mesh_path, ranks, error) : 0;
    if (aledg_agree(comm, status, error)) return -1;
    return ranks > 1 ? share_mesh(inputs, rank, comm, error) : 0;
}

void aledg_inputs_free(aledg_inputs *inputs)
{
    if (inputs->mesh) aledg_mesh_free(inputs->mesh);
    if (inputs->flow_case) aledg_case_free(inputs->flow_case);
    *inputs = (aledg_inputs){0};
}
