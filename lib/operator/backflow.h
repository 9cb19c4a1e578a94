/* The upwind state of fluid that enters through an open face.
 *
 * With the trace itself, nothing would hold the highest modes of the cell; with rest, a stream
 * would be braked. So it is the cell's mean along the normal, and the jump is
 *
 *     [u] = u - mean = the integral over s of (1 - s) h du/dn,
 *
 * for the cell's thickness h, and s from 0 on the face to 1 across the cell. The last form serves
 * on skewed and curved cells too, and vanishes for any flow with du/dn = 0. */
#ifndef ALEDG_OPERATOR_BACKFLOW_H
#define ALEDG_OPERATOR_BACKFLOW_H

#include "operator/operator.h"

/* That jump of one batch's velocity, at the space's points of one face, times a weight per lane:
 * jump[component][point]. `work` holds d^2 fields of a cell. */
void aledg_open_jump(const aledg_geometry *geometry, int batch, int face, aledg_doubles weight,
                     const aledg_doubles *velocity, aledg_doubles *work, aledg_doubles *jump);

#endif
