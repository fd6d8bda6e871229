/* Cells that hold more than one word: expressions such as 1 - sqrt(2)/2, and labels such as "LHS Offset". */
#ifndef FORMATS_READ_FORMULAS_H
#define FORMATS_READ_FORMULAS_H

#include "formats/read/cells.h"
#include "formats/read/program.h"

/* Joins those, and marks as numeric the cells whose every name is a function or has a value in the program.
 */
void formulas_join(cell_row *row, program *p);

#endif
