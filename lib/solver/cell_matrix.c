#include "solver/cell_matrix.h"

#include "solver/blocks.h"
#include "space/field.h"

#include <string.h>

void aledg_cell_matrix_init(aledg_cell_matrix *matrix, const aledg_system *system, aledg_pool *pool)
{
    const aledg_layout *layout = aledg_system_layout(system);
    const aledg_domain *domain = layout->domain;
    const size_t blocks = (size_t)domain->cells * (1 + layout->faces);
    *matrix = (aledg_cell_matrix){
        .layout = layout,
        .start = aledg_pool_get(pool, blocks + 1, sizeof *matrix->start),
        .colour = aledg_pool_get(pool, domain->mesh->cells, sizeof *matrix->colour),
        .taken = aledg_pool_get(pool, domain->mesh->cells, sizeof *matrix->taken)};
    aledg_face_basis_init(&matrix->basis, system, pool);
    matrix->response = aledg_pool_get(pool, matrix->basis.count, sizeof(aledg_doubles));
    for (int i = 0; i < 2; i++)
        matrix->work[i] =
            aledg_blocks_allocate(3 * (matrix->basis.count + ALEDG_BLOCK_SLACK), pool);
    if (pool->refused > 0) return;
    for (size_t block = 0; block < blocks; block++) {
        const aledg_local cell = (aledg_local)(block / (1 + layout->faces));
        const int face = (int)(block % (1 + layout->faces)) - 1;
        size_t size = face < 0 ? matrix->basis.count : matrix->basis.face_count;
        if (face >= 0 && aledg_domain_face(domain, cell, face)->neighbour < 0) size = 0;
        matrix->start[block + 1] = matrix->start[block] + size * size;
    }
    matrix->values = aledg_blocks_allocate(matrix->start[blocks], pool);
}

void aledg_subtract_across(const aledg_cell_matrix *matrix, aledg_local cell, int face, int count,
                           const float *other, float *sum)
{
    const aledg_face_basis *basis = &matrix->basis;
    const int n = basis->count, m = basis->face_count;
    const int *
        near = basis->on_face[face],
       *far = basis->on_face[aledg_domain_face(matrix->layout->domain, cell, face)->neighbour_face];
    float *packed = matrix->work[0], *product = matrix->work[1];
    for (int v = 0; m < n && v < count; v++)
        for (int j = 0; j < m; j++) packed[v * m + j] = other[v * n + far[j]];
    aledg_block_product(m, m, matrix->values + aledg_block_start(matrix, cell, face), count,
                        m < n ? packed : other, product);
    for (int v = 0; v < count; v++, sum += n, product += m + ALEDG_BLOCK_SLACK)
        for (int i = 0; i < m; i++) sum[near[i]] -= product[i];
}

/* Greedily, and alike on all ranks, for functions that touch these faces. Returns the count. */
static int colour_cells(const aledg_cell_matrix *matrix, unsigned faces)
{
    const aledg_mesh *mesh = matrix->layout->domain->mesh;
    int colours = 0;
    memset(matrix->taken, 0, mesh->cells * sizeof *matrix->taken);
    for (aledg_global cell = 0; cell < mesh->cells; cell++) {
        aledg_global reached[7] = {cell};
        int count = 1, colour = 0;
        for (int face = 0; face < matrix->layout->faces; face++) {
            const aledg_global neighbour = aledg_mesh_face(mesh, cell, face)->neighbour;
            if (faces >> face & 1U && neighbour >= 0) reached[count++] = neighbour;
        }
        uint64_t taken = 0;
        for (int i = 0; i < count; i++) taken |= matrix->taken[reached[i]];
        while (taken >> colour & 1U) colour++;
        for (int i = 0; i < count; i++) matrix->taken[reached[i]] |= UINT64_C(1) << colour;
        matrix->colour[cell] = (uint8_t)colour;
        if (colour >= colours) colours = colour + 1;
    }
    return colours;
}

/* A function of all the cells of one colour. */
typedef struct {
    int function, colour;
    int column[6]; /* its place among those on each face, or -1 */
} probe;

static probe make_probe(const aledg_cell_matrix *matrix, int function, int colour)
{
    probe made = {function, colour, {-1, -1, -1, -1, -1, -1}};
    for (int face = 0; face < matrix->layout->faces; face++)
        for (int i = 0; i < matrix->basis.face_count; i++)
            if (matrix->basis.on_face[face][i] == function) made.column[face] = i;
    return made;
}

static void set_probe(const aledg_cell_matrix *matrix, const probe *chosen, bool is_on,
                      aledg_doubles *in)
{
    const aledg_domain *domain = matrix->layout->domain;
    const aledg_basis_function *function = &matrix->basis.functions[chosen->function];
    const aledg_system_field *field = &matrix->basis.system->fields[function->field];
    const int points = field->geometry->space->points;
    const aledg_doubles *shape = aledg_face_basis_shape(&matrix->basis, chosen->function);
    for (int batch = 0; batch < matrix->layout->batches; batch++) {
        aledg_doubles weight = {0};
        for (aledg_local lane = 0, cell = batch * ALEDG_LANES;
             is_on && lane < ALEDG_LANES && cell < domain->cells; lane++, cell++)
            weight[lane] = matrix->colour[domain->global[cell]] == chosen->colour;
        aledg_doubles *values = in + aledg_batch_start(field, batch) +
                                function->index / aledg_functions_of(field) * points;
        for (int q = 0; q < points; q++) values[q] = weight * shape[q];
    }
}

/* Round a short period a cell may meet itself, or another cell on two faces. The first block that
 * has room for an entry then gets all of it. */
static void keep_response(const aledg_cell_matrix *matrix, const probe *chosen, aledg_local cell)
{
    const aledg_face_basis *basis = &matrix->basis;
    const aledg_domain *domain = matrix->layout->domain;
    const int lane = cell % ALEDG_LANES;
    if (matrix->colour[domain->global[cell]] == chosen->colour) {
        float *column = matrix->values + aledg_block_start(matrix, cell, -1) +
                        (size_t)chosen->function * basis->count;
        for (int i = 0; i < basis->count; i++) column[i] = (float)matrix->response[i][lane];
        return;
    }
    unsigned done = 0;
    for (int face = 0; face < matrix->layout->faces; face++) {
        const aledg_face *across = aledg_domain_face(domain, cell, face);
        if (across->neighbour < 0 || matrix->colour[across->neighbour] != chosen->colour ||
            chosen->column[across->neighbour_face] < 0)
            continue;
        float *column = matrix->values + aledg_block_start(matrix, cell, face) +
                        (size_t)chosen->column[across->neighbour_face] * basis->face_count;
        for (int i = 0; i < basis->face_count; i++) {
            const int row = basis->on_face[face][i];
            column[i] = basis->functions[row].faces & done ? 0 : (float)matrix->response[row][lane];
        }
        done |= 1U << face;
    }
}

static void run_probe(const aledg_cell_matrix *matrix, const probe *chosen, aledg_doubles *in,
                      aledg_doubles *out)
{
    const aledg_system *system = matrix->basis.system;
    set_probe(matrix, chosen, true, in);
    system->apply(system->self, in, out);
    set_probe(matrix, chosen, false, in);
    for (aledg_local cell = 0; cell < matrix->layout->domain->cells; cell++) {
        if (cell % ALEDG_LANES == 0)
            aledg_face_basis_test(&matrix->basis, cell / ALEDG_LANES, out, matrix->response);
        keep_response(matrix, chosen, cell);
    }
}

void aledg_soften_constraint(const aledg_face_basis *basis, int function, float factor,
                             float *block)
{
    const size_t n = basis->count, own = function;
    for (size_t j = 0; j < n; j++)
        if (basis->functions[j].field == 0)
            block[own * n + own] -=
                factor * fabsf(block[j * n + own] * block[own * n + j] / block[j * n + j]);
}

static void pin_level(const aledg_cell_matrix *matrix, int field)
{
    int pinned = 0;
    while (matrix->basis.functions[pinned].field != field) pinned++;
    aledg_soften_constraint(&matrix->basis, pinned, 1,
                            matrix->values +
                                aledg_block_start(matrix, matrix->layout->domain->local[0], -1));
}

void aledg_cell_matrix_probe(const aledg_cell_matrix *matrix, aledg_doubles *in, aledg_doubles *out)
{
    const aledg_face_basis *basis = &matrix->basis;
    const aledg_domain *domain = matrix->layout->domain;
    aledg_zero(basis->system->size, in);
    for (int function = 0, colours = 0; function < basis->count; function++) {
        const unsigned faces = basis->functions[function].faces;
        if (function == 0 || faces != basis->functions[function - 1].faces)
            colours = colour_cells(matrix, faces);
        for (int colour = 0; colour < colours; colour++) {
            const probe chosen = make_probe(matrix, function, colour);
            run_probe(matrix, &chosen, in, out);
        }
    }
    for (int f = 0; f < basis->system->count; f++)
        if (basis->system->fields[f].floats && aledg_domain_owner(domain, 0) == domain->rank)
            pin_level(matrix, f);
}
