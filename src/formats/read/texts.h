/* Reading text that is not our JSON: as assignments, or as a sheet of rows and columns. */
#ifndef FORMATS_READ_TEXTS_H
#define FORMATS_READ_TEXTS_H

#include "formats/read/dialect.h"
#include "scheme/source.h"

#include <evoscheme/read.h>

#define NOTHING_TO_SELECT "there is no scheme named '%.60s' here: the file holds one, so leave --select out"

/* `found`, which may be NULL, is set if the assignments held anything like a scheme. */
evs_status text_read(const source *from, const char *plain, const dialect *d,
                     const evs_read_settings *settings, evs_scheme **scheme, bool *found);

#endif
