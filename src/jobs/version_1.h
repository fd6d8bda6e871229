/* Checkpoints of version 1, which held the structs of release 1.0.0 as they lay in memory. */
#ifndef JOBS_VERSION_1_H
#define JOBS_VERSION_1_H

#include "base/text.h"

/* Adds the named fields of one run in a checkpoint with these settings. Adds nothing if the bytes have no
 * layout that version 1 knew. */
void version_1_migrate(const char *settings, bool under_way, const char *bytes, size_t size, text *out);

#endif
