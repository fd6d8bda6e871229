/* Finite-difference stencils, explicit or compact. */
#ifndef FAMILIES_STENCIL_STENCIL_H
#define FAMILIES_STENCIL_STENCIL_H

#include "families/weights/weights.h"
#include "formats/export/format.h"

DECLARE_OPERATIONS(stencil);

extern const export_format stencil_csv_format, stencil_latex_format;

#endif
