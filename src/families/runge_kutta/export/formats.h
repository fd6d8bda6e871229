/* The formats that hold a tableau in a way of their own. */
#ifndef FAMILIES_RUNGE_KUTTA_EXPORT_FORMATS_H
#define FAMILIES_RUNGE_KUTTA_EXPORT_FORMATS_H

#include "families/runge_kutta/tableau.h"
#include "formats/export/format.h"

extern const export_format tableau_csv_format, tableau_diffrax_format, tableau_latex_format,
    tableau_nodepy_format, tableau_petsc_format, tableau_scipy_format, tableau_sundials_format;

#endif
