/* Methods of other families, which would get a wrong verdict if they were read as one of ours. */
#ifndef FORMATS_READ_FAMILIES_H
#define FORMATS_READ_FAMILIES_H

#include "scheme/source.h"

/* The refusal of a method that is given as alpha and beta. */
evs_status families_refuse_alpha_beta(const source *from, size_t line);

/* Refuses stripped text with rows or columns labelled alpha and beta. */
evs_status families_check_labels(const source *from, const char *bare);

#endif
