/* Every family of schemes, a row each. */
#include "scheme/family.h"

#define FAMILIES(ROW)                                                                                        \
    ROW(tableau_family)                                                                                      \
    ROW(imex_family)                                                                                         \
    ROW(nystrom_family)                                                                                      \
    ROW(stencil_family)                                                                                      \
    ROW(sbp_family)                                                                                          \
    ROW(adams_family)                                                                                        \
    ROW(lmm_family)

#define DECLARE(name) extern const family name;
#define ADDRESS(name) &(name),
FAMILIES(DECLARE)
const family *const families[] = {FAMILIES(ADDRESS) NULL};
