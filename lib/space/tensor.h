/* Sum factorisation: small matrices applied along one axis of a batch's tensor-product data.
 *
 * Data are registers of the matrix's precision, with the first axis fastest. */
#ifndef ALEDG_SPACE_TENSOR_H
#define ALEDG_SPACE_TENSOR_H

#include "base/polynomial.h"
#include "base/require.h"
#include "space/lanes.h"

/* On symmetric nodes, turning a matrix by half a turn gives itself (values) or its negative
 * (derivatives). Splitting the data into even and odd parts then halves the work. */
typedef enum { ALEDG_ODD = -1, ALEDG_GENERAL = 0, ALEDG_EVEN = 1 } aledg_symmetry;

enum {
    ALEDG_MAX_COLUMNS = 3 * ALEDG_MAX_DEGREE / 2 + 1,
    ALEDG_MAX_ENTRIES = ALEDG_MAX_POINTS / 2 * ALEDG_MAX_COLUMNS
};

typedef struct aledg_matrix aledg_matrix;

typedef struct {
    /* [outer][columns][inner] to [outer][rows][inner]. A square general matrix may work in place.
     */
    void (*contract)(const aledg_matrix *matrix, int inner, int outer, const void *in, void *out,
                     bool add);
    /* The same for a square odd matrix along an axis of `points` registers in all. */
    void (*derive)(const aledg_matrix *matrix, int axis, int points, const void *in, void *out,
                   bool add);
    /* Values and, unless NULL, slopes along the face's axis on all faces, as [face][point].
     * `ends` are the two matrices of two rows that give them on a line. */
    void (*trace)(const aledg_matrix *ends, int dimension, const void *in, void *value,
                  void *slope);
    /* Adds the transpose of that to `out`. */
    void (*lift)(const aledg_matrix *ends, int dimension, const void *value, const void *slope,
                 void *out);
} aledg_tensor_kernels;

extern const aledg_tensor_kernels aledg_tensor_double, aledg_tensor_single;

struct aledg_matrix {
    int rows, columns;
    aledg_symmetry symmetry;
    const aledg_tensor_kernels *kernels;
    /* With symmetry only the upper rows, each as its even part and then its odd part. */
    union {
        double doubles[ALEDG_MAX_ENTRIES];
        float floats[ALEDG_MAX_ENTRIES];
    } entries;
};

/* Prepares entries[rows][columns], or with aledg_matrix_transposed its transpose. */
aledg_matrix aledg_matrix_make(aledg_precision precision, aledg_symmetry symmetry, int rows,
                               int columns, const double *entries);
aledg_matrix aledg_matrix_transposed(aledg_precision precision, aledg_symmetry symmetry, int rows,
                                     int columns, const double *entries);

/* Interpolation between two sets of nodes, and its transpose. */
typedef struct {
    aledg_matrix forward, back;
} aledg_transfer;

aledg_transfer aledg_transfer_make(aledg_precision precision, const aledg_rule *from,
                                   const aledg_rule *to);

/* Applies the matrix along each of `axes` axes of consecutive blocks. `work` holds
 * 2 blocks max(rows, columns)^axes registers. */
void aledg_contract_all(const aledg_matrix *matrix, int axes, int blocks, const void *in, void *out,
                        bool add, void *work);

static inline void aledg_contract(const aledg_matrix *matrix, int inner, int outer, const void *in,
                                  void *out, bool add)
{
    aledg_require(matrix->columns <= ALEDG_MAX_COLUMNS);
    aledg_require(in != out ||
                  (matrix->symmetry == ALEDG_GENERAL && matrix->rows == matrix->columns));
    matrix->kernels->contract(matrix, inner, outer, in, out, add);
}

#endif
